package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// This file decides whether a kernel gives what the scalar loop would.

// findElement reports whether all values of the kernel are integers, or all are reals, so that they have the same lanes.
func (v *vectoriser) findElement() bool {
	types := map[ir.Type]bool{}
	for value := range v.Body.Values {
		types[value.Type] = true
		for _, arg := range value.Args {
			isOffset := value.Op.IsAccess() && arg == value.Args[1] && (value.Op == ir.OpLoad || arg != value.Args[2])
			if !arg.Type.IsSlice() && !isOffset {
				types[arg.Type] = true
			}
		}
	}
	delete(types, ir.Void)
	delete(types, ir.Bool)
	v.Element = ir.I32
	if types[ir.F64] {
		v.Element = ir.F64
	}
	return len(types) == 1 && types[v.Element]
}

// findReductions reports whether every variable that passes from one iteration to the next is a sum, a minimum or a maximum.
//
// Each lane then gathers its own share, and the shares are combined at the end. That regroups the operations, which changes
// nothing for integers, since they wrap. It would round a sum of reals differently, so those are left to the scalar loop.
func (v *vectoriser) findReductions() bool {
	for i := range v.Reductions {
		r := &v.Reductions[i]
		// A partial result may only be combined with other values, by one operation, or be chosen between.
		partial := map[*ir.Value]bool{r.Before: true}
		for value := range v.Body.Values {
			if !slices.ContainsFunc(value.Args, func(arg *ir.Value) bool { return partial[arg] }) {
				continue
			}
			partial[value] = true
			op := value.Op
			if op == ir.OpSub && !partial[value.Args[1]] {
				op = ir.OpAdd
			}
			switch {
			case op == ir.OpSelect && partial[value.Args[1]] && partial[value.Args[2]]:
			case op != ir.OpAdd && op != ir.OpMin && op != ir.OpMax, r.Op != 0 && r.Op != op, partial[value.Args[0]] == partial[value.Args[1]]:
				return false
			default:
				r.Op = op
			}
		}
		feedsAnother := slices.ContainsFunc(v.Reductions, func(other ir.Reduction) bool { return other.Before != r.Before && partial[other.Now] })
		if r.Op == 0 || !partial[r.Now] || feedsAnother || v.Element != ir.I32 {
			return false
		}
	}
	return true
}

// findHazards reports whether the accesses can keep their order.
//
// A kernel does its first access for all lanes, and then its second. That is wrong only if both touch one element,
// one of them stores it, and the second does so for an earlier iteration than the first. Going upwards, the second
// then has the higher index, by less than the number of lanes:
//
//	s[k] = s[k-1] + 1    loads s[k-1] before the iteration ahead of it has stored that
//	s[k-1] = s[k] + 1    is fine
//
// Within one subslice the distance is known now. Between two, the kernel measures it when it starts.
func (v *vectoriser) findHazards() bool {
	const mostHazards = 24
	var accesses []*ir.Value
	for value := range v.Body.Values {
		if value.Op.IsAccess() {
			accesses = append(accesses, value)
		}
	}
	for i, first := range accesses {
		for _, second := range accesses[i+1:] {
			lead := (second.Args[1].Int - first.Args[1].Int) * v.Direction
			switch {
			case first.Op == ir.OpLoad && second.Op == ir.OpLoad:
			case first.Args[0] == second.Args[0] && lead > 0 && lead < v.Lanes():
				return false
			case first.Args[0] != second.Args[0] && v.original[first.Args[0]].ElementMemory().Overlaps(v.original[second.Args[0]].ElementMemory()):
				v.Hazards = append(v.Hazards, [2]*ir.Value{first, second})
			}
		}
	}
	return len(v.Hazards) <= mostHazards
}
