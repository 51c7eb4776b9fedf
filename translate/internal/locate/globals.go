package locate

import (
	"fmt"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// pairing holds globals of the program, each with its counterpart in the right one.
type pairing [][2]m.Global

// pairings returns the likely ways to match the globals of two programs, which have no names in byte code and may lie in any order.
//
// The first takes globals of one type that the same functions use to belong together, in the order of their use.
// A fault may change just those uses, so the second, if it is another, goes by the order of their declarations alone.
func pairings(program, right []m.Global) []pairing {
	unpaired := [2][]m.Global{slices.Clone(program), slices.Clone(right)}
	byUse := takePairs(&unpaired,
		func(g m.Global) string { return fmt.Sprintf("%s %q", g.Op, g.Users) },
		func(a, b m.Global) int { return a.Rank - b.Rank })
	byUse = append(byUse, takeInOrder(&unpaired)...)
	byOrder := takeInOrder(&[2][]m.Global{slices.Clone(program), slices.Clone(right)})
	if len(byOrder) < len(byUse) || maps.Equal(counterparts(byUse), counterparts(byOrder)) {
		return []pairing{byUse}
	}
	return []pairing{byUse, byOrder}
}

// counterparts maps the word of each of the program's globals to that of the right one's.
func counterparts(pairs pairing) map[int]int {
	words := map[int]int{}
	for _, pair := range pairs {
		words[pair[programSide].Word] = pair[rightSide].Word
	}
	return words
}

// takeInOrder pairs the globals of each type in the order of their declarations.
func takeInOrder(unpaired *[2][]m.Global) pairing {
	return takePairs(unpaired,
		func(g m.Global) string { return g.Op.String() },
		func(a, b m.Global) int { return a.Word - b.Word })
}

// takePairs sorts each side's globals into groups by a key. Where the sides' groups are equally large, it pairs them off in order.
func takePairs(unpaired *[2][]m.Global, key func(m.Global) string, order func(a, b m.Global) int) pairing {
	var groups [2]map[string][]m.Global
	for side, globals := range unpaired {
		groups[side] = map[string][]m.Global{}
		slices.SortStableFunc(globals, order)
		for _, g := range globals {
			groups[side][key(g)] = append(groups[side][key(g)], g)
		}
	}
	matches := func(g m.Global) bool { return len(groups[programSide][key(g)]) == len(groups[rightSide][key(g)]) }
	var pairs pairing
	taken := map[string]int{}
	for _, g := range unpaired[rightSide] {
		if matches(g) {
			pairs = append(pairs, [2]m.Global{groups[programSide][key(g)][taken[key(g)]], g})
			taken[key(g)]++
		}
	}
	for side := range unpaired {
		unpaired[side] = slices.DeleteFunc(unpaired[side], matches)
	}
	return pairs
}
