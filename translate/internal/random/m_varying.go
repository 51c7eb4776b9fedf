package random

import "fmt"

// The locals of a function whose stack varies. The spare ones lie on top, where a pop too many takes them.
const (
	varyingCounter = 0 // and the next, for an inner loop
	varyingSum     = 2
	varyingReal    = 3
	varyingArray   = 5
	varyingSpare   = 6
	varyingLocals  = 8
)

// varyingWriter writes programs whose loops push and pop unequal numbers of words.
type varyingWriter struct {
	*writer
	mixesTypes bool
	callee     string // a function of three integers that it may call, or ""
	loops      int
}

func writeVarying(w *writer) {
	g := &varyingWriter{writer: w, mixesTypes: w.oneIn(2)}
	g.add("MS_START main", "MS_REAL_CONSTANT 0.5", "MS_INTEGER_CONSTANT 4", "MS_INTEGER_ARRAY_GLOBAL 0",
		"MS_FUNCTION main", "M_READ_INTEGER", "M_READ_INTEGER", "M_READ_INTEGER", "M_CALL 3 "+Repeatable, "MS_END",
		"MS_FUNCTION difference", "M_FETCH_PARAM_INTEGER 0", "M_FETCH_PARAM_INTEGER 1", "M_INTEGER_SUBTRACT", "M_RETURN_INTEGER", "MS_END",
		"MS_FUNCTION maybe", "M_FETCH_PARAM_INTEGER 0", "M_GOTO_IF_ZERO 0", "M_FETCH_PARAM_INTEGER 0", "M_RETURN_INTEGER", "M_LABEL 0", "MS_END")
	g.function("inner", "M_RETURN_INTEGER")
	g.callee = "inner"
	g.function(Repeatable, "M_WRITE_INTEGER")
}

// function ends by giving its sum to an instruction.
func (g *varyingWriter) function(name, last string) {
	g.labels = 0
	g.add("MS_FUNCTION " + name)
	g.with("M_ALLOC", varyingLocals)
	g.add("M_FETCH_GLOBAL_ARRAY 0")
	g.with("M_STORE_LOCAL_ARRAY", varyingArray)
	g.add("M_FETCH_PARAM_INTEGER 1")
	g.with("M_STORE_LOCAL_INTEGER", varyingSpare+g.IntN(2))
	for range g.between(1, 3) {
		g.loop()
	}
	g.with("M_FETCH_LOCAL_REAL", varyingReal)
	g.add("M_WRITE_REAL")
	g.with("M_FETCH_LOCAL_INTEGER", varyingSum)
	g.add(last, "MS_END")
}

// loop runs up to five times, as a parameter says.
func (g *varyingWriter) loop() {
	counter, top, done := varyingCounter+g.loops, g.label(), g.label()
	g.with("M_FETCH_PARAM_INTEGER", g.IntN(3))
	g.add("M_PUSH_INTEGER 6", "M_INTEGER_MOD")
	g.with("M_STORE_LOCAL_INTEGER", counter)
	g.with("M_LABEL", top)
	g.with("M_FETCH_LOCAL_INTEGER", counter)
	g.with("M_GOTO_IF_NOT_POSITIVE", done)
	g.loops++
	for range g.between(1, 4) {
		g.statement()
	}
	g.loops--
	g.with("M_FETCH_LOCAL_INTEGER", counter)
	g.add("M_PUSH_INTEGER 1", "M_INTEGER_SUBTRACT")
	g.with("M_STORE_LOCAL_INTEGER", counter)
	g.with("M_GOTO", top)
	g.with("M_LABEL", done)
}

func (g *varyingWriter) statement() {
	choice := g.IntN(10)
	switch {
	case choice < 5:
		g.pushSome()
	case choice < 8:
		g.popSome()
	case choice == 8 && g.loops < 2:
		g.loop()
	default:
		skip := g.label()
		g.integerValue()
		g.add("M_PUSH_INTEGER 2", "M_INTEGER_MOD")
		g.with("M_GOTO_IF_ZERO", skip)
		g.statement()
		g.with("M_LABEL", skip)
	}
}

func (g *varyingWriter) integerValue() {
	g.add(pick(g.writer, fmt.Sprint("M_FETCH_LOCAL_INTEGER ", g.between(varyingCounter, varyingSum)),
		fmt.Sprint("M_FETCH_PARAM_INTEGER ", g.IntN(3)), fmt.Sprint("M_PUSH_INTEGER ", g.IntN(9))))
}

func (g *varyingWriter) pushSome() {
	choice := g.IntN(8)
	switch {
	case choice == 0 && g.mixesTypes:
		g.add(pick(g.writer, "M_PUSH_REAL_CONSTANT 0", fmt.Sprint("M_FETCH_LOCAL_ARRAY ", varyingArray)))
	case choice == 1:
		g.with("M_ALLOC", g.between(1, 2))
	case choice == 2:
		g.integerValue()
		g.add("M_CALL 1 maybe")
	case choice == 3 && g.callee != "":
		g.integerValue()
		g.integerValue()
		g.integerValue()
		g.add("M_CALL 3 " + g.callee)
	default:
		g.integerValue()
	}
}

func (g *varyingWriter) popSome() {
	choice := g.IntN(8)
	switch {
	case choice == 0 && g.mixesTypes:
		g.with("M_STORE_LOCAL_REAL", varyingReal)
	case choice == 1 && g.mixesTypes:
		g.add("M_PUSH_INTEGER 1", "M_INDEX")
	case choice == 2:
		g.with("M_DEALLOC", g.between(1, 2))
	case choice == 3:
		g.add(pick(g.writer, "M_INTEGER_ADD", "M_CALL 2 difference", "M_DUP_INTEGER"))
	default:
		g.with("M_FETCH_LOCAL_INTEGER", varyingSum)
		g.add("M_PUSH_INTEGER 3", "M_INTEGER_MULTIPLY", "M_INTEGER_ADD")
		g.with("M_STORE_LOCAL_INTEGER", varyingSum)
	}
}
