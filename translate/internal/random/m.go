package random

import (
	"fmt"
	"slices"
	"strconv"
)

// Every array has at least this many elements, which is enough for a loop over it to be versioned.
const arrayLength = 24

// The places of some of the integerConstants.
const (
	greatestInteger = 7
	leastInteger    = 8
	deepestCall     = 11
)

var (
	integerConstants = []int{arrayLength, 40, 600, -1, -7, 1000003, 65536, 2147483647, -2147483648, 2147483640, -2147483640, 40001}
	realConstants    = []string{"0.0", "-0.0", "0.1", "3.0", "-2.5", "1e308", "1e-320"}
	jumpsOnInteger   = []string{"ZERO", "NOT_ZERO", "POSITIVE", "NOT_POSITIVE", "NEGATIVE", "NOT_NEGATIVE"}
)

type mType string

const (
	integer      mType = "INTEGER"
	realNumber   mType = "REAL"
	integerArray mType = "ARRAY"
	realArray    mType = "REAL_ARRAY"
	nothing      mType = ""
)

func (t mType) words() int {
	if t == realNumber {
		return 2
	}
	return 1
}

func (t mType) suffix() string {
	if t == realArray {
		return string(integerArray)
	}
	return string(t)
}

type variable struct {
	area   string
	t      mType
	offset int
	fixed  bool // it bounds a loop or a recursion, so nothing else may set it
}

// mFunction takes first an integer that bounds its recursion.
type mFunction struct {
	name   string
	params []mType
	result mType
	small  bool // a recurrence
	deep   bool // it recurses in a line, as deep as the input says or without end
}

type mWriter struct {
	*writer
	functions []mFunction
	current   int
	scope     []variable
	height    int  // of the locals
	untidy    bool // the program may leave words behind, or forget a result
	oneShot   bool // it may read more input and leak, swap or delete arrays
	faulty    bool // the program may well trap
	byOnes    bool // its recurrences count down by ones
	loops     int
	budget    int // of statements in the function
}

func writeM(w *writer) {
	if w.oneIn(6) {
		writeVarying(w)
		return
	}
	g := &mWriter{writer: w, untidy: w.oneIn(4), faulty: w.oneIn(3), byOnes: w.oneIn(2), oneShot: w.oneIn(3)}
	g.add("MS_START main", "MS_INTEGER_GLOBAL", "MS_INTEGER_GLOBAL", "MS_REAL_GLOBAL", "MS_INTEGER_ARRAY_GLOBAL 0",
		"MS_INTEGER_ARRAY_GLOBAL 1", "MS_REAL_ARRAY_GLOBAL 0")
	for _, n := range integerConstants {
		g.with("MS_INTEGER_CONSTANT", n)
	}
	for _, x := range realConstants {
		g.add("MS_REAL_CONSTANT " + x)
	}
	g.functions = []mFunction{{name: Repeatable, params: []mType{integer, integer, integer}}}
	if g.oneShot {
		g.functions[0].name = "once"
	}
	g.add("MS_FUNCTION main", "M_READ_INTEGER", "M_READ_INTEGER", "M_READ_INTEGER", "M_CALL 3 "+g.functions[0].name, "MS_END")
	for i := range g.between(0, 3) {
		f := mFunction{name: "f" + strconv.Itoa(i+1), params: []mType{integer}, deep: g.oneIn(8)}
		f.result = pick(w, integer, integer, integer, realNumber, nothing)
		for range pick(w, 0, 1, 1, 2, 2, 3, 3, 12) {
			f.params = append(f.params, pick(w, integer, integer, realNumber, integerArray, integerArray, realArray))
		}
		if g.oneIn(3) {
			f = mFunction{name: f.name, params: []mType{integer, integer}, result: pick(w, integer, integer, nothing), small: true}
		}
		g.functions = append(g.functions, f)
	}
	for g.current = range g.functions {
		g.function()
	}
}

