package m

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// explain returns the message for an instruction's fault, or "".
func (c *checker) explain(v *variant, in *Instruction, result outcome) (message string, notes []machine.Note) {
	for _, w := range result.suspects {
		for _, from := range w.from {
			if from != nil {
				notes = append(notes, note(from, "the word comes from "+from.String()))
			}
		}
	}
	aboutParams := ""
	if len(v.entry.params) > 0 {
		aboutParams = "; parameters lie apart, and are reached with M_FETCH_PARAM and M_STORE_PARAM"
	}
	if result.trap == runtime.BadOffset && c.defs.size(in.Op.variableType()) > 1 {
		result.detail += fmt.Sprintf(", and %s takes %d", in.Op.variableType(), c.defs.size(in.Op.variableType()))
	}
	switch {
	case result.trap == runtime.StackUnderflow:
		return fmt.Sprintf("stack underflow: %s needs %s, and the function has not pushed that much%s",
			in, c.needs(in), aboutParams), nil
	case result.trap == runtime.BadOffset && in.Op.operands() == paramOperand:
		return fmt.Sprintf("bad offset: %s lies past the parameters that the call passes (%s)", in, result.detail), nil
	case result.trap == runtime.BadOffset:
		return fmt.Sprintf("bad offset: %s lies past the top of the frame (%s): the offset is wrong (locals are numbered from 0), "+
			"M_ALLOC made too few words, or too much was popped%s", in, result.detail, aboutParams), nil
	case result.trap == runtime.NoArray:
		return fmt.Sprintf("no array: %s is given a word in which no array was ever stored", in), notes
	case result.trap != "":
		return fmt.Sprintf("%s: %s: %s", result.trap, in, result.detail), notes
	case result.mismatch != noValue && len(result.suspects) > 0:
		return fmt.Sprintf("type mismatch on some path: %s wants %s, but the word may be %s",
			in, result.mismatch, result.suspects[0].kinds), notes
	case result.wrongElements:
		return fmt.Sprintf("type mismatch: %s: %s", in, runtime.ElementMismatch(result.suspects[0].kinds&realArray != 0)), notes
	}
	return c.explainDoubt(in, result)
}

// explainPoppedLocal allows for compilers that drop their locals with M_POP.
func explainPoppedLocal(in *Instruction, followsVoidCall bool) (message string, warning bool) {
	onlyDrops := PopInteger <= in.Op && in.Op <= PopArray
	switch {
	case followsVoidCall:
		return fmt.Sprintf("%s takes the result of a call that returns nothing, and so pops a local variable", in), onlyDrops
	case onlyDrops:
		return "", true
	}
	return fmt.Sprintf("%s finds too few operands, and so pops a local variable", in), true
}

func (c *checker) explainDoubt(in *Instruction, result outcome) (message string, notes []machine.Note) {
	for _, w := range result.consumed {
		for _, call := range w.from {
			if !call.isDoubtful() || c.said[findingKey{call.offset, false}] {
				continue
			}
			c.said[findingKey{call.offset, false}] = true // only the first use of a result is at fault
			f := call.callee
			for i, reached := range reachable(f, c.exits) {
				if other := &f.body[i]; reached && other.Op.isReturn() && other.Op.result() != f.usualResult() {
					return fmt.Sprintf("%s uses the result of %s as %s, but a path of %[2]s returns %[4]s",
							in, spell(f.Text), f.usualResult(), other.Op.result()),
						[]machine.Note{note(call, "the call is here"),
							note(other, other.Op.String()+" returns "+other.Op.result().String())}
				}
			}
		}
	}
	return "", nil
}

func (c *checker) needs(in *Instruction) string {
	if in.Op == Call || in.Op == Dealloc {
		return source.Count(in.Operand, "word")
	}
	text := ""
	for i, t := range opcodes[in.Op].pops {
		if i > 0 {
			text += " and "
		}
		text += valueType(t).String()
	}
	return text
}

// pathTo returns the last jumps and calls of a path that leads to an instruction.
func (v *variant) pathTo(i int) []machine.Note {
	const mostJumps, mostCalls, farthest = 4, 4, 5000
	var notes []machine.Note
	body := v.function.body
	for steps := 0; i >= 0 && len(notes) < mostJumps && steps < farthest; steps++ {
		from := i - 1
		if body[i].Op == Label {
			from = v.cameFrom[i]
		}
		if from >= 0 && body[from].Op.operands() == labelOperand {
			if body[from].target == i {
				notes = append(notes, note(&body[from], "reached when "+body[from].String()+" jumps"))
			} else {
				notes = append(notes, note(&body[from], "reached when "+body[from].String()+" does not jump"))
			}
		}
		i = from
	}
	for calls := 0; v.caller != nil && calls < mostCalls; v, calls = v.caller, calls+1 {
		notes = append(notes, note(v.call, fmt.Sprintf("%s is called from %s with %s",
			spell(v.function.Text), spell(v.caller.function.Text), source.Count(v.call.Operand, "parameter word"))))
	}
	return notes
}
