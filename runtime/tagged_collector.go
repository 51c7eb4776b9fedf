package runtime

// Collect copies the live blocks to the other half of the heap, breadth first
// (Cheney's algorithm). The roots are the root register, the stack and the
// words of the image. It allocates nothing and never looks at a dead block.
//
// The first word of a block that has moved is a pointer into the new half.
// No live word can be one, so it needs no other mark.
func (t *Tagged) Collect(at int) {
	oldStart := t.HeapEnd - t.halfWords
	newStart := t.imageWords + Pick(oldStart == t.imageWords, t.halfWords, 0)
	c := collection{
		memory: &t.Memory, addressMask: uint32(t.edition.MemoryWords() - 1), addressBits: t.edition.AddressBits(), at: at,
		oldStart: uint32(oldStart), oldEnd: uint32(t.HP),
		newStart: uint32(newStart), free: uint32(newStart), newEnd: uint32(newStart + t.halfWords),
	}
	root := [...]uint32{t.Root}
	c.scan(root[:])
	c.scan(t.below)
	c.scan(t.Window[:t.SP])
	for _, cells := range t.imageRoots {
		c.scan(t.Memory[cells.start:cells.end])
	}
	for scanned := c.newStart; scanned < c.free; {
		copied := t.Memory[scanned:c.free]
		scanned = c.free
		c.scan(copied)
	}
	t.Root, t.HP, t.HeapEnd = root[0], int32(c.free), int32(c.newEnd)
}

// addressRange is the words of memory from start up to end.
type addressRange struct{ start, end int32 }

// NarrowRoots spares collections the words of the image that can never point into the heap.
// It follows Load, and from then on only the program's own instructions may change the machine.
//
// Pointers cannot be computed, so a STOR reaches a word of the image only through a pointer that
// the image holds. A word outside the blocks of all those pointers keeps the value that it has now.
func (t *Tagged) NarrowRoots() {
	// Each range of roots counts one up at its start and one down at its end.
	changes := make([]int32, t.imageWords+1)
	for i, word := range t.Memory[:t.imageWords] {
		if word&TagMask != PointerTag {
			continue
		}
		address, size := t.edition.Block(word)
		if address >= t.imageWords {
			address, size = int32(i), 1 // This word points into the heap from the start.
		}
		changes[address]++
		changes[min(address+size, t.imageWords)]--
	}
	t.imageRoots = nil
	var start, open int32
	for address, change := range changes {
		if open == 0 {
			start = int32(address)
		}
		open += change
		if open == 0 && change != 0 {
			t.imageRoots = append(t.imageRoots, addressRange{start, int32(address)})
		}
	}
}

// collection is the state of one run of the collector.
type collection struct {
	memory                   *[MemorySpan]uint32
	addressMask, addressBits uint32
	oldStart, oldEnd         uint32
	newStart, free, newEnd   uint32
	at                       int
}

// scan points each word that points into the old half at the block's new place, and moves the block if need be.
// The loop makes no call, so that Go keeps its state in registers.
func (c *collection) scan(words []uint32) {
	memory, free := c.memory, c.free
	// One comparison tests both the tag of a word and its address.
	mask := TagMask | c.addressMask
	for i, pointer := range words {
		if pointer&mask-(PointerTag|c.oldStart) >= c.oldEnd-c.oldStart {
			continue
		}
		address, tagAndSize := pointer&c.addressMask, pointer&^c.addressMask
		first := memory[address]
		hasMoved := first&mask-(PointerTag|c.newStart) < free-c.newStart
		if hasMoved {
			words[i] = tagAndSize | first&c.addressMask
			continue
		}
		// Only a pointer that the image made up can overlap other blocks or overrun the heap.
		size := max(pointer&^TagMask>>(c.addressBits&31), 1)
		if address+size > c.oldEnd || free+size > c.newEnd {
			panic(FaultWith(IndexOutOfRange, "the collector met a wild pointer", c.at))
		}
		// Most blocks have two or three words, for which a loop is quicker than copy.
		memory[free] = first
		for j := uint32(1); j < size; j++ {
			memory[free+j] = memory[address+j]
		}
		words[i], memory[address] = tagAndSize|free, tagAndSize|free
		free += size
	}
	c.free = free
}