func (g *mWriter) function() {
	f := g.functions[g.current]
	g.add("MS_FUNCTION " + f.name)
	g.labels, g.height, g.budget = 0, 0, g.between(0, 7)
	g.scope = []variable{
		{"GLOBAL", integer, 0, false}, {"GLOBAL", integer, 1, false}, {"GLOBAL", realNumber, 2, false},
		{"GLOBAL", integerArray, 4, false}, {"GLOBAL", integerArray, 5, false}, {"GLOBAL", realArray, 6, false},
	}
	offset := 0
	for i, t := range f.params {
		g.scope, offset = append(g.scope, variable{"PARAM", t, offset, i == 0}), offset+t.words()
	}
	if f.small {
		g.recurrence()
		g.add("MS_END")
		return
	}
	if g.current == 0 {
		g.budget += 3
		g.resetGlobals()
	}
	g.loops = 0
	if f.deep {
		g.budget, g.loops = min(g.budget, 2), mostLoops // It has no loops, which keeps each level short.
	}
	g.block(func() {
		for g.budget > 0 {
			g.statement()
		}
		if g.current == 0 {
			g.show()
		} else if f.deep || g.oneIn(2) {
			g.recurse()
		}
		g.leave(func() { g.value(f.result, 2) })
	})
	g.add("MS_END")
}

// resetGlobals gives every global a value that depends on the three parameters alone.
func (g *mWriter) resetGlobals() {
	g.add("M_FETCH_PARAM_INTEGER 1", "M_STORE_GLOBAL_INTEGER 0", "M_FETCH_PARAM_INTEGER 2", "M_STORE_GLOBAL_INTEGER 1",
		"M_PUSH_REAL_CONSTANT 0", "M_STORE_GLOBAL_REAL 2")
	for _, array := range []struct {
		word, lengthConstant int
		store                []string
	}{
		{4, 0, []string{"M_FETCH_LOCAL_INTEGER 0", "M_FETCH_PARAM_INTEGER 0", "M_INTEGER_MULTIPLY", "M_STORE_INTEGER_INDEXED"}},
		{5, 1, []string{"M_FETCH_PARAM_INTEGER 2", "M_STORE_INTEGER_INDEXED"}},
		{6, 0, []string{"M_PUSH_REAL_CONSTANT 2", "M_STORE_REAL_INDEXED"}},
	} {
		top := g.label()
		g.with("M_PUSH_INTEGER_CONSTANT", array.lengthConstant)
		g.with("M_LABEL", top)
		g.add("M_PUSH_INTEGER 1", "M_INTEGER_SUBTRACT")
		g.with("M_FETCH_GLOBAL_ARRAY", array.word)
		g.add("M_FETCH_LOCAL_INTEGER 0")
		g.add(array.store...)
		g.add("M_DUP_INTEGER")
		g.with("M_GOTO_IF_POSITIVE", top)
		g.add("M_POP_INTEGER")
	}
}

// show calls every function and prints the globals, so that few results go unseen.
func (g *mWriter) show() {
	for _, f := range g.functions[1:] {
		depth := g.between(0, 4)
		if f.small {
			depth += 3
		}
		g.call(f, func() {
			if !f.deep {
				g.with("M_PUSH_INTEGER", depth)
				return
			}
			// The depth is from -1, which never ends, to so few calls that even large frames fit.
			g.add("M_FETCH_PARAM_INTEGER 0")
			g.with("M_PUSH_INTEGER_CONSTANT", deepestCall)
			g.add("M_INTEGER_MOD", "M_PUSH_INTEGER 1", "M_INTEGER_SUBTRACT")
		})
		g.print(f.result)
	}
	for _, v := range g.scope[:3] {
		g.fetch(v)
		g.print(v.t)
	}
	g.loop(func(i variable) {
		g.fetch(g.variable(integerArray))
		g.fetch(i)
		g.add("M_INDEX")
		g.print(integer)
	})
}

func (g *mWriter) print(t mType) {
	if t != nothing {
		g.add("M_WRITE_"+string(t), "M_PUSH_INTEGER 32", "M_WRITE_CHAR")
	}
}

func (g *mWriter) fetch(v variable) { g.with("M_FETCH_"+v.area+"_"+v.t.suffix(), v.offset) }
func (g *mWriter) store(v variable) { g.with("M_STORE_"+v.area+"_"+v.t.suffix(), v.offset) }

// variable prefers the inner ones.
func (g *mWriter) variable(t mType) variable {
	fitting := slices.DeleteFunc(slices.Clone(g.scope), func(v variable) bool { return v.t != t })
	return fitting[max(g.IntN(len(fitting)), g.IntN(len(fitting)))]
}

