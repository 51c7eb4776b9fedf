package opt

import (
	"math/bits"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// This file turns the blocks of a loop into the one block of its kernel. Every block runs in every lane, and has
// a mask that says for which lanes it counts:
//
//	if s[k] > x { t[k] = y }    =>    mask = s[k] > x; t[k] = select mask, y, t[k]
//
// A load is safe in any lane, since the guard has covered whole subslices, and no vector operation traps.

// maskedStore is a store that has yet to be emitted. Stores wait as long as they can, so that exits can come before them.
type maskedStore struct{ mask, slice, offset, value *ir.Value }

func (v *vectoriser) buildBody() {
	l := v.loop
	for _, phi := range l.Header.Phis() {
		v.steps[phi] = l.Step(phi)
		if v.steps[phi] == 0 {
			v.reduced = append(v.reduced, phi)
			v.lanes[phi] = v.b.Emit(ir.OpPhi, phi.Type)
		}
	}
	for _, b := range l.Own {
		if b != l.Header && !v.enter(b) {
			v.failed = true
			return
		}
		if b == l.Header {
			v.masks[b] = v.b.Bool(true)
		}
		for _, value := range b.Values[len(b.Phis()):] {
			v.addEffect(value)
		}
		for _, succ := range b.Succs {
			if !l.Contains(succ) && b != l.Header {
				v.stopIf(v.edgeMask(b, succ))
			}
		}
	}
	for _, phi := range v.reduced {
		now := v.laneOf(phi.Args[l.Header.PredIndex(l.Latches()[0])])
		v.Reductions = append(v.Reductions, ir.Reduction{Before: v.lanes[phi], Now: now})
	}
	v.flushStores()
	v.b.Return(nil)
}

// enter finds the mask of a block, and reports whether the kernel can have it.
func (v *vectoriser) enter(b *ir.Block) bool {
	if b.Exit == ir.Switch || slices.ContainsFunc(b.Preds, func(pred *ir.Block) bool { return v.masks[pred] == nil }) {
		return false
	}
	// The kernel has stopped if any lane has left the loop, so what every iteration runs, every lane runs.
	mask := v.b.Bool(v.loop.AlwaysRuns(b))
	for _, pred := range b.Preds {
		if !mask.Is(1) {
			mask = v.combine(ir.OpOr, mask, v.edgeMask(pred, b))
		}
	}
	v.masks[b] = mask
	return true
}

func (v *vectoriser) edgeMask(from, to *ir.Block) *ir.Value {
	if from.Exit != ir.Branch || from == v.loop.Header {
		return v.masks[from]
	}
	taken := v.laneOf(from.Control)
	if from.Succs[0] != to {
		taken = v.b.Not(taken)
	}
	return v.combine(ir.OpAnd, v.masks[from], taken)
}

// combine returns the OpAnd or the OpOr of two masks.
func (v *vectoriser) combine(op ir.Op, x, y *ir.Value) *ir.Value {
	if x == v.b.Bool(op == ir.OpAnd) {
		return y
	}
	return v.b.Emit(op, ir.Bool, x, y)
}

// stopIf makes the kernel return if a mask is set in any lane.
func (v *vectoriser) stopIf(mask *ir.Value) {
	v.failed = v.failed || v.stored
	v.b.Emit(ir.OpCheck, ir.Void, v.b.Not(mask))
}

// addEffect adds a value whose place among the others matters. Arithmetic is added when it is first needed.
func (v *vectoriser) addEffect(value *ir.Value) {
	mask := v.masks[value.Block]
	offset, moves := v.loop.offsetOf(value)
	switch {
	case value.Op.IsArithmetic():
	case value.Op == ir.OpCheck:
		v.stopIf(v.combine(ir.OpAnd, mask, v.b.Not(v.laneOf(value.Args[0]))))
	case moves && value.Op == ir.OpStore:
		store := maskedStore{mask, v.laneOf(value.Args[0]), v.b.Int(int(offset)), v.laneOf(value.Args[2])}
		v.protectUnmoving(value, store)
		v.delayed = append(v.delayed, store)
	case moves:
		reads := value.Effects().Reads
		if slices.ContainsFunc(v.delayed, func(s maskedStore) bool { return v.original[s.slice].ElementMemory().Overlaps(reads) }) {
			v.flushStores()
		}
		v.lanes[value] = v.b.Emit(ir.OpLoad, value.Type, v.laneOf(value.Args[0]), v.b.Int(int(offset)))
	case !v.isUnmovingLoad(value):
		v.failed = true
	}
}

func (v *vectoriser) flushStores() {
	for _, s := range v.delayed {
		if !s.mask.Is(1) {
			s.value = v.b.Select(s.mask, s.value, v.b.Emit(ir.OpLoad, s.value.Type, s.slice, s.offset))
		}
		v.b.Emit(ir.OpStore, ir.Void, s.slice, s.offset, s.value)
		v.stored = true
	}
	v.delayed = nil
}

// isUnmovingLoad reports whether a value loads the same integer in every iteration. It is still in the loop because a store may hit it.
func (v *vectoriser) isUnmovingLoad(value *ir.Value) bool {
	return value.Op == ir.OpLoad && value.Type == ir.I32 && value.Args[0].Op == ir.OpFixed && v.loop.IsInvariant(value.Args[1])
}

// protectUnmoving stops the kernel before a store changes an element that it has loaded once for all iterations.
// In d[i][j] = min(d[i][j], d[i][k] + d[k][j]) the store passes over d[i][k], but leaves it as it is.
func (v *vectoriser) protectUnmoving(original *ir.Value, store maskedStore) {
	subslice := original.Args[0]
	for load := range v.loop.Values {
		if !v.isUnmovingLoad(load) || !load.Effects().Reads.Overlaps(subslice.ElementMemory()) {
			continue
		}
		v.failed = v.failed || load.Args[0] != subslice.Args[0]
		hitAt := v.parameter("hit", ir.I32, func(b *ir.Builder) *ir.Value {
			return b.With(ir.OpSub, b.Binary(ir.OpSub, load.Args[1], subslice.Args[1]), store.offset.Int)
		})
		hits := v.combine(ir.OpAnd, store.mask, v.b.Binary(ir.OpEq, v.laneOf(v.loop.counter), hitAt))
		v.stopIf(v.combine(ir.OpAnd, hits, v.b.Binary(ir.OpNe, store.value, v.laneOf(load))))
	}
}

func (v *vectoriser) parameter(name string, t ir.Type, compute func(*ir.Builder) *ir.Value) *ir.Value {
	v.arguments = append(v.arguments, compute)
	return v.Body.NewParam(name, t)
}

// laneOf returns what stands in the kernel for a value of the function.
func (v *vectoriser) laneOf(value *ir.Value) *ir.Value {
	if v.lanes[value] == nil {
		v.lanes[value] = v.translate(value)
	}
	return v.lanes[value]
}

func (v *vectoriser) translate(value *ir.Value) *ir.Value {
	switch {
	case value.IsConst():
		return v.Body.Adopt(value)
	case v.loop.IsInvariant(value):
		return v.capture(value)
	case v.steps[value] != 0:
		start := v.loop.Start(value)
		param := v.parameter(value.Name, value.Type, func(*ir.Builder) *ir.Value { return start })
		v.Steps[param] = v.steps[value]
		return param
	case v.isUnmovingLoad(value):
		return v.parameter("element", value.Type, func(b *ir.Builder) *ir.Value {
			return b.Emit(ir.OpLoad, value.Type, value.Args[0], safeIndex(b, value.Args[0], value.Args[1]))
		})
	case value.Op == ir.OpPhi:
		chosen := v.laneOf(value.Args[0])
		for i, pred := range value.Block.Preds[1:] {
			chosen = v.b.Select(v.edgeMask(pred, value.Block), v.laneOf(value.Args[i+1]), chosen)
		}
		return chosen
	case !value.Op.IsArithmetic():
		return v.Body.NewValue(ir.OpCopy, value.Type) // addEffect has failed on it.
	}
	args := make([]*ir.Value, len(value.Args))
	for i, arg := range value.Args {
		args[i] = v.laneOf(arg)
	}
	return v.arithmetic(value, args)
}

// capture passes an invariant to the kernel.
func (v *vectoriser) capture(value *ir.Value) *ir.Value {
	if value.Type == ir.Bool {
		flag := v.parameter("flag", ir.I32, func(b *ir.Builder) *ir.Value { return b.Select(value, b.Int(1), b.Int(0)) })
		return v.b.With(ir.OpNe, flag, 0)
	}
	param := v.parameter(value.Name, value.Type, func(*ir.Builder) *ir.Value { return value })
	if value.Op == ir.OpSubslice {
		v.original[param], v.length = value, value.Args[2]
		v.failed = v.failed || value.Args[0].Op == ir.OpLocalArray // Passing it to a kernel would move it to the heap.
		if array := value.Args[0].Global; array != nil {
			param.Name = array.Name
		}
	}
	return param
}

// arithmetic adds an operation, in terms of those that vectors have.
func (v *vectoriser) arithmetic(value *ir.Value, args []*ir.Value) *ir.Value {
	b, op := v.b, value.Op
	quotientFor := map[ir.Op]ir.Op{ir.OpRem: ir.OpDiv, ir.OpUnsignedRem: ir.OpDiv, ir.OpFloorMod: ir.OpFloorDiv}
	switch {
	case op == ir.OpConvert || op == ir.OpLen || (op == ir.OpShl || op == ir.OpShr) && !args[1].IsConst():
		v.failed = true
	case op == ir.OpCompare:
		above := b.Select(b.Binary(ir.OpEq, args[0], args[1]), b.Int(0), b.Int(1))
		return b.Select(b.Binary(ir.OpLt, args[0], args[1]), b.Int(-1), above)
	case quotientFor[op] != 0:
		return b.Emit(ir.OpSub, ir.I32, args[0], b.Emit(ir.OpMul, ir.I32, v.quotient(quotientFor[op], args[0], args[1]), args[1]))
	case op == ir.OpUnsignedDiv: // Its operands are not negative in any lane that counts.
		return v.quotient(ir.OpDiv, args[0], args[1])
	case op == ir.OpDiv && value.Type == ir.I32:
		return v.quotient(op, args[0], args[1])
	}
	return b.Emit(op, value.Type, args...)
}

// quotient adds a division. To truncate by a power of two is to shift, once a dividend below zero has been raised by one less than the divisor.
func (v *vectoriser) quotient(op ir.Op, x, y *ir.Value) *ir.Value {
	b := v.b
	if op != ir.OpDiv || !y.IsConst() || y.Int < 2 || y.Int&(y.Int-1) != 0 {
		return b.Emit(op, ir.I32, x, y)
	}
	bias := b.With(ir.OpAnd, b.With(ir.OpShr, x, 31), y.Int-1)
	return b.With(ir.OpShr, b.Binary(ir.OpAdd, x, bias), int64(bits.TrailingZeros64(uint64(y.Int))))
}
