package machine

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
)

// TraceFilter limits a trace. The zero value lets every instruction through.
type TraceFilter struct {
	Calls    bool   // show calls and returns, in place of instructions
	Function string // if not empty, show this function alone
}

func (f TraceFilter) shows(function string) bool { return f.Function == "" || f.Function == function }

// trace runs a program one instruction at a time, and shows what the filter lets through.
func (e *Environment) trace(program Inspectable) {
	calls := &callTracer{Environment: e, program: program}
	for ended := false; !ended; {
		at := program.Offset()
		e.Refuel(at)
		e.Console.Flush() // so that output and trace interleave as they happened
		switch {
		case e.TraceFilter.Calls:
			calls.catchUp()
		case e.TraceFilter.shows(e.Places.FunctionAt(at)):
			instruction, state := program.Describe()
			e.traceInstruction(at, instruction, state)
		}
		ended = program.Advance(1)
	}
}

// traceInstruction shows an instruction that is about to run, and the state that it finds.
func (e *Environment) traceInstruction(at int, instruction, state string) {
	var text string
	line := e.Places.LineAt(at)
	if line != e.tracedLine && line > 0 {
		e.tracedLine = line
		text = fmt.Sprintf("%s:%d: %s\n", e.Places.File, line, Excerpt(e.File, line))
	}
	e.writeTrace(text + TraceLine(e.Places.FunctionAt(at), at, instruction, state))
}

func (e *Environment) writeTrace(text string) {
	_, _ = io.WriteString(e.TraceTo, text) // A lost trace must not change the run.
}

// TraceLine returns the line that a trace has for an instruction.
func TraceLine(function string, at int, instruction, state string) string {
	if function != "" {
		function = fmt.Sprintf("  %-10s", function)
	}
	return fmt.Sprintf("%s%6d  %-30s %s\n", function, at, instruction, state)
}

// callTracer shows the calls and returns of a run.
type callTracer struct {
	*Environment
	program Inspectable
	open    []tracedCall // by depth
	indent  int          // how many of those are shown
}

type tracedCall struct {
	text        string // empty if it is not shown
	callerWords int    // what its caller's frame holds meanwhile; anything above that afterwards is its result
}

// catchUp shows the call or the return that the last instruction made, if any.
func (t *callTracer) catchUp() {
	depth := t.program.Depth()
	for len(t.open) > depth+1 {
		call := t.open[len(t.open)-1]
		t.open = t.open[:len(t.open)-1]
		if call.text != "" {
			t.indent--
			t.show(strings.TrimSpace(call.text + " returned " + t.result(call)))
		}
	}
	for len(t.open) <= depth {
		var call tracedCall
		if t.TraceFilter.shows(t.Places.FunctionAt(t.program.Offset())) {
			call.text = ShowCall(t.program, &t.Places)
			if depth > 0 {
				call.callerWords = t.program.Frame(depth - 1).Length
			}
			t.show(call.text)
			t.indent++
		}
		t.open = append(t.open, call)
	}
}

// result returns what a call has just returned. A machine without functions has no rule for that, so its stack is shown.
func (t *callTracer) result(call tracedCall) string {
	if t.Places.FunctionAt(t.program.Offset()) == "" {
		_, state := t.program.Describe()
		return "with " + state
	}
	frame := t.program.Frame(t.program.Depth())
	return showWords(frame.Row, call.callerWords, frame.Length)
}

// show writes a line, indented by its depth. Past a point a number stands for that, or deep recursion would give endless lines.
func (t *callTracer) show(text string) {
	const deepest = 20
	if t.indent > deepest {
		text = "[" + strconv.Itoa(t.indent) + "] " + text
	}
	t.writeTrace(strings.Repeat("  ", min(t.indent, deepest)) + text + "\n")
}

// ShowCall returns the call that a run has just made, such as "gcd(6, 4)".
func ShowCall(program Inspectable, places *runtime.SourceMap) string {
	name := FunctionName(places, program.Offset())
	frame := program.Frame(program.Depth())
	if frame.Parameters == 0 && places.FunctionAt(program.Offset()) == "" {
		return name // The machine may not know which words are arguments.
	}
	return name + "(" + showWords(frame.Row, 0, frame.Parameters) + ")"
}

// FunctionName names the function that starts at an offset. On a machine without names, that is such as "@120".
func FunctionName(places *runtime.SourceMap, entry int) string {
	name := places.FunctionAt(entry)
	if name == "" {
		return "@" + strconv.Itoa(entry)
	}
	return name
}

// showWords lists the values that start in a range of a row.
func showWords(row Row, from, to int) string {
	const most = 16
	var values []string
	for index := from; index < to; index++ {
		if len(values) == most {
			values = append(values, "...")
			break
		}
		value := row.Word(index).Value
		if value != "" {
			values = append(values, value)
		}
	}
	return strings.Join(values, ", ")
}
