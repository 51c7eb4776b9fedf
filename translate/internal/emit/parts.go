// This file cuts a very large function into parts, since the time and memory that Go's compiler
// needs grow much faster than the size of a function.
//
// Each block at which control can come into a part is an entry, and has a number. A part returns the
// number at which to go on, and a trampoline calls the part that has it. The variables that outlive a
// part wait in a frame:
//
//	func (m *machine) f() {                        func (m *machine) fPart1(frame *fFrame, next int32) int32 {
//		frame := new(fFrame)                           x = frame.x
//		for next := int32(0); next != -1; {            switch next { case 0: goto L0; case 1: goto L1 }
//			switch next {                          L0: ...
//			case 0, 1: next = m.fPart1(frame, next)    next = 2
//			case 2:    next = m.fPart2(frame, next)    goto leave
//			}                                      leave:
//		}                                              frame.x = x
//	}                                                  return next
//	                                               }

package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	defaultPartSize = 2000 // in the units of cost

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
	defined int // counts the labels written so far

	dispatches bool // a goto refers to dispatchLabel
}

// cutting is how a function is cut. It is zero for one that is not.
type cutting struct {
	frameType string
	parts     []*part
	partOf    []*part             // by block ID
	entries   map[*ir.Block][]int // the numbers of each entry; only a target of the hub has several
	// hub is the function's own switch on where to go, if it has one. Its targets
	// keep their numbers as entries, so each part's switch stands in for it.
	hub *ir.Block
}

func (c *cutting) isCut() bool { return c.parts != nil }

func (c *cutting) isEntry(b *ir.Block) bool { return len(c.entries[b]) > 0 }

// isTooLarge reports whether to cut the function. Structured Go is no exception, although its
// parts have gotos: at four times this limit, one function takes Go minutes and gigabytes.
func (f *function) isTooLarge() bool { return cost(f.Blocks...) > 2*f.PartSize }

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

func (f *function) cut() {
	f.frameType = f.topLevel.claim(f.funcNames[f.Func] + "Frame")
	f.entries, f.partOf = map[*ir.Block][]int{}, make([]*part, f.BlockIDs())
	numbers := 0
	addEntry := func(b *ir.Block) {
		f.entries[b] = append(f.entries[b], numbers)
		numbers++
		for _, v := range f.liveIn[b.ID] {
			f.variableOf[v.ID].shared = true
		}
	}
	f.hub = f.findHub()
	if f.hub != nil {
		for _, s := range f.hub.Succs {
			addEntry(s)
		}
	}
	order := f.loopOrder()
	f.fillParts(order)
	for _, b := range order {
		fromOutside := slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return f.partOf[p.ID] != f.partOf[b.ID] })
		if b != f.hub && !f.isEntry(b) && (fromOutside || b == f.Entry()) {
			addEntry(b)
		}
	}
}

// findHub returns the largest switch that stands alone in its block, or nil.
func (f *function) findHub() *ir.Block {
	var hub *ir.Block
	for _, b := range f.Blocks[1:] {
		if b.Exit == ir.Switch && b.Cases == nil && len(b.Values) == 0 && (hub == nil || len(b.Succs) > len(hub.Succs)) {
			hub = b
		}
	}
	return hub
}

// fillParts starts a new part when one is full, at a place outside the small loops if one comes soon.
func (f *function) fillParts(order []*ir.Block) {
	var current *part
	size := 0
	for _, b := range order {
		if b == f.hub {
			continue
		}
		l := f.loops.Of(b)
		goodPlace := l == nil || l.Header == b || l.Header == f.hub && f.isEntry(b)
		if current == nil || size > f.PartSize*3/2 || size > f.PartSize && goodPlace {
			current, size = &part{}, 0
			f.parts = append(f.parts, current)
		}
		current.blocks = append(current.blocks, b)
		f.partOf[b.ID] = current
		size += cost(b)
	}
}

// leavesPart reports whether a jump's target lies outside the part at hand. The hub lies in no part.
func (f *function) leavesPart(target *ir.Block) bool {
	return f.isCut() && f.partOf[target.ID] != f.part
}

