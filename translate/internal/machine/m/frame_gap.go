package m

import "github.com/m2go/m2go/translate/internal/ir"

// This file is the part of variableFrame that serves a function whose stack varies in height.
//
// Such a frame is split in three. The locals stay in variables, and so do the operands on top whose
// number is known. Only the gap between them, whose size is not known, is on the typed stack:
//
//	parameters, locals | words left by earlier iterations | operands
//	   in variables    |        on the typed stack        | in variables
//
// No offset reaches the gap, since the locals are taken to end where the highest offset does. A pop could
// go through it and take a local, so each pop from the gap first tests its size. If it is too small, the
// whole frame moves to the typed stack, and the copy of the function that works there takes over.

var (
	stackSize     = stackMethod("Height", ir.I32, ir.Effects{Reads: ir.World})
	stackTruncate = stackMethod("Truncate", ir.Void, ir.Acts)
	stackAdopt    = stackMethod("Adopt", ir.Void, ir.Acts)
)

// wordsAboveGap returns the number of operand words in variables. The frame must have a gap.
func (f *variableFrame) wordsAboveGap() int { return f.height - f.params - f.variant.localWords }

// inGap returns how many of the top words would have to come from the gap.
func (f *variableFrame) inGap(words int) int {
	if !f.gapped {
		return 0
	}
	return max(0, words-f.wordsAboveGap())
}

// gapIsUnder returns the condition that the gap holds fewer than some number of words.
func (f *variableFrame) gapIsUnder(words int) *ir.Value {
	size := f.b.Binary(ir.OpSub, f.b.Do(stackSize), f.b.Get(f.gapStart))
	return f.b.With(ir.OpLt, size, int64(words))
}

// toLabel moves the operands that a label does not know of into the gap. It leaves
// the frame's own record as it is, for the path that does not jump.
func (f *variableFrame) toLabel(from, to *shape) {
	if !to.gapped {
		return
	}
	if !f.gapped {
		f.b.Set(f.gapStart, f.b.Do(stackSize))
	}
	extra := from.words[len(to.words):]
	f.spill(f.params+len(to.words), extra)
	if len(extra) > 0 {
		f.b.Do(stackHeight)
	}
}

func (f *variableFrame) leave() {
	if f.gapped {
		f.b.Do(stackTruncate, f.b.Get(f.gapStart))
	}
}
