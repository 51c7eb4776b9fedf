// This file runs the machine one instruction at a time, and shows and copies its state, for debuggers and backtraces.

package tagged

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// The names of the tagged machine's groups.
const (
	registersGroup = "registers"
	imageGroup     = "image"
	heapGroup      = "heap"
	blockName      = "block of %d at %d"
)

// stepper is a run that keeps track of calls. The machine itself has no frames, only return addresses among the other words.
type stepper struct {
	*program
	env   *machine.Environment
	state *runtime.Tagged
	pc    int32
	calls []activeCall
}

// activeCall is a CALL that has not returned.
type activeCall struct {
	offset int32
	// base is the height of the stack under the lowest word that the callee has touched. So its frame takes in its arguments as it uses them.
	base int
}

// Start implements machine.Program.
func (p *program) Start(env *machine.Environment) machine.Inspectable {
	s := &stepper{program: p, env: env, state: new(runtime.Tagged)}
	s.state.Load(p.edition, p.image)
	return s
}

// Advance implements machine.Interpreter.
func (s *stepper) Advance(count int) (ended bool) {
	for range count {
		op, height := s.state.Memory[s.pc], s.stack().height()
		s.env.Steps++
		next, _ := s.state.Run(&s.env.Console, s.pc, 1)
		if next == runtime.Halted {
			return true
		}
		s.followCalls(op, height, next)
		s.pc = next
	}
	return false
}

// followCalls takes note of the instruction at pc, which has found the stack at some height and gone on to next.
func (s *stepper) followCalls(op uint32, height int, next int32) {
	touched := height - opcodes[op].needs
	innermost := len(s.calls) - 1
	for i := innermost; i >= 0 && s.calls[i].base > touched; i-- {
		s.calls[i].base = touched
	}
	switch {
	case op == runtime.OpCALL && len(s.calls) < runtime.MaxDepth: // A program need never return, so the list needs a bound.
		s.calls = append(s.calls, activeCall{s.pc, touched})
	case innermost < 0:
	case op == runtime.OpRET, op == runtime.OpJMP && next == s.calls[innermost].offset+1:
		s.calls = s.calls[:innermost]
	}
}

// Offset implements machine.Interpreter.
func (s *stepper) Offset() int { return int(s.pc) }

// Describe implements machine.Interpreter.
func (s *stepper) Describe() (instruction, state string) {
	shown := s.env.TracedWords()
	state = machine.ShowTop(s.state.Words(shown+1), shown, s.spell)
	if s.env.WholeFrames {
		state += fmt.Sprintf(" root %s hp %d", s.spell(s.state.Root), s.state.HP)
	}
	return s.instructionText(s.state.Memory[s.pc], s.state.Memory[s.pc+1]), state
}

// splitStack is the stack, in the two parts in which the runtime keeps it.
type splitStack struct{ below, window []uint32 }

func (s *stepper) stack() splitStack {
	below, window, _ := s.state.InUse()
	return splitStack{below, window}
}

func (s splitStack) height() int { return len(s.below) + len(s.window) }

func (s splitStack) at(index int) uint32 {
	if index < len(s.below) {
		return s.below[index]
	}
	return s.window[index-len(s.below)]
}

// Depth implements machine.Inspectable.
func (s *stepper) Depth() int { return len(s.calls) }

// Frame implements machine.Inspectable.
func (s *stepper) Frame(depth int) machine.Frame {
	stack := s.stack()
	offset, first, end := s.pc, 0, stack.height()
	if depth < len(s.calls) {
		offset, end = s.calls[depth].offset, s.calls[depth].base
	}
	if depth > 0 {
		first = s.calls[depth-1].base
	}
	describe := func(index int) machine.Word { return s.describeWord(stack.at(first + index)) }
	return machine.Frame{Offset: int(offset), Row: machine.Row{Length: end - first, Word: describe}}
}

// describeWord gives a pointer to a block a target. That is named by its address, which changes when the collector moves the block.
func (s *stepper) describeWord(word uint32) machine.Word {
	_, kind, _ := strings.Cut(runtime.DescribeWord(word), " ")
	described := machine.Word{Type: kind, Value: s.spell(word)}
	address, size := s.edition.Block(word)
	if word&runtime.TagMask == runtime.PointerTag && size > 0 {
		described.Target.Name = fmt.Sprintf(blockName, size, address)
		described.Target.Length = s.memory(int(address), int(size)).Length
	}
	return described
}

// memory returns count words from an address, or as many of them as exist. Each is named by its address.
func (s *stepper) memory(address, count int) machine.Row {
	count = max(min(count, int(s.edition.MemoryWords())-address), 0)
	return machine.Row{Length: count, Word: func(index int) machine.Word {
		at := address + index
		word := s.describeWord(s.state.Memory[at])
		if s.state.Memory[at] == 0 && at >= len(s.image) {
			word.Value = "v0" // A new block holds zeros, which would be spelt as the opcode PUSH.
		}
		word.Name = "@" + strconv.Itoa(at)
		return word
	}}
}

func (s *stepper) registers() []machine.Word {
	root := s.describeWord(s.state.Root)
	root.Name = "root"
	return []machine.Word{root, {Name: "hp", Type: "address", Value: strconv.Itoa(int(s.state.HP))}}
}

// Groups implements machine.Inspectable.
func (s *stepper) Groups() []machine.Group {
	var groups []machine.Group
	for _, name := range []string{registersGroup, heapGroup, imageGroup} {
		groups = append(groups, machine.Group{Name: name, Length: s.Row(name).Length})
	}
	return groups
}

// Row implements machine.Inspectable. The heap is what has been allocated in the half in use, dead blocks too.
func (s *stepper) Row(name string) machine.Row {
	switch name {
	case registersGroup:
		return machine.RowOf(s.registers(), func(word machine.Word) machine.Word { return word })
	case imageGroup:
		return s.memory(0, len(s.image))
	case heapGroup:
		_, _, heap := s.state.InUse()
		return s.memory(int(s.state.HP)-len(heap), len(heap))
	}
	var size, address int
	_, err := fmt.Sscanf(name, blockName, &size, &address)
	if err != nil || address < 0 {
		return machine.Row{}
	}
	return s.memory(address, size)
}

// Clone implements machine.Inspectable.
func (s *stepper) Clone() machine.Inspectable {
	clone := *s
	clone.state, clone.calls = s.state.Clone(), slices.Clone(s.calls)
	return &clone
}

// Size implements machine.Inspectable.
func (s *stepper) Size() int64 {
	const wordBytes, callBytes = 4, 16
	words := len(s.state.Window) + len(s.state.Marks) + len(s.state.Memory) + len(s.stack().below)
	return wordBytes*int64(words) + callBytes*int64(len(s.calls))
}
