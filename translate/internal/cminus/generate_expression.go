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
	case e.isArray():
		g.index(e)
		g.emit(m.PopInteger)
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
	case numberExpression, nameExpression:
		g.leaf(e)
	case indexExpression:
		g.address(e)
		g.emitFor(e.token, m.Index)
	case callExpression:
		g.call(e)
	case assignExpression:
		g.assign(e, true)
	case unaryExpression:
		g.unary(e)
	case chainExpression:
		if isLogical(e) {
			g.logicalValue(e)
		} else {
			g.chain(e, len(e.operators))
		}
	}
}

func (g *generator) leaf(e *expression) {
	if e.kind == numberExpression {
		g.push(e.value)
	} else {
		g.fetch(e.refers)
	}
}

func (g *generator) unary(e *expression) {
	operand := e.operands[0]
	switch e.token.text {
	case "+":
		g.value(operand)
	case "-":
		g.push(0)
		g.value(operand)
		g.emit(m.IntegerSubtract)
	case "!":
		g.value(operand)
		g.push(0)
		g.compared("==")
	}
}

// address pushes an array, and the index in it of an element or a row.
func (g *generator) address(e *expression) {
	g.fetch(e.refers)
	g.index(e)
}

// index pushes the index, in its whole array, of an element or of the first in a row.
// For a[i][2][k] in an array of [4][5][6] that is i*30 + k + 12.
func (g *generator) index(e *expression) {
	terms := 0
	addTerm := func() {
		terms++
		if terms > 1 {
			g.emit(m.IntegerAdd)
		}
	}
	if e.refers.rowStart != nil {
		g.fetch(e.refers.rowStart)
		addTerm()
	}
	var constant int32
	for i, operand := range e.operands {
		stride := e.refers.shape.elements[i+1]
		if operand.kind == numberExpression {
			g.where = operand.token.position
			constant += operand.value * stride
			continue
		}
		g.value(operand)
		if stride != 1 {
			g.push(stride)
			g.emit(m.IntegerMultiply)
		}
		addTerm()
	}
	if constant != 0 || terms == 0 {
		g.push(constant)
		addTerm()
	}
}

func isLogical(e *expression) bool {
	return e.kind == chainExpression && (e.token.text == "&&" || e.token.text == "||")
}

// chain evaluates a chain as far as its first operators.
func (g *generator) chain(e *expression, operators int) {
	g.value(e.operands[0])
	for i, operator := range e.operators[:operators] {
		if isDivision(operator) && g.dialect.truncates {
			g.truncatingDivision(e, i)
			continue
		}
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
		g.branch(e.operands[last], when, target)
		if settled != target {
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
		g.value(e.operands[1])
		if leaves {
			g.emit(m.DupInteger)
		}
		g.store(target.refers)
		return
	}
	g.address(target)
	g.value(e.operands[1])
	if leaves {
		g.emitFor(target.token, m.StoreLeaveIntegerIndexed)
	} else {
		g.emitFor(target.token, m.StoreIntegerIndexed)
	}
}

func (g *generator) call(e *expression) {
	f := e.refers
	for i, arg := range e.operands {
		g.where = arg.token.position
		switch {
		case f.params[i].rowStart != nil:
			g.address(arg)
		case f.params[i].kind == arrayKind:
			g.fetch(arg.refers)
		default:
			g.value(arg)
		}
	}
	g.where = e.token.position
	call := m.Instruction{Op: m.Call, Operand: g.words(f.passed()), Text: f.name.text}
	switch {
	case f.builtIn == nil:
		g.add(call)
	case f.builtIn.body == nil:
		for _, in := range f.builtIn.inline {
			g.add(in)
		}
	case g.reachable:
		call.Text = g.useLibrary(f)
		g.add(call)
	}
}
