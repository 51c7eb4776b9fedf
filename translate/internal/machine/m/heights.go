package m

// leastHeights returns, for each instruction of a function, a number of words that its frame holds at least
// once the instruction has popped its operands. It needs no types, so -O0 can use it.
//
// For a compiler's code that is the true height. Where paths differ it is the smaller height, and a loop
// that may pop more than it pushes has 0.
func (p *Program) leastHeights(f *function) []int {
	// A height that keeps falling drops to 0 at once, which bounds the work.
	const maxFalls = 3

	before := make([]int, len(f.body))
	visits := make([]int, len(f.body))
	var work []int
	reach := func(i, height int) {
		if visits[i] > 0 && height >= before[i] {
			return
		}
		visits[i]++
		if visits[i] > maxFalls {
			height = 0
		}
		before[i] = height
		work = append(work, i)
	}

	least := make([]int, len(f.body))
	reach(0, 0)
	for len(work) > 0 {
		i := work[len(work)-1]
		work = work[:len(work)-1]
		in := &f.body[i]
		least[i] = max(0, before[i]-p.wordsPopped(in))
		after := least[i] + p.leastWordsPushed(in)
		jumps, goesOn := p.exits(f, i)
		if goesOn {
			reach(i+1, after)
		}
		if jumps {
			reach(in.target, after)
		}
	}
	return least
}

func (p *Program) wordsPopped(in *Instruction) int {
	if in.Op == Call || in.Op == Dealloc {
		return in.Operand
	}
	return p.wordsOf(opcodes[in.Op].pops)
}

func (p *Program) leastWordsPushed(in *Instruction) int {
	switch in.Op {
	case Alloc:
		return in.Operand
	case Index:
		return min(p.defs.IntegerSize, p.defs.RealSize)
	case Call:
		if in.callee.isMixed() || in.callee.usualResult() == noValue {
			return 0
		}
		return p.defs.size(in.callee.usualResult())
	}
	return p.wordsOf(opcodes[in.Op].pushes)
}

// wordsOf returns the size of some values, given as in the table of opcodes.
func (p *Program) wordsOf(types string) int {
	words := 0
	for _, t := range types {
		words += p.defs.size(valueType(t))
	}
	return words
}
