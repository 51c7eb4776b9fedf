package runtime

import (
	"fmt"
	"math"
	"slices"
)

// The sizes of the arrays in a Tagged.
const (
	// MemorySpan holds any address plus any offset, so Go can drop its own bounds checks.
	MemorySpan = 1<<18 + 1<<15
	// WindowWords is how much of the top of the stack lies in a fixed array.
	WindowWords = 1 << 14
	// WindowMargin is the room that translated code finds at both ends of the window after Resume.
	WindowMargin = 1 << 10
)

// The marks of a word of memory. Those from FirstEntry on number the places where translated code can be entered.
const (
	Untranslated = iota
	Translated
	FirstEntry
)

// Halted stands for the address of the next instruction after END.
const Halted = -1

// Tagged is the state of the tagged machine. Translated code works on the exported fields.
type Tagged struct {
	below      []uint32       // the stack under the window
	imageRoots []addressRange // the words of the image that a collection scans

	SP      int32 // words in Window
	HP      int32 // the first free word of the heap
	HeapEnd int32 // the end of the half in use
	Root    uint32

	edition    Edition
	imageWords int32
	halfWords  int32

	Window [WindowWords]uint32
	Marks  [MemorySpan]int32
	Memory [MemorySpan]uint32
}

// Load puts an image in memory. It must be smaller than the edition's usable words.
func (t *Tagged) Load(e Edition, image []uint32) {
	t.edition, t.imageWords, t.Root = e, int32(copy(t.Memory[:], image)), NumberWord(0)
	t.halfWords = (e.UsableWords() - t.imageWords) / 2
	t.HP, t.HeapEnd = t.imageWords, t.imageWords+t.halfWords
	t.imageRoots = []addressRange{{0, t.imageWords}}
	// Words that are no instructions stop a pc at the end of memory.
	t.Memory[e.MemoryWords()], t.Memory[e.MemoryWords()+1] = LanguageTag, LanguageTag
}

// Mark notes which words are translated, as pairs of start and end, and where the entries are.
func (t *Tagged) Mark(spans, entries []uint32) {
	for i := 0; i < len(spans); i += 2 {
		Fill(t.Marks[spans[i]:spans[i+1]], Translated)
	}
	for i, address := range entries {
		t.Marks[address] = FirstEntry + int32(i)
	}
}

// Resume interprets from pc until a jump reaches an entry, and returns the next
// pc. Translated code leaves all that is rare to it: collections, the
// ends of the window, stores into code and code that was not translated.
func (t *Tagged) Resume(c *Console, steps *Steps, pc int32) int32 {
	if t.SP < WindowMargin || t.SP > WindowWords-WindowMargin {
		t.centreWindow(int(pc))
	}
	// A short run lets the caller look for an interrupt. It then comes back here.
	fuel := min(steps.left, 1<<16)
	if fuel <= 0 {
		panic(Fault(StepLimit, int(pc)))
	}
	next, left := t.Run(c, pc, fuel)
	steps.left -= fuel - left
	return next
}

// Unlimited lets steps go on without end.
func (s *Steps) Unlimited() { s.left = math.MaxInt64 }

// centreWindow moves words between the window and the stack under it, to leave the window half full.
func (t *Tagged) centreWindow(at int) {
	extra := t.SP - WindowWords/2
	wanted := min(int(-extra), len(t.below))
	if extra > 0 {
		if len(t.below)+int(t.SP) > MaxStackWords {
			panic(Fault(StackOverflow, at))
		}
		t.below = append(t.below, t.Window[:extra]...)
		t.SP = int32(copy(t.Window[:], t.Window[extra:t.SP]))
	} else if wanted > 0 {
		copy(t.Window[wanted:], t.Window[:t.SP])
		t.SP += int32(copy(t.Window[:], t.below[len(t.below)-wanted:]))
		t.below = t.below[:len(t.below)-wanted]
	}
}

// ElementFault returns the trap for a LOAD or a STOR that fails.
//
//go:noinline
func ElementFault(e Edition, pointer, offset uint32, at int) *Trap {
	index := NumberIn(offset)
	_, size := e.Block(pointer)
	switch {
	case offset < NumberTag:
		return TagFault("a number", offset, at)
	case pointer&TagMask != PointerTag:
		return TagFault("a pointer", pointer, at)
	case index < 0 || index >= size:
		return RangeFault(index, size, at)
	}
	return FaultWith(IndexOutOfRange, "past the end of memory", at)
}

// allocate returns a pointer to a new block of zero words. t.SP must be current.
func (t *Tagged) allocate(size int32, at int) uint32 {
	if size < 0 {
		panic(FaultOf(NegativeArraySize, int64(size), at))
	}
	words := max(size, 1) // an empty block needs an address of its own
	if size <= t.edition.MaxSize() && t.HP+words >= t.HeapEnd {
		t.Collect(at)
	}
	if size > t.edition.MaxSize() || t.HP+words >= t.HeapEnd {
		panic(FaultWith(OutOfMemory, fmt.Sprintf("a block of %d words", size), at))
	}
	address := t.HP
	t.HP += words
	clear(t.Memory[address:t.HP])
	return t.edition.Pointer(address, size)
}

// ReadWord is GETC.
func (t *Tagged) ReadWord(c *Console) uint32 {
	code := c.ReadChar()
	if !c.failed {
		return CharFlag | uint32(code)
	}
	return Pick(t.edition == Edition2023, EndOfInput, NumberWord(-1))
}

// WriteWord writes a word, high byte first.
func (c *Console) WriteWord(word uint32) {
	for shift := 24; shift >= 0; shift -= 8 {
		c.WriteChar(int32(word >> shift))
	}
}

func (t *Tagged) dump(c *Console, pc int32) {
	words := slices.Concat(t.below, t.Window[:t.SP])
	c.WriteText(fmt.Sprintf("pc: %d, hp: %d sp: %d height: %[3]d\nstack:\n", pc, t.HP, len(words)))
	for i := len(words) - 1; i >= 0; i-- {
		c.WriteText("\t" + t.edition.dumpLine(words[i]) + "\n")
	}
}

// Words returns a copy of the top count words of the stack, bottom first.
func (t *Tagged) Words(count int) []uint32 {
	window := t.Window[max(0, int(t.SP)-count):t.SP]
	return slices.Concat(t.below[max(0, len(t.below)-(count-len(window))):], window)
}
