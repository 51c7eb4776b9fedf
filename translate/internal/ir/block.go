package ir

import "slices"

// Exit is how a block ends.
type Exit uint8

// The exits.
const (
	Stop   Exit = iota // the end is never reached
	Jump               // to Succs[0]
	Branch             // to Succs[0] if Control is true, and else to Succs[1]
	Switch             // to Succs[Control], which exists, or else as Cases says
	Return             // with Control, unless the result is Void
)

// LoopVersion tells apart the copies that the optimiser makes of a loop.
type LoopVersion uint8

// The versions of a loop.
const (
	OnlyVersion     LoopVersion = iota
	FastVersion                 // a guard ahead of it has proved its indexes in range
	FallbackVersion             // it keeps its checks, and runs only when that guard fails
)

// Block is a basic block. Its phis come first.
type Block struct {
	ID      int
	Func    *Func
	Label   string      // a name that the reader of the program would recognise
	Version LoopVersion // of the loop that it heads
	Values  []*Value
	Exit    Exit
	Control *Value
	Succs   []*Block
	// Cases, if a Switch has them, are the values that lead to each successor but the last, which is for all others.
	// Only the last pass makes them.
	Cases []int64
	Preds []*Block // no block is here twice, so a pair of blocks names an edge
	At    int      // the offset of the instruction that ends it
}

// NewBlock adds an empty block.
func (f *Func) NewBlock() *Block {
	b := &Block{ID: f.blocks, Func: f}
	f.blocks++
	f.Blocks = append(f.Blocks, b)
	return b
}

// Append adds a value at the end.
func (b *Block) Append(v *Value) *Value {
	v.Block = b
	b.Values = append(b.Values, v)
	return v
}

// Insert adds a value at an index.
func (b *Block) Insert(index int, v *Value) *Value {
	v.Block = b
	b.Values = slices.Insert(b.Values, index, v)
	return v
}

// Phis returns the block's phis.
func (b *Block) Phis() []*Value {
	n := 0
	for n < len(b.Values) && b.Values[n].Op == OpPhi {
		n++
	}
	return b.Values[:n:n]
}

// PredIndex returns the place of pred among the predecessors, and so among the arguments of the phis.
func (b *Block) PredIndex(pred *Block) int { return slices.Index(b.Preds, pred) }

// End sets the exit of a block that has no successors yet. Their phis are the caller's to extend.
func (b *Block) End(exit Exit, control *Value, succs ...*Block) {
	b.Exit, b.Control, b.Succs = exit, control, succs
	for _, s := range succs {
		s.Preds = append(s.Preds, b)
	}
}

func (b *Block) removePred(pred *Block) {
	i := b.PredIndex(pred)
	b.Preds = slices.Delete(b.Preds, i, i+1)
	for _, v := range b.Values {
		if v.Op == OpPhi {
			v.Args = slices.Delete(v.Args, i, i+1)
		}
	}
}

// caseFor returns where a Switch goes for a value.
func (b *Block) caseFor(value int64) *Block {
	if b.Cases == nil {
		return b.Succs[value]
	}
	if i := slices.Index(b.Cases, value); i >= 0 {
		return b.Succs[i]
	}
	return b.Succs[len(b.Cases)]
}

// Disconnect removes the block's exit.
func (b *Block) Disconnect() {
	for _, s := range b.Succs {
		s.removePred(b)
	}
	b.Exit, b.Control, b.Succs = Stop, nil, nil
}

// JumpOnlyTo drops the edges to all successors but one.
func (b *Block) JumpOnlyTo(kept *Block) {
	for _, s := range b.Succs {
		if s != kept {
			s.removePred(b)
		}
	}
	b.Exit, b.Control, b.Succs = Jump, nil, []*Block{kept}
}

// Redirect moves the edge from b to old so that it ends at target. The phis of target are the caller's to extend.
func (b *Block) Redirect(old, target *Block) {
	old.removePred(b)
	b.Succs[slices.Index(b.Succs, old)] = target
	target.Preds = append(target.Preds, b)
}

// SplitEdge puts a new block on the edge to Succs[i].
func (b *Block) SplitEdge(i int) *Block { return b.Succs[i].SplitEdgeFrom(b.Succs[i].PredIndex(b)) }

// SplitEdgeFrom puts a new block on the edge from Preds[i].
func (b *Block) SplitEdgeFrom(i int) *Block {
	pred, middle := b.Preds[i], b.Func.NewBlock()
	middle.Exit, middle.Succs, middle.Preds, middle.At = Jump, []*Block{b}, []*Block{pred}, pred.At
	pred.Succs[slices.Index(pred.Succs, b)] = middle
	b.Preds[i] = middle
	return middle
}

// SplitAt moves the values from an index on, and the exit, to a new block. b is left without an exit.
func (b *Block) SplitAt(index int) *Block {
	rest := b.Func.NewBlock()
	rest.Values, b.Values = b.Values[index:], b.Values[:index:index]
	for _, v := range rest.Values {
		v.Block = rest
	}
	rest.takeExit(b)
	return rest
}

func (b *Block) takeExit(from *Block) {
	b.Exit, b.Control, b.Succs, b.At = from.Exit, from.Control, from.Succs, from.At
	b.Cases, from.Cases = from.Cases, nil
	for _, s := range b.Succs {
		s.Preds[s.PredIndex(from)] = b
	}
	from.Exit, from.Control, from.Succs = Stop, nil, nil
}
