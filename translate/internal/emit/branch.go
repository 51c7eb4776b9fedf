package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// maxNesting bounds the indentation. Deeper code gets gotos instead.
const maxNesting = 10

// test is a condition, or its opposite.
type test struct {
	condition *ir.Value
	sense     bool
}

// contradicts reports whether two tests want one value to equal two constants, which go vet objects to in one condition.
func (t test) contradicts(other test) bool {
	x, y := t.wantsConstant(), other.wantsConstant()
	return x != nil && x == y
}

func (t test) wantsConstant() *ir.Value {
	switch v := t.condition; {
	case v.Op == ir.OpNot:
		return test{v.Args[0], !t.sense}.wantsConstant()
	case v.Op != ir.OpEq && v.Op != ir.OpNe || t.sense != (v.Op == ir.OpEq):
	case v.Args[1].IsConst():
		return v.Args[0]
	case v.Args[0].IsConst():
		return v.Args[1]
	}
	return nil
}

// choice is one or more branches that make one if: control goes to all if every test passes, and else to other.
type choice struct {
	tests      []test
	all, other *ir.Block
}

// skipEmpty returns where control goes from b, if b has no code.
func (f *function) skipEmpty(b *ir.Block) *ir.Block {
	if f.inPlace[b.ID] && len(b.Values) == 0 && b.Exit == ir.Jump && len(f.after[b.ID]) == 0 {
		if to, _ := f.moves(b); len(to) == 0 {
			return b.Succs[0]
		}
	}
	return b
}

// onlyBranches reports whether a block that stands in place is nothing but a branch.
func (f *function) onlyBranches(b *ir.Block) bool {
	for _, v := range b.Values {
		if f.isStatement(v) {
			return false
		}
	}
	return f.inPlace[b.ID] && b.Exit == ir.Branch && len(f.after[b.ID]) == 0
}

// choiceAt joins the branches that follow b's, as long as one way of each leads to the same place.
func (f *function) choiceAt(b *ir.Block) choice {
	const mostTests = 6
	var best choice
	for first := range 2 {
		c := choice{[]test{{b.Control, first == 0}}, f.skipEmpty(b.Succs[first]), f.skipEmpty(b.Succs[1-first])}
		for len(c.tests) < mostTests && f.onlyBranches(c.all) {
			yes, no, sense := f.skipEmpty(c.all.Succs[0]), f.skipEmpty(c.all.Succs[1]), true
			if yes == c.other {
				yes, no, sense = no, yes, false
			}
			if no != c.other || slices.ContainsFunc(c.tests, test{c.all.Control, sense}.contradicts) {
				break
			}
			c.tests, c.all = append(c.tests, test{c.all.Control, sense}), yes
		}
		if len(c.tests) > len(best.tests) {
			best = c
		}
	}
	return best
}

// holds returns the condition under which control goes to all, or with sense false to other.
func (f *function) holds(c choice, sense bool) *jen.Statement {
	condition := jen.Null()
	for i, t := range c.tests {
		if i > 0 && sense {
			condition.Op("&&")
		} else if i > 0 {
			condition.Op("||")
		}
		condition.Add(f.condition(t.condition, t.sense == sense))
	}
	return condition
}

func (f *function) branch(out *code, b, next *ir.Block, nesting int) {
	c := f.choiceAt(b)
	yes, no, sense := c.all, c.other, true
	weight := func(arm *ir.Block) int {
		if f.inPlace[arm.ID] {
			return f.dominators.Descendants(arm)
		}
		return 0
	}
	mayNest := nesting < maxNesting
	bothGoOn := mayNest && len(f.after[b.ID]) > 0 && weight(yes) > 0 && weight(no) > 0 && len(yes.Succs) > 0 && len(no.Succs) > 0
	// A jump of the byte code skips the code that the source has first, so "no" reads best in the braces.
	if mayNest && yes == next || bothGoOn || (no != next || !mayNest) && weight(no) < weight(yes) {
		yes, no, sense = no, yes, false
	}
	var first, second code
	switch statement := jen.If(f.holds(c, sense)); {
	case bothGoOn:
		f.jump(&first, yes, next, nesting+1)
		f.jump(&second, no, next, nesting+1)
		f.addAt(out, b.At, statement.Block(first...).Else().Block(second...))
	case no == next:
		f.jump(&first, yes, next, nesting+1)
		f.addAt(out, b.At, statement.Block(first...))
	default:
		f.jump(&first, yes, nil, nesting+1)
		f.addAt(out, b.At, statement.Block(first...))
		f.jump(out, no, next, nesting)
	}
}
