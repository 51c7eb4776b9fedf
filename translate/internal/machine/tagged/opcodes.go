package tagged

import "github.com/m2go/m2go/runtime"

// mnemonics names the opcodes, which package runtime numbers. The stack is drawn with its top on the right.
var mnemonics = []string{
	runtime.OpPUSH:      "PUSH",  // → the next word
	runtime.OpPOP:       "POP",   // x →
	runtime.OpSWAP:      "SWAP",  // x y → y x
	runtime.OpDUP:       "DUP",   // x → x x
	runtime.OpROT:       "ROT",   // x y z → z x y
	runtime.OpCALL:      "CALL",  // target → return address
	runtime.OpRET:       "RET",   // target x → x
	runtime.OpJMP:       "JMP",   // target →
	runtime.OpJTRUE:     "JTRUE", // boolean target →
	runtime.OpEND:       "END",   // →
	runtime.OpADD:       "ADD",   // a b → a+b, and likewise down to BAND
	runtime.OpMUL:       "MUL",
	runtime.OpSUB:       "SUB",
	runtime.OpDIV:       "DIV",
	runtime.OpMOD:       "MOD",
	runtime.OpSHL:       "SHL",
	runtime.OpSHR:       "SHR",
	runtime.OpBOR:       "BOR",
	runtime.OpBAND:      "BAND",
	runtime.OpEQ:        "EQ",    // x y → x=y
	runtime.OpLT:        "LT",    // a b → b<a
	runtime.OpSTOR:      "STOR",  // x pointer offset → (the pointer, in 2023)
	runtime.OpLOAD:      "LOAD",  // pointer offset → x
	runtime.OpALOC:      "ALOC",  // size → pointer
	runtime.OpGETC:      "GETC",  // → character
	runtime.OpDUMP:      "DUMP",  // →
	runtime.OpPINT:      "PINT",  // number →
	runtime.OpPCHR:      "PCHR",  // character →
	runtime.OpRDRR:      "RDRR",  // → root
	runtime.OpWTRR:      "WTRR",  // x →
	runtime.OpISNUM:     "ISNUM", // x → boolean, and likewise down to ISINS
	runtime.OpISLCONST:  "ISLCONST",
	runtime.OpISPTR:     "ISPTR",
	runtime.OpISBOOL:    "ISBOOL",
	runtime.OpISCHR:     "ISCHR",
	runtime.OpISINS:     "ISINS",
	runtime.OpPBIN:      "PBIN",      // x →
	runtime.OpPBLCONSTI: "PBLCONSTI", // number →
	runtime.OpPBVCONSTI: "PBVCONSTI", // number →
	runtime.OpPBPTRI:    "PBPTRI",    // size address →
}

// stops reports whether control never goes straight on after an opcode.
func stops(op uint32) bool {
	return op == runtime.OpRET || op == runtime.OpJMP || op == runtime.OpEND || op == runtime.OpCALL
}

// takesTarget reports whether an opcode jumps to the word on top of the stack.
func takesTarget(op uint32) bool {
	return op == runtime.OpCALL || op == runtime.OpJMP || op == runtime.OpJTRUE
}

func width(op uint32) int { return int(runtime.Pick[int32](op == runtime.OpPUSH, 2, 1)) }

func isPointer(word uint32) bool { return word&runtime.TagMask == runtime.PointerTag }
