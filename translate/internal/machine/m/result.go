package m

import "github.com/m2go/m2go/translate/internal/machine"

// Evaluate implements machine.Evaluator.
func (p *Program) Evaluate(env *machine.Environment) int32 {
	run := p.Start(env)
	env.Run(run)
	return run.(*interpreter).result()
}

// result returns the program's result, once it has ended. The run has then stopped
// at the start function's return, whose value is all that is left on the stack.
func (m *interpreter) result() int32 {
	if m.instructions[m.pc].Op != ReturnInteger {
		return 0
	}
	return m.cells[m.sp-m.sizes.size(integerType)].n()
}
