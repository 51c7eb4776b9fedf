package cheader

import (
	"slices"
	"strconv"
	"strings"
)

type macro struct {
	at           Place
	body         []token
	functionLike bool
	parameters   map[string]int // the position of each
	variadic     bool           // the last parameter takes all further arguments
	expanding    bool           // its expansion is being rescanned

	fromEnumerator bool // it stands in for one whose enum does not compile
}

// parseMacro reads what follows the name in a #define.
func parseMacro(at Place, rest []token) *macro {
	objectLike := &macro{at: at, body: rest}
	if textAt(rest, 0) != "(" || rest[0].spaced {
		return objectLike
	}
	m := &macro{at: at, functionLike: true, parameters: map[string]int{}}
	for i := 1; i < len(rest); i++ {
		switch t := rest[i]; {
		case t.text == ")":
			m.body = rest[i+1:]
			return m
		case t.text == "...":
			m.variadic = true
			if !rest[i-1].isIdentifier() {
				m.parameters["__VA_ARGS__"] = len(m.parameters)
			}
		case t.isIdentifier() && !m.hasParameter(t.text):
			m.parameters[t.text] = len(m.parameters)
		case t.text != ",":
			return objectLike // as in #define X(1), which only lacks a space
		}
	}
	return objectLike
}

func (m *macro) hasParameter(name string) bool {
	_, found := m.parameters[name]
	return found
}

// expansion is tokens that have yet to be scanned, and the macro that they came from, if any.
type expansion struct {
	tokens []token
	from   *macro
}

// expander replaces the macros in a list of tokens. It keeps a stack of expansions, and a macro is not
// replaced again while its own is on the stack. That is what ends #define A A + 1.
type expander struct {
	*preprocessor
	stack     []expansion
	depth     int  // of arguments within arguments
	condition bool // the tokens are those of an #if
}

func (p *preprocessor) expand(tokens []token) []token {
	return expander{preprocessor: p}.expandAll(tokens)
}

func (e expander) expandAll(tokens []token) []token {
	e.stack = []expansion{{tokens: tokens}}
	var result []token
	for e.peek() != "" {
		t := e.next()
		m := e.macros[t.text]
		switch {
		case e.condition && (t.text == "defined" || t.text == "__has_include"):
			result = append(result, e.query(t))
		case t.text == "__LINE__":
			t.text = strconv.Itoa(t.at.Line)
			result = append(result, t)
		case t.text == "__COUNTER__":
			t.text = strconv.Itoa(e.counter)
			e.counter++
			result = append(result, t)
		case m == nil || t.painted || m.functionLike && e.peek() != "(":
			result = append(result, t)
		default:
			e.replace(t, m)
		}
	}
	return result
}

// peek returns the text of the next token, or "" at the end.
func (e *expander) peek() string {
	for len(e.stack) > 0 && !e.budget.spent() {
		top := e.stack[len(e.stack)-1]
		if len(top.tokens) > 0 {
			return top.tokens[0].text
		}
		if top.from != nil {
			top.from.expanding = false
		}
		e.stack = e.stack[:len(e.stack)-1]
	}
	return ""
}

// tokenCost is what a token costs besides its text.
const tokenCost = 4

// next takes the token that peek has found.
func (e *expander) next() token {
	top := &e.stack[len(e.stack)-1]
	t := top.tokens[0]
	top.tokens = top.tokens[1:]
	e.budget.spend(tokenCost+len(t.text), t.at)
	m := e.macros[t.text]
	t.painted = t.painted || m != nil && m.expanding
	return t
}

// query takes the operand of defined or __has_include, and returns the answer.
func (e *expander) query(operator token) token {
	var operand []token
	if e.peek() == "(" {
		operand = e.parenthesised()
		operand = operand[1:max(1, len(operand)-1)]
	} else if e.peek() != "" {
		operand = []token{e.next()}
	}
	holds := e.isDefined(textAt(operand, 0))
	if operator.text == "__has_include" {
		holds = e.canInclude(spell(operand), operator.at)
	}
	operator.text = "0"
	if holds {
		operator.text = "1"
	}
	return operator
}

// parenthesised takes an opening parenthesis and all up to its match, or to the end if it has none.
func (e *expander) parenthesised() []token {
	var tokens []token
	for depth := 0; e.peek() != ""; {
		t := e.next()
		tokens = append(tokens, t)
		if t.text == "(" || t.text == ")" {
			depth += t.nesting()
		}
		if depth == 0 {
			break
		}
	}
	return tokens
}

