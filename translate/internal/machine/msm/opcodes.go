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
}{
	push:           {"PUSH", integerOperand},   // → n
	pop:            {"POP", noOperand},         // x →
	dup:            {"DUP", noOperand},         // x → x x
	swap:           {"SWAP", noOperand},        // x y → y x
	newRegister:    {"NEWREG", integerOperand}, // →
	load:           {"LOAD", noOperand},        // register → x
	store:          {"STORE", noOperand},       // register x →
	negate:         {"NEG", noOperand},         // x → -x
	add:            {"ADD", noOperand},         // x y → x+y
	multiply:       {"MULT", noOperand},        // x y → x*y
	subtract:       {"SUB", noOperand},         // x y → x-y
	jump:           {"JMP", noOperand},         // target →
	jumpIfNegative: {"CJMP", integerOperand},   // x →
	halt:           {"HALT", noOperand},        // prints the top, if there is one
	fork:           {"FORK", noOperand},        // → 0, or 1 in the new thread
	read:           {"READ", promptOperand},    // → x
	write:          {"WRITE", promptOperand},   // x →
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
