package tagged

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Interpret drives runtime.Tagged.Run. Nothing is marked as translated, so that uses all its fuel.
func (p *program) Interpret(env *machine.Environment) {
	if env.Tracing() {
		env.Run(p.Start(env))
		return
	}
	t := new(runtime.Tagged)
	t.Load(p.edition, p.image)
	t.NarrowRoots()
	for pc := int32(0); pc != runtime.Halted; {
		pc = advance(t, env, pc, int64(env.Refuel(int(pc))))
	}
}

// advance runs up to fuel instructions, and counts them. A trap does not tell how far Run has come,
// so for an exact count the instructions run one at a time. Otherwise a trap loses the count.
func advance(t *runtime.Tagged, env *machine.Environment, pc int32, fuel int64) (next int32) {
	if !env.ExactSteps {
		before := env.Steps
		env.Steps = machine.Uncounted
		next, left := t.Run(&env.Console, pc, fuel)
		env.Steps = before + fuel - left
		return next
	}
	for ; fuel > 0 && pc != runtime.Halted; fuel-- {
		env.CheckIn(int(pc))
		env.Steps++
		pc, _ = t.Run(&env.Console, pc, 1)
	}
	return pc
}
