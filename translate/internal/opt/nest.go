package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// nest is what the passes on loops need to know of a function.
type nest struct {
	dominators *ir.Dominators
	loops      *ir.Loops
	preheader  map[*ir.Loop]*ir.Block // the one block that enters the loop, by a jump
	writes     map[*ir.Loop]ir.Memory
	calls      map[*ir.Loop]bool // it calls a function of the program
	size       map[*ir.Loop]int
}

// findNest gives each loop a preheader, which leaves the function in need of Tidy.
func findNest(f *ir.Func) *nest {
	d := f.Dominators()
	for _, b := range f.Blocks {
		var outside []*ir.Block
		for _, p := range b.Preds {
			if !d.Dominates(b, p) {
				outside = append(outside, p)
			}
		}
		if len(outside) < len(b.Preds) && (len(outside) > 1 || outside[0].Exit != ir.Jump) {
			addPreheader(b, outside)
		}
	}
	f.Sort()
	n := &nest{f.Dominators(), nil, map[*ir.Loop]*ir.Block{}, map[*ir.Loop]ir.Memory{}, map[*ir.Loop]bool{}, map[*ir.Loop]int{}}
	n.loops = f.Loops(n.dominators)
	for _, l := range n.loops.All {
		n.preheader[l] = n.dominators.Parent(l.Header)
		n.writes[l], n.calls[l], n.size[l] = effectsOf(l.Own).Writes, holds(l.Own, ir.OpCall), ir.Size(l.Own)
		for _, inner := range l.Inner {
			n.writes[l], n.calls[l] = n.writes[l].With(n.writes[inner]), n.calls[l] || n.calls[inner]
			n.size[l] += n.size[inner]
		}
	}
	return n
}

func addPreheader(header *ir.Block, outside []*ir.Block) {
	f := header.Func
	preheader := f.NewBlock()
	preheader.At = header.At
	var merged []*ir.Value
	for _, phi := range header.Phis() {
		args := make([]*ir.Value, len(outside))
		for i, p := range outside {
			args[i] = phi.Args[header.PredIndex(p)]
		}
		entering := args[0]
		if slices.ContainsFunc(args, func(arg *ir.Value) bool { return arg != entering }) {
			entering = preheader.Append(f.NewValue(ir.OpPhi, phi.Type, args...))
			entering.Name = phi.Name
		}
		merged = append(merged, entering)
	}
	for _, p := range outside {
		p.Redirect(header, preheader)
	}
	preheader.End(ir.Jump, nil, header)
	for i, phi := range header.Phis() {
		phi.Args = append(phi.Args, merged[i])
	}
}

// isSmall reports whether a loop is small enough for registers to be worth spending on it.
func (n *nest) isSmall(l *ir.Loop) bool { return n.size[l] <= 600 }

func (n *nest) isInvariant(l *ir.Loop, v *ir.Value) bool { return !n.loops.Contains(l, v.Block) }

func allBlocks(l *ir.Loop) []*ir.Block {
	blocks := slices.Clone(l.Own)
	for _, inner := range l.Inner {
		blocks = append(blocks, allBlocks(inner)...)
	}
	return blocks
}

// loopAt returns the loop that a block heads, or nil.
func (n *nest) loopAt(header *ir.Block) *ir.Loop {
	if l := n.loops.Of(header); l != nil && l.Header == header {
		return l
	}
	return nil
}
