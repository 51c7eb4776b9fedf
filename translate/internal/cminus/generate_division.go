package cminus

import "github.com/m2go/m2go/translate/internal/machine/m"

// This file builds C's truncating / and % from M's flooring ones. The code has no jumps, so that it costs none
// of a function's 256 labels. It negates no operand, and so is exact for -2147483648 too.

// truncatingDivision applies operator i of a chain, whose dividend is on the stack.
func (g *generator) truncatingDivision(e *expression, i int) {
	operator, right := e.operators[i], e.operands[i+1]
	if isPositive(right) {
		g.where = operator.position
		g.divideByPositive(operator, right.value)
		return
	}
	divisor := func() { g.leaf(right) }
	if !isLeaf(right) {
		g.value(right)
		g.store(g.divisor)
		divisor = func() { g.fetch(g.divisor) }
	}
	g.where = operator.position
	dividend := func() { g.leaf(e.operands[0]) }
	if needsScratch(e, i) {
		g.emit(m.DupInteger)
		g.store(g.dividend)
		dividend = func() { g.fetch(g.dividend) }
	}
	g.divideByAny(operator, dividend, divisor)
}

func isPositive(e *expression) bool { return e.known && e.value > 0 }

// isLeaf reports whether an int is cheap to get again, and getting it has no effect.
func isLeaf(e *expression) bool { return e.kind == numberExpression || e.kind == nameExpression }

// needsScratch reports whether the division at operator i of a chain needs an operand again that it cannot simply get again.
func needsScratch(e *expression, i int) bool {
	right := e.operands[i+1]
	twoLeaves := i == 0 && isLeaf(e.operands[0]) && isLeaf(right)
	return !isPositive(right) && !twoLeaves
}

// divideByPositive raises a dividend below zero by c - 1, after which flooring rounds it towards zero.
// The sum cannot overflow. With // for M's division, and sign for a comparison with 0:
//
//	x / c  =  (x - sign(x)//2 * (c - 1)) // c
//	x % c  =  x - x/c * c
func (g *generator) divideByPositive(operator token, c int32) {
	if operator.text == "%" {
		g.emit(m.DupInteger)
	}
	g.emit(m.DupInteger)
	g.sign()
	g.keepMinusOne()
	if c != 2 {
		g.push(c - 1)
		g.emit(m.IntegerMultiply)
	}
	g.emit(m.IntegerSubtract)
	g.push(c)
	g.emit(m.IntegerDivide)
	if operator.text == "%" {
		g.push(c)
		g.emit(m.IntegerMultiply)
		g.emit(m.IntegerSubtract)
	}
}

// divideByAny corrects M's result. That is one step too far from zero just if its remainder r and the dividend have opposite signs:
//
//	step   =  (sign(r) * sign(x)) // 2, which is -1 or 0
//	x / y  =  x // y - step
//	x % y  =  r + step * y
func (g *generator) divideByAny(operator token, dividend, divisor func()) {
	step := func() {
		g.sign()
		dividend()
		g.sign()
		g.emit(m.IntegerMultiply)
		g.keepMinusOne()
	}
	divisor()
	if operator.text == "/" {
		g.emit(m.IntegerDivide)
		dividend()
		divisor()
		g.emit(m.IntegerMod)
		step()
		g.emit(m.IntegerSubtract)
		return
	}
	g.emit(m.IntegerMod)
	g.emit(m.DupInteger)
	step()
	divisor()
	g.emit(m.IntegerMultiply)
	g.emit(m.IntegerAdd)
}

// sign replaces the top of the stack by -1, 0 or 1.
func (g *generator) sign() {
	g.push(0)
	g.emit(m.CompareIntegers)
}

// keepMinusOne replaces a sign by -1 if it is that, and else by 0.
func (g *generator) keepMinusOne() {
	g.push(2)
	g.emit(m.IntegerDivide)
}
