package machine

import "github.com/m2go/m2go/runtime"

// Interpreter is a run of a program in its machine's interpreter, between two instructions.
type Interpreter interface {
	// Advance runs count instructions, or fewer if the program ends, and reports whether it has. It panics as
	// package runtime does. Every instruction that it starts is added to the environment's Steps, one that traps too.
	Advance(count int) (ended bool)
	// Offset returns the offset of the instruction that runs next.
	Offset() int
	// Describe returns that instruction, and the state that it finds, as a trace shows them.
	Describe() (instruction, state string)
}

// Run runs a program to its end, within the limit on steps, and with any trace.
func (e *Environment) Run(program Inspectable) {
	if e.Tracing() {
		e.trace(program)
		return
	}
	for ended := false; !ended; {
		ended = program.Advance(e.Refuel(program.Offset()))
	}
}

// Alternate implements Advance for an interpreter of two parts.
//
//   - runUsual runs up to count instructions, and returns how many. It stops before any that needs a call or may trap.
//     A loop without calls lets Go keep its variables in registers, which is where the speed comes from.
//   - step runs an instruction that runUsual has declined, and reports whether the program has ended.
func (e *Environment) Alternate(count int, runUsual func(count int) (done int), step func() (ended bool)) (ended bool) {
	for count > 0 && !ended {
		done := runUsual(count)
		e.Steps += int64(max(done, 1))
		count -= max(done, 1)
		if done == 0 {
			ended = step()
		}
	}
	return ended
}

// WithRoom returns the cells of a stack with room for one more above sp, unless that would pass the limit on stacks.
func WithRoom[T comparable](cells []T, sp int) []T {
	if sp < len(cells) || sp == runtime.MaxStackWords {
		return cells
	}
	longer := make([]T, min(2*sp+1, runtime.MaxStackWords))
	copy(longer, cells)
	return longer
}
