package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Go's time and memory grow much faster than the size of a function, so a large
// one is cut into parts. A part returns the number of the entry at which to go
// on, and the variables that outlive it wait in a frame.
const (
	defaultPartSize = 2000 // A function of more than twice this cost is cut.

	dispatchLabel = "dispatch"
	leaveLabel    = "leave"
	finished      = -1 // the entry after a return
	resultField   = "result"
)

// part is a Go function: a whole function of the program, or a piece of one.
type part struct {
	blocks  []*ir.Block
	used    []*variable
	labels  []*label
	labelOf map[*ir.Block]*label
	placed  int // labelled blocks written so far

	dispatches bool // a goto refers to dispatchLabel
}

// cutting is how a function is cut. It is zero for one that is not.
type cutting struct {
	frameType string
	parts     []*part
	partOf    []*part // by block ID
	entries   map[*ir.Block]int
	// hub is the function's own switch on where to go, if it has one. Its targets
	// keep their numbers as entries, so each part's switch stands in for it.
	hub *ir.Block
}

// cost estimates how much code Go will make of some blocks.
func cost(blocks ...*ir.Block) int {
	size := ir.Size(blocks)
	for _, b := range blocks {
		for _, v := range b.Values {
			if v.Op == ir.OpIntrinsic || v.Op == ir.OpCheck || v.Op == ir.OpCheckIndex {
				size++
			}
		}
	}
	return size
}

// entryNumber returns the number by which a part is entered at b, or -1.
func (f *function) entryNumber(b *ir.Block) int {
	if number, ok := f.entries[b]; ok {
		return number
	}
	return -1
}

func (f *function) cut() {
	f.frameType = f.topLevel.claim(f.funcNames[f.Func] + "Frame")
	f.locals.claim(f.frameType)
	f.locals.claim(frameName)
	f.locals.claim(nextName)
	f.locals.claim(resultField)
	f.entries, f.partOf = map[*ir.Block]int{}, make([]*part, f.BlockIDs())
	for _, b := range f.Blocks {
		if b.Exit == ir.Switch && len(b.Values) == len(b.Phis()) && b != f.Entry() &&
			(f.hub == nil || len(b.Succs) > len(f.hub.Succs)) {
			f.hub = b
		}
	}
	if f.hub != nil {
		for i, s := range f.hub.Succs {
			f.entries[s] = i
		}
	}
	f.fillParts()
	for _, b := range f.order {
		fromOutside := slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return f.partOf[p.ID] != f.partOf[b.ID] })
		if b != f.hub && f.entryNumber(b) < 0 && (fromOutside || b == f.Entry()) {
			f.entries[b] = len(f.entries)
		}
	}
}

// fillParts starts a new part when one is full, at a place outside the small loops if one comes soon.
func (f *function) fillParts() {
	size := 0
	for _, b := range f.order {
		if b == f.hub {
			continue
		}
		l := f.loops.Of(b)
		goodPlace := l == nil || l.Header == b || l.Header == f.hub && f.entryNumber(b) >= 0
		if len(f.parts) == 0 || size > f.PartSize*3/2 || size > f.PartSize && goodPlace {
			f.parts, size = append(f.parts, &part{}), 0
		}
		current := f.parts[len(f.parts)-1]
		current.blocks, f.partOf[b.ID] = append(current.blocks, b), current
		size += cost(b)
	}
}

// jumpBetweenParts writes a jump that may leave the part, and reports whether this one does.
func (f *function) jumpBetweenParts(out *code, target *ir.Block) bool {
	switch {
	case target == f.hub:
		f.part.dispatches = true
		out.add(jen.Id(nextName).Op("=").Add(f.operand(target.Control)), jen.Goto().Id(dispatchLabel))
	case f.partOf[target.ID] != f.part:
		out.add(jen.Id(nextName).Op("=").Lit(f.entries[target]), jen.Goto().Id(leaveLabel))
	default:
		return false
	}
	return true
}

