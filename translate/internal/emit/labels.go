// This file keeps the labels of a Go function. Go refuses a label that nothing refers to, and labels
// read best if they are numbered from the top. Both are known only when the whole body has been
// written, so a label starts as empty code, which is filled in at the end.

package emit

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

type label struct {
	wish, stem       string // its name if the program has one, and otherwise what to number
	name, definition *jen.Statement
	used             bool
	position         int // among the definitions of its part
}

func (p *part) newLabel(wish, stem string) *label {
	l := &label{wish: wish, stem: stem, name: jen.Null(), definition: jen.Null()}
	p.labels = append(p.labels, l)
	return l
}

// labelOf returns the label at the start of a block.
func (f *function) labelOf(b *ir.Block) *label {
	if f.part.labelOf == nil {
		f.part.labelOf = map[*ir.Block]*label{}
	}
	if f.part.labelOf[b] == nil {
		stem := "next"
		if f.dominators.HeadsCycle(b) {
			stem = "loop"
		}
		f.part.labelOf[b] = f.part.newLabel(b.Label, stem)
	}
	return f.part.labelOf[b]
}

// use returns the label's name.
func (l *label) use() jen.Code {
	l.used = true
	return l.name
}

// define returns the label's definition. Labels must be defined in the order of the text.
func (p *part) define(l *label) jen.Code {
	p.defined++
	l.position = p.defined
	return l.definition
}

// nameLabels fills in the labels that are used.
func (p *part) nameLabels() {
	names := newScope(token.IsKeyword, dispatchLabel, leaveLabel)
	used := slices.DeleteFunc(p.labels, func(l *label) bool { return !l.used })
	slices.SortStableFunc(used, func(a, b *label) int { return cmp.Compare(a.position, b.position) })
	for _, l := range used {
		if l.wish != "" {
			l.name.Id(names.claim(l.wish))
		} else {
			l.name.Id(names.numbered(l.stem))
		}
		l.definition.Add(l.name).Op(":")
	}
}
