package runtime

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

const imageWords = 8

// randomHeap builds blocks that point at each other and into the image, with roots of every kind.
func randomHeap(t *rapid.T) *Tagged {
	e := rapid.SampledFrom([]Edition{Edition2009, Edition2023}).Draw(t, "edition")
	m := new(Tagged)
	m.Load(e, make([]uint32, imageWords))
	words := []uint32{NumberWord(-1), TrueWord, LanguageTag | 20, e.Pointer(2, 3), e.Pointer(imageWords-1, 0)}
	var blocks []uint32
	for _, size := range rapid.SliceOfN(rapid.SampledFrom([]int32{0, 0, 1, 2, 3, 255}), 1, 20).Draw(t, "sizes") {
		blocks = append(blocks, m.allocate(size, 0))
	}
	word := rapid.SampledFrom(slices.Concat(blocks, blocks, words))
	for _, block := range blocks {
		address, size := e.Block(block)
		for i := range min(size, 3) {
			m.Memory[address+size-1-i] = word.Draw(t, "field")
		}
	}
	m.Root, m.Memory[3], m.Window[0], m.SP = word.Draw(t, "root"), word.Draw(t, "image"), word.Draw(t, "stack"), 1
	m.below = []uint32{word.Draw(t, "deep stack")}
	return m
}

// shapeOf lists all that the roots reach, with blocks numbered as they are met. It also counts the live words.
func shapeOf(m *Tagged) (shape []string, live int32) {
	numbers := map[int32]int{}
	for work := slices.Concat([]uint32{m.Root}, m.Words(2), m.Memory[:imageWords]); len(work) > 0; work = work[1:] {
		address, size := m.edition.Block(work[0])
		if work[0]&TagMask != PointerTag || address < imageWords {
			shape = append(shape, fmt.Sprint(work[0]))
			continue
		}
		if _, met := numbers[address]; !met {
			numbers[address], live, work = len(numbers), live+max(size, 1), append(work, m.Memory[address:address+size]...)
		}
		shape = append(shape, fmt.Sprintf("block %d of %d words", numbers[address], size))
	}
	return shape, live
}

func TestCollectionKeepsTheShapeAndNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := randomHeap(t)
		want, live := shapeOf(m)
		for range 3 {
			m.Collect(0)
			got, _ := shapeOf(m)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatal(diff)
			}
			if used := m.HP - (m.HeapEnd - m.halfWords); used != live {
				t.Fatalf("%d words are in use, and %d are live", used, live)
			}
		}
	})
}

func TestNarrowRootsAreTheWordsThatCanPointIntoTheHeap(t *testing.T) {
	e := Edition2023
	m := new(Tagged)
	m.Load(e, []uint32{
		0: e.Pointer(2, 2), 1: e.Pointer(3, 2), // Their blocks overlap.
		5:  e.Pointer(6, 0),  // An empty block has no word to store into.
		7:  e.Pointer(40, 1), // It points into the heap already.
		9:  e.Pointer(10, 9), // Its block runs past the image.
		11: 0,
	})
	m.NarrowRoots()
	want := []addressRange{{2, 5}, {7, 8}, {10, 12}}
	if !slices.Equal(m.imageRoots, want) {
		t.Errorf("the roots are %v, want %v", m.imageRoots, want)
	}
}

func TestCollectionAllocatesNothing(t *testing.T) {
	m := rapid.Custom(randomHeap).Example(1)
	if allocations := testing.AllocsPerRun(10, func() { m.Collect(0) }); allocations != 0 {
		t.Errorf("a collection allocates %v times", allocations)
	}
}

func TestWildPointersNeverCrashACollection(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := randomHeap(t)
		for i := range imageWords {
			address := rapid.OneOf(rapid.Int32Range(0, m.HP), rapid.Int32Range(m.HeapEnd-2, m.HeapEnd+20)).Draw(t, "address")
			m.Memory[i] = m.edition.Pointer(address, rapid.Int32Range(0, m.edition.MaxSize()).Draw(t, "size"))
		}
		err := catch(func() {
			for range 3 {
				m.Collect(0)
			}
		})
		if err != nil && !errors.As(err, new(*Trap)) || m.HP > m.HeapEnd {
			t.Fatalf("the error is %v, and the heap ends at %d of %d", err, m.HP, m.HeapEnd)
		}
	})
}
