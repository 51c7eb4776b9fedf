package m

import (
	"fmt"
	"maps"
	"slices"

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
	a := p.analyse()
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
	c := &checker{analysis: p.everyVariant(), findings: p.Warnings(), said: map[findingKey]bool{}}
	for _, w := range p.warnings {
		c.findings = append(c.findings, machine.Finding{Warning: true, Offset: source.NoOffset, Message: w.Message, InSource: &w})
	}
	for _, v := range c.ordered {
		if !v.onStack {
			c.checkVariant(v)
			c.checkClashes(v)
		}
	}
	c.checkCalls()
	c.findings = append(c.findings, p.suspectArraySizes()...)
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
		finding := machine.Finding{Offset: in.offset}
		finding.Message, finding.Notes = c.explain(v, in, result)
		if finding.Message == "" && result.popsLocal {
			finding.Message, finding.Warning = explainPoppedLocal(in, i > 0 && voidCall == &v.function.body[i-1])
		}
		if finding.Message != "" {
			if voidCall != nil && (result.trap != "" || result.popsLocal) {
				finding.Notes = append(finding.Notes,
					note(voidCall, spell(voidCall.Text)+" returns nothing, so this call pushes nothing"))
			}
			finding.Stack, finding.Notes = before.String(), append(finding.Notes, v.pathTo(i)...)
			c.add(finding)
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

func (c *checker) checkArrays(v *variant, in *Instruction, after *shape, result outcome) {
	warn := func(made *Instruction, where string) {
		c.add(machine.Finding{Warning: true, Offset: made.offset,
			Message: "on some path this array is never deleted; use M_DELETE_ARRAY",
			Notes:   []machine.Note{note(in, where)}})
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
			message = fmt.Sprintf("the stack grows by %s on each iteration of this loop; is a result never popped?",
				source.Count(difference, "word"))
		case clash.from > label:
			message = fmt.Sprintf("the stack shrinks by %s on each iteration of this loop, and will underflow if it goes on",
				source.Count(-difference, "word"))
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
				Offset: in.offset,
				Message: fmt.Sprintf("calls disagree on the parameters of %s: this one passes %s",
					spell(in.Text), source.Count(in.Operand, "word")),
				Notes: []machine.Note{note(other, "this one passes "+source.Count(other.Operand, "word"))},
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
	case Label, Goto, Dealloc, PopInteger, PopReal, PopArray,
		PushInteger, PushIntegerConstant, PushRealConstant, FetchLocalArray, DeleteArray:
		return false
	}
	return !op.isReturn()
}
