package cminus

// kind is what a name stands for, or an expression gives.
type kind uint8

const (
	invalidKind kind = iota // already reported
	intKind
	arrayKind
	voidKind
	functionKind
)

// declaration declares a variable, a parameter or a function.
type declaration struct {
	name token
	kind kind

	length  *expression // of an array that is no parameter
	initial *expression

	result kind
	params []*declaration
	body   *statement // nil in a prototype

	// The checker and the generator fill in the rest.
	value   int32 // of length, or of a global's initial
	builtIn bool
	area    area
	offset  int
}

type area uint8

const (
	globalArea area = iota
	paramArea
	localArea
)

type statementKind uint8

const (
	emptyStatement statementKind = iota
	expressionStatement
	declarationStatement
	blockStatement
	ifStatement
	whileStatement
	returnStatement
	breakStatement
)

type statement struct {
	kind  statementKind
	start token
	end   position // of a block's closing brace

	value        *expression
	declarations []*declaration
	// conditions and bodies pair up. An if has one of each for every "else if",
	// so that a long ladder is not deep, and one more body for a last else.
	conditions []*expression
	bodies     []*statement
}

type expressionKind uint8

const (
	numberExpression expressionKind = iota
	nameExpression
	indexExpression  // operands: the index
	callExpression   // operands: the arguments
	assignExpression // operands: the target and the value
	unaryExpression
	// chainExpression applies operators of one precedence from left to right, so that a long sum is not deep.
	chainExpression
)

type expression struct {
	kind      expressionKind
	token     token // the number, the name or the first operator
	operands  []*expression
	operators []token

	value  int32        // of a number
	refers *declaration // of a name, an index or a call
}

func (e *expression) start() position {
	if e.kind == chainExpression || e.kind == assignExpression {
		return e.operands[0].start()
	}
	return e.token.position
}

// precedences lists the binary operators, from the loosest to the tightest.
var precedences = [][]string{{"||"}, {"&&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "%"}}
