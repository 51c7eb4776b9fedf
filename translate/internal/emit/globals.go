// This file tidies the uses of globals in structured Go.
//
// It names a global wherever the program did. Value numbering has replaced
// each further load of a global by the value that it is known to hold, which would need a temporary:
//
//	t1 := m.length                      m.trail[m.length] = x
//	m.trail[t1] = x             =>      m.length++
//	m.length = t1 + 1
//
// A forward data-flow analysis finds which globals still hold which values. It assumes
// nothing at the head of a cycle, so one walk in reverse postorder is enough.

package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// holding says that a global has a value.
type holding struct {
	global *ir.Global
	value  *ir.Value
}

const maxHoldings = 16 // keeps the analysis linear

func reloadGlobals(f *ir.Func) {
	uses := f.Uses()
	atEnd := make([][]holding, f.BlockIDs())
	for _, b := range f.Blocks {
		held := heldOnEntry(b, atEnd)
		values := b.Values
		b.Values = nil
		builder := ir.NewBuilder(b)
		reload := func(v *ir.Value) *ir.Value {
			i := slices.IndexFunc(held, func(h holding) bool { return h.value == v })
			if i < 0 || uses[v.ID] == 1 {
				return v
			}
			return builder.Load(held[i].global)
		}
		for _, v := range values {
			builder.At = v.At
			if v.Op != ir.OpPhi {
				for i, arg := range v.Args {
					v.Args[i] = reload(arg)
				}
			}
			b.Append(v)
			held = heldAfter(v, held)
		}
		if b.Control != nil {
			b.Control = reload(b.Control)
		}
		atEnd[b.ID] = held
	}
}

// heldOnEntry returns what holds at the end of every predecessor. One that has yet to be visited holds nothing.
func heldOnEntry(b *ir.Block, atEnd [][]holding) []holding {
	if len(b.Preds) == 0 {
		return nil
	}
	held := slices.Clone(atEnd[b.Preds[0].ID])
	for _, pred := range b.Preds[1:] {
		held = slices.DeleteFunc(held, func(h holding) bool { return !slices.Contains(atEnd[pred.ID], h) })
	}
	return held
}

func heldAfter(v *ir.Value, held []holding) []holding {
	written := v.Effects().Writes
	held = slices.DeleteFunc(held, func(h holding) bool { return written.Overlaps(h.global.Memory()) })
	var value *ir.Value
	switch v.Op {
	case ir.OpLoadGlobal:
		value = v
	case ir.OpStoreGlobal:
		value = v.Args[0]
	default:
		return held
	}
	// A constant, or a variable of the program, reads best as itself. A field of a component may change unseen.
	if value.Op.IsLeaf() || value.Name != "" || v.Global.Owner != nil || len(held) == maxHoldings {
		return held
	}
	return append(held, holding{v.Global, value})
}

// dropUnreadReferences removes the stores that give a global a reference to an array of
// the instance, if nothing reads that global. Such an array is only ever indexed directly.
func dropUnreadReferences(p *ir.Program) {
	read := map[*ir.Global]bool{}
	for v := range p.Values {
		if v.Op == ir.OpLoadGlobal {
			read[v.Global] = true
		}
	}
	for v := range p.Setup.Values {
		if v.Op == ir.OpStoreGlobal && v.Args[0].Op == ir.OpBorrow {
			v.Args[0].Name = "" // The name is the global's, and not that of a local variable.
			if !read[v.Global] {
				v.Remove()
			}
		}
	}
	p.Setup.Tidy()
}
