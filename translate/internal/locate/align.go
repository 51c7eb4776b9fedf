package locate

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

const (
	// A compiler may evaluate up to maxReordered accesses in an order of its own, and add up to maxTemporaries to locals of its own.
	maxReordered, maxTemporaries = 8, 4
	// Such a detour is harmless if this many accesses agree after it.
	confirming = 3
)

// align takes accesses from both streams for as long as they agree, apart from harmless detours.
// It returns the program's counterpart of each instruction of the right one that has been taken.
func align(got, want *accesses) map[*m.Instruction]*m.Instruction {
	counterparts := map[*m.Instruction]*m.Instruction{}
	started := false // with the first statement
	for got.peek(0) != nil {
		if agree(got.peek(0), want.peek(0)) {
			counterparts[want.peek(0).instruction] = got.peek(0).instruction
			started = started || want.peek(0).action != m.MakesArray
			got.take()
			want.take()
			continue
		}
		gotLength, wantLength := findDetour(got, want)
		if gotLength == 0 && !started {
			gotLength = countInitialisers(got, want)
		}
		if gotLength == 0 {
			break
		}
		got.skip(gotLength)
		want.skip(wantLength)
	}
	return counterparts
}

// agree reports whether two accesses do the same, wherever each program keeps its variables.
func agree(got, want *access) bool {
	return got != nil && want != nil && got.action == want.action && got.value == want.value && got.index == want.index &&
		!differInTarget(got, want)
}

func differInTarget(got, want *access) bool {
	return got.target != 0 && want.target != 0 && got.target != want.target
}

// findDetour returns how many accesses of each stream make up a harmless detour, or zeros. For v[i] = input(), say:
//
//	got:  read 5, store 5 in a temporary, fetch 0, fetch 5 from the temporary | store 5 at index 0 ...
//	want: fetch 0, read 5                                                     | store 5 at index 0 ...
func findDetour(got, want *accesses) (gotLength, wantLength int) {
	length := countSwappedOperands(got, want)
	if length > 0 {
		return length, length
	}
	if got.peek(0).routine {
		return 1, 0
	}
	for wantLength = range maxReordered + 1 {
		for gotLength = max(wantLength, 1); gotLength <= wantLength+maxTemporaries; gotLength++ {
			if rejoin(got, want, gotLength, wantLength) && covers(got.ahead[:gotLength], want.ahead[:wantLength]) {
				return gotLength, wantLength
			}
		}
	}
	return 0, 0
}

// countSwappedOperands returns how many accesses differ only in their order, if a right store follows them, as for s = t + s.
func countSwappedOperands(got, want *accesses) int {
	for count := 2; count <= maxReordered && want.peek(count) != nil; count++ {
		endsRightly := want.peek(count).action&stores != 0 && agree(got.peek(count), want.peek(count))
		if endsRightly && covers(got.ahead[:count], want.ahead[:count]) {
			return count
		}
	}
	return 0
}

// countInitialisers returns how many stores give globals their initial values. Some compilers put those at the start of main.
func countInitialisers(got, want *accesses) int {
	for count := 1; count <= m.TableSize; count++ {
		last := got.peek(count - 1)
		if last == nil || last.instruction.Op != m.StoreGlobalInteger {
			break
		}
		if rejoin(got, want, count, 0) {
			return count
		}
	}
	return 0
}

// rejoin reports whether the streams agree again after some accesses of each.
func rejoin(got, want *accesses, gotLength, wantLength int) bool {
	matched := 0
	for matched < confirming && agree(got.peek(gotLength+matched), want.peek(wantLength+matched)) {
		matched++
	}
	bothEnd := got.peek(gotLength+matched) == nil && want.peek(wantLength+matched) == nil
	return matched == confirming || matched > 0 && bothEnd
}

// covers reports whether got has all of want, in any order, and besides that only accesses to locals.
func covers(got, want []access) bool {
	rest := slices.Clone(got)
	for _, wanted := range want {
		i := slices.IndexFunc(rest, func(a access) bool { return agree(&a, &wanted) })
		if i < 0 {
			return false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return !slices.ContainsFunc(rest, func(a access) bool { return !a.isLocal() })
}
