// This file defines the tree of statements for structured Go, and writes it. structure.go and
// loops.go build the tree, and declarations.go adds the declarations to it. Its leaves are still IR.

package emit

import (
	"go/token"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// stmt is a pointer to one of the types below.
type stmt interface {
	// write adds the statement's Go to out.
	write(f *function, out *code)
}

// stmtList is the contents of a pair of braces.
type stmtList []stmt

type (
	// effectStmt is a value that sets no variable, such as a store, a check or a call.
	effectStmt struct{ value *ir.Value }

	assignStmt struct {
		moves    []move
		declares bool // it is written with :=
		at       int
	}

	varStmt struct{ variable *variable }

	// endStmt is the exit of a block that has no successors.
	endStmt struct{ block *ir.Block }

	ifStmt struct {
		condition       condition
		then, otherwise stmtList
		at              int
	}

	switchStmt struct {
		block  *ir.Block
		cases  []switchCase
		bodies []stmtList
	}

	forStmt struct {
		init, post *assignStmt // nil if it has none
		condition  *condition
		body       stmtList
		label      *label

		header, after     *ir.Block // where continue and break lead; after may be nil
		continues, breaks int       // how many refer to it
	}

	// jumpStmt is a break, a continue or a goto.
	jumpStmt struct {
		keyword token.Token
		label   *label   // nil if the keyword suffices
		inside  *forStmt // the innermost loop around it, or nil
	}

	// labelStmt is the target of a goto.
	labelStmt struct{ label *label }
)

// last returns the last statement of a list, or nil.
func (list stmtList) last() stmt {
	if len(list) == 0 {
		return nil
	}
	return list[len(list)-1]
}

// terminates reports whether control cannot run off the end of a list. It agrees with Go's own rule.
func (list stmtList) terminates() bool {
	switch s := list.last().(type) {
	case *endStmt, *jumpStmt:
		return true
	case *effectStmt:
		return s.value.AlwaysTraps()
	case *ifStmt:
		return s.then.terminates() && s.otherwise.terminates()
	case *forStmt:
		return s.condition == nil && s.breaks == 0
	case *switchStmt:
		for _, body := range s.bodies {
			if !body.terminates() {
				return false
			}
		}
		return true
	}
	return false
}

// nestedLists returns the lists that a statement holds directly, in the order of the text.
func nestedLists(s stmt) []*stmtList {
	switch s := s.(type) {
	case *ifStmt:
		return []*stmtList{&s.then, &s.otherwise}
	case *forStmt:
		return []*stmtList{&s.body}
	case *switchStmt:
		lists := make([]*stmtList, len(s.bodies))
		for i := range s.bodies {
			lists[i] = &s.bodies[i]
		}
		return lists
	}
	return nil
}

func (list stmtList) code(f *function) code {
	var out code
	for _, s := range list {
		s.write(f, &out)
	}
	return out
}

func (s *effectStmt) write(f *function, out *code) { f.addAt(out, s.value.At, f.statement(s.value)) }

func (s *assignStmt) write(f *function, out *code) { f.addAt(out, s.at, s.code(f)) }

// code returns the assignment, or for nil an empty clause of a for.
func (s *assignStmt) code(f *function) jen.Code {
	switch {
	case s == nil:
		return jen.Empty()
	case !s.declares:
		return f.assignment(s.moves)
	}
	var targets, sources code
	for _, m := range s.moves {
		targets.add(f.ref(m.to))
		// Go infers the variable's type, so a constant must show it.
		switch {
		case m.from.IsConst():
			sources.add(f.typed(m.from))
		case m.computes() && m.from.Op == ir.OpCopy:
			sources.add(f.typed(m.from.Args[0]))
		default:
			sources.add(f.source(m))
		}
	}
	return jen.List(targets...).Op(":=").List(sources...)
}

func (s *varStmt) write(f *function, out *code) { out.add(f.varDeclaration(s.variable)) }

func (s *endStmt) write(f *function, out *code) {
	if s.block.Exit == ir.Stop {
		out.add(f.unreachable())
	} else {
		f.addAt(out, s.block.At, f.returnFrom(s.block))
	}
}

func (s *ifStmt) write(f *function, out *code) { f.addAt(out, s.at, s.code(f)) }

func (s *ifStmt) code(f *function) jen.Code {
	statement := jen.If(f.conditionCode(s.condition).code).Block(s.then.code(f)...)
	if len(s.otherwise) == 0 {
		return statement
	}
	if chained, isIf := s.otherwise[0].(*ifStmt); isIf && len(s.otherwise) == 1 {
		return statement.Else().Add(chained.code(f))
	}
	return statement.Else().Block(s.otherwise.code(f)...)
}

func (s *switchStmt) write(f *function, out *code) {
	var clauses code
	for i, c := range s.cases {
		clauses.add(caseClause(c.values, s.bodies[i].code(f)))
	}
	f.addAt(out, s.block.At, jen.Switch(f.operand(s.block.Control)).Block(clauses...))
}

func (s *forStmt) write(f *function, out *code) {
	var clauses code
	if s.condition != nil {
		clauses = code{f.conditionCode(*s.condition).code}
	}
	if s.post != nil {
		clauses = code{s.init.code(f), clauses[0], s.post.code(f)}
	}
	out.add(f.part.define(s.label))
	f.addAt(out, s.header.At, jen.For(clauses...).Block(s.body.code(f)...))
}

func (s *jumpStmt) write(_ *function, out *code) {
	statement := jen.Id(s.keyword.String())
	if s.label != nil {
		statement.Add(s.label.use())
	}
	out.add(statement)
}

func (s *labelStmt) write(f *function, out *code) { out.add(f.part.define(s.label)) }