func (g *mWriter) declare(t mType, fixed bool) variable {
	v := variable{"LOCAL", t, g.height, fixed}
	g.with("M_ALLOC", t.words())
	g.scope, g.height = append(g.scope, v), g.height+t.words()
	return v
}

func (g *mWriter) deleteArrays(from int) {
	for _, v := range g.scope[from:] {
		if v.area == "LOCAL" && v.fixed && v.t.suffix() == "ARRAY" {
			g.fetch(v)
			g.add("M_DELETE_ARRAY")
		}
	}
}

// block runs body with new locals, whose words later blocks use for other types.
func (g *mWriter) block(body func()) {
	outer, height := len(g.scope), g.height
	for range g.between(0, 2) {
		t := pick(g.writer, integer, integer, realNumber, integerArray, realArray)
		if t.suffix() != "ARRAY" {
			g.declare(t, false)
			continue
		}
		alias := g.variable(t)
		owned := !g.oneIn(3)
		if v := g.declare(t, owned); owned {
			if g.oneIn(4) {
				g.with("M_PUSH_INTEGER_CONSTANT", 2)
			} else {
				g.with("M_PUSH_INTEGER", g.between(arrayLength, 32))
			}
			g.add(map[mType]string{integerArray: "M_MAKE_INTEGER_ARRAY", realArray: "M_MAKE_REAL_ARRAY"}[t])
			g.store(v)
		} else {
			g.fetch(alias)
			g.store(v)
		}
	}
	body()
	switch array := g.variable(integerArray); {
	case !g.oneShot || !g.oneIn(4):
		g.deleteArrays(outer)
	case g.oneIn(2): // The arrays are never deleted, and a global may keep one.
		g.fetch(array)
		g.add(pick(g.writer, "M_STORE_GLOBAL_ARRAY 4", "M_POP_ARRAY"))
	case g.faulty: // One may be used after its deletion.
		g.deleteArrays(outer)
		g.storeElement(array, g.index)
	}
	g.with("M_DEALLOC", g.height-height)
	g.scope, g.height = g.scope[:outer], height
}

func (g *mWriter) leave(result func()) {
	t := g.functions[g.current].result
	if t == nothing || g.untidy && g.oneIn(4) {
		g.deleteArrays(0)
		g.add("M_RETURN")
		return
	}
	result()
	g.deleteArrays(0)
	g.add("M_RETURN_" + string(t))
}

// recurse may end the function with a call of itself, or with two that can be merged.
func (g *mWriter) recurse() {
	f, depth, done := g.functions[g.current], g.scope[6], g.label()
	longestStep, ends := 2, "M_GOTO_IF_NOT_POSITIVE"
	if f.deep {
		longestStep, ends = 1, "M_GOTO_IF_ZERO"
	}
	again := func() {
		g.call(f, func() {
			g.fetch(depth)
			g.add(fmt.Sprint("M_PUSH_INTEGER ", g.between(1, longestStep)), "M_INTEGER_SUBTRACT")
		})
	}
	g.fetch(depth)
	g.with(ends, done)
	if f.result == nothing {
		again()
	}
	g.leave(func() {
		if f.deep {
			g.value(f.result, 2) // It must be kept across the call.
			again()
			g.add("M_" + string(f.result) + pick(g.writer, "_ADD", "_SUBTRACT"))
			return
		}
		again()
		if g.oneIn(2) {
			again()
			g.add("M_" + string(f.result) + "_ADD")
		}
	})
	g.with("M_LABEL", done)
}

func (g *mWriter) call(f mFunction, depth func()) {
	depth()
	words := 1
	for _, t := range f.params[1:] {
		g.value(t, 1)
		words += t.words()
	}
	g.add(fmt.Sprint("M_CALL ", words, " ", f.name))
}

// callLater calls a function further down, so that no cycle is without its bound. It reports whether one fits.
func (g *mWriter) callLater(result mType) bool {
	for _, f := range g.functions[g.current+1:] {
		if f.result == result && !f.deep && !g.functions[g.current].small && g.oneIn(2) {
			g.call(f, func() { g.with("M_PUSH_INTEGER", g.between(0, 2)) })
			return true
		}
	}
	return false
}
