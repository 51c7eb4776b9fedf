package m

import (
	"slices"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// kinds is the set of things that a word may hold at some instruction.
type kinds uint32

const (
	emptyWord kinds = 1 << iota
	integerWord
	realWord
	intArray
	realArray
	nullArray
	lentArray // beside one of the above: its elements belong to a caller in Go
	fragment  // the rest of its value may have been dropped, and empty words must not pass for that
	firstPart // the later words of wide values follow, maxSize-1 for each type

	anyArray = intArray | realArray | nullArray | lentArray
)

// part returns the kinds that word i of a value of the type can have.
func (t valueType) part(i int) kinds {
	if i == 0 {
		return choose(t, integerWord, realWord, anyArray)
	}
	return firstPart << (choose(t, 0, 1, 2)*(maxSize-1) + i - 1)
}

// only returns the one kind of word in the set, if it has just one.
func (k kinds) only() (kind runtime.WordKind, ok bool) {
	if k == emptyWord {
		return runtime.EmptyWord, true
	}
	for _, t := range valueTypes {
		for i := range maxSize {
			if k&^t.part(i) == 0 {
				return t.wordKind() + runtime.WordKind(i)*runtime.NextPart, true
			}
		}
	}
	return 0, false
}

func (k kinds) String() string {
	var names []string
	for i, name := range []string{"empty", "int", "real", "int[]", "real[]", "no-array"} {
		if k&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if k >= firstPart {
		names = append(names, "~")
	}
	return strings.Join(names, "|")
}

// word is what is known of a word of the stack.
type word struct {
	kinds kinds
	// from holds the instructions that made the value, two of them where paths differ. It is for
	// messages, and tells arrays apart.
	from [2]*Instruction
	// local says that M_ALLOC made the word, so that popping it as an operand is unlikely to be meant.
	local bool
}

// shape is what is known of a frame.
type shape struct {
	params  []word
	words   []word // locals and operands
	open    bool   // an unknown number of unknown words lies under them
	gapped  bool   // an unknown number lies between the locals and the operands, as frame_gap.go explains
	unfreed uint64 // the arrays that the function may have made and not deleted, by analysis.makeBit
}

func (s *shape) clone() *shape {
	return &shape{slices.Clone(s.params), slices.Clone(s.words), s.open, s.gapped, s.unfreed}
}

// forget gives up on all but the top words.
func (s *shape) forget(kept int) { s.words, s.open = s.words[len(s.words)-kept:], true }

// isSplit reports whether the shape is known but for a gap.
func (s *shape) isSplit() bool { return s.gapped && !s.open }

// noGap stands for the number of locals under the gap, where a frame may have no gap.
const noGap = -1

// absorb widens s to cover another shape too, and reports whether s changed.
// If their heights differ, a gap above some locals takes up the difference, or else all words are forgotten.
func (s *shape) absorb(other *shape, locals int) bool {
	changed := other.unfreed&^s.unfreed != 0 || other.open && !s.open || other.gapped && !s.gapped
	s.unfreed, s.open, s.gapped = s.unfreed|other.unfreed, s.open || other.open, s.gapped || other.gapped
	switch {
	case len(s.words) == len(other.words):
	case locals != noGap && !s.open && min(len(s.words), len(other.words)) >= locals:
		changed = changed || !s.gapped || len(s.words) > locals
		s.words, s.gapped = s.words[:locals], true
	default:
		changed = changed || !s.open || len(s.words) > 0
		s.forget(0)
	}
	for _, lists := range [][2][]word{{s.params, other.params}, {s.words, other.words}} {
		for i := range lists[0] {
			changed = lists[0][i].absorb(lists[1][i]) || changed
		}
	}
	return changed
}

func (w *word) absorb(other word) bool {
	before := *w
	for _, from := range other.from {
		// A maker of another kind, or a doubtful call, explains more than one of the same kind.
		if from != nil && from != w.from[0] &&
			(w.from[1] == nil || other.kinds&^w.kinds != 0 || from.isDoubtful() && !w.from[1].isDoubtful()) {
			w.from[1] = from
		}
	}
	w.kinds, w.local = w.kinds|other.kinds, w.local && other.local
	return *w != before
}

// isDoubtful reports whether the instruction is a call that leaves its usual result on some paths only.
func (in *Instruction) isDoubtful() bool { return in != nil && in.Op == Call && in.callee.isMixed() }

const shownWords = 16

func showWords(words []word, open bool) string {
	text := machine.ShowTop(words, shownWords, func(w word) string { return w.kinds.String() })
	if open && len(words) <= shownWords {
		text = strings.Replace("[... "+text[1:], " ]", "]", 1)
	}
	return text
}

// String shows the parameters in parentheses, then the locals and operands.
func (s *shape) String() string {
	if len(s.params) == 0 {
		return showWords(s.words, s.open)
	}
	return "(" + strings.Trim(showWords(s.params, false), "[]") + ") " + showWords(s.words, s.open)
}
