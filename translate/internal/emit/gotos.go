// This file writes a function's body with labels and gotos, in the places that layout.go has chosen.
//
// Its methods take next, the block whose code will follow theirs. A jump to
// that block needs no goto. If next is nil, control must not run off the end.

package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// maxNesting is the indentation beyond which only the lighter arm of a branch goes in braces.
const maxNesting = 10

// bareReturn is a return without a result. All are this one value, so that a final one can be recognised.
var bareReturn jen.Code = jen.Return()

func (f *function) bodyWithGotos() code {
	f.placeBlocks()
	var body code
	f.block(&body, f.Entry(), nil, 0)
	f.part.nameLabels()
	if body[len(body)-1] == bareReturn {
		body = body[:len(body)-1]
	}
	return append(f.prologue(), body...)
}

// prologue returns what precedes the code of the part at hand, which must have been written.
func (f *function) prologue() code { return code{f.declareAll(f.part.used), f.nilCheck()} }

// declareAll declares variables ahead of all code, since a goto may not jump over a declaration.
func (f *function) declareAll(variables []*variable) jen.Code {
	const namesPerLine = 12
	var lines [][]*variable
	lineOf := map[ir.Type]int{} // the latest line of each type
	for _, v := range variables {
		line, exists := lineOf[v.t]
		switch {
		case v.isParam && !f.isCut():
		case v.isArray:
			lines = append(lines, []*variable{v})
		case exists && len(lines[line]) < namesPerLine:
			lines[line] = append(lines[line], v)
		default:
			lineOf[v.t] = len(lines)
			lines = append(lines, []*variable{v})
		}
	}
	declarations := jen.Null()
	for _, line := range lines {
		declarations.Add(f.varDeclaration(line...)).Line()
	}
	return declarations
}

// nilCheck has Go test the receiver once, where it would otherwise do so in a loop.
func (f *function) nilCheck() jen.Code {
	usesInstance := func(v *ir.Value) bool { return v.Global != nil || v.Op.IsAccess() && v.Args[0].Op == ir.OpFixed }
	for _, b := range f.part.blocks {
		if f.loops.Of(b) != nil && slices.ContainsFunc(b.Values, usesInstance) {
			return jen.Id("_").Op("=").Add(consoleAddress()).Comment("tests m for nil once, outside the loops")
		}
	}
	return jen.Null()
}

// block writes b and all that is placed with it.
func (f *function) block(out *code, b, next *ir.Block, nesting int) {
	for _, v := range b.Values {
		if f.isStatement(v) {
			f.addAt(out, v.At, f.statement(v))
		}
	}
	following := f.after[b.ID]
	f.exit(out, b, firstOr(following, next), nesting)
	f.labelled(out, following, next, nesting)
}

// firstOr returns the first of some blocks, or next if there are none.
func firstOr(blocks []*ir.Block, next *ir.Block) *ir.Block {
	if len(blocks) > 0 {
		return blocks[0]
	}
	return next
}

// versionComments tell the two copies of a loop apart.
var versionComments = map[ir.LoopVersion]string{
	ir.FastVersion:     "The fast copy of a loop: the test ahead of it has proved its indexes in range.",
	ir.FallbackVersion: "The original loop, with all its checks, for what its fast copy cannot do.",
}

// labelled writes blocks one after another, each under its label.
func (f *function) labelled(out *code, blocks []*ir.Block, next *ir.Block, nesting int) {
	for i, b := range blocks {
		out.add(f.part.define(f.labelOf(b)))
		if text := versionComments[b.Version]; text != "" && f.loopHeadedBy(b) != nil {
			out.add(jen.Comment(text))
		}
		f.block(out, b, firstOr(blocks[i+1:], next), nesting)
	}
}

func (f *function) exit(out *code, b, next *ir.Block, nesting int) {
	switch b.Exit {
	case ir.Stop:
		if !endsInTrap(b) {
			out.add(f.unreachable())
		}
	case ir.Return:
		f.addAt(out, b.At, f.returnFrom(b))
	case ir.Jump:
		if moves := f.moves[b.ID]; len(moves) > 0 {
			f.addAt(out, b.At, f.assignment(moves))
		}
		f.jump(out, b.Succs[0], next, nesting)
	case ir.Branch:
		f.branch(out, b, next, nesting)
	case ir.Switch:
		statement := jen.Switch(f.operand(b.Control))
		var clauses code
		for _, c := range casesOf(b) {
			clauses.add(caseClause(c.values, f.arm(c.target, nil, nesting)))
		}
		f.addAt(out, b.At, statement.Block(clauses...))
	}
}

func (f *function) jump(out *code, target, next *ir.Block, nesting int) {
	switch {
	case f.leavesPart(target):
		out.add(f.jumpOutOfPart(target)...)
	case f.inPlace[target.ID]:
		f.block(out, target, next, nesting)
	case target != next:
		out.add(jen.Goto().Add(f.labelOf(target).use()))
	}
}

// arm returns a jump as the contents of a pair of braces.
func (f *function) arm(target, next *ir.Block, nesting int) code {
	var body code
	f.jump(&body, target, next, nesting+1)
	return body
}

// branch writes an if. Putting the lighter arm in its braces keeps the indentation logarithmic.
func (f *function) branch(out *code, b, next *ir.Block, nesting int) {
	yes, no := b.Succs[0], b.Succs[1]
	mayNest := nesting < maxNesting
	goesOn := func(arm *ir.Block) bool { return f.inPlace[arm.ID] && len(arm.Succs) > 0 }
	needsElse := mayNest && len(f.after[b.ID]) > 0 && goesOn(yes) && goesOn(no)

	side := 0 // of the arm in the first braces
	switch {
	case needsElse:
		side = 1 // A jump of the byte code skips the code that the source has first.
	case mayNest && yes == next:
		side = 1
	case mayNest && no == next:
	case f.weight(no) < f.weight(yes):
		side = 1
	}
	first, second := b.Succs[side], b.Succs[1-side]
	statement := jen.If(f.conditionCode(f.conditionFor(b, side)).code)
	switch {
	case needsElse:
		f.addAt(out, b.At, statement.Block(f.arm(first, next, nesting)...).Else().Block(f.arm(second, next, nesting)...))
	case second == next:
		f.addAt(out, b.At, statement.Block(f.arm(first, next, nesting)...))
	default:
		f.addAt(out, b.At, statement.Block(f.arm(first, nil, nesting)...))
		f.jump(out, second, next, nesting)
	}
}

// weight counts the blocks that a jump to an arm would write.
func (f *function) weight(arm *ir.Block) int {
	if f.inPlace[arm.ID] {
		return f.dominators.Descendants(arm)
	}
	return 0
}
