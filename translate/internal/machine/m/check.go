package m

import (
	"fmt"
	"maps"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// checker turns what analysis found into words.
type checker struct {
	*analysis
	findings []machine.Finding
	said     map[findingKey]bool
}

type findingKey struct {
	offset  int
	warning bool
}

func (c *checker) add(f machine.Finding) {
	if key := (findingKey{f.Offset, f.Warning}); !c.said[key] {
		c.said[key] = true
		c.findings = append(c.findings, f)
	}
}

// everyVariant analyses the functions that nothing calls too.
func (p *Program) everyVariant() *analysis {
	a := p.analyse(nil)
	seen := map[*function]bool{}
	next := 0
	for _, f := range p.functions {
		for ; next < len(a.ordered); next++ {
			seen[a.ordered[next].function] = true
		}
		if !seen[f] {
			a.variantFor(f, nil, false)
			a.explore()
		}
	}
	return a
}

// Check implements machine.Program.
func (p *Program) Check() []machine.Finding {
	c := &checker{analysis: p.everyVariant(), said: map[findingKey]bool{}}
	for _, v := range c.ordered {
		if !v.onStack {
			c.checkVariant(v)
			c.checkClashes(v)
		}
	}
	c.checkCalls()
	for _, f := range p.functions {
		c.checkReach(f)
	}
	return c.findings
}

func (c *checker) checkVariant(v *variant) {
	var voidCall *Instruction // the last call since a label that left nothing
	var before shape
	v.walk(func(i int, s *shape) outcome {
		in := &v.function.body[i]
		// A finding shows only the top of the stack, so a copy of that is enough.
		before.words = append(before.words[:0], s.words[max(0, len(s.words)-shownWords-1):]...)
		before.params, before.open = s.params, s.open
		result := v.step(s, in)
		if message, notes := c.explain(in, result); message != "" {
			if voidCall != nil && result.trap != "" {
				notes = append(notes, note(voidCall, spell(voidCall.Text)+" returns nothing, so this call pushes nothing"))
			}
			c.add(machine.Finding{Offset: in.offset, Message: message, Stack: before.String(), Notes: append(notes, v.pathTo(i)...)})
		}
		c.checkArrays(v, in, s, result)
		switch {
		case in.Op == Label:
			voidCall = nil
		case in.Op == Call && in.callee.usualResult() == noValue:
			voidCall = in
		}
		return result
	})
}

func note(in *Instruction, text string) machine.Note {
	return machine.Note{Offset: in.offset, Text: text}
}

// explain returns the message for an instruction's fault, or "".
func (c *checker) explain(in *Instruction, result outcome) (message string, notes []machine.Note) {
	for _, w := range result.suspects {
		for _, from := range w.from {
			if from != nil {
				notes = append(notes, note(from, "the word comes from "+from.String()))
			}
		}
	}
	switch {
	case result.trap == runtime.StackUnderflow:
		return fmt.Sprintf("stack underflow: %s needs %s, and the function has not pushed that much; "+
			"parameters are read with M_FETCH_PARAM, not popped", in, c.needs(in)), nil
	case result.trap == runtime.BadOffset && in.Op.operands() == paramOperand:
		return fmt.Sprintf("bad offset: %s lies past the parameters that the call passes (%s)", in, result.detail), nil
	case result.trap == runtime.BadOffset:
		return fmt.Sprintf("bad offset: %s lies past the top of the frame (%s); is M_ALLOC too small, or was too much popped?", in, result.detail), nil
	case result.trap == runtime.NoArray:
		return fmt.Sprintf("no array: %s is given a word in which no array was ever stored", in), notes
	case result.trap != "":
		return fmt.Sprintf("%s: %s: %s", result.trap, in, result.detail), notes
	case result.mismatch != noValue && len(result.suspects) > 0:
		return fmt.Sprintf("type mismatch on some path: %s wants %s, but the word may be %s", in, result.mismatch, result.suspects[0].kinds), notes
	case result.wrongElements:
		return fmt.Sprintf("type mismatch: %s: %s", in, runtime.ElementMismatch(result.suspects[0].kinds&realArray != 0)), notes
	}
	return c.explainDoubt(in, result)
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
						[]machine.Note{note(call, "the call is here"), note(other, other.Op.String()+" returns "+other.Op.result().String())}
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

func (c *checker) checkArrays(v *variant, in *Instruction, after *shape, result outcome) {
	warn := func(made *Instruction, where string) {
		c.add(machine.Finding{Warning: true, Offset: made.offset, Message: "on some path this array is never deleted; use M_DELETE_ARRAY",
			Notes: []machine.Note{note(in, where)}})
	}
	if result.remade {
		warn(in, "it is made again while the last one is live")
	}
	if in.Op.isReturn() && after.unfreed != 0 {
		for _, made := range c.makes[v.function] {
			if after.unfreed&c.makeBit[made] != 0 {
				warn(made, "the function returns here without deleting it")
			}
		}
	}
}

func (c *checker) checkClashes(v *variant) {
	body := v.function.body
	for _, label := range slices.Sorted(maps.Keys(v.clashes)) {
		clash := v.clashes[label]
		message := fmt.Sprintf("the stack differs where paths meet at label %d", body[label].Operand)
		switch difference := clash.height - clash.firstHeight; {
		case clash.from > label && difference > 0:
			message = fmt.Sprintf("the stack grows by %s on each turn of this loop; is a result never popped?", source.Count(difference, "word"))
		case clash.from > label:
			message = fmt.Sprintf("the stack shrinks by %s on each turn of this loop, and so will underflow", source.Count(-difference, "word"))
		}
		c.add(machine.Finding{Warning: true, Offset: body[label].offset, Message: message, Notes: []machine.Note{
			note(&body[max(v.cameFrom[label], 0)], "from here it has "+source.Count(clash.firstHeight, "word")),
			note(&body[max(clash.from, 0)], "from here it has "+source.Count(clash.height, "word")),
		}})
	}
}

func (c *checker) checkCalls() {
	first := map[*function]*Instruction{}
	for i := range c.code {
		in := &c.code[i]
		if in.Op != Call {
			continue
		}
		if other := first[in.callee]; other == nil {
			first[in.callee] = in
		} else if other.Operand != in.Operand {
			c.findings = append(c.findings, machine.Finding{
				Offset:  in.offset,
				Message: fmt.Sprintf("calls disagree on the parameters of %s: this one passes %s", spell(in.Text), source.Count(in.Operand, "word")),
				Notes:   []machine.Note{note(other, "this one passes "+source.Count(other.Operand, "word"))},
			})
		}
	}
}

func (c *checker) checkReach(f *function) {
	if last := len(f.body) - 1; reachable(f, c.exits)[last] {
		c.add(machine.Finding{Warning: true, Offset: f.body[last].offset,
			Message: spell(f.Text) + " can reach MS_END without a return; it then returns nothing"})
	}
	warned := false
	for i, reached := range reachable(f, plainExits) {
		if reached {
			warned = false
		} else if in := &f.body[i]; !warned && doesRealWork(in.Op) {
			warned = true
			c.add(machine.Finding{Warning: true, Offset: in.offset, Message: "no path reaches " + in.String()})
		}
	}
}

// doesRealWork leaves out what compilers put after a return as a matter of course: jumps, clean-ups and another return.
func doesRealWork(op Opcode) bool {
	switch op {
	case Label, Goto, Dealloc, PopInteger, PopReal, PopArray, PushInteger, PushIntegerConstant, PushRealConstant, FetchLocalArray, DeleteArray:
		return false
	}
	return !op.isReturn()
}
