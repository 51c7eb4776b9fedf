package tagged

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Interpret drives runtime.Tagged.Run. Nothing is marked as translated, so that uses all its fuel.
func (p *program) Interpret(env *machine.Environment) {
	t := new(runtime.Tagged)
	t.Load(p.edition, p.image)
	for pc := int32(0); pc != runtime.Halted; {
		fuel := env.Refuel(int(pc))
		if env.Tracing() {
			state := machine.ShowTop(t.Words(env.TracedWords()+1), env.TracedWords(), p.spell)
			if env.WholeFrames {
				state += fmt.Sprintf(" root %s hp %d", p.spell(t.Root), t.HP)
			}
			env.Trace(int(pc), p.instructionText(t.Memory[pc], t.Memory[pc+1]), state)
		}
		pc, _ = t.Run(&env.Console, pc, int64(fuel))
	}
}
