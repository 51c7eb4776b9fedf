package opt

import "github.com/m2go/m2go/translate/internal/ir"

// findEffects sums up what each function may read and write. Every function
// counts as one that may trap, since it may also never end.
func findEffects(p *ir.Program) {
	for _, group := range p.CallGraph().BottomUp {
		effects := ir.Effects{MayTrap: true}
		for _, f := range group {
			f.Effects = effects
		}
		for _, f := range group {
			effects = effects.With(effectsOf(f.Blocks))
		}
		for _, f := range group {
			f.Effects = effects
		}
	}
}

func effectsOf(blocks []*ir.Block) ir.Effects {
	var effects ir.Effects
	for _, b := range blocks {
		for _, v := range b.Values {
			effects = effects.With(v.Effects())
		}
	}
	return effects
}
