package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// cloner copies blocks, within a function or into another.
type cloner struct {
	into   *ir.Func
	values map[*ir.Value]*ir.Value // what stands for each value in the copy
	blocks map[*ir.Block]*ir.Block
}

func newCloner(into *ir.Func) *cloner {
	return &cloner{into, map[*ir.Value]*ir.Value{}, map[*ir.Block]*ir.Block{}}
}

func (c *cloner) value(v *ir.Value) *ir.Value {
	switch copied := c.values[v]; {
	case copied != nil || v == nil:
		return copied
	case v.Op.IsLeaf() && v.Op != ir.OpParam:
		return c.into.Adopt(v)
	}
	return v
}

// clone copies a region. The copy has no edges from outside it. Its edges out
// go where the original's go. Values that already have a stand-in are not copied.
func (c *cloner) clone(region []*ir.Block) {
	var copies []*ir.Value
	for _, b := range region {
		copied := c.into.NewBlock()
		copied.Label, copied.Exit, copied.At = b.Label, b.Exit, b.At
		c.blocks[b] = copied
		for _, v := range b.Values {
			if c.values[v] == nil {
				w := c.into.NewValue(v.Op, v.Type, slices.Clone(v.Args)...)
				w.At, w.Int, w.Name, w.Global, w.Aux = v.At, v.Int, v.Name, v.Global, v.Aux
				c.values[v], copies = copied.Append(w), append(copies, w)
			}
		}
	}
	for _, w := range copies {
		for i, arg := range w.Args {
			w.Args[i] = c.value(arg)
		}
	}
	for _, b := range region {
		c.connect(b)
	}
}

func (c *cloner) connect(b *ir.Block) {
	copied := c.blocks[b]
	copied.Control = c.value(b.Control)
	for i, p := range slices.Backward(b.Preds) {
		if c.blocks[p] != nil {
			copied.Preds = append(copied.Preds, c.blocks[p])
			continue
		}
		for _, phi := range copied.Phis() {
			phi.Args = slices.Delete(phi.Args, i, i+1)
		}
	}
	slices.Reverse(copied.Preds)
	for _, s := range b.Succs {
		if inside := c.blocks[s]; inside != nil {
			copied.Succs = append(copied.Succs, inside)
			continue
		}
		for _, phi := range s.Phis() {
			phi.Args = append(phi.Args, c.value(phi.Args[s.PredIndex(b)]))
		}
		copied.Succs, s.Preds = append(copied.Succs, s), append(s.Preds, copied)
	}
}

// demote makes each value that is used outside its region get there through a
// variable, so that the region can be cloned. Func.Promote then restores the form.
func demote(f *ir.Func, regions [][]*ir.Block) {
	regionOf := make([]int, f.BlockIDs())
	for i, region := range regions {
		for _, b := range region {
			regionOf[b.ID] = i + 1
		}
	}
	variables := map[*ir.Value]*ir.Var{}
	// through returns what stands for v at the end of b, as far as b has been rebuilt.
	through := func(v *ir.Value, b *ir.Block) *ir.Value {
		if v == nil || v.Block == nil || regionOf[v.Block.ID] == 0 || regionOf[v.Block.ID] == regionOf[b.ID] {
			return v
		}
		if variables[v] == nil {
			variables[v] = &ir.Var{Type: v.Type, Name: v.Name}
		}
		return b.Append(f.NewGet(variables[v]))
	}
	for _, b := range f.Blocks {
		values := b.Values
		b.Values = make([]*ir.Value, 0, len(values))
		for _, v := range values {
			for i, arg := range v.Args {
				if v.Op != ir.OpPhi {
					v.Args[i] = through(arg, b)
				}
			}
			b.Append(v)
		}
		b.Control = through(b.Control, b)
	}
	for _, b := range f.Blocks {
		for _, phi := range b.Phis() {
			for i, arg := range phi.Args {
				phi.Args[i] = through(arg, b.Preds[i])
			}
		}
	}
	for _, b := range slices.Concat(regions...) {
		for _, v := range b.Values {
			if variable := variables[v]; variable != nil {
				b.Append(f.NewSet(variable, v))
			}
		}
	}
}

// holdsLocalArray reports whether blocks make an array on Go's stack. Such a value cannot go through a variable.
func holdsLocalArray(blocks ...*ir.Block) bool { return holds(blocks, ir.OpLocalArray) }

func holds(blocks []*ir.Block, ops ...ir.Op) bool {
	return slices.ContainsFunc(blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return slices.Contains(ops, v.Op) })
	})
}

// handOver ends a block by returning what callee gives for the function's own parameters.
// The callee stands in for the function, so the call is no further level of the program's recursion.
func handOver(block *ir.Block, callee *ir.Func) {
	b := ir.NewBuilder(block)
	call := b.Call(callee, slices.Clone(block.Func.Params)...)
	call.Aux = &ir.Aux{Callee: callee}
	b.Return(call.Result())
}

// copyOf returns a copy of a function that is not a part of the program.
func copyOf(f *ir.Func) *ir.Func {
	copied := &ir.Func{Name: f.Name, Result: f.Result, At: f.At, Effects: f.Effects}
	c := newCloner(copied)
	for _, param := range f.Params {
		c.values[param] = copied.NewParam(param.Name, param.Type)
	}
	c.clone(f.Blocks)
	return copied
}
