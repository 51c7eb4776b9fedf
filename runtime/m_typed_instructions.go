package runtime

// The methods here are M's commonest instructions, whole, for integers and arrays of one word.
// Translations no longer call them, and they stay for the sake of programs that do.

// top returns the integer on top, and its word for the result to go in.
func (s *TypedStack) top(at int) (int32, *stackWord) {
	w := &s.words[len(s.words)-1]
	if w.kind > IntWord {
		panic(&wordFault{IntWord, w.kind, at})
	}
	return int32(w.bits), w
}

func (w *stackWord) set(n int32) { *w = stackWord{IntWord, uint64(n)} }

// Dup is M_DUP_INTEGER.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) Dup(at int) {
	n, w := s.top(at)
	w.set(n)
	s.PushInt(n)
}

// Add is M_INTEGER_ADD.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) Add(at int) {
	b := s.PopInt(at)
	a, result := s.top(at)
	result.set(a + b)
}

// Subtract is M_INTEGER_SUBTRACT.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) Subtract(at int) {
	b := s.PopInt(at)
	a, result := s.top(at)
	result.set(a - b)
}

// Multiply is M_INTEGER_MULTIPLY.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) Multiply(at int) {
	b := s.PopInt(at)
	a, result := s.top(at)
	result.set(a * b)
}

// CompareInts is M_COMPARE_INTEGERS.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) CompareInts(at int) {
	b := s.PopInt(at)
	a, result := s.top(at)
	result.set(Compare(a, b))
}

// FetchLocal is M_FETCH_LOCAL_INTEGER.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) FetchLocal(offset, at int) { s.PushInt(s.LoadInt(s.Local(offset, 1, at), at)) }

// FetchParam is M_FETCH_PARAM_INTEGER.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) FetchParam(offset, at int) { s.PushInt(s.LoadInt(s.Param(offset, 1, at), at)) }

// StoreLocal is M_STORE_LOCAL_INTEGER.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) StoreLocal(offset, at int) {
	n := s.PopInt(at)
	s.StoreInt(s.Local(offset, 1, at), n)
}

// FetchLocalArray is M_FETCH_LOCAL_ARRAY.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) FetchLocalArray(offset, at int) {
	s.PushArray(s.LoadArray(s.Local(offset, 1, at), at))
}

// FetchParamArray is M_FETCH_PARAM_ARRAY.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) FetchParamArray(offset, at int) {
	s.PushArray(s.LoadArray(s.Param(offset, 1, at), at))
}

// Index is M_INDEX, for a machine whose reals take realSize words.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) Index(realSize, at int) {
	i, a := s.PopInt(at), s.PopArray(at)
	if ints := a.Ints(); uint(i) < uint(len(ints)) {
		s.PushInt(ints[i])
	} else if reals := a.Reals(); uint(i) < uint(len(reals)) {
		s.PushReal(reals[i])
		s.Widen(realSize)
	} else {
		panic(a.accessFault(a.HoldsReals(), i, at))
	}
}

// StoreIndexed is M_STORE_INTEGER_INDEXED.
//
// Deprecated: use the pushes, pops, loads and stores that it is made of.
func (s *TypedStack) StoreIndexed(at int) {
	n, i, a := s.PopInt(at), s.PopInt(at), s.PopArray(at)
	ints := a.Ints()
	if uint(i) >= uint(len(ints)) {
		panic(a.IntFault(i, at))
	}
	ints[i] = n
}
