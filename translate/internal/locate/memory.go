package locate

import (
	"cmp"
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine/m"
)

// The two sides of a comparison.
const (
	programSide = 0
	rightSide   = 1
)

// memory compares the globals and arrays of two runs. Each store updates a count of the cells that differ,
// so asking whether any does takes no time, and a store of a value that is later put right does no harm.
//
// Only what has a known counterpart is compared: the globals, and the arrays that both runs have passed in the same call.
type memory struct {
	watchers  [2]*m.Watcher
	globals   pairing
	globalAt  [2]map[int]*[2]m.Global // by word
	arrays    [2]map[*runtime.Array]*arrayPair
	paired    int // how many pairs of arrays there have been
	differing int
}

type arrayPair struct {
	arrays    [2]*runtime.Array
	name      string // the first that the source has for it
	number    int
	differing int
}

func newMemory(watchers [2]*m.Watcher, globals pairing) *memory {
	mem := &memory{watchers: watchers, globals: globals}
	for side := range watchers {
		mem.globalAt[side], mem.arrays[side] = map[int]*[2]m.Global{}, map[*runtime.Array]*arrayPair{}
		for i, pair := range mem.globals {
			mem.globalAt[side][pair[side].Word] = &mem.globals[i]
		}
	}
	for _, pair := range mem.globals {
		got, want := mem.globalValues(pair)
		mem.pairArrays(got.Array, want.Array, globalName(pair[rightSide]))
	}
	return mem
}

func globalName(g m.Global) string { return cmp.Or(g.Name, fmt.Sprintf("global %d", g.Word)) }

func (mem *memory) globalValues(pair [2]m.Global) (got, want m.Value) {
	return mem.watchers[programSide].Global(pair[programSide]), mem.watchers[rightSide].Global(pair[rightSide])
}

// pairArrays makes two arrays counterparts, and reports false if either is known to have another.
func (mem *memory) pairArrays(got, want *runtime.Array, name string) bool {
	pair := mem.arrays[programSide][got]
	if pair != mem.arrays[rightSide][want] {
		return false
	}
	if pair != nil {
		return true
	}
	if m.Length(got) == 0 || m.Length(want) == 0 {
		return true
	}
	mem.paired++
	pair = &arrayPair{arrays: [2]*runtime.Array{got, want}, name: name, number: mem.paired}
	for index := pair.nextDifference(0); index >= 0; index = pair.nextDifference(index + 1) {
		pair.differing++
	}
	mem.differing += pair.differing
	mem.arrays[programSide][got], mem.arrays[rightSide][want] = pair, pair
	return true
}

// nextDifference returns the first index, from one on, at which both arrays have elements and those differ, or -1.
func (p *arrayPair) nextDifference(from int) int {
	got, want := p.arrays[programSide], p.arrays[rightSide]
	for index := from; index < min(m.Length(got), m.Length(want)); index++ {
		if m.Element(got, index) != m.Element(want, index) {
			return index
		}
	}
	return -1
}

// update takes note of a store or a deletion by one side.
func (mem *memory) update(side int, event *m.Event) {
	other := 1 - side
	if event.Action == m.StoresGlobal {
		pair := mem.globalAt[side][event.Instruction.Operand]
		if pair != nil {
			mem.differing += change(event.Old, mem.watchers[side].Global(pair[side]), mem.watchers[other].Global(pair[other]))
		}
		return
	}
	pair := mem.arrays[side][event.Operands[0].Array]
	switch {
	case pair == nil:
	case event.Action == m.DeletesArray:
		mem.differing -= pair.differing
		delete(mem.arrays[side], pair.arrays[side])
		delete(mem.arrays[other], pair.arrays[other])
	default:
		index := event.Operands[1].Int()
		if index < m.Length(pair.arrays[other]) {
			delta := change(event.Old, m.Element(pair.arrays[side], index), m.Element(pair.arrays[other], index))
			pair.differing += delta
			mem.differing += delta
		}
	}
}

// change returns what a store does to the count of differing cells.
func change(old, stored, counterpart m.Value) int {
	switch {
	case old == counterpart && stored != counterpart:
		return 1
	case old != counterpart && stored == counterpart:
		return -1
	}
	return 0
}

// firstDifference returns a cell that differs. There must be one.
// An array has the name that localName gives it, if that is not empty.
func (mem *memory) firstDifference(localName func(*runtime.Array) string) (name string, got, want m.Value) {
	for _, pair := range mem.globals {
		got, want = mem.globalValues(pair)
		if !got.IsArray() && got != want {
			return globalName(pair[rightSide]), got, want
		}
	}
	var first *arrayPair
	for _, pair := range mem.arrays[programSide] {
		if pair.differing > 0 && (first == nil || pair.number < first.number) {
			first = pair
		}
	}
	index := first.nextDifference(0)
	name = fmt.Sprintf("%s[%d]", cmp.Or(localName(first.arrays[rightSide]), first.name), index)
	return name, m.Element(first.arrays[programSide], index), m.Element(first.arrays[rightSide], index)
}