func (f *function) jumpOutOfPart(target *ir.Block) code {
	if target == f.hub {
		f.part.dispatches = true
		return code{jen.Id(nextName).Op("=").Add(f.operand(target.Control)), jen.Goto().Id(dispatchLabel)}
	}
	return code{jen.Id(nextName).Op("=").Lit(f.entries[target][0]), jen.Goto().Id(leaveLabel)}
}

func (f *function) returnFromPart(b *ir.Block) jen.Code {
	statements := jen.Null()
	if b.Control != nil {
		statements.Id(frameName).Dot(resultField).Op("=").Add(f.operand(b.Control)).Line()
	}
	return statements.Return(jen.Lit(finished))
}

// inParts returns the declarations of the trampoline, the frame and the parts.
func (f *function) inParts() code {
	f.placeBlocks()
	name := f.funcNames[f.Func]
	args := code{jen.Id(frameName), jen.Id(nextName)}
	params := code{jen.Id(frameName).Op("*").Id(f.frameType), jen.Id(nextName).Int32()}
	if f.takesDepth[f.Func] {
		args.add(jen.Id(depthName))
		params.add(jen.Id(depthName).Int32())
	}
	var clauses, methods code
	for i, p := range f.parts {
		f.part = p
		method := f.members.numbered(name + "Part")
		var numbers []int
		for _, b := range p.blocks {
			numbers = append(numbers, f.entries[b]...)
		}
		clauses.add(caseClause(numbers, code{jen.Id(nextName).Op("=").Id(receiver).Dot(method).Call(args...)}))
		methods.add(comment(fmt.Sprintf("%s is part %d of %s. It returns the entry at which to go on.", method, i+1, name)).
			Add(methodNamed(method)).Params(params...).Int32().Block(f.partBody()...))
	}
	return append(code{f.declaration(f.trampoline(clauses)), f.frameStruct()}, methods...)
}

func (f *function) trampoline(clauses code) code {
	body := code{jen.Id(frameName).Op(":=").Add(f.builtin("new")).Call(jen.Id(f.frameType))}
	for _, param := range f.Params {
		if v := f.variableOf[param.ID]; v.shared {
			body.add(frameField(v).Op("=").Add(v.id()))
		}
	}
	start := jen.Id(nextName).Op(":=").Int32().Call(jen.Lit(f.entries[f.Entry()][0]))
	unfinished := jen.Id(nextName).Op("!=").Lit(finished)
	body.add(jen.For(start, unfinished, jen.Empty()).Block(jen.Switch(jen.Id(nextName)).Block(clauses...)))
	if f.Result != ir.Void {
		body.add(jen.Return(jen.Id(frameName).Dot(resultField)))
	}
	return body
}

func frameField(v *variable) *jen.Statement { return jen.Id(frameName).Op(".").Add(v.id()) }

func (f *function) frameStruct() jen.Code {
	return jen.Type().Id(f.frameType).StructFunc(func(fields *jen.Group) {
		if f.Result != ir.Void {
			fields.Id(resultField).Add(f.goType(f.Result))
		}
		for _, v := range f.variables {
			if v.shared {
				fields.Add(v.id(), f.typeOf(v))
			}
		}
	})
}

// partBody returns the code of the part at hand.
func (f *function) partBody() code {
	var clauses, blocks code
	var labelled []*ir.Block
	for _, b := range f.part.blocks {
		if !f.inPlace[b.ID] {
			labelled = append(labelled, b)
		}
		if f.isEntry(b) {
			clauses.add(caseClause(f.entries[b], f.arm(b, nil, 0)))
		}
	}
	f.labelled(&blocks, labelled, nil, 0)
	f.part.nameLabels()

	// Inside a part the variables are Go's own, and so may live in registers.
	var loads, stores code
	for _, v := range f.part.used {
		if v.shared {
			loads.add(v.id().Op("=").Add(frameField(v)))
			stores.add(frameField(v).Op("=").Add(v.id()))
		}
	}
	body := append(f.prologue(), loads...)
	if f.part.dispatches {
		body.add(jen.Id(dispatchLabel).Op(":"))
	}
	body.add(jen.Switch(jen.Id(nextName)).Block(clauses...), jen.Goto().Id(leaveLabel))
	body.add(blocks...)
	body.add(jen.Id(leaveLabel).Op(":"))
	body.add(stores...)
	body.add(jen.Return(jen.Id(nextName)))
	return body
}
