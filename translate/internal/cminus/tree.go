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
	name    token
	kind    kind
	isConst bool

	sizes   []*expression // of an array; a parameter's first is nil
	initial *expression

	result  kind
	params  []*declaration
	body    *statement // nil in a prototype
	builtIn *builtIn

	// The checker fills in these.
	shape        shape
	values       []initialValue // initial, by rising index
	knownBelow   int64          // of a const: the elements below this index have their values
	isRead       bool           // of a const array: the running program needs it
	isWritten    bool           // of an array parameter: the function or one that it calls assigns to an element
	rowStart     *declaration   // of an array parameter that is passed rows: a second one, with the index of the row's first element
	needsScratch bool           // of a function: it has a division that must set its operands aside

	// The generator fills in these.
	area   area
	offset int
}

// shape lays out an array, row after row. That of an int has no dimensions, and one element.
type shape struct {
	dimensions []int32 // a parameter's first is 0
	// elements[k] is the number of ints in what k indexes select. For a[2][3] it is 6, 3, 1.
	elements []int32
	faulty   bool // a size was refused
}

// initialValue is the value that a declaration gives to one element, counted through the whole array.
type initialValue struct {
	index int32
	*expression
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
	continueStatement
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
	indexExpression  // operands: the indexes
	callExpression   // operands: the arguments
	assignExpression // operands: the target and the value
	unaryExpression
	// chainExpression applies operators of one precedence from left to right, so that a long sum is not deep.
	chainExpression
	// listExpression is initial values in braces. Its operands may be lists too.
	listExpression
)

type expression struct {
	kind      expressionKind
	token     token // the number, the name, the brace or the first operator
	operands  []*expression
	operators []token

	known  bool         // its value is known when compiling
	value  int32        // if so
	refers *declaration // of a name, an index or a call
}

func (e *expression) start() position {
	for e.kind == chainExpression || e.kind == assignExpression {
		e = e.operands[0]
	}
	return e.token.position
}

// isPlace reports whether e names a variable, or a part of an array.
func (e *expression) isPlace() bool { return e.kind == nameExpression || e.kind == indexExpression }

// isArray reports whether a checked expression is an array or a row of one.
func (e *expression) isArray() bool {
	return e.isPlace() && e.refers.kind == arrayKind && len(e.operands) < len(e.refers.sizes)
}

// precedences lists the binary operators, from the loosest to the tightest.
var precedences = [][]string{{"||"}, {"&&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "%"}}
