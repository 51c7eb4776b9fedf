package tagged

import "github.com/m2go/m2go/runtime"

// traits says how an instruction differs from one of one word that goes on to the next.
type traits uint8

const (
	hasOperand  traits = 1 << iota // the next word belongs to it
	jumpsToTop                     // it may jump to the word on top of the stack
	neverGoesOn                    // control never goes straight on after it
)

// opcodes describes every opcode. The stack is drawn with its top on the right.
//
// Package runtime numbers them, and repeats the needs as a string, since translations copy its
// interpreter and can copy no variable. A test keeps the two alike.
var opcodes = [...]struct {
	name   string
	needs  int // words on the stack
	traits traits
}{
	runtime.OpPUSH:      {"PUSH", 0, hasOperand},               // → word
	runtime.OpPOP:       {"POP", 1, 0},                         // x →
	runtime.OpSWAP:      {"SWAP", 2, 0},                        // x y → y x
	runtime.OpDUP:       {"DUP", 1, 0},                         // x → x x
	runtime.OpROT:       {"ROT", 3, 0},                         // x y z → z x y
	runtime.OpCALL:      {"CALL", 1, jumpsToTop | neverGoesOn}, // target → address
	runtime.OpRET:       {"RET", 2, neverGoesOn},               // target x → x
	runtime.OpJMP:       {"JMP", 1, jumpsToTop | neverGoesOn},  // target →
	runtime.OpJTRUE:     {"JTRUE", 2, jumpsToTop},              // boolean target →
	runtime.OpEND:       {"END", 0, neverGoesOn},               // →
	runtime.OpADD:       {"ADD", 2, 0},                         // a b → a+b
	runtime.OpMUL:       {"MUL", 2, 0},                         // a b → a*b
	runtime.OpSUB:       {"SUB", 2, 0},                         // a b → a-b
	runtime.OpDIV:       {"DIV", 2, 0},                         // a b → a/b
	runtime.OpMOD:       {"MOD", 2, 0},                         // a b → a%b
	runtime.OpSHL:       {"SHL", 2, 0},                         // a b → a<<b
	runtime.OpSHR:       {"SHR", 2, 0},                         // a b → a>>b
	runtime.OpBOR:       {"BOR", 2, 0},                         // a b → a|b
	runtime.OpBAND:      {"BAND", 2, 0},                        // a b → a&b
	runtime.OpEQ:        {"EQ", 2, 0},                          // x y → x=y
	runtime.OpLT:        {"LT", 2, 0},                          // a b → b<a
	runtime.OpSTOR:      {"STOR", 3, 0},                        // x pointer offset → (the pointer, in 2023)
	runtime.OpLOAD:      {"LOAD", 2, 0},                        // pointer offset → x
	runtime.OpALOC:      {"ALOC", 1, 0},                        // size → pointer
	runtime.OpGETC:      {"GETC", 0, 0},                        // → character
	runtime.OpDUMP:      {"DUMP", 0, 0},                        // →
	runtime.OpPINT:      {"PINT", 1, 0},                        // number →
	runtime.OpPCHR:      {"PCHR", 1, 0},                        // character →
	runtime.OpRDRR:      {"RDRR", 0, 0},                        // → root
	runtime.OpWTRR:      {"WTRR", 1, 0},                        // x →
	runtime.OpISNUM:     {"ISNUM", 1, 0},                       // x → boolean
	runtime.OpISLCONST:  {"ISLCONST", 1, 0},                    // x → boolean
	runtime.OpISPTR:     {"ISPTR", 1, 0},                       // x → boolean
	runtime.OpISBOOL:    {"ISBOOL", 1, 0},                      // x → boolean
	runtime.OpISCHR:     {"ISCHR", 1, 0},                       // x → boolean
	runtime.OpISINS:     {"ISINS", 1, 0},                       // x → boolean
	runtime.OpPBIN:      {"PBIN", 1, 0},                        // x →
	runtime.OpPBLCONSTI: {"PBLCONSTI", 1, 0},                   // number →
	runtime.OpPBVCONSTI: {"PBVCONSTI", 1, 0},                   // number →
	runtime.OpPBPTRI:    {"PBPTRI", 2, 0},                      // size address →
}

// mnemonics has the names alone.
var mnemonics = func() []string {
	names := make([]string, len(opcodes))
	for op, row := range opcodes {
		names[op] = row.name
	}
	return names
}()

// hasTrait reports whether a word is an opcode with a trait.
func hasTrait(word uint32, wanted traits) bool {
	return word < uint32(len(opcodes)) && opcodes[word].traits&wanted != 0
}

func stops(op uint32) bool       { return hasTrait(op, neverGoesOn) }
func takesTarget(op uint32) bool { return hasTrait(op, jumpsToTop) }

func width(op uint32) int {
	if hasTrait(op, hasOperand) {
		return 2
	}
	return 1
}

func isPointer(word uint32) bool { return word&runtime.TagMask == runtime.PointerTag }
