package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// code is a list of statements.
type code []jen.Code

func (c *code) add(statements ...jen.Code) { *c = append(*c, statements...) }

// label stands for a label whose name, and whether Go may see it at all, is known only at the end.
type label struct {
	block            *ir.Block
	name, definition *jen.Statement
	used             bool
	place            int
}

func (f *function) label(b *ir.Block) *label {
	l := f.part.labelOf[b]
	if l == nil {
		if f.part.labelOf == nil {
			f.part.labelOf = map[*ir.Block]*label{}
		}
		l = &label{block: b, name: jen.Null(), definition: jen.Null()}
		f.part.labelOf[b], f.part.labels = l, append(f.part.labels, l)
	}
	return l
}

// block writes b and all that is placed with it. Control may fall off the end only to reach next.
func (f *function) block(out *code, b, next *ir.Block, nesting int) {
	for _, v := range b.Values {
		if f.isStatement(v) {
			f.addAt(out, v.At, f.statement(v))
		}
	}
	following := f.after[b.ID]
	if len(following) == 0 {
		f.exit(out, b, next, nesting)
		return
	}
	f.exit(out, b, following[0], nesting)
	f.labelled(out, following, next, nesting)
}

func (f *function) labelled(out *code, blocks []*ir.Block, next *ir.Block, nesting int) {
	for i, b := range blocks {
		l := f.label(b)
		f.part.placed++
		l.place = f.part.placed
		out.add(l.definition)
		if i+1 < len(blocks) {
			f.block(out, b, blocks[i+1], nesting)
		} else {
			f.block(out, b, next, nesting)
		}
	}
}

// addAt adds a statement that comes from the instruction at an offset.
func (f *function) addAt(out *code, at int, statement jen.Code) {
	if f.LinePath != "" {
		if line := f.Places.LineAt(at); line > 0 {
			out.add(jen.Comment(lineDirective(f.LinePath, line)))
		}
	}
	out.add(statement)
}

func (f *function) exit(out *code, b, next *ir.Block, nesting int) {
	switch b.Exit {
	case ir.Stop:
		if len(b.Values) == 0 || !b.Values[len(b.Values)-1].AlwaysTraps() {
			out.add(jen.Panic(jen.Lit("unreachable")))
		}
	case ir.Return:
		f.addAt(out, b.At, f.returnFrom(b))
	case ir.Jump:
		if to, from := f.moves(b); len(to) > 0 {
			f.addAt(out, b.At, f.assignment(to, from))
		}
		f.jump(out, b.Succs[0], next, nesting)
	case ir.Branch:
		f.branch(out, b, next, nesting)
	case ir.Switch:
		f.addAt(out, b.At, jen.Switch(f.operand(b.Control)).BlockFunc(func(cases *jen.Group) {
			for i, s := range b.Succs {
				var body code
				if f.jump(&body, s, nil, nesting+1); i+1 < len(b.Succs) {
					cases.Case(jen.Lit(i)).Block(body...)
				} else {
					cases.Default().Block(body...)
				}
			}
		}))
	}
}

func (f *function) returnFrom(b *ir.Block) jen.Code {
	switch {
	case f.parts != nil:
		return f.returnFromPart(b)
	case b.Control != nil:
		return jen.Return(f.operand(b.Control))
	}
	f.bareReturn = jen.Return()
	return f.bareReturn
}

// moves returns the phis that a jump must assign, and their values.
func (f *function) moves(b *ir.Block) (to, from []*ir.Value) {
	for _, phi := range b.Succs[0].Phis() {
		if arg := phi.Args[f.edge[b.ID]]; f.variableOf[arg.ID] != f.variableOf[phi.ID] {
			to, from = append(to, phi), append(from, arg)
		}
	}
	return to, from
}

func (f *function) jump(out *code, target, next *ir.Block, nesting int) {
	switch {
	case f.parts != nil && f.jumpBetweenParts(out, target):
	case f.inPlace[target.ID]:
		f.block(out, target, next, nesting)
	case target != next:
		l := f.label(target)
		l.used = true
		out.add(jen.Goto().Add(l.name))
	}
}
