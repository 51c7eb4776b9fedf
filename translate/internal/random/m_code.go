package random

// The statements and expressions of M.

func (g *mWriter) statement() {
	g.budget--
	switch choice := g.IntN(16); {
	case choice < 3:
		g.assign()
	case choice < 5:
		g.storeElement(g.variable(pick(g.writer, integerArray, integerArray, realArray)), g.index)
	case choice < 8:
		g.choose()
	case choice == 8 && g.loops < mostLoops:
		g.flagLoop()
	case choice < 12 && g.loops < mostLoops:
		g.loop(g.loopBody)
	case choice == 12:
		g.callLater(nothing)
	case choice == 13 && g.untidy:
		g.misbehave()
	case choice == 14:
		g.block(g.statement)
	default:
		t := pick(g.writer, integer, integer, realNumber)
		g.value(t, 3)
		g.print(t)
	}
}

func (g *mWriter) assign() {
	if v := g.variable(pick(g.writer, integer, integer, integer, realNumber)); !v.fixed {
		g.value(v.t, 2)
		g.store(v)
	}
}

func (g *mWriter) misbehave() {
	switch choice := g.IntN(4); {
	case choice == 0 && g.oneShot:
		g.fetch(g.variable(pick(g.writer, integerArray, integerArray, integerArray, realArray)))
		g.with("M_STORE_GLOBAL_ARRAY", g.between(4, 5))
	case choice == 1 && g.oneShot:
		g.fetch(g.variable(integerArray))
		g.add("M_DELETE_ARRAY")
	default:
		g.value(integer, 1) // left on the stack
	}
}

func (g *mWriter) storeElement(array variable, index func()) {
	t := map[mType]mType{integerArray: integer, realArray: realNumber}[array.t]
	g.fetch(array)
	index()
	if g.value(t, 2); g.oneIn(3) {
		g.add("M_STORE_LEAVE_"+string(t)+"_INDEXED", "M_POP_"+string(t))
	} else {
		g.add("M_STORE_" + string(t) + "_INDEXED")
	}
}

func (g *mWriter) jumpIf(target int) {
	if g.oneShot && g.oneIn(6) {
		g.with(pick(g.writer, "M_GOTO_IF_FAILED", "M_GOTO_IF_EOF"), target)
		return
	}
	t := pick(g.writer, integer, integer, integer, realNumber)
	if g.value(t, 1); t == realNumber || !g.oneIn(4) {
		g.value(t, 1)
		g.add("M_COMPARE_" + string(t) + "S")
	}
	g.with("M_GOTO_IF_"+pick(g.writer, jumpsOnInteger...), target)
}

func (g *mWriter) choose() {
	other, done := g.label(), g.label()
	if g.jumpIf(other); g.oneIn(4) {
		g.jumpIf(other)
	}
	arm := g.statement
	if g.oneIn(2) {
		arm = g.assign
	}
	if arm(); g.current > 0 && g.oneIn(5) {
		g.leave(func() { g.value(g.functions[g.current].result, 1) })
	}
	g.with("M_GOTO", done)
	if g.with("M_LABEL", other); g.oneIn(2) {
		arm()
	}
	g.with("M_LABEL", done)
}

// index is in range, unless the program is faulty.
func (g *mWriter) index() {
	switch v := g.variable(integer); {
	case v.fixed && v.area == "LOCAL" && !g.oneIn(4):
		g.fetch(v)
	case g.oneIn(3):
		g.with("M_PUSH_INTEGER", g.IntN(arrayLength))
	default:
		if g.value(integer, 1); !g.faulty || !g.oneIn(6) {
			g.add("M_PUSH_INTEGER_CONSTANT 0", "M_INTEGER_MOD")
		}
	}
}

func (g *mWriter) value(t mType, depth int) {
	choice := g.IntN(12)
	switch {
	case t == nothing:
	case t.suffix() == "ARRAY" || depth == 0 && choice < 8 || choice < 2:
		g.fetch(g.variable(t))
	case depth == 0 || choice == 2:
		g.constant(t)
	case choice < 5:
		g.fetch(g.variable(map[mType]mType{integer: integerArray, realNumber: realArray}[t]))
		g.index()
		g.add("M_INDEX")
	case choice == 5 && g.loops < mostLoops && g.callLater(t):
	case choice == 6 && g.oneShot && g.oneIn(2):
		g.add("M_READ_" + string(t))
	case choice == 7 && t == integer:
		g.truthValue()
	default:
		g.operation(t, depth)
	}
}

func (g *mWriter) constant(t mType) {
	switch {
	case t == realNumber:
		g.with("M_PUSH_REAL_CONSTANT", g.IntN(len(realConstants)))
	case g.oneIn(3):
		g.with("M_PUSH_INTEGER_CONSTANT", g.IntN(len(integerConstants)))
	default:
		g.with("M_PUSH_INTEGER", pick(g.writer, 0, 1, 1, 2, 3, 4, 10, 255))
	}
}

func (g *mWriter) truthValue() {
	no, done := g.label(), g.label()
	g.jumpIf(no)
	g.add("M_PUSH_INTEGER 1")
	g.with("M_GOTO", done)
	g.with("M_LABEL", no)
	g.add("M_PUSH_INTEGER 0")
	g.with("M_LABEL", done)
}

func (g *mWriter) operation(t mType, depth int) {
	prefix := "M_" + string(t) + "_"
	operator := pick(g.writer, "ADD", "ADD", "SUBTRACT", "MULTIPLY", "DIVIDE", "MOD", "COMPARE")
	g.value(t, depth-1)
	switch divides := operator == "DIVIDE" || operator == "MOD"; {
	case t == realNumber && (divides || operator == "COMPARE"):
		first := 2 // past the zeros
		if g.faulty {
			first = 0
		}
		g.with("M_PUSH_REAL_CONSTANT", g.between(first, 6))
		g.add("M_REAL_DIVIDE")
	case operator == "COMPARE":
		g.value(t, depth-1)
		g.add("M_COMPARE_INTEGERS")
	case divides && g.oneIn(3): // a - a/b*b
		by := g.between(1, 9)
		g.add("M_DUP_INTEGER")
		g.with("M_PUSH_INTEGER", by)
		g.add("M_INTEGER_DIVIDE")
		g.with("M_PUSH_INTEGER", by)
		g.add("M_INTEGER_MULTIPLY", "M_INTEGER_SUBTRACT")
	case divides && g.oneIn(4): // the quotient and the remainder of one pair
		a, b := g.variable(integer), g.variable(integer)
		for _, half := range []string{operator, pick(g.writer, "DIVIDE", "MOD")} {
			g.fetch(a)
			g.fetch(b)
			g.makeSafeDivisor()
			g.add(prefix+half, "M_INTEGER_ADD")
		}
	case divides && g.oneIn(2):
		g.with("M_PUSH_INTEGER_CONSTANT", g.IntN(len(integerConstants)))
		g.add(prefix + operator)
	default:
		if g.value(t, depth-1); divides {
			g.makeSafeDivisor()
		}
		g.add(prefix + operator)
	}
}

// makeSafeDivisor makes the top of the stack odd, unless the program is faulty.
func (g *mWriter) makeSafeDivisor() {
	if !g.faulty {
		g.add("M_PUSH_INTEGER 2", "M_INTEGER_MULTIPLY", "M_PUSH_INTEGER 1", "M_INTEGER_ADD")
	}
}
