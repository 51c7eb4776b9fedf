package runtime

// The checks of a translation at -Og, for any machine. Each is one call, where the
// default level writes an if and a panic, from which Go learns more.

// Check traps unless a condition holds.
func Check(holds bool, kind TrapKind, at int) {
	if !holds {
		panic(Fault(kind, at))
	}
}

// CheckWith is like Check, for a trap with details.
func CheckWith(holds bool, kind TrapKind, detail string, at int) {
	if !holds {
		panic(FaultWith(kind, detail, at))
	}
}

// CheckOf is like Check, for a trap that shows the number at fault.
func CheckOf(holds bool, kind TrapKind, number int64, at int) {
	if !holds {
		panic(FaultOf(kind, number, at))
	}
}

// CheckDepth traps if calls are nested too deeply.
func CheckDepth(depth int32, at int) {
	if depth > MaxDepth {
		panic(Fault(StackOverflow, at))
	}
}

// Checked returns an index, or traps if it lies outside an array of the given length.
func Checked(index, length int32, at int) int32 {
	if index < 0 || index >= length {
		panic(RangeFault(index, length, at))
	}
	return index
}

// NonZero returns a divisor, or traps if it is zero.
func NonZero[T int32 | int64 | float32 | float64](divisor T, at int) T {
	if divisor == 0 {
		panic(Fault(DivisionByZero, at))
	}
	return divisor
}

// Get returns an element of an array of integers, or traps if there is none.
func (a *Array) Get(index int32, at int) int32 {
	if uint(index) >= uint(len(a.Ints())) {
		panic(a.IntFault(index, at))
	}
	return a.ints[index]
}

// Set changes an element of an array of integers, or traps if there is none.
func (a *Array) Set(index, value int32, at int) {
	if uint(index) >= uint(len(a.Ints())) {
		panic(a.IntFault(index, at))
	}
	a.ints[index] = value
}

// GetReal returns an element of an array of reals, or traps if there is none.
func (a *Array) GetReal(index int32, at int) float64 {
	if uint(index) >= uint(len(a.Reals())) {
		panic(a.RealFault(index, at))
	}
	return a.reals[index]
}

// SetReal changes an element of an array of reals, or traps if there is none.
func (a *Array) SetReal(index int32, value float64, at int) {
	if uint(index) >= uint(len(a.Reals())) {
		panic(a.RealFault(index, at))
	}
	a.reals[index] = value
}
