package edit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Demote prepares regions for being copied. Once a value has two definitions, a use further on needs a phi
// to choose between them. So each value that is used outside its region is made to get there through a variable:
//
//	x = a + b             x = a + b; setvar X, x        the copy will set X too
//	...             =>    ...
//	use x                 use getvar X
//
// After the copying, Func.Promote turns the variables into phis. A region must not hold an OpLocalArray,
// which cannot go through a variable.
func Demote(f *ir.Func, regions ...[]*ir.Block) {
	d := demotion{regionOf: make([]int, f.BlockIDs()), variables: map[*ir.Value]*ir.Var{}}
	for i, region := range regions {
		for _, b := range region {
			d.regionOf[b.ID] = i + 1
		}
	}
	for _, b := range f.Blocks {
		values := b.Values
		b.Values = make([]*ir.Value, 0, len(values))
		for _, v := range values {
			if v.Op != ir.OpPhi {
				for i, arg := range v.Args {
					v.Args[i] = d.read(arg, b)
				}
			}
			b.Append(v)
		}
		b.Control = d.read(b.Control, b)
	}
	// A phi uses its input at the end of the predecessor.
	for _, b := range f.Blocks {
		for _, phi := range b.Phis() {
			for i, arg := range phi.Args {
				phi.Args[i] = d.read(arg, b.Preds[i])
			}
		}
	}
	for _, b := range slices.Concat(regions...) {
		for _, v := range b.Values {
			if variable := d.variables[v]; variable != nil {
				b.Append(f.NewSet(variable, v))
			}
		}
	}
}

type demotion struct {
	regionOf  []int // by block ID, counted from 1
	variables map[*ir.Value]*ir.Var
}

// read returns what stands for v at the present end of b.
func (d demotion) read(v *ir.Value, b *ir.Block) *ir.Value {
	if v == nil || v.Block == nil || d.regionOf[v.Block.ID] == 0 || d.regionOf[v.Block.ID] == d.regionOf[b.ID] {
		return v
	}
	if d.variables[v] == nil {
		d.variables[v] = &ir.Var{Type: v.Type, Name: v.Name}
	}
	return b.Append(b.Func.NewGet(d.variables[v]))
}
