package runtime

type tagMismatch struct {
	want  string
	found uint32
	at    int
}

func (f *tagMismatch) asTrap() *Trap { return TagFault(f.want, f.found, f.at) }

// withTag returns a word that has the wanted tag.
func withTag(word, tag uint32, want string, at int) uint32 {
	if word&TagMask != tag {
		panic(&tagMismatch{want, word, at})
	}
	return word
}

func number(word uint32, at int) int32 { return NumberIn(withTag(word, NumberTag, "a number", at)) }

func divisor(n int32, at int) int32 {
	if n == 0 {
		panic(&Trap{Kind: DivisionByZero, Offset: at})
	}
	return n
}

// Run is the reference interpreter of the tagged machine. It runs from pc until
// the program ends, fuel instructions are done or a jump reaches an entry of
// translated code. It returns the next pc, or Halted, and the fuel that is left.
func (t *Tagged) Run(c *Console, pc int32, fuel int64) (next int32, left int64) {
	for fuel > 0 {
		var atEntry bool
		pc, fuel, atEntry = t.runInner(pc, fuel)
		if atEntry || fuel == 0 {
			break
		}
		at, op := int(pc), t.Memory[pc]
		switch {
		case op >= t.edition.Runnable():
			panic(t.edition.notAnInstruction(op, at))
		case !windowServes(op, int(t.SP)):
			t.centreWindow(at)
			if !windowServes(op, int(t.SP)) {
				panic(Fault(StackUnderflow, at))
			}
		case op == OpSTOR:
			clear(t.Marks[:t.imageWords]) // It is about to change translated code, which is then out of date for good.
		case op == OpEND:
			return Halted, fuel - 1
		default:
			t.runOuter(c, op, at)
			pc++
			fuel--
		}
	}
	return pc, fuel
}

// windowServes reports whether the window holds an opcode's operands, and has room for its result.
func windowServes(op uint32, sp int) bool {
	return op < OpDebugger && sp >= int(OperandCounts[op]-'0') && sp < WindowWords
}

