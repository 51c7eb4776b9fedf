// This file shows the interpreter's state to debuggers and backtraces.

package m

import (
	"cmp"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// The names of M's groups.
const (
	globalsGroup = "globals"
	arraysGroup  = "arrays"
	arrayGroup   = "array"
)

// Depth implements machine.Inspectable.
func (m *interpreter) Depth() int { return len(m.callers) }

// Frame implements machine.Inspectable. The row has the parameters and then the locals, without the mark between them.
func (m *interpreter) Frame(depth int) machine.Frame {
	frame, top := m.activation(depth), m.sp
	in := m.instructions[m.pc]
	if depth < m.Depth() {
		callee := m.activation(depth + 1)
		in, top = m.instructions[frame.pc-1], callee.firstParam
	}
	params := frame.base - 1 - frame.firstParam
	describe := func(index int) machine.Word {
		if index < params {
			return m.describeWord(frame.firstParam+index, m.declaredParam(m.functionAt(in.offset), index))
		}
		local := index - params
		return m.describeWord(frame.base+local, in.Scope.nameAt(local))
	}
	length := params + top - frame.base
	if m.ended {
		params, length = 0, 0
	}
	return machine.Frame{Offset: in.offset, Parameters: params, Row: machine.Row{Length: length, Word: describe}}
}

// activation returns the registers of the call at a depth.
func (m *interpreter) activation(depth int) caller {
	if depth < len(m.callers) {
		return m.callers[depth]
	}
	return caller{m.pc, m.firstParam, m.base}
}

func (m *interpreter) describeWord(index int, name string) machine.Word {
	var word machine.Word
	switch m.cells[index].kind() {
	case runtime.EmptyWord:
		word = machine.Word{Type: "empty", Value: "_"}
	case runtime.IntWord:
		word = describeInt(m.cells[index].n())
	case runtime.RealWord:
		word = describeReal(m.stack.reals[index])
	case runtime.ArrayWord:
		word = m.describeArray(m.arrayAt(index))
	default:
		word = machine.Word{Type: "continued"}
	}
	word.Name = name
	return word
}

func describeInt(n int32) machine.Word { return machine.Word{Type: "int", Value: strconv.Itoa(int(n))} }

func describeReal(x float64) machine.Word {
	return machine.Word{Type: "real", Value: runtime.FormatReal(x, 'g', -1)}
}

func (m *interpreter) describeArray(a *runtime.Array) machine.Word {
	word := machine.Word{Type: "array", Value: a.Describe()}
	number, live := m.census.numbers[a]
	if live {
		word.Target = machine.Group{Name: machine.Numbered(arrayGroup, number), Length: elementsOf(a).Length}
	}
	return word
}

func elementsOf(a *runtime.Array) machine.Row {
	if a.HoldsReals() {
		return machine.RowOf(a.Reals(), describeReal)
	}
	return machine.RowOf(a.Ints(), describeInt)
}

// describeGlobal describes a global. One past the words that an instruction can name keeps its first value.
func (m *interpreter) describeGlobal(g *global) machine.Word {
	var (
		n int32
		x float64
		a *runtime.Array
	)
	if g.word < TableSize {
		n, x, a = m.intGlobals[g.word], m.realGlobals[g.word], m.arrays[m.arrayGlobals[g.word]]
	}
	word := choose(g.t, describeInt(n), describeReal(x), m.describeArray(a))
	word.Name = cmp.Or(g.Name, "g"+strconv.Itoa(g.word))
	return word
}

// Groups implements machine.Inspectable.
func (m *interpreter) Groups() []machine.Group {
	return []machine.Group{{Name: globalsGroup, Length: len(m.globals)}, {Name: arraysGroup, Length: len(m.census.numbers)}}
}

// Row implements machine.Inspectable.
func (m *interpreter) Row(name string) machine.Row {
	switch name {
	case globalsGroup:
		return machine.RowOf(m.globals, m.describeGlobal)
	case arraysGroup:
		return machine.RowOf(m.census.live(), func(entry numberedArray) machine.Word {
			word := m.describeArray(entry.array)
			word.Name = word.Target.Name
			return word
		})
	}
	number, isArray := machine.NumberOf(arrayGroup, name)
	if !isArray {
		return machine.Row{}
	}
	return elementsOf(m.census.find(number))
}
