package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// peelBaseCases tests for a recursion's base cases ahead of each call. In a tree of calls most are leaves, and are then not made.
func peelBaseCases(f, body *ir.Func) {
	const mostCalls = 16
	if calls := selfCalls(f); len(calls) <= mostCalls {
		if base := baseCasesOf(f, body); base != nil {
			for _, call := range calls {
				inline(call, base)
			}
			f.Tidy()
			numberValues(f)
		}
	}
}

// baseCasesOf returns a function that does what f's body does if that returns at once, and
// otherwise calls f. It is nil if there is no such case.
func baseCasesOf(f, body *ir.Func) *ir.Func {
	const budget = 16
	base := copyOf(body)
	otherwise := base.NewBlock()
	handOver(otherwise, f)

	size, returns := 0, false
	kept := map[*ir.Block]bool{}
	for _, block := range base.Blocks {
		reached := block == base.Entry() || slices.ContainsFunc(block.Preds, func(p *ir.Block) bool { return kept[p] })
		// f starts over, so only a block that returns may have an effect.
		harmless := !effectsOf([]*ir.Block{block}).Observable() ||
			block.Exit == ir.Return && !holds([]*ir.Block{block}, ir.OpCall)
		loopsBack := slices.ContainsFunc(block.Succs, func(s *ir.Block) bool { return kept[s] || s == block })
		if cost := 1 + len(block.Values) - len(block.Phis()); reached && harmless && !loopsBack && size+cost <= budget {
			kept[block], size, returns = true, size+cost, returns || block.Exit == ir.Return
		}
	}
	if !returns {
		return nil
	}
	for _, block := range base.Blocks {
		for i, s := range block.Succs {
			if kept[block] && !kept[s] {
				block.SplitEdge(i).Redirect(s, otherwise)
			}
		}
	}
	base.Tidy()
	return base
}
