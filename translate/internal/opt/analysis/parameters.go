package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// SummariseParameters records in each function the intervals of the integers that its callers pass, for FindRanges to start from.
// It calls visit for each function, callers first, with the ranges that follow.
//
// The callers of a recursive function include itself. So its intervals are those from outside at
// first, and grow by what it then passes to itself, until that adds nothing. In
//
//	hanoi(n, 0, 2, 1)  ...  hanoi(n - 1, from, spare, to)
//
// the three pegs are found to stay from 0 to 2.
func SummariseParameters(p *ir.Program, visit func(*ir.Func, *Ranges)) {
	passed := map[*ir.Value]Interval{} // by parameter
	for _, group := range slices.Backward(p.CallGraph().BottomUp) {
		for _, f := range group {
			f.ParamBounds = nil
			if len(group) == 1 && !slices.Contains([]*ir.Func{p.Setup, p.Main}, f) && !f.Exported {
				boundParameters(f, passed)
			}
			r := FindRanges(f)
			r.addArguments(passed)
			visit(f, r)
		}
	}
}

// boundParameters finds intervals that hold for a function's calls of itself too.
func boundParameters(f *ir.Func, passed map[*ir.Value]Interval) {
	const roundsBeforeWidening = 3
	f.ParamBounds = map[*ir.Value][2]int64{}
	for _, param := range f.Params {
		if known, found := passed[param]; found {
			f.ParamBounds[param] = [2]int64{known.Low, known.High}
		}
	}
	const mostRounds = 8
	for round := range mostRounds {
		if len(SelfCalls(f)) == 0 {
			return
		}
		again := map[*ir.Value]Interval{}
		FindRanges(f).addArguments(again)
		grew := false
		for _, param := range f.Params {
			old := intervalOfParameter(f, param)
			if arriving, found := again[param]; found && !arriving.Within(old) {
				wider := old.join(arriving)
				if round >= roundsBeforeWidening {
					wider = old.widen(arriving)
				}
				f.ParamBounds[param] = [2]int64{wider.Low, wider.High}
				grew = true
			}
		}
		if !grew {
			return
		}
	}
	f.ParamBounds = nil
}

func intervalOfParameter(f *ir.Func, param *ir.Value) Interval {
	if bounds, found := f.ParamBounds[param]; found {
		return Interval{bounds[0], bounds[1]}
	}
	return AnyInt
}

// addArguments joins the intervals of the arguments of the function's calls into those of the callees' parameters.
func (r *Ranges) addArguments(passed map[*ir.Value]Interval) {
	if !Holds(r.f.Blocks, ir.OpCall) {
		return
	}
	r.Visit(RangeVisitor{Value: func(v *ir.Value) {
		if v.Op != ir.OpCall {
			return
		}
		for i, param := range v.Aux.Callee.Params {
			interval := r.Of(v.Args[i])
			if earlier, found := passed[param]; found {
				interval = interval.join(earlier)
			}
			passed[param] = interval
		}
	}})
}
