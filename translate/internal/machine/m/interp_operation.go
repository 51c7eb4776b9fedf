package m

import "strings"

// operation is an instruction in one machine word, so that one load fetches it. From the lowest bit up it has:
//
//	8 bits    the opcode
//	8 bits    the words that a call passes
//	16 bits   for a branch on an integer, one bit for each of the signs -1, 0 and 1 that it jumps on
//	32 bits   the operand, the constant that is pushed, or the pc of the label or the callee
type operation uint64

// leftToStep stands for the opcode of an instruction that only step can run.
const leftToStep Opcode = 0

func newOperation(op Opcode, params int, n int32) operation {
	o := operation(op) | operation(params)<<8 | operation(uint32(n))<<32
	if op.branchesOnInteger() {
		for sign := int32(-1); sign <= 1; sign++ {
			if op.jumpsOn(sign) {
				o |= signBit(sign)
			}
		}
	}
	return o
}

func signBit(sign int32) operation { return 1 << ((17 + sign) & 63) }

func (o operation) op() Opcode              { return Opcode(o) }
func (o operation) params() int             { return int(uint8(o >> 8)) }
func (o operation) isBranch() bool          { return uint16(o>>16) != 0 }
func (o operation) jumpsOn(sign int32) bool { return o&signBit(sign) != 0 }
func (o operation) n() int32                { return int32(int64(o) >> 32) }

// layOut makes the operations, and points pc at the start function.
func (m *interpreter) layOut() {
	entries := map[*function]int{}
	for _, f := range m.functions {
		entries[f] = len(m.instructions)
		for i := range f.body {
			m.instructions = append(m.instructions, &f.body[i])
		}
	}
	m.operations = make([]operation, 0, len(m.instructions))
	for _, f := range m.functions {
		for i := range f.body {
			in := &f.body[i]
			op, n := in.Op, int32(in.Operand)
			switch {
			case op == PushIntegerConstant:
				op, n = PushInteger, m.integers[in.Operand]
			case op == Call:
				n = int32(entries[in.callee])
			case op.operands() == labelOperand:
				n = int32(entries[f] + in.target)
			}
			// runUsual knows no reals, and takes an integer or an array to be one word.
			touchesReal := strings.ContainsRune(opcodes[op].pops+opcodes[op].pushes, rune(realType))
			if touchesReal || m.defs.IntegerSize > 1 || m.defs.ArraySize > 1 {
				op = leftToStep
			}
			m.operations = append(m.operations, newOperation(op, in.Operand, n))
		}
	}
	m.pc = entries[m.start]
}