// runInner runs the instructions that need no call, and stops ahead of any other. Without
// a call in the loop Go keeps its variables in registers, which is where its speed comes from.
// Each case tests for its own operands, since Go then drops its checks of the indexes.
//
//nolint:gocyclo // It is one flat switch, and a call of a helper would cost its speed.
func (t *Tagged) runInner(from int32, fuel int64) (next int32, left int64, atEntry bool) {
	const smallBlock = 16 // words; clear is quicker for a larger one, but is a call
	stack, pc, sp := &t.Window, int(from), int(t.SP)
	addressMask, addressBits := uint32(t.edition.MemoryWords()-1), t.edition.AddressBits()&31
	for ; fuel > 0 && uint(sp) < WindowWords && uint(pc) < MemorySpan-1; fuel-- {
		at, op := pc, t.Memory[pc]
		// A third of all instructions are PUSH, and a branch is predicted better than the switch's jump.
		if op == OpPUSH {
			stack[sp] = t.Memory[pc+1]
			sp++
			pc += 2
			continue
		}
		var target uint32 // set by the instructions that jump
		switch op {
		case OpPOP:
			if sp < 1 {
				goto stop
			}
			sp--
		case OpSWAP:
			if sp < 2 {
				goto stop
			}
			stack[sp-2], stack[sp-1] = stack[sp-1], stack[sp-2]
		case OpDUP:
			if sp < 1 {
				goto stop
			}
			stack[sp] = stack[sp-1]
			sp++
		case OpROT:
			if sp < 3 {
				goto stop
			}
			stack[sp-3], stack[sp-2], stack[sp-1] = stack[sp-1], stack[sp-3], stack[sp-2]
		case OpCALL:
			if sp < 1 {
				goto stop
			}
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			stack[sp-1] = PointerTag | uint32(pc+1)&addressMask
			goto jump
		case OpRET:
			if sp < 2 {
				goto stop
			}
			target = withTag(stack[sp-2], PointerTag, "a pointer", at)
			stack[sp-2] = stack[sp-1]
			sp--
			goto jump
		case OpJMP:
			if sp < 1 {
				goto stop
			}
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			sp--
			goto jump
		case OpJTRUE:
			if sp < 2 {
				goto stop
			}
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			flag := stack[sp-2]
			if flag&^1 != TrueWord {
				panic(TagFault("a boolean", flag, at))
			}
			sp -= 2
			if flag == TrueWord {
				goto jump
			}
		case OpADD, OpMUL, OpSUB, OpDIV, OpMOD, OpSHL, OpSHR, OpBOR, OpBAND:
			if sp < 2 {
				goto stop
			}
			b, a := number(stack[sp-1], at), number(stack[sp-2], at)
			switch op {
			case OpADD:
				a += b
			case OpMUL:
				a *= b
			case OpSUB:
				a -= b
			case OpDIV:
				a /= divisor(b, at)
			case OpMOD:
				a %= divisor(b, at)
			case OpSHL:
				a <<= b & 31
			case OpSHR:
				a >>= b & 31
			case OpBOR:
				a |= b
			case OpBAND:
				a &= b
			}
			stack[sp-2] = NumberWord(a)
			sp--
		case OpEQ:
			if sp < 2 {
				goto stop
			}
			stack[sp-2] = boolWord(stack[sp-2] == stack[sp-1])
			sp--
		case OpLT:
			if sp < 2 {
				goto stop
			}
			top, under := stack[sp-1], stack[sp-2]
			less := top < under
			if t.edition != Edition2023 || !isCharWord(top) || !isCharWord(under) {
				signed := number(top, at) < number(under, at)
				less = Pick(t.edition == Edition2023, signed, less)
			}
			stack[sp-2] = boolWord(less)
			sp--
		case OpLOAD:
			if sp < 2 {
				goto stop
			}
			address, exists := elementOf(stack[sp-2], stack[sp-1], addressMask, addressBits)
			if !exists {
				panic(ElementFault(t.edition, stack[sp-2], stack[sp-1], at))
			}
			stack[sp-2] = t.Memory[address]
			sp--
		case OpSTOR:
			if sp < 3 {
				goto stop
			}
			address, exists := elementOf(stack[sp-2], stack[sp-1], addressMask, addressBits)
			if !exists {
				panic(ElementFault(t.edition, stack[sp-2], stack[sp-1], at))
			}
			if address < uint32(t.imageWords) && t.Marks[address] != Untranslated && t.Memory[address] != stack[sp-3] {
				goto stop
			}
			t.Memory[address], stack[sp-3] = stack[sp-3], stack[sp-2]
			sp -= 3
			if t.edition == Edition2023 {
				sp++ // The pointer stays.
			}
		case OpALOC:
			if sp < 1 {
				goto stop
			}
			size := number(stack[sp-1], at)
			if size < 1 || size > smallBlock || t.HP+size >= t.HeapEnd {
				goto stop
			}
			stack[sp-1] = PointerTag | uint32(size)<<addressBits | uint32(t.HP)
			for range size {
				t.Memory[t.HP] = 0
				t.HP++
			}
		case OpRDRR:
			stack[sp] = t.Root
			sp++
		case OpWTRR:
			if sp < 1 {
				goto stop
			}
			t.Root = stack[sp-1]
			sp--
		case OpISNUM, OpISLCONST, OpISPTR, OpISBOOL, OpISCHR, OpISINS:
			if sp < 1 {
				goto stop
			}
			word := stack[sp-1]
			var holds bool
			switch op {
			case OpISNUM:
				holds = word&TagMask == NumberTag
			case OpISLCONST:
				holds = word&TagMask == LanguageTag
			case OpISPTR:
				holds = word&TagMask == PointerTag
			case OpISBOOL:
				holds = word&^1 == TrueWord
			case OpISCHR:
				holds = isCharWord(word)
			case OpISINS:
				holds = word < t.edition.Instructions()
			}
			stack[sp-1] = boolWord(holds)
		default:
			goto stop
		}
		pc++
		continue
	jump:
		pc = int(target & addressMask)
		if t.Marks[pc] >= FirstEntry {
			t.SP = int32(sp)
			return int32(pc), fuel - 1, true
		}
	}
stop:
	t.SP = int32(sp)
	return int32(pc), fuel, false
}

// elementOf returns the address of the word at an offset of a block, and whether there is such a word.
func elementOf(pointer, offset, addressMask, addressBits uint32) (address uint32, exists bool) {
	// A negative number, or a word with another tag, gives an index beyond any size.
	index := offset - NumberTag
	address = pointer&addressMask + index
	return address, pointer&TagMask == PointerTag && index < (pointer-PointerTag)>>addressBits && address <= addressMask
}

// runOuter runs an instruction that allocates, reads or writes.
func (t *Tagged) runOuter(c *Console, op uint32, at int) {
	stack, sp := &t.Window, t.SP
	switch op {
	case OpALOC:
		stack[sp-1] = t.allocate(number(stack[sp-1], at), at)
	case OpGETC:
		stack[sp] = t.ReadWord(c)
		sp++
	case OpDUMP:
		t.dump(c, int32(at+1))
	case OpPINT:
		c.WriteInt(number(stack[sp-1], at))
		sp--
	case OpPCHR:
		c.WriteChar(int32(withTag(stack[sp-1], MachineTag, "a character", at)))
		sp--
	case OpPBIN:
		c.WriteWord(stack[sp-1])
		sp--
	case OpPBLCONSTI:
		c.WriteWord(uint32(number(stack[sp-1], at))&^TagMask | LanguageTag)
		sp--
	case OpPBVCONSTI:
		c.WriteWord(uint32(number(stack[sp-1], at)) &^ TagMask)
		sp--
	case OpPBPTRI:
		c.WriteWord(t.edition.Pointer(number(stack[sp-1], at), number(stack[sp-2], at)))
		sp -= 2
	}
	t.SP = sp
}

func (e Edition) notAnInstruction(word uint32, at int) *Trap {
	if at >= int(e.MemoryWords()) {
		return FaultWith(BadInstruction, "the end of memory; is an END missing?", at)
	}
	return FaultWith(BadInstruction, DescribeWord(word), at)
}
