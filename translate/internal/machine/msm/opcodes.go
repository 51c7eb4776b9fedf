package msm

import "strconv"

type opcode uint8

const (
	push opcode = iota
	pop
	dup
	swap
	newRegister
	load
	store
	negate
	add
	multiply
	subtract
	jump
	jumpIfNegative
	halt
	fork
	read
	write
)

type operand uint8

const (
	noOperand operand = iota
	integerOperand
	promptOperand // which may be left out
)

// opcodes describes every instruction. The stack is drawn with its top on the right.
var opcodes = [...]struct {
	name    string
	operand operand
	needs   uint8 // cells on the stack
	adds    uint8 // 1 if it makes the stack higher
}{
	push:           {"PUSH", integerOperand, 0, 1},   // → n
	pop:            {"POP", noOperand, 1, 0},         // x →
	dup:            {"DUP", noOperand, 1, 1},         // x → x x
	swap:           {"SWAP", noOperand, 2, 0},        // x y → y x
	newRegister:    {"NEWREG", integerOperand, 0, 0}, // →
	load:           {"LOAD", noOperand, 1, 0},        // register → x
	store:          {"STORE", noOperand, 2, 0},       // register x →
	negate:         {"NEG", noOperand, 1, 0},         // x → -x
	add:            {"ADD", noOperand, 2, 0},         // x y → x+y
	multiply:       {"MULT", noOperand, 2, 0},        // x y → x*y
	subtract:       {"SUB", noOperand, 2, 0},         // x y → x-y
	jump:           {"JMP", noOperand, 1, 0},         // target →
	jumpIfNegative: {"CJMP", integerOperand, 1, 0},   // x →
	halt:           {"HALT", noOperand, 0, 0},        // prints the top, if there is one
	fork:           {"FORK", noOperand, 0, 1},        // → 0, or 1 in the new thread
	read:           {"READ", promptOperand, 0, 1},    // → x
	write:          {"WRITE", promptOperand, 1, 0},   // x →
}

type instruction struct {
	op      opcode
	integer int64
	prompt  string
}

func (in *instruction) String() string {
	switch row := opcodes[in.op]; row.operand {
	case integerOperand:
		return row.name + " " + strconv.FormatInt(in.integer, 10)
	case promptOperand:
		return row.name + " " + strconv.Quote(in.prompt)
	default:
		return row.name
	}
}
