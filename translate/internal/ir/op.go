package ir

// Op is what a value computes.
type Op uint8

// The operations. The comments give the arguments, and the fields of Value that matter.
const (
	// Leaves belong to no block.
	OpConst     Op = iota // Int: the number, or a float's bits; 0 for no array
	OpParam               //
	OpFixed               // Global: an array of fixed length, as a slice
	OpChar                // Int
	OpText                // Aux.Text
	OpSymbol              // Aux.Text: a constant of package runtime
	OpTable               // Aux.Table
	OpComponent           // Aux.Component: its address

	OpPhi    // one argument for each predecessor
	OpCopy   // x
	OpGetVar // Aux.Var; Func.Promote removes these two
	OpSetVar // x; Aux.Var

	OpAdd
	OpSub
	OpMul
	OpDiv // truncates. No integer division is reached with a zero divisor.
	OpRem
	OpFloorDiv
	OpFloorMod
	OpUnsignedDiv // of the bits of two I32. Once hoisted, it may meet negative ones, and its result is then not used.
	OpUnsignedRem
	OpAnd
	OpOr
	OpShl // by a count below the width
	OpShr
	OpMin
	OpMax
	OpNeg
	OpConvert // x; never from a float to an integer
	OpCompare // x, y: -1, 0 or 1, and 1 for NaN
	OpSelect  // condition, x, y

	OpEq
	OpNe
	OpLt
	OpLe
	OpNot

	OpLoadGlobal  // Global
	OpStoreGlobal // x; Global
	OpMakeArray   // length; Aux.Elements
	OpDeleteArray // array
	OpLocalArray  // a new slice of Int zeros, on Go's stack; Aux.Memory
	OpBorrow      // slice: an array with those elements
	OpElements    // array: empty unless it is live and of this type; Aux.Memory
	OpLen         // slice
	OpLoad        // slice, index, which is in range
	OpStore       // slice, index, x
	OpSubslice    // slice, from, length: a part of it, which is in range
	OpFill        // slice, x
	OpMove        // slice, source of the same length

	OpCheck      // condition, then the arguments of Aux.Intrinsic, which makes the trap if it is false
	OpCheckIndex // slice, index, and the array if the slice is its OpElements
	OpCheckDepth // the levels that the function's loops have added to the depth of calls

	OpCall      // the arguments; Aux.Callee and Aux.Levels
	OpIntrinsic // Aux.Intrinsic
	OpKernel    // k, the length of the subslices, and the arguments of Aux.Kernel
)

var opNames = [...]string{
	OpConst: "const", OpParam: "param", OpFixed: "fixed", OpChar: "char", OpText: "text", OpSymbol: "symbol", OpTable: "table",
	OpComponent: "component", OpPhi: "phi", OpCopy: "copy", OpGetVar: "getvar", OpSetVar: "setvar",
	OpAdd: "add", OpSub: "sub", OpMul: "mul", OpDiv: "div", OpRem: "rem", OpFloorDiv: "floordiv",
	OpFloorMod: "floormod", OpUnsignedDiv: "udiv", OpUnsignedRem: "urem", OpAnd: "and", OpOr: "or", OpShl: "shl",
	OpShr: "shr", OpMin: "min", OpMax: "max", OpNeg: "neg", OpConvert: "convert", OpCompare: "compare",
	OpSelect: "select", OpEq: "eq", OpNe: "ne", OpLt: "lt", OpLe: "le", OpNot: "not",
	OpLoadGlobal: "loadglobal", OpStoreGlobal: "storeglobal", OpMakeArray: "make", OpDeleteArray: "delete",
	OpLocalArray: "local", OpBorrow: "borrow", OpElements: "elements", OpLen: "len", OpLoad: "load",
	OpStore: "store", OpSubslice: "subslice", OpFill: "fill", OpMove: "move", OpCheck: "check", OpCheckIndex: "checkindex",
	OpCheckDepth: "checkdepth", OpCall: "call", OpIntrinsic: "intrinsic", OpKernel: "kernel",
}

func (op Op) String() string { return opNames[op] }

// IsLeaf reports whether values of this operation belong to no block.
func (op Op) IsLeaf() bool { return op < OpPhi }

// IsArithmetic reports whether the result depends on the arguments alone.
func (op Op) IsArithmetic() bool { return OpAdd <= op && op <= OpNot || op == OpLen }

// IsAccess reports whether the first arguments are a slice and an index.
func (op Op) IsAccess() bool { return op == OpLoad || op == OpStore || op == OpCheckIndex }

// IsComparison reports whether the operation compares two values to a Bool.
func (op Op) IsComparison() bool { return OpEq <= op && op <= OpLe }

// IsDivision reports whether the operation divides.
func (op Op) IsDivision() bool { return OpDiv <= op && op <= OpUnsignedRem }

// IsCommutative reports whether the two arguments can change places.
func (op Op) IsCommutative() bool {
	switch op {
	case OpAdd, OpMul, OpAnd, OpOr, OpMin, OpMax, OpEq, OpNe:
		return true
	}
	return false
}

// isAssociative reports whether a chain of the operation on integers can be regrouped.
func (op Op) isAssociative() bool { return op.IsCommutative() && !op.IsComparison() }
