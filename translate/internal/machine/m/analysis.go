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
	stale          bool                         // arrayKinds has grown since the variants were analysed
}

type variantKey struct {
	function  *function
	args      string
	knowsArgs bool
	// onStack allows for every result of a mixed function. Otherwise the usual result is taken for
	// granted, and after any other the variant that is on the stack takes over.
	onStack bool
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
}

// clash is a path that reaches a label with another height than the first did.
type clash struct{ from, height, firstHeight int }

// analyse follows the program from its start, and from further entries with their arguments.
func (p *Program) analyse(entries []signature) *analysis {
	a := &analysis{Program: p, makeBit: map[*Instruction]uint64{},
		makes: map[*function][]*Instruction{}, anyElements: nullArray, stale: true}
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
		if a.anyElements |= k; g.word < TableSize {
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
	if stored &= intArray | realArray; stored&^a.arrayKinds[word] != 0 {
		a.arrayKinds[word] |= stored
		a.stale = true
	}
}

// variantFor returns the variant for a call.
func (a *analysis) variantFor(f *function, args []word, known bool) *variant {
	key := variantKey{function: f, knowsArgs: known}
	params := make([]word, len(args))
	for i, arg := range args {
		if params[i].kinds = arg.kinds; arg.kinds&(intArray|realArray) != 0 {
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
		v = &variant{analysis: a, variantKey: key, entry: shape{params: params}}
		a.variants[key], a.ordered = v, append(a.ordered, v)
		if key.knowsArgs && !key.onStack {
			a.copies[key.function]++
		}
	}
	return v
}

// stacked returns the same variant for the typed stack.
func (v *variant) stacked() *variant {
	key := v.variantKey
	key.onStack = true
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
		if known.absorb(s) {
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
	resumes := false
	v.walk(func(i int, s *shape) outcome {
		in := &v.function.body[i]
		result := v.step(s, in)
		v.irregular = v.irregular || result.unsure && result.trap == ""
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
}

// lowered returns the variant whose code serves a call of v.
func (v *variant) lowered() *variant {
	if v.irregular {
		return v.stacked()
	}
	return v
}
