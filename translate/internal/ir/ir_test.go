package ir

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// countdown builds: n = p; while (n > 0) n = n - 1; return n.
func countdown() *Func {
	f := new(Program).NewFunc("countdown", I32, 0)
	n, b, top := &Var{Type: I32}, NewBuilder(f.Entry()), f.NewBlock()
	b.Set(n, f.NewParam("p", I32))
	b.Jump(top)
	b.Block = top
	b.When(b.Binary(OpLt, b.Int(0), b.Get(n)), func() {
		b.Set(n, b.With(OpSub, b.Get(n), 1))
		b.Jump(top)
	})
	b.Return(b.Get(n))
	f.Promote()
	return f
}

func TestPromoteGivesTidySSA(t *testing.T) {
	want := `func countdown(p.0 i32) i32
b0:
	jump to b1
b1: from b0, b2
	v11 i32 = phi p.0, v8
	v4 bool = lt 0, v11
	branch v4 to b2, b3
b2: from b1
	v8 i32 = add v11, -1
	jump to b1
b3: from b1
	return v11
`
	f := countdown()
	if diff := cmp.Diff(want, f.String()); diff != "" || f.Sanity() != nil {
		t.Error(diff, f.Sanity())
	}
	if loops := f.Loops(f.Dominators()); len(loops.All) != 1 || len(loops.All[0].Own) != 2 {
		t.Errorf("the loops are %v", loops.All)
	}
}

func TestSanityFindsFaults(t *testing.T) {
	for want, damage := range map[string]func(f *Func){
		"does not reach": func(f *Func) { f.Blocks[3].Control = f.Blocks[2].Values[0] },
		"ill-typed":      func(f *Func) { f.Blocks[2].Values[0].Args[1] = f.Const(I64, 1) },
		"misplaced":      func(f *Func) { f.Blocks[1].Values[0].Args = f.Blocks[1].Values[0].Args[:1] },
		"one-sided":      func(f *Func) { f.Blocks[2].Succs[0] = f.Blocks[3] },
		"malformed":      func(f *Func) { f.Blocks[1].Exit = Jump },
	} {
		f := countdown()
		damage(f)
		if err := f.Sanity(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// valueOf works a value out, given the parameters.
func valueOf(b *Builder, v *Value, params map[*Value]*Value) *Value {
	if v.Op.IsLeaf() {
		if given := params[v]; given != nil {
			return given
		}
		return v
	}
	var args []*Value
	for _, arg := range v.Args {
		args = append(args, valueOf(b, arg, params))
	}
	return b.Compute(v.Op, v.Type, args...)
}

func TestAFusedComparisonTreatsNaNAsAbove(t *testing.T) {
	b := NewBuilder(new(Program).NewFunc("f", Void, 0).Entry())
	x, y := b.NewParam("x", F64), b.NewParam("y", F64)
	for _, op := range []Op{OpEq, OpNe, OpLt, OpLe} {
		for limit := int64(-1); limit <= 1; limit++ {
			fused := b.With(op, b.Compute(OpCompare, I32, x, y), limit)
			for value, order := range map[float64]int{0: -1, 1: 0, 2: 1, math.NaN(): 1} {
				got := valueOf(b, fused, map[*Value]*Value{x: b.Float(F64, value), y: b.Float(F64, 1)})
				if want := b.With(op, b.Int(order), limit); got != want {
					t.Errorf("compare(%v, 1) %s %d is %s, want %s", value, op, limit, got, want)
				}
			}
		}
	}
}
