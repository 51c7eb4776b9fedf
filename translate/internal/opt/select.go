package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// convertBranches is if-conversion. It replaces a branch between two cheap computations
// by both of them and a select, which Go compiles to a conditional move:
//
//	if x >= m { y = x - m } else { y = x }    =>    t = x - m; y = select x >= m, t, x
//
// A branch that the processor predicts wrongly costs as much as some twenty instructions.
//
// Both arms now run whatever the condition, which is safe because an arm may hold only what cannot
// trap and changes nothing: arithmetic, loads of globals, and loads of an element that the other arm
// loads too. The one exception is a store that both arms end with; select_diamond.go explains that.
func convertBranches(f *ir.Func) {
	const rounds = 4 // Each can take one more level of nested branches.
	for range rounds {
		changed := false
		dominators, headsCycle := f.Dominators(), map[*ir.Block]bool{}
		for _, b := range f.Blocks {
			if dominators.HeadsCycle(b) {
				headsCycle[b] = true
			}
		}
		for _, b := range slices.Backward(f.Blocks) {
			d := diamondAt(b, headsCycle)
			if d != nil && d.isCheap() && !d.updatesExtremum() && !d.steersSearch() {
				d.withOwnArms().flatten()
				changed = true
			}
		}
		if !changed {
			return
		}
		f.Tidy()
	}
}

// isCheap reports whether both arms may be run, and cost little enough for that to pay.
func (d *diamond) isCheap() bool {
	// The costs are rough counts of cycles.
	const budget, selectCost, multiplyCost, shiftCost, divideCost = 14, 2, 2, 3, 10
	if len(d.values[0])+len(d.values[1]) > 2*budget {
		return false
	}
	cost := 0
	for _, v := range slices.Concat(d.values[0], d.values[1]) {
		switch {
		case d.bothArmsDo(v): // It runs either way, so it adds neither cost nor risk.
		case !v.CanSpeculate() && v.Op != ir.OpLoadGlobal:
			return false
		case isShift(v):
			cost += shiftCost
		case v.Op.IsDivision() && waitsForEarlierWork(v.Args[0], 4):
			return false
		case v.Op.IsDivision():
			cost += divideCost
		case v.Op == ir.OpMul:
			cost += multiplyCost
		default:
			cost++
		}
	}
	for _, phi := range d.join.Phis() {
		if analysis.SameValue(d.inputs(phi)) {
			continue
		}
		if !phi.Type.IsInteger() {
			return false // Go has no conditional move for the other types.
		}
		cost += selectCost
	}
	return cost <= budget
}

// waitsForEarlierWork reports whether a value follows, within some steps, from the result of an earlier iteration or call:
//
//	h = f(y / 2); if y % 2 == 1 { h = (h + x) % p }
//
// A division of such a value lengthens a chain of dependences by its whole latency. A branch skips that
// part of the time, and the processor recovers from a wrong prediction while it waits for the chain.
func waitsForEarlierWork(v *ir.Value, steps int) bool {
	if v.Op == ir.OpPhi || v.Op == ir.OpCall {
		return true
	}
	return steps > 0 && v.Op.IsArithmetic() &&
		slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return waitsForEarlierWork(arg, steps-1) })
}

// updatesExtremum reports whether the branch keeps a loop's least or greatest value so far, and more with it:
//
//	if a[i] < least { least = a[i]; at = i }
//
// A new extremum is rare, so the processor predicts the branch, and that beats a chain of conditional moves.
func (d *diamond) updatesExtremum() bool {
	condition := d.head.Control
	if condition.Op != ir.OpLt && condition.Op != ir.OpLe {
		return false
	}
	isExtremum, changed := false, 0
	for _, phi := range d.join.Phis() {
		yes, no := d.inputs(phi)
		if yes == no {
			continue
		}
		changed++
		if slices.Contains(condition.Args, yes) && slices.Contains(condition.Args, no) {
			isExtremum = isExtremum || feedsBack(phi, yes) || feedsBack(phi, no)
		}
	}
	return isExtremum && changed > 1
}

