package cminus

import "github.com/m2go/m2go/translate/internal/machine/m"

var (
	arithmetic = map[string]m.Opcode{
		"+": m.IntegerAdd, "-": m.IntegerSubtract, "*": m.IntegerMultiply, "/": m.IntegerDivide, "%": m.IntegerMod,
	}
	// comparisons gives the jumps, after M_COMPARE_INTEGERS, for a comparison that fails and for one that holds.
	comparisons = map[string][2]m.Opcode{
		"<": {m.GotoIfNotNegative, m.GotoIfNegative}, "<=": {m.GotoIfPositive, m.GotoIfNotPositive},
		">": {m.GotoIfNotPositive, m.GotoIfPositive}, ">=": {m.GotoIfNegative, m.GotoIfNotNegative},
		"==": {m.GotoIfNotZero, m.GotoIfZero}, "!=": {m.GotoIfZero, m.GotoIfNotZero},
	}
	// accesses gives, by area, the opcodes to fetch and to store an integer and an array.
	accesses = [...]struct{ fetchInt, fetchArray, storeInt, storeArray m.Opcode }{
		globalArea: {m.FetchGlobalInteger, m.FetchGlobalArray, m.StoreGlobalInteger, m.StoreGlobalArray},
		paramArea:  {m.FetchParamInteger, m.FetchParamArray, m.StoreParamInteger, m.StoreParamArray},
		localArea:  {m.FetchLocalInteger, m.FetchLocalArray, m.StoreLocalInteger, m.StoreLocalArray},
	}
)

func (g *generator) access(d *declaration, forInt, forArray m.Opcode) {
	if d.kind == arrayKind {
		forInt = forArray
	}
	g.add(m.Instruction{Op: forInt, Operand: d.offset, Name: d.name.text})
}

func (g *generator) fetch(d *declaration) {
	g.access(d, accesses[d.area].fetchInt, accesses[d.area].fetchArray)
}
func (g *generator) store(d *declaration) {
	g.access(d, accesses[d.area].storeInt, accesses[d.area].storeArray)
}

// emitFor emits an instruction on the line of a token, which is where its trap belongs.
func (g *generator) emitFor(t token, op m.Opcode) {
	g.where = t.position
	g.emit(op)
}

// effect evaluates an expression and leaves nothing.
func (g *generator) effect(e *expression) {
	switch {
	case e.kind == assignExpression:
		g.assign(e, false)
	case e.kind == nameExpression:
	case e.kind == callExpression && e.refers.result == voidKind:
		g.value(e)
	default:
		g.value(e)
		g.emit(m.PopInteger)
	}
}

// value evaluates an expression and leaves its value, if it has one.
func (g *generator) value(e *expression) {
	g.where = e.token.position
	switch e.kind {
	case numberExpression:
		g.push(e.value)
	case nameExpression:
		g.fetch(e.refers)
	case indexExpression:
		g.fetch(e.refers)
		g.value(e.operands[0])
		g.emitFor(e.token, m.Index)
	case callExpression:
		g.call(e)
	case assignExpression:
		g.assign(e, true)
	case unaryExpression:
		if e.token.text == "-" {
			g.push(0)
			g.value(e.operands[0])
			g.emit(m.IntegerSubtract)
		} else {
			g.value(e.operands[0])
			g.push(0)
			g.compared("==")
		}
	case chainExpression:
		if isLogical(e) {
			g.logicalValue(e)
		} else {
			g.chain(e, len(e.operators))
		}
	}
}

func isLogical(e *expression) bool {
	return e.kind == chainExpression && (e.token.text == "&&" || e.token.text == "||")
}

// chain evaluates a chain as far as its first operators.
func (g *generator) chain(e *expression, operators int) {
	g.value(e.operands[0])
	for i, operator := range e.operators[:operators] {
		g.value(e.operands[i+1])
		if op, ok := arithmetic[operator.text]; ok {
			g.emitFor(operator, op)
		} else {
			g.compared(operator.text)
		}
	}
}

// compared turns two values into 1 or 0 without a jump, so that it costs no label.
// Comparing c, which is -1, 0 or 1, with an end of that range gives 0 or a sign.
func (g *generator) compared(operator string) {
	g.emit(m.CompareIntegers)
	switch operator {
	case "==", "!=":
		g.emit(m.DupInteger)
		g.emit(m.IntegerMultiply) // 0 if equal, and else 1
	case "<", ">=":
		g.push(-1)
		g.emit(m.CompareIntegers) // 0 if below, and else 1
	default:
		g.push(1)
		g.emit(m.CompareIntegers)
		g.push(1)
		g.emit(m.IntegerAdd) // 1 if above, and else 0
	}
	if operator == "==" || operator == "<" || operator == "<=" {
		g.push(1)
		g.emit(m.CompareIntegers)
		g.emit(m.DupInteger)
		g.emit(m.IntegerMultiply) // the opposite
	}
}

// logicalValue guesses 0, and needs one label to skip the correction.
func (g *generator) logicalValue(e *expression) {
	done := g.newLabel()
	g.push(0)
	g.branch(e, false, done)
	g.emit(m.PopInteger)
	g.push(1)
	g.place(done)
}

// branch jumps if the truth of an expression is as given, and otherwise goes on.
func (g *generator) branch(e *expression, when bool, target *label) {
	_, compares := comparisons[e.token.text]
	switch {
	case e.kind == numberExpression:
		if (e.value != 0) == when {
			g.jump(m.Goto, target)
		}
	case e.kind == unaryExpression && e.token.text == "!":
		g.branch(e.operands[0], !when, target)
	case isLogical(e):
		// One operand settles an || if it is true, and an && if it is false.
		settles, last := e.token.text == "||", len(e.operands)-1
		settled := target
		if settles != when {
			settled = g.newLabel()
		}
		for _, operand := range e.operands[:last] {
			g.branch(operand, settles, settled)
		}
		if g.branch(e.operands[last], when, target); settled != target {
			g.place(settled)
		}
	case e.kind == chainExpression && compares:
		last := len(e.operators) - 1
		g.chain(e, last)
		if right := e.operands[last+1]; right.kind != numberExpression || right.value != 0 {
			g.value(right)
			g.emit(m.CompareIntegers)
		}
		g.jump(comparisons[e.operators[last].text][truth(when)], target)
	default:
		g.value(e)
		g.jump(comparisons["!="][truth(when)], target)
	}
}

func (g *generator) assign(e *expression, leaves bool) {
	target := e.operands[0]
	if target.kind == nameExpression {
		if g.value(e.operands[1]); leaves {
			g.emit(m.DupInteger)
		}
		g.store(target.refers)
		return
	}
	g.fetch(target.refers)
	g.value(target.operands[0])
	if g.value(e.operands[1]); leaves {
		g.emitFor(target.token, m.StoreLeaveIntegerIndexed)
	} else {
		g.emitFor(target.token, m.StoreIntegerIndexed)
	}
}

func (g *generator) call(e *expression) {
	for _, arg := range e.operands {
		g.value(arg)
	}
	g.where = e.token.position
	switch f := e.refers; {
	case !f.builtIn:
		g.add(m.Instruction{Op: m.Call, Operand: g.words(f.params), Text: f.name.text})
	case f.result == intKind:
		g.emit(m.ReadInteger)
	default:
		g.emit(m.WriteInteger)
		g.push('\n')
		g.emit(m.WriteChar)
	}
}
