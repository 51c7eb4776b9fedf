package random

// mostLoops bounds how deeply loops nest.
const mostLoops = 2

// loop counts up or down within an array's length or, in a faulty program, leaves it late.
// The counter may be shifted to near a limit of the integers, and body then sees it without the shift.
func (g *mWriter) loop(body func(index variable)) {
	outer, top, inside, done := len(g.scope), g.label(), g.label(), g.label()
	index := g.declare(integer, true)
	counter, bound := g.declare(integer, true), g.declare(integer, true)
	g.scope = g.scope[:outer+1] // Only the loop itself uses the counter and its bound.
	low, high := g.between(0, 2), g.between(8, arrayLength-3)
	if g.faulty && g.oneIn(4) {
		high += 20
	}
	shift := g.counterShift(low, high)
	first, last, step, exit := low, high, "ADD", pick(g.writer, "POSITIVE", "NOT_NEGATIVE")
	if g.oneIn(3) {
		first, last, step, exit = high, low, "SUBTRACT", pick(g.writer, "NEGATIVE", "NOT_POSITIVE")
	}
	set := func(v variable, n int) {
		g.with("M_PUSH_INTEGER", n)
		if g.oneIn(2) {
			g.value(integer, 0) // This hides the constant.
			g.add("M_PUSH_INTEGER 2", "M_INTEGER_MOD", "M_INTEGER_ADD")
		}
		shift("M_INTEGER_ADD")
		g.store(v)
	}
	set(counter, first)
	set(bound, last)
	if g.oneIn(10) {
		g.jumpIf(inside) // A second way in makes the loop irreducible.
	}
	g.with("M_LABEL", top)
	g.fetch(counter)
	g.fetch(bound)
	g.add("M_COMPARE_INTEGERS")
	g.with("M_GOTO_IF_"+exit, done)
	g.with("M_LABEL", inside)
	g.fetch(counter)
	shift("M_INTEGER_SUBTRACT")
	g.store(index)
	g.loops++
	body(index)
	g.loops--
	g.fetch(counter)
	g.with("M_PUSH_INTEGER", pick(g.writer, 1, 1, 1, 1, 2))
	g.add("M_INTEGER_" + step)
	g.store(counter)
	g.with("M_GOTO", top)
	g.with("M_LABEL", done)
	if g.oneIn(3) {
		g.fetch(counter)
		g.print(integer)
	}
	g.with("M_DEALLOC", 3)
	g.scope, g.height = g.scope[:outer], g.height-3
}

// counterShift returns a function that applies an operation to the top of the stack and a shift, which is
// mostly none. Otherwise it moves the range from low to high next to a limit or, in a faulty program, onto it.
func (g *mWriter) counterShift(low, high int) func(operation string) {
	if !g.oneIn(5) {
		return func(string) {}
	}
	slack := 3
	if g.faulty {
		slack = g.between(0, 2)
	}
	limit, distance, towardsZero := greatestInteger, high+slack, "M_INTEGER_SUBTRACT"
	if g.oneIn(2) {
		limit, distance, towardsZero = leastInteger, max(slack-low, 0), "M_INTEGER_ADD"
	}
	return func(operation string) {
		g.with("M_PUSH_INTEGER_CONSTANT", limit)
		g.with("M_PUSH_INTEGER", distance)
		g.add(towardsZero, operation)
	}
}

func (g *mWriter) loopBody(i variable) {
	walk := func() {
		if g.fetch(i); g.oneIn(3) {
			g.add("M_PUSH_INTEGER 1", pick(g.writer, "M_INTEGER_ADD", "M_INTEGER_ADD", "M_INTEGER_ADD", "M_INTEGER_SUBTRACT"))
		}
	}
	switch array := g.variable(integerArray); g.IntN(10) {
	case 5: // two ways that load one element, and store another
		other, done, source := g.label(), g.label(), g.variable(integerArray)
		g.jumpIf(other)
		for _, next := range []int{other, done} {
			g.fetch(array)
			g.fetch(i)
			g.fetch(source)
			g.fetch(i)
			g.add("M_INDEX")
			g.value(integer, 0)
			g.add("M_INTEGER_ADD", "M_STORE_INTEGER_INDEXED")
			g.with("M_GOTO", done)
			g.with("M_LABEL", next)
		}
	case 4: // a store, and perhaps another in its place
		done := g.label()
		g.storeElement(array, func() { g.fetch(i) })
		g.jumpIf(done)
		g.fetch(array)
		g.fetch(i)
		g.value(integer, g.IntN(2))
		g.add("M_STORE_INTEGER_INDEXED")
		g.with("M_LABEL", done)
	case 3: // each iteration reads what the last one wrote
		g.fetch(array)
		walk()
		g.value(integer, 1)
		g.fetch(array)
		walk()
		g.add("M_INDEX", pick(g.writer, "M_INTEGER_ADD", "M_INTEGER_SUBTRACT"), "M_STORE_INTEGER_INDEXED")
	case 0: // a fill
		g.fetch(array)
		walk()
		g.value(integer, 0)
		g.add("M_STORE_INTEGER_INDEXED")
	case 1: // a copy
		g.fetch(array)
		walk()
		g.fetch(g.variable(integerArray))
		walk()
		g.add("M_INDEX", "M_STORE_INTEGER_INDEXED")
	case 2:
		g.storeElement(array, walk)
		fallthrough
	default:
		for range g.between(1, 2) {
			g.statement()
		}
	}
}

// flagLoop runs for as long as a flag says, as loops do in a language without break.
func (g *mWriter) flagLoop() {
	outer, top, within, next, done := len(g.scope), g.label(), g.label(), g.label(), g.label()
	i, stop := g.declare(integer, true), g.declare(integer, true)
	raise := func() {
		g.add("M_PUSH_INTEGER 1")
		g.store(stop)
	}
	g.with("M_LABEL", top)
	g.fetch(stop)
	g.with("M_GOTO_IF_"+pick(g.writer, "NOT_ZERO", "POSITIVE"), done)
	g.fetch(i)
	g.with("M_PUSH_INTEGER", g.between(0, arrayLength-3))
	g.add("M_COMPARE_INTEGERS")
	g.with("M_GOTO_IF_NEGATIVE", within)
	raise()
	g.with("M_GOTO", pick(g.writer, top, next))
	g.with("M_LABEL", within)
	g.loops++
	g.loopBody(i)
	g.loops--
	g.jumpIf(next)
	raise()
	g.with("M_LABEL", next)
	g.fetch(i)
	g.add("M_PUSH_INTEGER 1", "M_INTEGER_ADD")
	g.store(i)
	g.with("M_GOTO", top)
	g.with("M_LABEL", done)
	g.fetch(i)
	g.print(integer)
	g.with("M_DEALLOC", 2)
	g.scope, g.height = g.scope[:outer], g.height-2
}
