package m

import (
	"fmt"
	"maps"
	"slices"
)

// maxVariants bounds the copies of a function made for different arguments.
const maxVariants = 8

// analysis finds the shape of the frame at each instruction. It looks at a
// function once for each list of argument types that it is called with, since
// M_INDEX does not name its type and a call may pass any words.
type analysis struct {
	*Program
	variants map[variantKey]*variant
	ordered  []*variant // as they were found
	explored int        // of those
	copies   map[*function]int

	arrayKinds     [TableSize]kinds // of the global arrays
	anyElements    kinds            // of all arrays that the program can make
	makeBit        map[*Instruction]uint64
	makes          map[*function][]*Instruction // those that have a bit
	calleesDispose bool                         // some function may delete or keep an array that it is passed
	triesGaps      bool                         // an irregular variant is analysed again with a gap
	stale          bool                         // arrayKinds has grown since the variants were analysed
}

type variantKey struct {
	function  *function
	args      string
	knowsArgs bool
	// onStack allows for every result of a mixed function. Otherwise the usual result is taken for
	// granted, and after any other the variant that is on the stack takes over.
	onStack bool
	// hasGap lets the height of the stack vary above the locals, as frame_gap.go explains.
	hasGap bool
}

// variant is a function with the arguments of some call.
type variant struct {
	*analysis
	variantKey
	entry  shape
	caller *variant // the first that was found
	call   *Instruction

	atLabel  map[int]*shape // by index in the body
	cameFrom map[int]int    // the instruction that first led to each label
	clashes  map[int]clash

	irregular bool // some instruction needs the typed stack
	spills    bool // it may have to put words of uncertain kind on the typed stack
	callees   map[*Instruction]*variant

	localWords int                   // under the gap, or noGap
	withGap    *variant              // what is tried next, if this one is irregular
	gapPops    map[*Instruction]bool // the instructions that take words from the gap
}

// clash is a path that reaches a label with another height than the first did.
type clash struct{ from, height, firstHeight int }

// analyse follows the program from its start.
func (p *Program) analyse() *analysis { return p.analyseFrom(nil, false) }

// analyseFrom follows the program from further entries too, with their arguments.
func (p *Program) analyseFrom(entries []signature, triesGaps bool) *analysis {
	a := &analysis{Program: p, makeBit: map[*Instruction]uint64{},
		makes: map[*function][]*Instruction{}, anyElements: nullArray, stale: true, triesGaps: triesGaps}
	a.survey(entries)
	for a.stale {
		a.variants, a.copies = map[variantKey]*variant{}, map[*function]int{}
		a.stale, a.ordered, a.explored = false, nil, 0
		a.variantFor(p.start, nil, true)
		for _, entry := range entries {
			a.variantFor(entry.function, entry.words(p.defs), true)
		}
		a.explore()
	}
	return a
}

// survey gathers what can be seen without following control.
func (a *analysis) survey(entries []signature) {
	for _, g := range a.globals {
		k := map[Opcode]kinds{IntegerArrayGlobal: intArray, RealArrayGlobal: realArray}[g.Op]
		a.anyElements |= k
		if g.word < TableSize {
			a.arrayKinds[g.word] = k
		}
	}
	for _, entry := range entries {
		for _, param := range entry.params {
			a.anyElements |= param.kinds & (intArray | realArray)
		}
	}
	for _, f := range a.functions {
		deletes := false
		for i := range f.body {
			switch in := &f.body[i]; in.Op {
			case MakeIntegerArray, MakeRealArray:
				a.anyElements |= map[Opcode]kinds{MakeIntegerArray: intArray, MakeRealArray: realArray}[in.Op]
				if n := len(a.makes[f]); n < 64 {
					a.makeBit[in], a.makes[f] = 1<<n, append(a.makes[f], in)
				}
			case DeleteArray:
				deletes = true
				a.calleesDispose = a.calleesDispose || i > 0 && f.body[i-1].Op == FetchParamArray
			case StoreGlobalArray:
				a.calleesDispose = true
			}
		}
		a.calleesDispose = a.calleesDispose || deletes && len(a.makes[f]) == 0
	}
	if a.anyElements == nullArray {
		a.anyElements |= intArray // a function that nothing calls may still be meant for arrays
	}
}

func (a *analysis) noteGlobalArray(word int, stored kinds) {
	stored &= intArray | realArray
	if stored&^a.arrayKinds[word] != 0 {
		a.arrayKinds[word] |= stored
		a.stale = true
	}
}

// variantFor returns the variant for a call.
func (a *analysis) variantFor(f *function, args []word, known bool) *variant {
	key := variantKey{function: f, knowsArgs: known}
	params := make([]word, len(args))
	for i, arg := range args {
		params[i].kinds = arg.kinds
		if arg.kinds&(intArray|realArray) != 0 {
			params[i].kinds &^= nullArray // each access tests for that anyway
		}
		key.args += fmt.Sprintf("%x,", uint32(params[i].kinds))
	}
	if !known || a.variants[key] == nil && a.copies[f] >= maxVariants {
		return a.variant(variantKey{function: f}, nil)
	}
	return a.variant(key, params)
}

