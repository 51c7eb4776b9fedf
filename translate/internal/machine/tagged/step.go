package tagged

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

var (
	tagFault  = &ir.Intrinsic{Name: "TagFault"}
	readWord  = &ir.Intrinsic{Owner: vm, Name: "ReadWord", Result: ir.U32, Effects: ir.Acts}
	writeWord = &ir.Intrinsic{Owner: ir.Console, Name: "WriteWord", Effects: ir.Acts}

	arithmetic = map[uint32]ir.Op{
		runtime.OpADD: ir.OpAdd, runtime.OpMUL: ir.OpMul, runtime.OpSUB: ir.OpSub, runtime.OpDIV: ir.OpDiv, runtime.OpMOD: ir.OpRem,
		runtime.OpSHL: ir.OpShl, runtime.OpSHR: ir.OpShr, runtime.OpBOR: ir.OpOr, runtime.OpBAND: ir.OpAnd,
	}
)

// step lowers an instruction, and returns the pointer that it jumps to, if it always does.
func (t *trace) step(op uint32, next int) (target *ir.Value) {
	if need := opcodes[op].needs; need > 0 {
		t.peek(need - 1)
		t.noteUnderflow()
	}
	switch op {
	case runtime.OpPUSH:
		t.push(t.operand(t.At + 1))
	case runtime.OpPOP:
		t.pop()
	case runtime.OpSWAP:
		t.push(t.pop(), t.pop())
	case runtime.OpDUP:
		t.push(t.peek(0))
	case runtime.OpROT:
		z, y, x := t.pop(), t.pop(), t.pop()
		t.push(z, x, y)
	case runtime.OpCALL:
		target = t.pointer(t.pop())
		t.push(t.word(t.edition.Pointer(int32(next), 0)))
	case runtime.OpRET:
		result := t.pop()
		target = t.pointer(t.pop())
		t.push(result)
	case runtime.OpJMP:
		target = t.pointer(t.pop())
	case runtime.OpJTRUE:
		target = t.branch()
	case runtime.OpEND:
		t.steps.Charge(t.Builder)
		t.Return(nil)
	case runtime.OpEQ:
		t.pushBool(t.Binary(ir.OpEq, t.pop(), t.pop()))
	case runtime.OpLT:
		t.less()
	case runtime.OpSTOR:
		t.store()
	case runtime.OpLOAD:
		t.load()
	case runtime.OpALOC:
		t.allocate()
	case runtime.OpGETC:
		t.push(t.act(readWord, t.Address(ir.Console)))
	case runtime.OpDUMP:
		t.handOver()
	case runtime.OpRDRR:
		t.push(t.rootWord)
	case runtime.OpWTRR:
		t.rootWord = t.escapes(t.pop())
	case runtime.OpISNUM, runtime.OpISLCONST, runtime.OpISPTR, runtime.OpISBOOL, runtime.OpISCHR, runtime.OpISINS:
		t.pushBool(t.classify(op, t.pop()))
	case runtime.OpPINT, runtime.OpPCHR, runtime.OpPBIN, runtime.OpPBLCONSTI, runtime.OpPBVCONSTI, runtime.OpPBPTRI:
		t.write(op)
	default:
		t.calculate(arithmetic[op])
	}
	if t.doomed && t.Block != nil {
		t.End(ir.Stop, nil)
	}
	return target
}

// operand returns the word after a PUSH. The collector may change one that points into the heap.
func (t *trace) operand(address int) *ir.Value {
	word := t.image[address]
	if !isPointer(word) || t.target(word) >= 0 {
		return t.word(word)
	}
	return t.Emit(ir.OpLoad, ir.U32, t.Fixed(t.memory), t.Int(address))
}

func (t *trace) hasTag(word *ir.Value, tag uint32) *ir.Value {
	known, isKnown := t.tags[word]
	switch {
	case isKnown:
		return t.Bool(known == tag)
	case tag == runtime.NumberTag:
		return t.Binary(ir.OpLe, t.word(tag), word)
	case tag == runtime.PointerTag:
		// Read as signed, the pointers are the lowest quarter of all words.
		return t.With(ir.OpLt, t.Convert(ir.I32, word), -1<<30)
	}
	return t.With(ir.OpEq, t.With(ir.OpShr, word, 30), int64(tag>>30))
}

// require traps unless a word is what an instruction wants.
func (t *trace) require(condition *ir.Value, want string, word *ir.Value) {
	t.check(condition, tagFault, t.Text(want), word)
	if condition.Is(0) {
		t.fails(runtime.TypeMismatch, "want "+want+", found "+t.describe(word))
	}
}

func (t *trace) withTag(word *ir.Value, tag uint32, want string) *ir.Value {
	t.require(t.hasTag(word, tag), want, word)
	return t.know(word, tag)
}

func (t *trace) know(word *ir.Value, tag uint32) *ir.Value {
	if !word.IsConst() {
		t.tags[word] = tag
	}
	return word
}

func (t *trace) pointer(word *ir.Value) *ir.Value {
	return t.withTag(word, runtime.PointerTag, "a pointer")
}
func (t *trace) number(word *ir.Value) *ir.Value {
	return t.withTag(word, runtime.NumberTag, "a number")
}

// valueOf returns the integer in a number word.
func (t *trace) valueOf(word *ir.Value) *ir.Value {
	return t.With(ir.OpShr, t.With(ir.OpShl, t.Convert(ir.I32, word), 2), 2)
}

