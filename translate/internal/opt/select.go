package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// convertBranches replaces a branch between two cheap computations by both and a select.
// A wrong guess of the processor's costs as much as some twenty instructions.
func convertBranches(f *ir.Func) {
	for range 3 {
		if !convertIn(f.Blocks) {
			return
		}
		f.Tidy()
	}
}

// convertIn reports whether it changed anything.
func convertIn(blocks []*ir.Block) bool {
	changed := false
	for _, b := range slices.Backward(blocks) {
		if d := diamondAt(b); d != nil && d.isCheap() && !d.notesRecord() {
			d.flatten()
			changed = true
		}
	}
	return changed
}

func (d *diamond) isCheap() bool {
	const budget, perSelect = 14, 2
	if len(d.values[0])+len(d.values[1]) > 2*budget {
		return false
	}
	cost := 0
	for _, v := range slices.Concat(d.values[0], d.values[1]) {
		switch {
		case d.bothWaysDo(v): // so it costs nothing more, and a load is safe
		case !v.CanSpeculate() && v.Op != ir.OpLoadGlobal:
			return false
		case v.Op.IsDivision():
			cost += 10
		case v.Op == ir.OpMul:
			cost += 2
		default:
			cost++
		}
	}
	for _, phi := range d.join.Phis() {
		if yes, no := d.inputs(phi); !sameValue(yes, no, 1) {
			if cost += perSelect; !phi.Type.IsInteger() {
				return false // Go has no conditional move for the others
			}
		}
	}
	return cost <= budget
}

// notesRecord reports whether the branch updates a loop's least or greatest value so far, and more with it,
// such as its index. A record is seldom broken, so the processor guesses right.
func (d *diamond) notesRecord() bool {
	condition := d.head.Control
	if condition.Op != ir.OpLt && condition.Op != ir.OpLe {
		return false
	}
	isRecord, changed := false, 0
	for _, phi := range d.join.Phis() {
		yes, no := d.inputs(phi)
		if yes != no {
			changed++
		}
		if yes != no && slices.Contains(condition.Args, yes) && slices.Contains(condition.Args, no) {
			isRecord = isRecord || comesRound(phi, yes, 3) || comesRound(phi, no, 3)
		}
	}
	return isRecord && changed > 1
}

// comesRound reports whether a value reaches a phi unchanged, through a few others.
func comesRound(v, phi *ir.Value, levels int) bool {
	return v == phi || levels > 0 && phi.Op == ir.OpPhi &&
		slices.ContainsFunc(phi.Args, func(arg *ir.Value) bool { return comesRound(v, arg, levels-1) })
}

func (d *diamond) flatten() {
	condition, b := d.head.Control, ir.NewBuilder(d.head)
	d.head.Values = slices.DeleteFunc(d.head.Values, d.isPaired)
	for _, arm := range d.from {
		if arm != d.head {
			for _, v := range arm.Values {
				if !d.isPaired(v) {
					d.head.Append(v)
				}
			}
			arm.Values = nil
		}
	}
	if store := d.stores[0]; store != nil {
		last := len(store.Args) - 1
		store.Args[last] = b.Select(condition, store.Args[last], d.stores[1].Args[last])
		d.head.Append(store)
	}
	var chosen []*ir.Value
	for _, phi := range d.join.Phis() {
		v, no := d.inputs(phi)
		if !sameValue(v, no, 1) {
			v = choose(b, condition, v, no)
		}
		chosen = append(chosen, v)
	}
	for _, arm := range d.from {
		arm.Disconnect()
	}
	d.head.Disconnect()
	b.Jump(d.join)
	for i, phi := range d.join.Phis() {
		if phi.Args = append(phi.Args, chosen[i]); chosen[i].Name == "" && !chosen[i].Op.IsLeaf() {
			chosen[i].Name = phi.Name
		}
	}
}

// choose adds a condition as 0 or 1 where it can. Go makes no conditional move of a value that is used as an index.
func choose(b *ir.Builder, condition, yes, no *ir.Value) *ir.Value {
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
