package m

// Opcode is an instruction or the start of a section, in the built-in numbering.
type Opcode uint8

// The opcodes.
const (
	Start Opcode = iota + 1
	IntegerConstant
	RealConstant
	BeginFunction
	End
	IntegerGlobal
	RealGlobal
	IntegerArrayGlobal
	RealArrayGlobal
	PopInteger
	PopReal
	PopArray
	DupInteger
	DupReal
	DupArray
	IntegerAdd
	IntegerSubtract
	IntegerMultiply
	IntegerDivide
	IntegerMod
	RealAdd
	RealSubtract
	RealMultiply
	RealDivide
	CompareIntegers
	CompareReals
	MakeIntegerArray
	MakeRealArray
	DeleteArray
	Index
	StoreIntegerIndexed
	StoreRealIndexed
	StoreLeaveIntegerIndexed
	StoreLeaveRealIndexed
	ReturnInteger
	ReturnReal
	Return
	ReadInteger
	ReadReal
	ReadChar
	WriteInteger
	WriteReal
	WriteChar
	PushInteger
	PushIntegerConstant
	PushRealConstant
	Alloc
	Dealloc
	FetchLocalInteger
	FetchLocalReal
	FetchLocalArray
	StoreLocalInteger
	StoreLocalReal
	StoreLocalArray
	FetchParamInteger
	FetchParamReal
	FetchParamArray
	StoreParamInteger
	StoreParamReal
	StoreParamArray
	FetchGlobalInteger
	FetchGlobalReal
	FetchGlobalArray
	StoreGlobalInteger
	StoreGlobalReal
	StoreGlobalArray
	Label
	Goto
	GotoIfZero
	GotoIfNotZero
	GotoIfPositive
	GotoIfNotPositive
	GotoIfNegative
	GotoIfNotNegative
	GotoIfFailed
	GotoIfEOF
	Call
)

// operands says what follows an opcode.
type operands uint8

const (
	noOperand    operands = iota
	textOperand           // ended by a zero byte
	callOperands          // a byte, then text
	byteOperand           // as are all that follow
	labelOperand
	localOperand
	paramOperand
	globalOperand
)

func (o operands) hasByte() bool { return o >= callOperands }
func (o operands) hasText() bool { return o == textOperand || o == callOperands }

