package machine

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
