package runtime

import (
	"math"
	"strconv"
)

// OffsetMismatch describes an offset that lies past the words of a frame's locals or parameters.
func OffsetMismatch(area string, offset, words int) string {
	return area + " " + strconv.Itoa(offset) + ", with " + strconv.Itoa(words) + " in the frame"
}

type offsetFault struct {
	area              string
	offset, words, at int
}

func (f *offsetFault) asTrap() *Trap {
	return FaultWith(BadOffset, OffsetMismatch(f.area, f.offset, f.words), f.at)
}

// Local returns the index of the local of size words at an offset.
func (s *TypedStack) Local(offset, size, at int) int32 {
	words := len(s.words) - s.base
	if offset+size > words {
		panic(&offsetFault{"local word", offset, words, at})
	}
	return int32(s.base + offset)
}

// Param returns the index of the parameter of size words at an offset.
func (s *TypedStack) Param(offset, size, at int) int32 {
	if offset+size > s.params {
		panic(&offsetFault{"parameter word", offset, s.params, at})
	}
	return int32(s.base - 1 - s.params + offset)
}

// CheckWide traps unless the size words at an index hold a value of the wanted kind.
func (s *TypedStack) CheckWide(index int32, want WordKind, size, at int) {
	s.checkValue(int(index), want, size, at)
}

func (s *TypedStack) load(index int32, want WordKind, at int) uint64 {
	w := s.words[index]
	if w.kind&^want != 0 {
		panic(&wordFault{want, w.kind, at})
	}
	return w.bits
}

// LoadInt returns the integer at an index.
func (s *TypedStack) LoadInt(index int32, at int) int32 { return int32(s.load(index, IntWord, at)) }

// LoadReal returns the real at an index.
//
//go:noinline
func (s *TypedStack) LoadReal(index int32, at int) float64 {
	return math.Float64frombits(s.load(index, RealWord, at))
}

// LoadArray returns the array at an index.
func (s *TypedStack) LoadArray(index int32, at int) *Array {
	s.load(index, ArrayWord, at)
	if s.words[index].kind == EmptyWord {
		return nil
	}
	return s.arrays[index]
}

// StoreInt stores an integer at an index.
func (s *TypedStack) StoreInt(index, n int32) { s.words[index] = stackWord{IntWord, uint64(n)} }

// StoreReal stores the first word of a real at an index.
func (s *TypedStack) StoreReal(index int32, x float64) {
	s.words[index] = stackWord{RealWord, math.Float64bits(x)}
}

// StoreArray stores an array at an index.
//
//go:noinline
func (s *TypedStack) StoreArray(index int32, a *Array) {
	s.setArray(int(index), a)
	s.words[index] = stackWord{kind: ArrayWord}
}

// StoreWide follows the word just stored at an index with the rest of a value of size words.
//
//go:noinline
func (s *TypedStack) StoreWide(index int32, size int) {
	words := s.words[index:][:size]
	for part := 1; part < size; part++ {
		words[part] = stackWord{kind: words[part-1].kind + NextPart}
	}
}

// Alloc pushes empty words.
//
//go:noinline
func (s *TypedStack) Alloc(count, at int) {
	s.words = append(s.words, make([]stackWord, count)...)
	s.CheckHeight(at)
}

// Dealloc drops words of any kind.
//
//go:noinline
func (s *TypedStack) Dealloc(count, at int) {
	if count > len(s.words)-s.base {
		panic(&Trap{Kind: StackUnderflow, Offset: at})
	}
	s.words = s.words[:len(s.words)-count]
}

// CheckHeight traps if the stack is past its limit. Pushes do not test it: only
// a loop or a call can push without end, so labels and Enter do.
func (s *TypedStack) CheckHeight(at int) {
	if len(s.words) > MaxStackWords {
		panic(&Trap{Kind: StackOverflow, Offset: at})
	}
}

// Enter starts a frame whose parameters are the top words.
//
//go:noinline
func (s *TypedStack) Enter(params, at int) {
	if params > len(s.words)-s.base {
		panic(&Trap{Kind: StackUnderflow, Offset: at})
	}
	s.CheckHeight(at)
	s.words = append(s.words, stackWord{frameWord, uint64(s.base)<<32 | uint64(s.params)})
	s.base, s.params = len(s.words), params
}

// Leave drops the frame and its parameters.
//
//go:noinline
func (s *TypedStack) Leave() {
	caller := s.words[s.base-1].bits
	s.words = s.words[:s.base-1-s.params]
	s.base, s.params = int(caller>>32), int(uint32(caller))
}

// Reset drops every frame, such as those that a trap left behind.
func (s *TypedStack) Reset() { *s = TypedStack{} }
