package runtime

// Collect copies the live blocks to the other half of the heap, breadth first
// (Cheney's algorithm). The roots are the root register, the stack and every
// word of the image. It allocates nothing and never looks at a dead block.
//
// The first word of a block that has moved is a pointer into the new half.
// No live word can be one, so it needs no other mark.
func (t *Tagged) Collect(at int) {
	c := collection{t: t, oldStart: t.HeapEnd - t.halfWords, oldEnd: t.HP, at: at}
	c.newStart = t.imageWords + Pick(c.oldStart == t.imageWords, t.halfWords, 0)
	t.HP, t.HeapEnd = c.newStart, c.newStart+t.halfWords

	if t.Root&TagMask == PointerTag {
		t.Root = c.forward(t.Root)
	}
	c.scan(t.below)
	c.scan(t.Window[:t.SP])
	c.scan(t.Memory[:t.imageWords])
	for scanned := c.newStart; scanned < t.HP; {
		copied := t.Memory[scanned:t.HP]
		scanned = t.HP
		c.scan(copied)
	}
}

type collection struct {
	t                          *Tagged
	oldStart, oldEnd, newStart int32
	at                         int
}

func (c *collection) scan(words []uint32) {
	// One comparison passes over other tags and over pointers that are not into the old half.
	mask := TagMask | uint32(c.t.edition.MemoryWords()-1)
	first, span := PointerTag|uint32(c.oldStart), uint32(c.oldEnd-c.oldStart)
	for i, word := range words {
		if word&mask-first < span {
			words[i] = c.forward(word)
		}
	}
}

// forward returns the pointer to the place where a block now is, and moves the block if need be.
func (c *collection) forward(pointer uint32) uint32 {
	t, e := c.t, c.t.edition
	address, size := e.Block(pointer)
	if address < c.oldStart || address >= c.oldEnd {
		return pointer
	}
	if first := t.Memory[address]; first&TagMask == PointerTag {
		if moved, _ := e.Block(first); moved >= c.newStart && moved < t.HP {
			return e.Pointer(moved, size)
		}
	}
	// Only a pointer that the image made up can overlap other blocks or overrun the heap.
	words := max(size, 1)
	if address+words > c.oldEnd || t.HP+words > t.HeapEnd {
		panic(FaultWith(IndexOutOfRange, "the collector met a wild pointer", c.at))
	}
	moved := e.Pointer(t.HP, size)
	copy(t.Memory[t.HP:], t.Memory[address:address+words])
	t.Memory[address] = moved
	t.HP += words
	return moved
}
