package edit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Cloner copies blocks, within a function or into another.
type Cloner struct {
	// Values holds what stands for each value in the copy. A value that is entered here beforehand is not copied.
	Values map[*ir.Value]*ir.Value
	Blocks map[*ir.Block]*ir.Block

	into *ir.Func
}

// NewCloner returns a cloner that puts its copies in a function.
func NewCloner(into *ir.Func) *Cloner {
	return &Cloner{Values: map[*ir.Value]*ir.Value{}, Blocks: map[*ir.Block]*ir.Block{}, into: into}
}

// Value returns what stands for v in the copy. A value from outside the region stands for itself.
func (c *Cloner) Value(v *ir.Value) *ir.Value {
	switch copied := c.Values[v]; {
	case copied != nil || v == nil:
		return copied
	case v.Op.IsLeaf() && v.Op != ir.OpParam:
		return c.into.Adopt(v)
	}
	return v
}

// Clone copies a region. No edge leads into the copy yet, and its edges out go where the original's go.
// If code outside the region uses its values, the region must have been through [Demote].
func (c *Cloner) Clone(region []*ir.Block) {
	var copies []*ir.Value
	for _, b := range region {
		block := c.into.NewBlock()
		block.Label, block.Exit, block.At = b.Label, b.Exit, b.At
		c.Blocks[b] = block
		for _, v := range b.Values {
			if c.Values[v] == nil {
				c.Values[v] = block.Append(c.into.CopyOf(v))
				copies = append(copies, c.Values[v])
			}
		}
	}
	// Only now can the operands be mapped, since a phi may use a value from further on.
	for _, v := range copies {
		for i, arg := range v.Args {
			v.Args[i] = c.Value(arg)
		}
	}
	for _, b := range region {
		c.connect(b)
	}
}

// connect gives the copy of a block its edges.
func (c *Cloner) connect(b *ir.Block) {
	copied := c.Blocks[b]
	copied.Control = c.Value(b.Control)
	for i, pred := range slices.Backward(b.Preds) {
		if c.Blocks[pred] != nil {
			copied.Preds = append(copied.Preds, c.Blocks[pred])
			continue
		}
		for _, phi := range copied.Phis() {
			phi.Args = slices.Delete(phi.Args, i, i+1)
		}
	}
	slices.Reverse(copied.Preds)
	for _, succ := range b.Succs {
		if inside := c.Blocks[succ]; inside != nil {
			copied.Succs = append(copied.Succs, inside)
			continue
		}
		for _, phi := range succ.Phis() {
			phi.Args = append(phi.Args, c.Value(phi.Args[succ.PredIndex(b)]))
		}
		copied.Succs = append(copied.Succs, succ)
		succ.Preds = append(succ.Preds, copied)
	}
}

// CopyFunc returns a copy of a function that is not yet a part of the program.
func CopyFunc(f *ir.Func) *ir.Func {
	copied := &ir.Func{Name: f.Name, Result: f.Result, At: f.At, Effects: f.Effects, Inlined: slices.Clone(f.Inlined)}
	c := NewCloner(copied)
	for _, param := range f.Params {
		c.Values[param] = copied.NewParam(param.Name, param.Type)
	}
	c.Clone(f.Blocks)
	return copied
}
