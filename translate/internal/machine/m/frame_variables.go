package m

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// variableFrame keeps a function's words in variables: one for each type that a word ever holds.
type variableFrame struct {
	b       *ir.Builder
	variant *variant
	params  int // the words of parameters, which come first
	height  int // of parameters, locals and operands together
	slots   []slot
	// readAs lists for each word the types that it may be read as after a label. M_ALLOC must clear those.
	readAs map[int]kinds

	stack    stackCode
	gapped   bool    // the frame has a gap here, as frame_gap.go explains
	gapStart *ir.Var // the height of the typed stack under the gap
}

type slot struct {
	values [3]*ir.Var
	kind   *ir.Var // a runtime.WordKind, kept only if the word may have to move to the typed stack
	empty  bool    // the code since the last label has left it empty
}

func newVariableFrame(b *ir.Builder, v *variant) *variableFrame {
	f := &variableFrame{
		b: b, variant: v, params: len(v.entry.params), readAs: map[int]kinds{},
		stack: stackCode{b: b, defs: v.defs, inlined: v.hasGap}, gapStart: &ir.Var{Type: ir.I32},
	}
	for _, s := range v.atLabel {
		for _, area := range []struct {
			first int
			words []word
		}{{0, s.params}, {f.params, s.words}} {
			for i, w := range area.words {
				if w.kinds&emptyWord != 0 {
					f.readAs[area.first+i] |= w.kinds
				}
			}
		}
	}
	args := b.Params
	for _, w := range v.entry.params {
		if t := w.kinds.valueType(); t != noValue {
			b.Set(f.variable(f.height, t), args[0])
			args = args[1:]
		}
		kind, _ := w.kinds.only()
		f.mark(f.height, kind)
		f.height++
	}
	return f
}

func (f *variableFrame) slot(index int) *slot {
	for len(f.slots) <= index {
		f.slots = append(f.slots, slot{})
	}
	return &f.slots[index]
}

func (f *variableFrame) variable(index int, t valueType) *ir.Var {
	variable := &f.slot(index).values[choose(t, 0, 1, 2)]
	if *variable == nil {
		*variable = &ir.Var{Type: t.irType()}
	}
	return *variable
}

// mark notes what a word now holds.
func (f *variableFrame) mark(index int, kind runtime.WordKind) {
	s := f.slot(index)
	s.empty = kind == runtime.EmptyWord
	if s.empty {
		for _, t := range valueTypes {
			if f.readAs[index]&t.part(0) != 0 {
				f.b.Set(f.variable(index, t), f.b.Const(t.irType(), 0))
			}
		}
	}
	if f.variant.spills {
		if s.kind == nil {
			s.kind = &ir.Var{Type: ir.I32}
		}
		f.b.Set(s.kind, f.b.Int(int(kind)))
	}
}

func (f *variableFrame) write(index int, t valueType, v *ir.Value) {
	f.b.Set(f.variable(index, t), v)
	for part := range f.variant.defs.size(t) {
		f.mark(index+part, t.wordKind()+runtime.WordKind(part)*runtime.NextPart)
	}
}

func (f *variableFrame) read(index int, t valueType) *ir.Value {
	if f.slot(index).empty {
		return f.b.Const(t.irType(), 0)
	}
	return f.b.Get(f.variable(index, t))
}

func (f *variableFrame) push(t valueType, v *ir.Value) {
	f.write(f.height, t, v)
	f.height += f.variant.defs.size(t)
}

func (f *variableFrame) pop(t valueType) *ir.Value {
	if f.inGap(1) > 0 {
		return f.stack.pop(t)
	}
	f.dealloc(f.variant.defs.size(t) - 1)
	return f.popFirstWord(t)
}

func (f *variableFrame) popFirstWord(t valueType) *ir.Value {
	f.height--
	return f.read(f.height, t)
}

func (f *variableFrame) index(in *Instruction) int {
	if in.Op.operands() == paramOperand {
		return in.Operand
	}
	return f.params + in.Operand
}

func (f *variableFrame) load(in *Instruction) *ir.Value {
	return f.named(in, f.read(f.index(in), in.Op.variableType()))
}

func (f *variableFrame) store(in *Instruction, v *ir.Value) {
	f.write(f.index(in), in.Op.variableType(), f.named(in, v))
}

func (f *variableFrame) named(in *Instruction, v *ir.Value) *ir.Value {
	if v.Name == "" && !v.Op.IsLeaf() {
		v.Name = f.variant.variableName(f.variant.function, in)
	}
	return v
}

func (f *variableFrame) alloc(count int) {
	for range count {
		f.mark(f.height, runtime.EmptyWord)
		f.height++
	}
}

func (f *variableFrame) dealloc(count int) {
	inGap := f.inGap(count)
	if inGap > 0 {
		f.stack.dealloc(inGap)
	}
	f.height -= count - inGap
}

func (f *variableFrame) flush() {}

func (f *variableFrame) atLabel(s *shape) {
	f.height, f.gapped = f.params+len(s.words), s.gapped
	for i := range f.height {
		if i < f.params {
			f.slot(i).empty = s.params[i].kinds == emptyWord
		} else {
			f.slot(i).empty = s.words[i-f.params].kinds == emptyWord
		}
	}
}

// spill pushes words on the typed stack, starting with the one at an index.
func (f *variableFrame) spill(first int, words []word) {
	for i, w := range words {
		kind, exact := w.kinds.only()
		t := w.kinds.valueType()
		if exact && t != noValue {
			f.stack.pushFirstWord(t, f.read(first+i, t))
			continue
		}
		args := []*ir.Value{f.b.Int(int(kind))}
		if !exact {
			args[0] = f.b.Get(f.slot(first + i).kind)
		}
		for _, t := range valueTypes {
			if w.kinds&t.part(0) != 0 {
				args = append(args, f.read(first+i, t))
			} else {
				args = append(args, f.b.Const(t.irType(), 0))
			}
		}
		f.b.Do(stackPushAs, args...)
	}
}

// enterCallee moves the arguments to the typed stack. Any that are not known lie there already, in the gap.
func (f *variableFrame) enterCallee(words int, known []word) {
	f.dealloc(len(known))
	f.spill(f.height, known)
	f.stack.enter(words)
}

// spillFrame builds the function's frame, as far as its height, on the typed stack.
func (f *variableFrame) spillFrame(s *shape) {
	words := s.words[:f.height-f.params]
	f.spill(0, s.params)
	f.stack.enter(f.params)
	if !f.gapped {
		f.spill(f.params, words)
		return
	}
	locals := f.variant.localWords
	f.spill(f.params, words[:locals])
	f.b.Do(stackAdopt, f.b.Get(f.gapStart))
	f.spill(f.params+locals, words[locals:])
}