// feedsBack reports whether a result comes round a loop unchanged, through a few phis, as the operand of its next computation.
func feedsBack(result, operand *ir.Value) bool {
	var reaches func(v *ir.Value, phis int) bool
	reaches = func(v *ir.Value, phis int) bool {
		return v == result || phis > 0 && v.Op == ir.OpPhi &&
			slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return reaches(arg, phis-1) })
	}
	const mostPhis = 3
	return reaches(operand, mostPhis)
}

// steersSearch reports whether the branch tests an element for equality, and decides which element the next test loads:
//
//	if text[i] == pattern[k] { k++ }
//
// A conditional move would make each iteration wait for the load of the one before. Such a test mostly goes one way, so a branch need not.
func (d *diamond) steersSearch() bool {
	condition := d.head.Control
	if condition.Op != ir.OpEq && condition.Op != ir.OpNe {
		return false
	}
	const farthest = 6
	var isChosen func(v *ir.Value, steps int) bool
	isChosen = func(v *ir.Value, steps int) bool {
		if v.Op == ir.OpPhi && v.Block == d.join && !analysis.SameValue(d.inputs(v)) {
			return true
		}
		return steps > 0 && (v.Op == ir.OpPhi && len(v.Args) <= farthest || v.Op == ir.OpAdd) &&
			slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return isChosen(arg, steps-1) })
	}
	loadsByChoice := func(v *ir.Value) bool { return v.Op == ir.OpLoad && isChosen(v.Args[1], farthest) }
	return slices.ContainsFunc(condition.Args, loadsByChoice)
}

// flatten moves the arms into the head, and gives the join one edge with the selected values.
func (d *diamond) flatten() {
	condition, b := d.head.Control, ir.NewBuilder(d.head)
	d.head.Values = slices.DeleteFunc(d.head.Values, d.isPaired)
	for _, arm := range d.from {
		if arm == d.head {
			continue
		}
		for _, v := range arm.Values {
			if !d.isPaired(v) {
				d.head.Append(v)
			}
		}
		arm.Values = nil
	}
	if store := d.stores[0]; store != nil {
		stored := len(store.Args) - 1
		store.Args[stored] = b.Select(condition, store.Args[stored], d.stores[1].Args[stored])
		d.head.Append(store)
	}
	var chosen []*ir.Value
	for _, phi := range d.join.Phis() {
		yes, no := d.inputs(phi)
		v := choose(b, condition, yes, no)
		if v.Name == "" && !v.Op.IsLeaf() {
			v.Name = phi.Name
		}
		chosen = append(chosen, v)
	}
	for _, arm := range d.from {
		arm.Disconnect()
	}
	d.head.Disconnect()
	b.Jump(d.join)
	for i, phi := range d.join.Phis() {
		phi.Args = append(phi.Args, chosen[i])
	}
}

// choose returns yes if the condition holds, and else no. Where the two differ by 1, it adds the
// condition as 0 or 1 instead, because Go makes no conditional move of a value that is used as an index.
func choose(b *ir.Builder, condition, yes, no *ir.Value) *ir.Value {
	if analysis.SameValue(yes, no) {
		return yes
	}
	yesBase, yesOffset := yes.Split()
	noBase, noOffset := no.Split()
	if yesBase != noBase || yesBase == nil {
		return b.Select(condition, yes, no)
	}
	one, zero := b.Const(no.Type, 1), b.Const(no.Type, 0)
	// The difference may wrap, and the sum then wraps with it.
	switch yesOffset - noOffset {
	case 1:
		return b.Binary(ir.OpAdd, no, b.Select(condition, one, zero))
	case -1:
		return b.Binary(ir.OpAdd, yes, b.Select(b.Not(condition), one, zero))
	}
	return b.Select(condition, yes, no)
}