// opcodes describes every opcode. The stack is drawn with its top on the right,
// one valueType a letter: i for an integer, r for a real and a for an array.
var opcodes = [...]struct {
	name         string
	operands     operands
	pops, pushes string
}{
	Start:                    {"MS_START", textOperand, "", ""},
	IntegerConstant:          {"MS_INTEGER_CONSTANT", textOperand, "", ""},
	RealConstant:             {"MS_REAL_CONSTANT", textOperand, "", ""},
	BeginFunction:            {"MS_FUNCTION", textOperand, "", ""},
	End:                      {"MS_END", noOperand, "", ""},
	IntegerGlobal:            {"MS_INTEGER_GLOBAL", noOperand, "", ""},
	RealGlobal:               {"MS_REAL_GLOBAL", noOperand, "", ""},
	IntegerArrayGlobal:       {"MS_INTEGER_ARRAY_GLOBAL", byteOperand, "", ""},
	RealArrayGlobal:          {"MS_REAL_ARRAY_GLOBAL", byteOperand, "", ""},
	PopInteger:               {"M_POP_INTEGER", noOperand, "i", ""},
	PopReal:                  {"M_POP_REAL", noOperand, "r", ""},
	PopArray:                 {"M_POP_ARRAY", noOperand, "a", ""},
	DupInteger:               {"M_DUP_INTEGER", noOperand, "i", "ii"},
	DupReal:                  {"M_DUP_REAL", noOperand, "r", "rr"},
	DupArray:                 {"M_DUP_ARRAY", noOperand, "a", "aa"},
	IntegerAdd:               {"M_INTEGER_ADD", noOperand, "ii", "i"},
	IntegerSubtract:          {"M_INTEGER_SUBTRACT", noOperand, "ii", "i"},
	IntegerMultiply:          {"M_INTEGER_MULTIPLY", noOperand, "ii", "i"},
	IntegerDivide:            {"M_INTEGER_DIVIDE", noOperand, "ii", "i"},
	IntegerMod:               {"M_INTEGER_MOD", noOperand, "ii", "i"},
	RealAdd:                  {"M_REAL_ADD", noOperand, "rr", "r"},
	RealSubtract:             {"M_REAL_SUBTRACT", noOperand, "rr", "r"},
	RealMultiply:             {"M_REAL_MULTIPLY", noOperand, "rr", "r"},
	RealDivide:               {"M_REAL_DIVIDE", noOperand, "rr", "r"},
	CompareIntegers:          {"M_COMPARE_INTEGERS", noOperand, "ii", "i"},
	CompareReals:             {"M_COMPARE_REALS", noOperand, "rr", "i"},
	MakeIntegerArray:         {"M_MAKE_INTEGER_ARRAY", noOperand, "i", "a"},
	MakeRealArray:            {"M_MAKE_REAL_ARRAY", noOperand, "i", "a"},
	DeleteArray:              {"M_DELETE_ARRAY", noOperand, "a", ""},
	Index:                    {"M_INDEX", noOperand, "ai", ""}, // pushes an element
	StoreIntegerIndexed:      {"M_STORE_INTEGER_INDEXED", noOperand, "aii", ""},
	StoreRealIndexed:         {"M_STORE_REAL_INDEXED", noOperand, "air", ""},
	StoreLeaveIntegerIndexed: {"M_STORE_LEAVE_INTEGER_INDEXED", noOperand, "aii", "i"},
	StoreLeaveRealIndexed:    {"M_STORE_LEAVE_REAL_INDEXED", noOperand, "air", "r"},
	ReturnInteger:            {"M_RETURN_INTEGER", noOperand, "i", ""},
	ReturnReal:               {"M_RETURN_REAL", noOperand, "r", ""},
	Return:                   {"M_RETURN", noOperand, "", ""},
	ReadInteger:              {"M_READ_INTEGER", noOperand, "", "i"},
	ReadReal:                 {"M_READ_REAL", noOperand, "", "r"},
	ReadChar:                 {"M_READ_CHAR", noOperand, "", "i"},
	WriteInteger:             {"M_WRITE_INTEGER", noOperand, "i", ""},
	WriteReal:                {"M_WRITE_REAL", noOperand, "r", ""},
	WriteChar:                {"M_WRITE_CHAR", noOperand, "i", ""},
	PushInteger:              {"M_PUSH_INTEGER", byteOperand, "", "i"},
	PushIntegerConstant:      {"M_PUSH_INTEGER_CONSTANT", byteOperand, "", "i"},
	PushRealConstant:         {"M_PUSH_REAL_CONSTANT", byteOperand, "", "r"},
	Alloc:                    {"M_ALLOC", byteOperand, "", ""},   // pushes k empty words
	Dealloc:                  {"M_DEALLOC", byteOperand, "", ""}, // pops k words
	FetchLocalInteger:        {"M_FETCH_LOCAL_INTEGER", localOperand, "", "i"},
	FetchLocalReal:           {"M_FETCH_LOCAL_REAL", localOperand, "", "r"},
	FetchLocalArray:          {"M_FETCH_LOCAL_ARRAY", localOperand, "", "a"},
	StoreLocalInteger:        {"M_STORE_LOCAL_INTEGER", localOperand, "i", ""},
	StoreLocalReal:           {"M_STORE_LOCAL_REAL", localOperand, "r", ""},
	StoreLocalArray:          {"M_STORE_LOCAL_ARRAY", localOperand, "a", ""},
	FetchParamInteger:        {"M_FETCH_PARAM_INTEGER", paramOperand, "", "i"},
	FetchParamReal:           {"M_FETCH_PARAM_REAL", paramOperand, "", "r"},
	FetchParamArray:          {"M_FETCH_PARAM_ARRAY", paramOperand, "", "a"},
	StoreParamInteger:        {"M_STORE_PARAM_INTEGER", paramOperand, "i", ""},
	StoreParamReal:           {"M_STORE_PARAM_REAL", paramOperand, "r", ""},
	StoreParamArray:          {"M_STORE_PARAM_ARRAY", paramOperand, "a", ""},
	FetchGlobalInteger:       {"M_FETCH_GLOBAL_INTEGER", globalOperand, "", "i"},
	FetchGlobalReal:          {"M_FETCH_GLOBAL_REAL", globalOperand, "", "r"},
	FetchGlobalArray:         {"M_FETCH_GLOBAL_ARRAY", globalOperand, "", "a"},
	StoreGlobalInteger:       {"M_STORE_GLOBAL_INTEGER", globalOperand, "i", ""},
	StoreGlobalReal:          {"M_STORE_GLOBAL_REAL", globalOperand, "r", ""},
	StoreGlobalArray:         {"M_STORE_GLOBAL_ARRAY", globalOperand, "a", ""},
	Label:                    {"M_LABEL", byteOperand, "", ""},
	Goto:                     {"M_GOTO", labelOperand, "", ""},
	GotoIfZero:               {"M_GOTO_IF_ZERO", labelOperand, "i", ""},
	GotoIfNotZero:            {"M_GOTO_IF_NOT_ZERO", labelOperand, "i", ""},
	GotoIfPositive:           {"M_GOTO_IF_POSITIVE", labelOperand, "i", ""},
	GotoIfNotPositive:        {"M_GOTO_IF_NOT_POSITIVE", labelOperand, "i", ""},
	GotoIfNegative:           {"M_GOTO_IF_NEGATIVE", labelOperand, "i", ""},
	GotoIfNotNegative:        {"M_GOTO_IF_NOT_NEGATIVE", labelOperand, "i", ""},
	GotoIfFailed:             {"M_GOTO_IF_FAILED", labelOperand, "", ""},
	GotoIfEOF:                {"M_GOTO_IF_EOF", labelOperand, "", ""},
	Call:                     {"M_CALL", callOperands, "", ""}, // pops k words, and pushes any result
}

func (op Opcode) String() string { return opcodes[op].name }

func (op Opcode) operands() operands { return opcodes[op].operands }

func (op Opcode) isSection() bool { return op < PopInteger }

func (op Opcode) isReturn() bool { return op == End || ReturnInteger <= op && op <= Return }

// isFetch tells a fetch from a store, and variableType gives the type of either.
func (op Opcode) isFetch() bool { return opcodes[op].pops == "" }

func (op Opcode) variableType() valueType {
	return valueType((opcodes[op].pops + opcodes[op].pushes)[0])
}

// result returns the type that a return gives back.
func (op Opcode) result() valueType {
	if opcodes[op].pops == "" {
		return noValue
	}
	return valueType(opcodes[op].pops[0])
}

func mnemonics(yield func(string) bool) {
	for _, row := range opcodes[Start:] {
		if !yield(row.name) {
			return
		}
	}
}

var opcodeNamed = func() map[string]Opcode {
	named := map[string]Opcode{}
	for op := Start; op <= Call; op++ {
		named[op.String()] = op
	}
	return named
}()
