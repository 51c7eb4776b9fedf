package locate

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// pairGlobals finds the counterparts of globals, which have no names in byte code and may lie in any order.
//
// Globals of one type that the same functions use belong together, in the order of their use. A fault may
// change those uses, so the rest of each type go by the order of their declarations.
func pairGlobals(program, right []m.Global) [][2]m.Global {
	unpaired := [2][]m.Global{slices.Clone(program), slices.Clone(right)}
	pairs := takePairs(&unpaired,
		func(g m.Global) string { return fmt.Sprintf("%s %q", g.Op, g.Users) },
		func(a, b m.Global) int { return a.Rank - b.Rank })
	return append(pairs, takePairs(&unpaired,
		func(g m.Global) string { return g.Op.String() },
		func(a, b m.Global) int { return a.Word - b.Word })...)
}

// takePairs sorts each side's globals into groups by a key. Where the sides' groups are equally large, it pairs them off in order.
func takePairs(unpaired *[2][]m.Global, key func(m.Global) string, order func(a, b m.Global) int) [][2]m.Global {
	var groups [2]map[string][]m.Global
	for side, globals := range unpaired {
		groups[side] = map[string][]m.Global{}
		slices.SortStableFunc(globals, order)
		for _, g := range globals {
			groups[side][key(g)] = append(groups[side][key(g)], g)
		}
	}
	matches := func(g m.Global) bool { return len(groups[programSide][key(g)]) == len(groups[rightSide][key(g)]) }
	var pairs [][2]m.Global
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