func (t *trace) pushBool(condition *ir.Value) {
	t.push(t.know(t.Select(condition, t.word(runtime.TrueWord), t.word(runtime.FalseWord)), runtime.MachineTag))
}

func (t *trace) isBool(word *ir.Value) *ir.Value {
	return t.With(ir.OpEq, t.With(ir.OpOr, word, 1), runtime.FalseWord)
}

func (t *trace) isChar(word *ir.Value) *ir.Value {
	tag, known := t.tags[word]
	if known && tag != runtime.MachineTag {
		return t.Bool(false)
	}
	return t.With(ir.OpEq, t.With(ir.OpAnd, word, runtime.TagMask|runtime.CharFlag), runtime.CharFlag)
}

func (t *trace) classify(op uint32, word *ir.Value) *ir.Value {
	switch op {
	case runtime.OpISNUM:
		return t.hasTag(word, runtime.NumberTag)
	case runtime.OpISLCONST:
		return t.hasTag(word, runtime.LanguageTag)
	case runtime.OpISPTR:
		return t.hasTag(word, runtime.PointerTag)
	case runtime.OpISBOOL:
		return t.isBool(word)
	case runtime.OpISCHR:
		return t.isChar(word)
	}
	return t.With(ir.OpLt, word, int64(t.edition.Instructions()))
}

// branch lowers JTRUE. The path that jumps is a fork of this one, unless it always does.
func (t *trace) branch() (target *ir.Value) {
	target, flag := t.pointer(t.pop()), t.pop()
	t.require(t.isBool(flag), "a boolean", flag)
	taken := t.With(ir.OpEq, flag, runtime.TrueWord)
	switch {
	case taken.Is(1):
		return target
	case !taken.Is(0) && !t.doomed:
		// What only one arm needs of a pointer must not be assumed ahead of the branch, or a right program would restart.
		clear(t.sizeTests)
		at := t.At
		t.When(taken, func() {
			other := t.fork()
			other.run(other.jump(target))
		})
		t.At = at
	}
	return nil
}

func (t *trace) calculate(op ir.Op) {
	b, a := t.number(t.pop()), t.number(t.pop())
	var result *ir.Value
	switch op {
	case ir.OpDiv, ir.OpRem:
		t.CheckDivisor(t.valueOf(b))
		if b.Is(runtime.NumberTag) {
			t.fails(runtime.DivisionByZero, "")
		}
		result = t.Convert(ir.U32, t.Binary(op, t.valueOf(a), t.valueOf(b)))
	case ir.OpShr:
		result = t.Convert(ir.U32, t.Binary(op, t.valueOf(a), t.Convert(ir.I32, t.With(ir.OpAnd, b, 31))))
	case ir.OpShl:
		result = t.Binary(op, a, t.With(ir.OpAnd, b, 31))
	default:
		// The tags cannot carry into the low 30 bits.
		if b.IsConst() && op != ir.OpAnd {
			b = t.Convert(ir.U32, t.valueOf(b))
		}
		result = t.Binary(op, a, b)
	}
	t.push(t.know(t.With(ir.OpOr, result, runtime.NumberTag), runtime.NumberTag))
}

func (t *trace) less() {
	top, under := t.pop(), t.pop()
	if t.edition == runtime.Edition2009 {
		t.pushBool(t.Binary(ir.OpLt, t.number(top), t.number(under)))
		return
	}
	// Two characters pass too. Once one is known to be a number, the other must be one.
	topIsChar, underIsChar := t.isChar(top), t.isChar(under)
	switch {
	case topIsChar.Is(0) || underIsChar.Is(0):
		t.number(top)
		t.number(under)
	default:
		both := t.Select(topIsChar, underIsChar, t.Bool(false))
		t.require(t.Select(both, both, t.hasTag(top, runtime.NumberTag)), "a number", top)
		t.require(t.Select(both, both, t.hasTag(under, runtime.NumberTag)), "a number", under)
		// Characters order as they are, and numbers once their sign bit is flipped.
		flip := t.With(ir.OpShl, t.With(ir.OpShr, top, 31), 29)
		key := func(word *ir.Value) *ir.Value { return t.With(ir.OpShl, t.Binary(ir.OpAdd, word, flip), 2) }
		t.pushBool(t.Binary(ir.OpLt, key(top), key(under)))
		return
	}
	signed := func(word *ir.Value) *ir.Value { return t.Convert(ir.I32, t.With(ir.OpShl, word, 2)) }
	t.pushBool(t.Binary(ir.OpLt, signed(top), signed(under)))
}

func (t *trace) write(op uint32) {
	word := t.pop()
	retag := func(tag int64) *ir.Value { return t.With(ir.OpOr, t.With(ir.OpAnd, t.number(word), 1<<30-1), tag) }
	switch op {
	case runtime.OpPINT:
		t.act(machine.WriteInt, t.valueOf(t.number(word)))
	case runtime.OpPCHR:
		t.act(machine.WriteChar, t.Convert(ir.I32, t.With(ir.OpAnd, t.withTag(word, runtime.MachineTag, "a character"), 0xFF)))
	case runtime.OpPBIN:
		t.act(writeWord, word)
	case runtime.OpPBLCONSTI:
		t.act(writeWord, retag(runtime.LanguageTag))
	case runtime.OpPBVCONSTI:
		t.act(writeWord, retag(runtime.MachineTag))
	default:
		address := t.With(ir.OpAnd, t.number(word), int64(t.edition.MemoryWords()-1))
		t.act(writeWord, t.pointerTo(address, t.With(ir.OpAnd, t.number(t.pop()), int64(t.edition.MaxSize()))))
	}
}
