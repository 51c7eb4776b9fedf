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
var opcodes = [256]struct{ name, operands string }{
	pushChar:     {"pushc", "c"},    // → c
	emitChars:    {"emitc", "k"},    // k cells →
	printChar:    {"printc", ""},    // c → c
	printChars:   {"printc", "k"},   // k cells → k cells
	pushNumber:   {"pushn", "n"},    // → n
	emitNumbers:  {"emitn", "k"},    // k cells →
	printNumber:  {"printn", ""},    // x → x
	printNumbers: {"printn", "k"},   // k cells → k cells
	add:          {"addn", ""},      // x y → x+y
	subtract:     {"subn", ""},      // x y → x-y
	multiply:     {"multn", ""},     // x y → x*y
	divide:       {"divn", ""},      // x y → x/y
	pop:          {"pop", ""},       // x →
	grow:         {"grow", ""},      // x → x x
	popTable:     {"popt", "i"},     // x →
	pullTable:    {"pullt", "i"},    // → x
	jump:         {"jump", "t"},     // →
	jumpLess:     {"jumplt", "nt"},  // x → x
	jumpGreater:  {"jumpgt", "nt"},  // x → x
	jumpEqual:    {"jumpe", "nt"},   // x → x
	jumpUnequal:  {"jumpne", "nt"},  // x → x
	jumpAtMost:   {"jumplte", "nt"}, // x → x
	jumpAtLeast:  {"jumpgte", "nt"}, // x → x
	pushTime:     {"ptime", ""},     // → nanoseconds
	halt:         {"halt", ""},      // →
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
