package rstack

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"github.com/m2go/m2go/runtime"
)

// action is what an instruction does, whatever its type.
type action uint8

// The actions, with the stack's top on the right.
const (
	invalid      action = iota
	halt                // prints the dump
	jump                // target →
	jumpIf              // condition target →
	call                // target n →
	ret                 // drops the frame
	push                // → literal
	pushSlot            // k → value
	pushAbsolute        // index → value
	popMany             // n cells, n →
	popAll              // frame, n cells, n → n cells
	popSlot             // value k →
	popAbsolute         // value index →
	peek                // a b →
	poke                // a b →
	peekEarly           // a b → a b
	pokeEarly           // a b → a b
	swap                // x y → y x
	calculate           // x y → x sign y
	relate              // x y → 1 or 0
	printCell           // value →
)

type opcode struct {
	name   string
	action action
	t      runtime.CellType // of a typed opcode
	sign   byte             // of an operator or a relation
}

// edition is a table of opcodes.
type edition struct {
	name    string
	early   bool
	opcodes [256]opcode
}

func (e *edition) addTyped(base int, name string, a action) {
	for t, letter := range "csif" {
		e.opcodes[base+t] = opcode{name: name + string(letter), action: a, t: runtime.CellType(t)}
	}
}

var final = func() *edition {
	e := &edition{name: "rstack", opcodes: [256]opcode{
		0: {name: "halt", action: halt}, 36: {name: "jmp", action: jump}, 40: {name: "jmpc", action: jumpIf},
		44: {name: "call", action: call}, 48: {name: "ret", action: ret},
		76: {name: "popm", action: popMany}, 77: {name: "popa", action: popAll}, 80: {name: "popv", action: popSlot},
		94:  {name: "swp", action: swap},
		100: {name: "add", action: calculate, sign: '+'}, 104: {name: "sub", action: calculate, sign: '-'},
		108: {name: "mul", action: calculate, sign: '*'}, 112: {name: "div", action: calculate, sign: '/'},
		132: {name: "cmpe", action: relate, sign: '='}, 136: {name: "cmplt", action: relate, sign: '<'},
		140: {name: "cmpgt", action: relate, sign: '>'},
	}}
	e.addTyped(68, "push", push)
	e.addTyped(72, "pushv", pushSlot)
	e.addTyped(84, "peek", peek)
	e.addTyped(88, "poke", poke)
	e.addTyped(144, "print", printCell)
	return e
}()

var early = func() *edition {
	e := &edition{name: "rstack-0.12", early: true, opcodes: final.opcodes}
	e.opcodes[72] = opcode{name: "pushv", action: pushAbsolute}
	e.opcodes[80].action = popAbsolute
	e.opcodes[84] = opcode{name: "peek", action: peekEarly}
	e.addTyped(88, "poke", pokeEarly)
	copy(e.opcodes[133:136], e.opcodes[145:148])
	return e
}()

// instruction is what the bytes at some offset decode to.
type instruction struct {
	opcode
	bits int32 // of a literal
	next int
}

var literalSizes = [...]int{runtime.CharCell: 1, runtime.ShortCell: 2, runtime.IntCell: 4, runtime.FloatCell: 4}

// decode gives an invalid instruction, whose name says why, for an unknown opcode or a literal that is cut off.
func (p *program) decode(pc int) instruction {
	in := instruction{opcode: p.opcodes[p.data[pc]], next: pc + 1}
	switch literal := p.data[in.next:]; {
	case in.action == invalid:
		in.name = "opcode " + strconv.Itoa(int(p.data[pc]))
	case in.action != push:
	case len(literal) < literalSizes[in.t]:
		in.opcode = opcode{name: in.name + " is cut off"}
	case in.t == runtime.CharCell:
		in.bits, in.next = int32(literal[0]), in.next+1
	case in.t == runtime.ShortCell:
		in.bits, in.next = int32(int16(binary.LittleEndian.Uint16(literal))), in.next+2
	default:
		in.bits, in.next = int32(binary.LittleEndian.Uint32(literal)), in.next+4
	}
	return in
}

func (in *instruction) float() float32 { return math.Float32frombits(uint32(in.bits)) }

func (in *instruction) String() string {
	switch {
	case in.action != push:
		return in.name
	case in.t != runtime.FloatCell:
		return fmt.Sprint(in.name, " ", in.bits)
	case math.IsNaN(float64(in.float())):
		return fmt.Sprintf("%s nan(%#x)", in.name, uint32(in.bits))
	}
	return fmt.Sprint(in.name, " ", in.float())
}
