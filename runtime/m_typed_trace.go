package runtime

import (
	"math"
	"strconv"
)

// Show returns the values of the current frame as text, for traces.
//
// Deprecated: the interpreter has a stack of its own.
func (s *TypedStack) Show(lastLocals int) (params, locals []string) {
	first := max(s.base, len(s.words)-lastLocals)
	return s.show(s.base-1-s.params, s.base-1), s.show(first, len(s.words))
}

func (s *TypedStack) show(from, to int) []string {
	var shown []string
	for i := from; i < to; i++ {
		switch w := s.words[i]; w.kind {
		case EmptyWord:
			shown = append(shown, "_")
		case IntWord:
			shown = append(shown, strconv.Itoa(int(int32(w.bits))))
		case RealWord:
			shown = append(shown, FormatReal(math.Float64frombits(w.bits), 'g', -1)+"r")
		case ArrayWord:
			shown = append(shown, s.arrays[i].Describe())
		}
	}
	return shown
}

// Describe returns an array as a trace shows it, such as int[8].
func (a *Array) Describe() string {
	switch {
	case a == nil:
		return "no-array"
	case a.deleted:
		return "deleted-array"
	case a.ofReals:
		return "real[" + strconv.Itoa(len(a.reals)) + "]"
	}
	return "int[" + strconv.Itoa(len(a.ints)) + "]"
}