// replace pushes the expansion of a macro. A faulty call is put back as it is, to be refused only if a value needs it.
func (e *expander) replace(name token, m *macro) {
	c := call{expander: e, macro: m, name: name}
	if m.functionLike {
		list := e.parenthesised()
		if !c.bind(list) || e.depth == maxNesting {
			name.painted = true
			e.stack = append(e.stack, expansion{tokens: slices.Insert(list, 0, name)})
			return
		}
	}
	tokens := c.substitute(m.body)
	if len(tokens) > 0 {
		tokens[0].spaced = name.spaced
	}
	m.expanding = true
	e.stack = append(e.stack, expansion{tokens, m})
}

// call is one use of a macro.
type call struct {
	*expander
	*macro
	name      token
	arguments [][]token
	expanded  map[int][]token // each argument is expanded once, and only if that is needed
}

// bind splits a list in parentheses into arguments, and reports whether they suit the macro.
func (c *call) bind(list []token) bool {
	depth, start := 0, 1
	for i, t := range list {
		if t.text == "(" || t.text == ")" {
			depth += t.nesting()
		}
		inLast := c.variadic && len(c.arguments) == len(c.parameters)-1
		if depth == 0 || depth == 1 && t.text == "," && !inLast {
			c.arguments = append(c.arguments, list[start:i])
			start = i + 1
		}
	}
	if c.variadic && len(c.arguments) == len(c.parameters)-1 {
		c.arguments = append(c.arguments, nil)
	}
	c.expanded = map[int][]token{}
	return depth == 0 && (len(c.arguments) == len(c.parameters) || len(c.parameters) == 0 && len(list) == 2)
}

// substitute returns a macro's body with the arguments in place, and # and ## applied.
func (c *call) substitute(body []token) []token {
	var result []token
	leftIsEmpty := true
	for len(body) > 0 && !c.budget.spent() {
		pasted := body[0].text == "##" && len(body) > 1
		if pasted {
			body = body[1:]
		}
		isVariadic := c.variadic && c.hasParameter(body[0].text) && c.parameters[body[0].text] == len(c.parameters)-1
		operand, length := c.operand(body, pasted)
		body = body[length:]
		c.budget.spend(tokenCost*(1+len(operand)), c.name.at)
		isEmpty := len(operand) == 0
		switch {
		case !pasted || leftIsEmpty:
		case isVariadic && textAt(result, len(result)-1) == ",":
			// In gcc, `, ## __VA_ARGS__` pastes nothing, and drops the comma if no argument follows.
			if isEmpty {
				result = result[:len(result)-1]
			}
		case !isEmpty && len(result) > 0:
			left := &result[len(result)-1]
			c.budget.spend(len(left.text)+len(operand[0].text), c.name.at)
			left.text += operand[0].text
			left.painted = false
			operand = operand[1:]
		}
		result = append(result, operand...)
		leftIsEmpty = isEmpty && (leftIsEmpty || !pasted)
	}
	return result
}

// operand returns what the start of a body stands for, and how many of the body's tokens that takes.
func (c *call) operand(body []token, pasted bool) (tokens []token, length int) {
	first := body[0]
	first.at = c.name.at
	position, isParameter := c.parameters[first.text]
	switch {
	case first.text == "#" && c.hasParameter(textAt(body, 1)):
		first.text = `"` + stringEscapes.Replace(spell(c.arguments[c.parameters[body[1].text]])) + `"`
		c.budget.spend(len(first.text), first.at)
		return []token{first}, 2
	case first.text == "__VA_OPT__" && c.variadic && textAt(body, 1) == "(":
		end := closing(body, 1)
		c.budget.spend(end, first.at)
		if len(c.expandedArgument(len(c.arguments)-1)) > 0 {
			tokens = c.substitute(body[2:end])
		}
		return tokens, min(end+1, len(body))
	case !isParameter:
		return []token{first}, 1
	case pasted || textAt(body, 1) == "##":
		return c.arguments[position], 1
	}
	return c.expandedArgument(position), 1
}

var stringEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func (c *call) expandedArgument(position int) []token {
	tokens, done := c.expanded[position]
	if !done {
		inner := expander{preprocessor: c.preprocessor, depth: c.depth + 1, condition: c.condition}
		tokens = inner.expandAll(c.arguments[position])
		c.expanded[position] = tokens
	}
	return tokens
}

// closing returns the index of the bracket that matches an opening one, or the number of tokens if none does.
func closing(tokens []token, opening int) int {
	depth := 0
	for i := opening; i < len(tokens); i++ {
		depth += tokens[i].nesting()
		if depth == 0 {
			return i
		}
	}
	return len(tokens)
}