func (a *analysis) variant(key variantKey, params []word) *variant {
	v := a.variants[key]
	if v == nil {
		v = &variant{analysis: a, variantKey: key, entry: shape{params: params}, localWords: noGap}
		if key.hasGap {
			v.localWords = a.localWords(key.function)
		}
		a.variants[key], a.ordered = v, append(a.ordered, v)
		if key.knowsArgs && !key.onStack && !key.hasGap {
			a.copies[key.function]++
		}
	}
	return v
}

// localWords returns the number of words that a function's offsets reach.
func (p *Program) localWords(f *function) int {
	words := 0
	for _, in := range f.body {
		if in.Op.operands() == localOperand {
			words = max(words, in.Operand+p.defs.size(in.Op.variableType()))
		}
	}
	return words
}

// stacked returns the same variant for the typed stack.
func (v *variant) stacked() *variant {
	key := v.variantKey
	key.onStack, key.hasGap = true, false
	return v.variant(key, v.entry.params)
}

// explore analyses the new variants, and all that are found on the way.
func (a *analysis) explore() {
	for ; a.explored < len(a.ordered); a.explored++ {
		a.ordered[a.explored].solve()
		a.ordered[a.explored].findCallees()
	}
}

// solve widens the shapes at the labels until they cover every path.
func (v *variant) solve() {
	v.atLabel, v.cameFrom, v.clashes = map[int]*shape{}, map[int]int{}, map[int]clash{}
	pending := map[int]bool{}
	reach := func(from, label int, s *shape) {
		known := v.atLabel[label]
		if known == nil {
			v.atLabel[label], v.cameFrom[label], pending[label] = s.clone(), from, true
			return
		}
		if !known.open && !s.open && len(known.words) != len(s.words) {
			v.clashes[label] = clash{from, len(s.words), len(known.words)}
		}
		if known.absorb(s, v.localWords) {
			pending[label] = true
		}
	}
	v.follow(0, v.entry.clone(), nil, reach)
	for len(pending) > 0 {
		label := slices.Min(slices.Collect(maps.Keys(pending)))
		delete(pending, label)
		v.follow(label+1, v.atLabel[label].clone(), nil, reach)
	}
}

// visitor sees an instruction with the shape before it, and must call step.
type visitor func(i int, s *shape) outcome

// follow goes from an instruction to the next label, or to where control stops.
func (v *variant) follow(i int, s *shape, visit visitor, reach func(from, label int, s *shape)) {
	body := v.function.body
	for ; body[i].Op != Label; i++ {
		var result outcome
		if visit != nil {
			result = visit(i, s)
		} else {
			result = v.step(s, &body[i])
		}
		if result.trap != "" || body[i].Op == Call && len(body[i].callee.results) == 0 {
			return
		}
		jumps, goesOn := v.exits(v.function, i)
		if jumps {
			reach(i, body[i].target, s)
		}
		if !goesOn {
			return
		}
	}
	reach(i-1, i, s)
}

// walk visits each instruction that can be reached, in order and once, with its final shape.
func (v *variant) walk(visit visitor) {
	stay := func(int, int, *shape) {}
	v.follow(0, v.entry.clone(), visit, stay)
	for _, label := range slices.Sorted(maps.Keys(v.atLabel)) {
		s := v.atLabel[label].clone()
		visit(label, s)
		v.follow(label+1, s, visit, stay)
	}
}

func (v *variant) findCallees() {
	v.callees, v.irregular = map[*Instruction]*variant{}, !v.knowsArgs
	v.gapPops, v.spills = map[*Instruction]bool{}, v.hasGap
	resumes := false
	v.walk(func(i int, s *shape) outcome {
		in := &v.function.body[i]
		result := v.step(s, in)
		v.irregular = v.irregular || result.unsure && result.trap == ""
		if result.popsGap {
			v.gapPops[in] = true
		}
		if in.Op == Call && result.trap == "" {
			callee := v.variantFor(in.callee, result.args, result.hasArgs)
			if callee.call == nil && callee.atLabel == nil {
				callee.caller, callee.call = v, in
			}
			v.callees[in] = callee
			resumes = resumes || in.callee.isMixed()
			v.spills = v.spills || resumes || !result.hasArgs
		}
		return result
	})
	if v.irregular || resumes {
		v.stacked()
	}
	if v.triesGaps && v.irregular && v.knowsArgs && !v.onStack && !v.hasGap && len(v.clashes) > 0 {
		key := v.variantKey
		key.hasGap = true
		v.withGap = v.variant(key, v.entry.params)
	}
}

// lowered returns the variant whose code serves a call of v.
func (v *variant) lowered() *variant {
	switch {
	case !v.irregular:
		return v
	case v.withGap != nil:
		return v.withGap.lowered()
	}
	return v.stacked()
}
