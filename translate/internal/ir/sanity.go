package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Sanity returns an error if a function of the program is not well formed and tidy.
func (p *Program) Sanity() error {
	for _, f := range p.Funcs {
		if err := f.Sanity(); err != nil {
			return fmt.Errorf("%w in\n%s", err, f)
		}
	}
	return nil
}

// Sanity returns an error if the function is not well formed and tidy.
func (f *Func) Sanity() error {
	for _, b := range f.Blocks {
		if err := b.edgeSanity(); err != nil {
			return fmt.Errorf("%s: %w", b, err)
		}
	}
	d := f.Dominators()
	place := map[*Value]int{}
	for _, b := range f.Blocks {
		for i, v := range b.Values {
			place[v] = i
		}
	}
	// reaches reports whether v is defined on every path to an index of a block.
	reaches := func(v *Value, b *Block, index int) bool {
		if v.Op.IsLeaf() {
			return v.Op != OpParam || slices.Contains(f.Params, v)
		}
		i, placed := place[v]
		return placed && d.Dominates(v.Block, b) && (v.Block != b || i < index)
	}
	for _, b := range f.Blocks {
		for i, v := range b.Values {
			if v.Block != b || v.Op == OpPhi && (i >= len(b.Phis()) || len(v.Args) != len(b.Preds)) {
				return fmt.Errorf("%s is misplaced", v.Definition())
			}
			if !v.wellTyped() {
				return fmt.Errorf("%s is ill-typed", v.Definition())
			}
			for j, arg := range v.Args {
				if v.Op == OpPhi && !reaches(arg, b.Preds[j], len(b.Preds[j].Values)) || v.Op != OpPhi && !reaches(arg, b, i) {
					return fmt.Errorf("%s does not reach %s", arg, v.Definition())
				}
			}
		}
		if b.Control != nil && !reaches(b.Control, b, len(b.Values)) {
			return fmt.Errorf("%s does not reach the exit of %s", b.Control, b)
		}
	}
	return nil
}

func (b *Block) edgeSanity() error {
	control := Void
	if b.Control != nil {
		control = b.Control.Type
	}
	want := map[Exit]struct {
		control Type
		succs   int
	}{Jump: {Void, 1}, Branch: {Bool, 2}, Switch: {I32, len(b.Succs)}, Return: {b.Func.Result, 0}}[b.Exit]
	if b.Exit == Switch && b.Cases != nil && control == Int {
		control = I32
	}
	if control != want.control || len(b.Succs) != want.succs {
		return errors.New("the exit is malformed")
	}
	if (len(b.Preds) == 0) != (b == b.Func.Entry()) {
		return errors.New("only the entry may, and must, lack predecessors")
	}
	seen := map[*Block]bool{}
	for _, p := range b.Preds {
		if seen[p] || len(p.Succs) <= 2 && !slices.Contains(p.Succs, b) {
			return fmt.Errorf("the edge from %s is doubled or one-sided", p)
		}
		seen[p] = true
	}
	for _, s := range b.Succs {
		if s.PredIndex(b) < 0 {
			return fmt.Errorf("the edge to %s is one-sided", s)
		}
	}
	return nil
}

func (v *Value) wellTyped() bool {
	are := func(types ...Type) bool {
		return slices.EqualFunc(v.Args, types, func(arg *Value, t Type) bool { return arg.Type == t })
	}
	switch op := v.Op; {
	case op == OpCopy || op == OpGetVar || op == OpSetVar || op.IsLeaf():
		return false
	case op == OpPhi:
		return are(slices.Repeat([]Type{v.Type}, len(v.Args))...)
	case op == OpNeg || op == OpNot:
		return are(v.Type)
	case op == OpConvert:
		return len(v.Args) == 1 && v.Args[0].Type.IsInteger()
	case op == OpSelect:
		return are(Bool, v.Type, v.Type)
	case op == OpCompare || op.IsComparison():
		return are(v.Args[0].Type, v.Args[0].Type)
	case op == OpLen:
		return v.Args[0].Type.IsSlice()
	case op.IsArithmetic():
		return are(v.Type, v.Type)
	case op == OpStoreGlobal:
		return are(v.Global.Type)
	case op == OpLoad:
		return v.Args[0].Type.IsSlice() && v.Args[0].Type.Elem() == v.Type && v.Args[1].Type.isIndex()
	case op == OpStore:
		return are(v.Args[0].Type, v.Args[1].Type, v.Args[0].Type.Elem()) && v.Args[1].Type.isIndex()
	case op == OpElements || op == OpDeleteArray:
		return are(Array)
	case op == OpCheck:
		return v.Args[0].Type == Bool
	case op == OpCall:
		return v.Type == v.Aux.Callee.Result &&
			slices.EqualFunc(v.Args, v.Aux.Callee.Params, func(arg, param *Value) bool { return arg.Type == param.Type })
	}
	return true
}
