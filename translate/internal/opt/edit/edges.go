package edit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// AddPreheaders gives each loop one block that enters it, by a jump, as a place for what must run before the loop.
// Func.Tidy removes those that stay empty.
func AddPreheaders(f *ir.Func) {
	d := f.Dominators()
	for _, b := range f.Blocks {
		outside := slices.DeleteFunc(slices.Clone(b.Preds), func(pred *ir.Block) bool { return d.Dominates(b, pred) })
		headsLoop := len(outside) < len(b.Preds)
		if headsLoop && (len(outside) > 1 || outside[0].Exit != ir.Jump) {
			MergeEdges(b, outside)
		}
	}
	f.Sort()
}

// MergeEdges leads some of the edges into a block through one new block, and returns that.
// It gets a phi wherever those edges brought different values.
func MergeEdges(target *ir.Block, preds []*ir.Block) *ir.Block {
	f := target.Func
	merge := f.NewBlock()
	merge.At = target.At
	var merged []*ir.Value
	for _, phi := range target.Phis() {
		args := make([]*ir.Value, len(preds))
		for i, pred := range preds {
			args[i] = phi.Args[target.PredIndex(pred)]
		}
		input := args[0]
		if slices.ContainsFunc(args, func(arg *ir.Value) bool { return arg != input }) {
			input = merge.Append(f.NewValue(ir.OpPhi, phi.Type, args...))
			input.Name = phi.Name
		}
		merged = append(merged, input)
	}
	for _, pred := range preds {
		pred.Redirect(target, merge)
	}
	JumpWith(merge, target, merged)
	return merge
}

// JumpWith ends a block with a jump that brings an input for each phi of the target.
func JumpWith(from, target *ir.Block, inputs []*ir.Value) {
	from.End(ir.Jump, nil, target)
	for i, phi := range target.Phis() {
		phi.Args = append(phi.Args, inputs[i])
	}
}
