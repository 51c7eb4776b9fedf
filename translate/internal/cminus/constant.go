package cminus

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/runtime"
)

// constantElement returns the value of a const, or of an element of one at constant indexes.
// An index out of range gives none, and is left to trap when the program runs.
func constantElement(e *expression) (value int32, known bool) {
	d := e.refers
	if !d.isConst {
		return 0, false
	}
	if d.shape.faulty {
		return 0, true // any value will do, and spares further errors
	}
	var index int32
	for i, operand := range e.operands {
		if !operand.known {
			return 0, false
		}
		index += operand.value * d.shape.elements[i+1]
	}
	if index < 0 || index >= d.shape.elements[0] || int64(index) >= d.knownBelow {
		return 0, false
	}
	i, found := slices.BinarySearchFunc(d.values, index, func(v initialValue, index int32) int { return cmp.Compare(v.index, index) })
	if !found {
		return 0, true
	}
	return d.values[i].value, true
}

func truth(b bool) int32 { return runtime.Pick[int32](b, 1, 0) }

func evaluateUnary(operator string, a int32) int32 {
	switch operator {
	case "-":
		return -a
	case "!":
		return truth(a == 0)
	}
	return a
}

// evaluate applies a binary operator, unless it divides by zero.
func (d *dialect) evaluate(operator string, a, b int32) (value int32, ok bool) {
	switch operator {
	case "+":
		return a + b, true
	case "-":
		return a - b, true
	case "*":
		return a * b, true
	case "/", "%":
		if b == 0 {
			return 0, false
		}
		quotient := runtime.FloorDiv(a, b)
		if d.truncates {
			quotient = a / b
		}
		return runtime.Pick(operator == "/", quotient, a-quotient*b), true
	}
	return truth(map[string]bool{
		"<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b, "==": a == b, "!=": a != b,
		"&&": a != 0 && b != 0, "||": a != 0 || b != 0,
	}[operator]), true
}

func isDivision(operator token) bool { return operator.text == "/" || operator.text == "%" }

// roundingMatters reports whether a division has a constant below zero that can make flooring and truncating differ.
func roundingMatters(dividend, divisor *expression) bool {
	a, b := dividend.value, divisor.value
	switch {
	case divisor.known && -1 <= b && b <= 1:
		return false
	case dividend.known && divisor.known:
		return runtime.FloorDiv(a, b) != a/b
	}
	return dividend.known && a < 0 || divisor.known && b < 0
}
