// This file writes a function that is cut into parts.
//
// A part returns the number of the entry at which to go on, and a trampoline calls the part that has it.
// Here i is carried from part to part, and x waits in the frame:
//
//	func (m *machine) f() {                             func (m *machine) fPart1(i int, frame *fFrame, next int32) (int32, int) {
//		frame := new(fFrame)                                x = frame.x
//		for next := int32(0); next != -1; {                 switch next { case 0: goto L0; case 1: goto L1 }
//			switch next {                               L0: ...
//			case 0, 1:                                      next = 2
//				next, i = m.fPart1(i, frame, next)          goto leave
//			case 2:                                     leave:
//				next, i = m.fPart2(i, frame, next)          frame.x = x
//			}                                               return next, i
//		}                                               }
//	}
//
// The entry is the last argument but the first result, where it takes the receiver's
// register. So each carried variable comes back in the register in which it went.

package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	dispatchLabel = "dispatch"
	leaveLabel    = "leave"
	finished      = -1 // the entry after a return
	resultField   = "result"
)

// leavesPart reports whether a jump's target lies outside the part at hand. The hub lies in no part.
func (f *function) leavesPart(target *ir.Block) bool {
	return f.isCut() && f.partOf[target.ID] != f.part
}

func (f *function) jumpOutOfPart(target *ir.Block) code {
	if target != f.hub {
		return code{jen.Id(nextName).Op("=").Lit(f.entries[target][0]), jen.Goto().Id(leaveLabel)}
	}
	f.part.dispatches = true
	var jump code
	for _, v := range target.Values {
		if f.isStatement(v) {
			f.addAt(&jump, v.At, f.statement(v))
		}
	}
	return append(jump, jen.Id(nextName).Op("=").Add(f.operand(target.Control)), jen.Goto().Id(dispatchLabel))
}

func (f *function) returnFromPart(b *ir.Block) jen.Code {
	statements := jen.Null()
	if b.Control != nil {
		statements.Id(frameName).Dot(resultField).Op("=").Add(f.operand(b.Control)).Line()
	}
	return statements.Return(f.withCarried(jen.Lit(finished))...)
}

// withCarried lists an entry and the carried variables, which is what a part returns.
func (f *function) withCarried(entry jen.Code) code {
	list := code{entry}
	for _, v := range f.carried {
		list.add(v.id())
	}
	return list
}

// inParts returns the declarations of the trampoline, the frame and the parts.
func (f *function) inParts() code {
	f.placeBlocks()
	name := f.funcNames[f.Func]
	state := f.withCarried(jen.Id(nextName))
	var args, params code
	results := code{jen.Int32()}
	for _, v := range f.carried {
		params.add(v.id().Add(f.typeOf(v)))
		results.add(f.typeOf(v))
		args.add(v.id())
	}
	args.add(jen.Id(frameName), jen.Id(nextName))
	params.add(jen.Id(frameName).Op("*").Id(f.frameType), jen.Id(nextName).Int32())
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
		clauses.add(caseClause(numbers, code{jen.List(state...).Op("=").Id(receiver).Dot(method).Call(args...)}))
		methods.add(comment(fmt.Sprintf("%s is part %d of %s. It returns the entry at which to go on.", method, i+1, name)).
			Add(methodNamed(method)).Params(params...).Params(results...).Block(f.partBody()...))
	}
	return append(code{f.declaration(f.trampoline(clauses)), f.frameStruct()}, methods...)
}

func (f *function) trampoline(clauses code) code {
	body := code{jen.Id(frameName).Op(":=").Add(f.builtin("new")).Call(jen.Id(f.frameType))}
	for _, param := range f.Params {
		v := f.variableOf[param.ID]
		if v.shared && !f.isCarried(v) {
			body.add(frameField(v).Op("=").Add(v.id()))
		}
	}
	body.add(f.declareAll(slices.DeleteFunc(slices.Clone(f.carried), func(v *variable) bool { return v.isParam })))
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
			if v.shared && !f.isCarried(v) {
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
	f.part.used = slices.DeleteFunc(f.part.used, f.isCarried)
	liveIn, liveOut := f.liveAtEntries(f.part), f.liveAtExits(f.part)
	var loads, stores code
	for _, v := range f.part.used {
		if liveIn[v] {
			loads.add(v.id().Op("=").Add(frameField(v)))
		}
		if liveOut[v] {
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
	body.add(jen.Return(f.withCarried(jen.Id(nextName))...))
	return body
}
