package runtime

import "fmt"

// The tags of the tagged machine, in a word's top two bits, and its fixed words.
const (
	TagMask     = 3 << 30
	MachineTag  = 0 << 30
	LanguageTag = 1 << 30
	PointerTag  = 2 << 30
	NumberTag   = 3 << 30
	TrueWord    = 128
	FalseWord   = 129
	CharFlag    = 0x00800000
	EndOfInput  = 0x00FFFFFF // the character that GETC gives at the end, in 2023
)

// The opcodes of the tagged machine. Those from OpPBIN on came in 2023.
const (
	OpPUSH = iota
	OpPOP
	OpSWAP
	OpDUP
	OpROT
	OpCALL
	OpRET
	OpJMP
	OpJTRUE
	OpEND
	OpADD
	OpMUL
	OpSUB
	OpDIV
	OpMOD
	OpSHL
	OpSHR
	OpBOR
	OpBAND
	OpEQ
	OpLT
	OpSTOR
	OpLOAD
	OpALOC
	OpGETC
	OpDUMP
	OpPINT
	OpPCHR
	OpRDRR
	OpWTRR
	OpISNUM
	OpISLCONST
	OpISPTR
	OpISBOOL
	OpISCHR
	OpISINS
	OpPBIN
	OpPBLCONSTI
	OpPBVCONSTI
	OpPBPTRI
	OpDebugger
)

// OperandCounts gives, as a digit for each opcode, the words that it needs on the stack.
const OperandCounts = "01213" + "12120" + "222222222" + "22" + "321" + "0011" + "01" + "111111" + "1112"

// Edition is the year of an edition of the tagged machine.
type Edition int32

// The editions.
const (
	Edition2009 Edition = 2009
	Edition2023 Edition = 2023
)

// AddressBits returns the width of a pointer's address. The rest, below the tag, is its size.
func (e Edition) AddressBits() uint32 { return Pick[uint32](e == Edition2023, 18, 15) }

// MemoryWords returns the size of memory.
func (e Edition) MemoryWords() int32 { return 1 << e.AddressBits() }

// UsableWords returns the words that the image and the heap share.
func (e Edition) UsableWords() int32 {
	return e.MemoryWords() - Pick[int32](e == Edition2023, 1024, 256)
}

// MaxSize returns the largest size that a pointer can hold.
func (e Edition) MaxSize() int32 { return 1<<(30-e.AddressBits()) - 1 }

// Runnable returns the number of opcodes that can be run.
func (e Edition) Runnable() uint32 { return Pick[uint32](e == Edition2023, OpDebugger, OpPBIN) }

// Instructions returns the number of words for which ISINS is true.
func (e Edition) Instructions() uint32 { return Pick[uint32](e == Edition2023, OpDebugger+1, OpPBIN) }

// Pointer makes a pointer word.
func (e Edition) Pointer(address, size int32) uint32 {
	return PointerTag | uint32(size&e.MaxSize())<<e.AddressBits() | uint32(address&(e.MemoryWords()-1))
}

// Block returns the address and the size in a pointer word.
func (e Edition) Block(pointer uint32) (address, size int32) {
	return int32(pointer) & (e.MemoryWords() - 1), int32(pointer &^ TagMask >> e.AddressBits())
}

// NumberWord makes a number word.
func NumberWord(n int32) uint32 { return uint32(n) | NumberTag }

// NumberIn returns the value of a number word.
func NumberIn(word uint32) int32 { return int32(word) << 2 >> 2 }

func isCharWord(word uint32) bool { return word&(TagMask|CharFlag) == CharFlag }

func boolWord(b bool) uint32 { return Pick[uint32](b, TrueWord, FalseWord) }

// TagFault returns the trap for a word that is not what an instruction wants.
//
//go:noinline
func TagFault(want string, found uint32, at int) *Trap {
	return FaultWith(TypeMismatch, "want "+want+", found "+DescribeWord(found), at)
}

// DescribeWord names the type of a word.
func DescribeWord(word uint32) string {
	switch {
	case isCharWord(word):
		return "a character"
	case word&^1 == TrueWord:
		return "a boolean"
	}
	return [...]string{"a machine constant", "a language constant", "a pointer", "a number"}[word>>30]
}

// dumpLine shows a word as DUMP does.
func (e Edition) dumpLine(word uint32) string {
	switch tag := word & TagMask; {
	case tag == NumberTag:
		return fmt.Sprint(NumberIn(word))
	case tag == LanguageTag:
		return fmt.Sprint("lc: ", NumberIn(word))
	case tag == PointerTag:
		address, size := e.Block(word)
		return fmt.Sprintf("ptr: %d sz: %d", address, size)
	case isCharWord(word):
		return "char: " + string([]byte{byte(word)})
	case word == TrueWord:
		return "bool: T"
	case word == FalseWord:
		return "bool: F"
	}
	return fmt.Sprintf("vc: %08x", word)
}
