// This file makes the checks of structured Go brief. It turns each into a call of package runtime,
// and where it can, into one that stands inside the expression that it guards:
//
//	if uint(i) >= 81 {
//		panic(rangeFault(i, 81, 12))     =>     x = m.digit[checked(i, 81, 12)]
//	}
//	x = m.digit[i]
//
// A test that reads an array can then be the condition of a for, or an operand of &&. The call takes
// the check's place among the values, and may trap as the check did, so the order of traps stays.

package emit

import (
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

var mayTrap = ir.Effects{MayTrap: true}

// The guards return their first argument, unless they trap.
var (
	indexGuard   = &ir.Intrinsic{Name: "Checked", Effects: mayTrap}
	divisorGuard = &ir.Intrinsic{Name: "NonZero", Effects: mayTrap}
)

// guardOf returns the guard of a load's index or of a division's divisor, or nil.
func guardOf(v *ir.Value) *ir.Value {
	if v.Op != ir.OpLoad && !v.Op.IsDivision() {
		return nil
	}
	if operand := v.Args[1]; isCallOf(operand, indexGuard) || isCallOf(operand, divisorGuard) {
		return operand
	}
	return nil
}

func isCallOf(v *ir.Value, in *ir.Intrinsic) bool {
	return v.Op == ir.OpIntrinsic && v.Aux.Intrinsic == in
}

func becomeCall(v *ir.Value, in *ir.Intrinsic, args ...*ir.Value) {
	v.Reset(ir.OpIntrinsic, args...)
	v.Aux = &ir.Aux{Intrinsic: in}
}

func shortenChecks(b *ir.Block) {
	values := b.Values
	b.Values = nil
	builder := ir.NewBuilder(b)
	checked := map[*ir.Value]bool{} // the indexes that the block has checked so far
	for i, v := range values {
		var next *ir.Value
		if i+1 < len(values) {
			next = values[i+1]
		}
		builder.At = v.At
		switch {
		case v.Op == ir.OpCheck && !v.AlwaysTraps():
			shortenCheck(v, next)
		case !v.Op.IsAccess() || v.Args[1].Type != ir.I32:
			// The runtime's guards take an index as an int32.
		case v.Args[0].Op == ir.OpElements:
			useArrayMethod(v, next)
		case v.Op == ir.OpCheckIndex && len(v.Args) == 2:
			checked[v.Args[1]] = true
			shortenIndexCheck(builder, v, next)
		case v.Op == ir.OpLoad && checked[v.Args[1]] && !v.Args[1].IsConst():
			// Go may evaluate b[i] first in a[checked(i, ...)] + b[i], so each load needs its own guard.
			guard := builder.Do(indexGuard, v.Args[1], builder.Compute(ir.OpLen, ir.I32, v.Args[0]))
			guard.Type, v.Args[1] = ir.I32, guard
		}
		b.Append(v)
	}
}

func shortenCheck(check, next *ir.Value) {
	if guardsDivision(check, next) {
		divisor := next.Args[1]
		becomeCall(check, divisorGuard, divisor)
		check.Type, next.Args[1] = divisor.Type, check
		return
	}
	// The function that makes a trap may have a partner that tests first: Check for Fault, CheckTag for TagFault.
	partner := "Check" + strings.Replace(check.Aux.Intrinsic.Name, "Fault", "", 1)
	if library().byKey[partner] != nil {
		becomeCall(check, &ir.Intrinsic{Name: partner, Effects: mayTrap}, check.Args...)
	}
}

// guardsDivision reports whether a check is the plain one for a zero divisor, and next the division by it.
func guardsDivision(check, next *ir.Value) bool {
	if next == nil || !next.Op.IsDivision() || len(check.Args) != 2 {
		return false
	}
	test, kind, divisor := check.Args[0], check.Args[1], next.Args[1]
	return kind.Op == ir.OpText && kind.Aux.Text == string(runtime.DivisionByZero) && !divisor.IsConst() &&
		test.Op == ir.OpNe && test.Args[0] == divisor && test.Args[1].IsConst() && test.Args[1].Int == 0
}

// guardsAccess reports whether next is the load or store for which a check of an index is made.
func guardsAccess(check, next *ir.Value) bool {
	return next != nil && (next.Op == ir.OpLoad || next.Op == ir.OpStore) &&
		next.Args[0] == check.Args[0] && next.Args[1] == check.Args[1]
}

func shortenIndexCheck(b *ir.Builder, check, next *ir.Value) {
	slice, index := check.Args[0], check.Args[1]
	length := b.Compute(ir.OpLen, ir.I32, slice)
	if index.IsConst() && length.IsConst() && 0 <= index.Int && index.Int < length.Int {
		check.Remove()
		return
	}
	if guardsAccess(check, next) {
		next.Args[1] = check
	}
	becomeCall(check, indexGuard, index, length)
	check.Type = ir.I32
}

// useArrayMethod turns an access to an array of the heap into a.Get(i) or a.Set(i, x), which check for themselves.
func useArrayMethod(v, next *ir.Value) {
	if v.Op == ir.OpCheckIndex && guardsAccess(v, next) {
		next.At = v.At
		v.Remove()
		return
	}
	elements := v.Args[0]
	method := &ir.Intrinsic{OnArray: true, Effects: v.Effects().With(elements.Effects()).With(mayTrap)}
	args := []*ir.Value{elements.Args[0], v.Args[1]}
	if v.Op == ir.OpStore {
		method.Name = byElements(elements.Type, "Set", "SetReal")
		args = append(args, v.Args[2])
	} else {
		// A check whose load was not needed becomes a Get whose result is dropped.
		method.Name = byElements(elements.Type, "Get", "GetReal")
	}
	becomeCall(v, method, args...)
}
