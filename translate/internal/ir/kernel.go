package ir

// Kernel is the body of a loop as straight-line code, to be run for several iterations at once: one in each lane of a vector.
//
// An OpKernel takes the loop's counter k and the length of its subslices, and then a value for each parameter
// of Body. It runs as many iterations as it likes, perhaps none, and returns k as they leave it.
type Kernel struct {
	// Body has one block. Its operations work on each lane, except that:
	//   - the index of a load or a store is a constant c, and stands for k + c;
	//   - an OpCheck makes the kernel return, unless its condition holds in every lane. No store comes before one.
	Body      *Func
	Element   Type  // I32 or F64: what all the lanes hold
	Direction int64 // what each iteration adds to k: 1 or -1
	Reach     int64 // the least k for which an iteration may run

	// Steps holds the parameters that are induction variables, with what each iteration adds to them.
	Steps map[*Value]int64
	// Reductions are the sums, minima and maxima. The kernel combines the i-th with element i of the parameter Totals.
	Reductions []Reduction
	Totals     *Value
	// Hazards are the pairs of accesses that may touch one array. The kernel runs nothing if the second
	// lies less than a vector ahead of the first, as it would then overtake an earlier iteration.
	Hazards [][2]*Value
}

// Reduction is a value that all iterations contribute to, in any order. Each lane gathers its own share.
type Reduction struct {
	Op          Op // OpAdd, OpMin or OpMax
	Before, Now *Value
}

// Lanes returns how many iterations fit a vector of 256 bits.
func (k *Kernel) Lanes() int64 { return 32 / int64(k.Element.Bytes()) }