func (f *function) returnFromPart(b *ir.Block) jen.Code {
	statements := jen.Null()
	if b.Control != nil {
		statements.Id(frameName).Dot(resultField).Op("=").Add(f.operand(b.Control)).Line()
	}
	return statements.Return(jen.Lit(finished))
}

func (f *function) inParts() []jen.Code {
	name := f.funcNames[f.Func]
	args := []jen.Code{jen.Id(frameName), jen.Id(nextName)}
	params := []jen.Code{jen.Id(frameName).Op("*").Id(f.frameType), jen.Id(nextName).Int32()}
	if f.takesDepth[f.Func] {
		args, params = append(args, jen.Id(depthName)), append(params, jen.Id(depthName).Int32())
	}
	var cases, methods code
	for i, p := range f.parts {
		f.part = p
		method := f.members.numbered(name + "Part")
		body, entries := f.partBody()
		cases.add(jen.Case(entries...).Block(jen.Id(nextName).Op("=").Id(receiver).Dot(method).Call(args...)))
		methods.add(comment(fmt.Sprintf("%s is part %d of %s. It returns the entry at which to go on.", method, i+1, name)).
			Add(f.methodNamed(method)).Params(params...).Int32().Block(body...))
	}
	return append(code{f.declaration(f.trampoline(cases)), f.frameStruct()}, methods...)
}

func (f *function) trampoline(cases code) code {
	body := code{jen.Id(frameName).Op(":=").New(jen.Id(f.frameType))}
	for _, param := range f.Params {
		if v := f.variableOf[param.ID]; v.shared {
			body.add(jen.Id(frameName).Dot(v.name).Op("=").Id(v.name))
		}
	}
	start := jen.Id(nextName).Op(":=").Int32().Call(jen.Lit(f.entries[f.Entry()]))
	unfinished := jen.Id(nextName).Op("!=").Lit(finished)
	body.add(jen.For(start, unfinished, jen.Empty()).Block(jen.Switch(jen.Id(nextName)).Block(cases...)))
	if f.Result != ir.Void {
		body.add(jen.Return(jen.Id(frameName).Dot(resultField)))
	}
	return body
}

func (f *function) frameStruct() jen.Code {
	return jen.Type().Id(f.frameType).StructFunc(func(fields *jen.Group) {
		if f.Result != ir.Void {
			fields.Id(resultField).Add(f.goType(f.Result))
		}
		for _, v := range f.variables {
			if v.shared {
				fields.Id(v.name).Add(f.typeOf(v))
			}
		}
	})
}

// partBody returns the code of the part at hand, and the numbers of its entries.
func (f *function) partBody() (body code, entries []jen.Code) {
	var cases, blocks, loads, stores code
	var labelled []*ir.Block
	for _, b := range f.part.blocks {
		if !f.inPlace[b.ID] {
			labelled = append(labelled, b)
		}
		if number := f.entryNumber(b); number >= 0 {
			var jump code
			f.jump(&jump, b, nil, 0)
			cases.add(jen.Case(jen.Lit(number)).Block(jump...))
			if len(entries)%16 == 15 {
				entries = append(entries, jen.Line().Lit(number))
			} else {
				entries = append(entries, jen.Lit(number))
			}
		}
	}
	f.labelled(&blocks, labelled, nil, 0)
	f.nameLabels()
	// Inside a part the variables are Go's own, and so may live in registers.
	for _, v := range f.part.used {
		if v.shared {
			loads.add(jen.Id(v.name).Op("=").Id(frameName).Dot(v.name))
			stores.add(jen.Id(frameName).Dot(v.name).Op("=").Id(v.name))
		}
	}
	body = append(code{f.declare(f.part.used), f.nilCheck()}, loads...)
	if f.part.dispatches {
		body.add(jen.Id(dispatchLabel).Op(":"))
	}
	body.add(jen.Switch(jen.Id(nextName)).Block(cases...), jen.Goto().Id(leaveLabel))
	body.add(blocks...)
	body.add(jen.Id(leaveLabel).Op(":"))
	body.add(stores...)
	body.add(jen.Return(jen.Id(nextName)))
	return body, entries
}
