package cminus

import "github.com/m2go/m2go/runtime"

// constantOf returns the value of an expression of numbers alone, unless it divides by zero.
func constantOf(e *expression) (value int32, ok bool) {
	switch e.kind {
	case numberExpression:
		return e.value, true
	case unaryExpression:
		if value, ok = constantOf(e.operands[0]); e.token.text == "!" {
			return truth(value == 0), ok
		}
		return -value, ok
	case chainExpression:
		value, ok = constantOf(e.operands[0])
		for i := 0; ok && i < len(e.operators); i++ {
			var right int32
			if right, ok = constantOf(e.operands[i+1]); ok {
				value, ok = evaluate(e.operators[i].text, value, right)
			}
		}
	}
	return value, ok
}

func truth(b bool) int32 { return runtime.Pick[int32](b, 1, 0) }

func evaluate(operator string, a, b int32) (value int32, ok bool) {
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
		return runtime.Pick(operator == "/", runtime.FloorDiv(a, b), runtime.FloorMod(a, b)), true
	}
	return truth(map[string]bool{
		"<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b, "==": a == b, "!=": a != b,
		"&&": a != 0 && b != 0, "||": a != 0 || b != 0,
	}[operator]), true
}
