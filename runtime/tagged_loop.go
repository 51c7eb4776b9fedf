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
	e, stack, sp := t.edition, &t.Window, int(t.SP)
	runnable, addressMask := e.Runnable(), uint32(e.MemoryWords()-1)
	for fuel > 0 {
		fuel--
		at, op := int(pc), t.Memory[pc]
		pc++
		if op >= runnable {
			panic(e.notAnInstruction(op, at))
		}
		if need := int(OperandCounts[op] - '0'); sp < need || sp == WindowWords {
			t.SP = int32(sp)
			t.centreWindow(at)
			if sp = int(t.SP); sp < need {
				panic(Fault(StackUnderflow, at))
			}
		}
		var target uint32 // set by the instructions that jump
		switch op {
		case OpPUSH:
			stack[sp] = t.Memory[pc]
			sp++
			pc++
		case OpPOP:
			sp--
		case OpSWAP:
			stack[sp-2], stack[sp-1] = stack[sp-1], stack[sp-2]
		case OpDUP:
			stack[sp] = stack[sp-1]
			sp++
		case OpROT:
			stack[sp-3], stack[sp-2], stack[sp-1] = stack[sp-1], stack[sp-3], stack[sp-2]
		case OpCALL:
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			stack[sp-1] = PointerTag | uint32(pc)&addressMask
		case OpRET:
			target = withTag(stack[sp-2], PointerTag, "a pointer", at)
			stack[sp-2] = stack[sp-1]
			sp--
		case OpJMP:
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			sp--
		case OpJTRUE:
			target = withTag(stack[sp-1], PointerTag, "a pointer", at)
			if stack[sp-2]&^1 != TrueWord {
				panic(TagFault("a boolean", stack[sp-2], at))
			}
			target = Pick(stack[sp-2] == TrueWord, target, 0)
			sp -= 2
		case OpEND:
			return Halted, fuel
		case OpADD, OpMUL, OpSUB, OpDIV, OpMOD, OpSHL, OpSHR, OpBOR, OpBAND:
			b, a := number(stack[sp-1], at), number(stack[sp-2], at)
			stack[sp-2] = NumberWord(taggedArithmetic(op, a, b, at))
			sp--
		case OpEQ:
			stack[sp-2] = boolWord(stack[sp-2] == stack[sp-1])
			sp--
		case OpLT:
			stack[sp-2] = boolWord(e.less(stack[sp-1], stack[sp-2], at))
			sp--
		case OpSTOR:
			address := t.element(stack[sp-2], stack[sp-1], at)
			if address < t.imageWords && t.Marks[address] != Untranslated && t.Memory[address] != stack[sp-3] {
				clear(t.Marks[:t.imageWords]) // the translation is out of date for good
			}
			t.Memory[address], stack[sp-3] = stack[sp-3], stack[sp-2]
			if sp -= 3; e == Edition2023 {
				sp++ // the pointer stays
			}
		case OpLOAD:
			stack[sp-2] = t.Memory[t.element(stack[sp-2], stack[sp-1], at)]
			sp--
		case OpALOC:
			t.SP = int32(sp)
			stack[sp-1] = t.allocate(number(stack[sp-1], at), at)
		case OpGETC:
			stack[sp] = t.ReadWord(c)
			sp++
		case OpDUMP:
			t.SP = int32(sp)
			t.dump(c, pc)
		case OpPINT:
			c.WriteInt(number(stack[sp-1], at))
			sp--
		case OpPCHR:
			c.WriteChar(int32(withTag(stack[sp-1], MachineTag, "a character", at)))
			sp--
		case OpRDRR:
			stack[sp] = t.Root
			sp++
		case OpWTRR:
			t.Root = stack[sp-1]
			sp--
		case OpISNUM:
			stack[sp-1] = boolWord(stack[sp-1]&TagMask == NumberTag)
		case OpISLCONST:
			stack[sp-1] = boolWord(stack[sp-1]&TagMask == LanguageTag)
		case OpISPTR:
			stack[sp-1] = boolWord(stack[sp-1]&TagMask == PointerTag)
		case OpISBOOL:
			stack[sp-1] = boolWord(stack[sp-1]&^1 == TrueWord)
		case OpISCHR:
			stack[sp-1] = boolWord(isCharWord(stack[sp-1]))
		case OpISINS:
			stack[sp-1] = boolWord(stack[sp-1] < e.Instructions())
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
			c.WriteWord(e.Pointer(number(stack[sp-1], at), number(stack[sp-2], at)))
			sp -= 2
		}
		if target != 0 {
			if pc = int32(target & addressMask); t.Marks[pc] >= FirstEntry {
				break
			}
		}
	}
	t.SP = int32(sp)
	return pc, fuel
}

func (e Edition) notAnInstruction(word uint32, at int) *Trap {
	if at >= int(e.MemoryWords()) {
		return FaultWith(BadInstruction, "the end of memory; is an END missing?", at)
	}
	return FaultWith(BadInstruction, DescribeWord(word), at)
}

func taggedArithmetic(op uint32, a, b int32, at int) int32 {
	switch op {
	case OpADD:
		return a + b
	case OpMUL:
		return a * b
	case OpSUB:
		return a - b
	case OpDIV:
		return a / divisor(b, at)
	case OpMOD:
		return a % divisor(b, at)
	case OpSHL:
		return a << (b & 31)
	case OpSHR:
		return a >> (b & 31)
	case OpBOR:
		return a | b
	}
	return a & b
}

// less is LT: it reports whether the top word is below the one under it.
func (e Edition) less(top, under uint32, at int) bool {
	if e == Edition2023 && isCharWord(top) && isCharWord(under) {
		return top < under
	}
	signed := number(top, at) < number(under, at)
	return Pick(e == Edition2023, signed, top < under)
}
