// This file finds where values are live: from their definition to each statement that reads their variable.
// A folded value has no variable, so its operands count as read by the statement that holds it.

package emit

import "github.com/m2go/m2go/translate/internal/ir"

// eachReadIn visits the reads of variables in a block in order, with the index of the statement.
func (f *function) eachReadIn(b *ir.Block, visit func(v *ir.Value, index int)) {
	for i, statement := range b.Values {
		if f.isStatement(statement) {
			f.eachRead(statement.Args, func(v *ir.Value) { visit(v, i) })
		}
	}
	f.eachRead(f.exitOperands(b), func(v *ir.Value) { visit(v, len(b.Values)) })
}

// findLiveIn returns, by block ID, the values from other blocks that are still
// needed at its start. Each value is traced back from its uses to its definition.
func (f *function) findLiveIn() [][]*ir.Value {
	readIn := make([][]*ir.Block, f.ValueIDs())
	var values []*ir.Value
	for _, b := range f.Blocks {
		f.eachReadIn(b, func(v *ir.Value, _ int) {
			if v.Block == b {
				return
			}
			if len(readIn[v.ID]) == 0 {
				values = append(values, v)
			}
			readIn[v.ID] = append(readIn[v.ID], b)
		})
	}
	liveIn := make([][]*ir.Value, f.BlockIDs())
	for _, v := range values {
		for work := readIn[v.ID]; len(work) > 0; {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			known := liveIn[b.ID]
			visited := len(known) > 0 && known[len(known)-1] == v
			if b != v.Block && !visited {
				liveIn[b.ID] = append(known, v)
				work = append(work, b.Preds...)
			}
		}
	}
	return liveIn
}
