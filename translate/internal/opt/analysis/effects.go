package analysis

import "github.com/m2go/m2go/translate/internal/ir"

// SummariseEffects records in each function what a call of it may read and write.
// Every function counts as one that may trap, since it may also never end.
//
// Functions that call each other share one summary. A summary stays true
// while passes only remove or move effects, and is then merely too wide.
func SummariseEffects(p *ir.Program) {
	for _, group := range p.CallGraph().BottomUp {
		effects := ir.Effects{MayTrap: true}
		// Calls within the group add nothing that its own code does not.
		for _, f := range group {
			f.Effects = effects
		}
		for _, f := range group {
			effects = effects.With(EffectsOf(f.Blocks...))
		}
		for _, f := range group {
			f.Effects = effects
		}
	}
}

// EffectsOf returns all that the blocks may do.
func EffectsOf(blocks ...*ir.Block) ir.Effects {
	var effects ir.Effects
	for _, b := range blocks {
		for _, v := range b.Values {
			effects = effects.With(v.Effects())
		}
	}
	return effects
}
