package mach

// The opcodes, which are letters.
const (
	pushChar     = 'c'
	emitChars    = 'e'
	printChar    = 'E'
	printChars   = 'C' // ours: the author's tools have no counted print
	pushNumber   = 'n'
	emitNumbers  = 'v'
	printNumber  = 'V'
	printNumbers = 'N' // ours
	add          = 'a'
	subtract     = 's'
	multiply     = 'm'
	divide       = 'd'
	pop          = 'p'
	grow         = 'b'
	popTable     = 'S'
	pullTable    = 'R'
	jump         = 'j'
	jumpLess     = 'l'
	jumpGreater  = 'g'
	jumpEqual    = 't'
	jumpUnequal  = 'f'
	jumpAtMost   = 'L'
	jumpAtLeast  = 'G'
	pushTime     = 'r'
	halt         = 'h'
)

// The kinds of operand. They are little-endian, and not aligned.
const (
	charOperand   = 'c' // one byte
	countOperand  = 'k' // 32 bits, as are the next two
	indexOperand  = 'i'
	targetOperand = 't'
	numberOperand = 'n' // a binary64
)

const tableSize = 1024

// opcodes describes every opcode, with one letter for each operand.
var opcodes = [256]struct {
	name, operands string
	needs          uint8 // cells on the stack, besides those that a count asks for
	adds           uint8 // 1 if it makes the stack higher
}{
	pushChar:     {"pushc", "c", 0, 1},    // → c
	emitChars:    {"emitc", "k", 0, 0},    // k cells →
	printChar:    {"printc", "", 1, 0},    // c → c
	printChars:   {"printc", "k", 0, 0},   // k cells → k cells
	pushNumber:   {"pushn", "n", 0, 1},    // → n
	emitNumbers:  {"emitn", "k", 0, 0},    // k cells →
	printNumber:  {"printn", "", 1, 0},    // x → x
	printNumbers: {"printn", "k", 0, 0},   // k cells → k cells
	add:          {"addn", "", 2, 0},      // x y → x+y
	subtract:     {"subn", "", 2, 0},      // x y → x-y
	multiply:     {"multn", "", 2, 0},     // x y → x*y
	divide:       {"divn", "", 2, 0},      // x y → x/y
	pop:          {"pop", "", 1, 0},       // x →
	grow:         {"grow", "", 1, 1},      // x → x x
	popTable:     {"popt", "i", 1, 0},     // x →
	pullTable:    {"pullt", "i", 0, 1},    // → x
	jump:         {"jump", "t", 0, 0},     // →
	jumpLess:     {"jumplt", "nt", 1, 0},  // x → x
	jumpGreater:  {"jumpgt", "nt", 1, 0},  // x → x
	jumpEqual:    {"jumpe", "nt", 1, 0},   // x → x
	jumpUnequal:  {"jumpne", "nt", 1, 0},  // x → x
	jumpAtMost:   {"jumplte", "nt", 1, 0}, // x → x
	jumpAtLeast:  {"jumpgte", "nt", 1, 0}, // x → x
	pushTime:     {"ptime", "", 0, 1},     // → nanoseconds
	halt:         {"halt", "", 0, 0},      // →
}

// instruction is a decoded instruction.
type instruction struct {
	op      byte
	offset  int
	next    int     // the offset after it
	number  float64 // the cell to push or to compare with
	integer int     // a count, an index or a target
}

func (in *instruction) jumps() bool { return in.op == jump || opcodes[in.op].operands == "nt" }

// writes says what an instruction that prints does. For any other, count is 0.
func (in *instruction) writes() (count int, numbers, pops bool) {
	switch in.op {
	case printChar, printNumber:
		count = 1
	case emitChars, emitNumbers, printChars, printNumbers:
		count = max(in.integer, 0)
	}
	return count,
		in.op == emitNumbers || in.op == printNumber || in.op == printNumbers,
		in.op == emitChars || in.op == emitNumbers
}
