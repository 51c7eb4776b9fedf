package m

import "slices"

// branchesOnInteger reports whether an opcode is a conditional jump that pops an integer.
func (op Opcode) branchesOnInteger() bool { return GotoIfZero <= op && op <= GotoIfNotNegative }

// jumpsOn reports whether a conditional jump on an integer is taken for n.
func (op Opcode) jumpsOn(n int32) bool {
	return [...]bool{n == 0, n != 0, n > 0, n <= 0, n < 0, n >= 0}[op-GotoIfZero]
}

// exits says where control can go from the instruction at an index. It sees
// through a jump on a constant, which is how compilers write while (1).
func (p *Program) exits(f *function, i int) (jumps, goesOn bool) {
	op := f.body[i].Op
	if i > 0 && op.branchesOnInteger() {
		switch before := &f.body[i-1]; before.Op {
		case PushInteger:
			jumps = op.jumpsOn(int32(before.Operand))
			return jumps, !jumps
		case PushIntegerConstant:
			jumps = op.jumpsOn(p.integers[before.Operand])
			return jumps, !jumps
		}
	}
	return plainExits(f, i)
}

func plainExits(f *function, i int) (jumps, goesOn bool) {
	op := f.body[i].Op
	return op.operands() == labelOperand, op != Goto && !op.isReturn()
}

func reachable(f *function, exits func(*function, int) (jumps, goesOn bool)) []bool {
	reached := make([]bool, len(f.body))
	for work := []int{0}; len(work) > 0; {
		i := work[len(work)-1]
		work = work[:len(work)-1]
		for goesOn := true; goesOn && !reached[i]; i++ {
			reached[i] = true
			var jumps bool
			jumps, goesOn = exits(f, i)
			if jumps {
				work = append(work, f.body[i].target)
			}
		}
	}
	return reached
}

// findResults lists what a function may return, with values first: a return without one is most likely a stray.
func (p *Program) findResults(f *function) []valueType {
	results := []valueType{integerType, realType, noValue}
	returned := map[valueType]bool{}
	for i, reached := range reachable(f, p.exits) {
		if op := f.body[i].Op; reached && op.isReturn() {
			returned[op.result()] = true
		}
	}
	return slices.DeleteFunc(results, func(t valueType) bool { return !returned[t] })
}

// isMixed reports whether the function returns different things on different paths.
func (f *function) isMixed() bool { return len(f.results) > 1 }

// usualResult returns what callers in typed variables expect.
func (f *function) usualResult() valueType {
	if len(f.results) == 0 {
		return noValue
	}
	return f.results[0]
}
