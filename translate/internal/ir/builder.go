package ir

import "github.com/m2go/m2go/runtime"

// Builder appends values to a block, and simplifies them as it goes.
type Builder struct {
	*Func
	Block *Block // nil after an exit
	At    int    // the offset of the instruction at hand

	// A variable is set once, at the end of a block, however often the block assigns it.
	known    map[*Var]*Value
	assigned []*Var
}

// NewBuilder returns a builder at the end of a block.
func NewBuilder(b *Block) *Builder { return &Builder{Func: b.Func, Block: b, At: b.At} }

// Emit appends a value as it is.
func (b *Builder) Emit(op Op, t Type, args ...*Value) *Value {
	v := b.NewValue(op, t, args...)
	v.At = b.At
	return b.Block.Append(v)
}

// Compute returns the result of an arithmetic operation, in the simplest form known.
func (b *Builder) Compute(op Op, t Type, args ...*Value) *Value {
	if simpler := b.Simplify(op, t, args); simpler != nil {
		return simpler
	}
	return b.Emit(op, t, args...)
}

// Binary returns x op y.
func (b *Builder) Binary(op Op, x, y *Value) *Value {
	if op.IsComparison() {
		return b.Compute(op, Bool, x, y)
	}
	return b.Compute(op, x.Type, x, y)
}

// With returns x op n, for a constant n of x's type.
func (b *Builder) With(op Op, x *Value, n int64) *Value { return b.Binary(op, x, b.Const(x.Type, n)) }

// Not returns the opposite of a condition.
func (b *Builder) Not(x *Value) *Value { return b.Compute(OpNot, Bool, x) }

// Convert returns x as another type.
func (b *Builder) Convert(t Type, x *Value) *Value { return b.Compute(OpConvert, t, x) }

// Select returns x if the condition holds, and else y.
func (b *Builder) Select(condition, x, y *Value) *Value {
	return b.Compute(OpSelect, x.Type, condition, x, y)
}

// Load returns the value of a global.
func (b *Builder) Load(g *Global) *Value {
	v := b.Emit(OpLoadGlobal, g.Type)
	v.Global = g
	return v
}

// Store sets a global.
func (b *Builder) Store(g *Global, x *Value) { b.Emit(OpStoreGlobal, Void, x).Global = g }

// Call calls a function of the program.
func (b *Builder) Call(callee *Func, args ...*Value) *Value {
	v := b.Emit(OpCall, callee.Result, args...)
	v.Aux = &Aux{Callee: callee, Levels: 1}
	return v
}

// MakeArray returns a new array from the heap, whose elements are a slice of the given type.
func (b *Builder) MakeArray(elements Type, length *Value) *Value {
	v := b.Emit(OpMakeArray, Array, length)
	v.Aux = &Aux{Elements: elements}
	return v
}

// Do calls an intrinsic.
func (b *Builder) Do(in *Intrinsic, args ...*Value) *Value {
	v := b.Emit(OpIntrinsic, in.Result, args...)
	v.Aux = &Aux{Intrinsic: in}
	return v
}

// The makers of traps, for Check.
var (
	plainFault  = &Intrinsic{Name: "Fault"}
	faultWith   = &Intrinsic{Name: "FaultWith"}
	faultOf     = &Intrinsic{Name: "FaultOf"}
	RangeFault  = &Intrinsic{Name: "RangeFault"}
	stepCounter = &Intrinsic{Owner: Steps, Name: "Take", Effects: ActsOrTrap}
)

// CheckWith traps unless the condition holds, with the trap that maker returns for the arguments.
func (b *Builder) CheckWith(condition *Value, maker *Intrinsic, args ...*Value) {
	if !condition.Is(1) {
		b.Emit(OpCheck, Void, append([]*Value{condition}, args...)...).Aux = &Aux{Intrinsic: maker}
	}
}

// Check traps unless the condition holds. The detail may be empty.
func (b *Builder) Check(condition *Value, kind runtime.TrapKind, detail string) {
	if detail == "" {
		b.CheckWith(condition, plainFault, b.Text(string(kind)))
	} else {
		b.CheckWith(condition, faultWith, b.Text(string(kind)), b.Text(detail))
	}
}

// CheckNumber is Check with an integer for its detail.
func (b *Builder) CheckNumber(condition *Value, kind runtime.TrapKind, number *Value) {
	b.CheckWith(condition, faultOf, b.Text(string(kind)), b.Convert(I64, number))
}

// CheckDivisor traps if y is zero.
func (b *Builder) CheckDivisor(y *Value) { b.Check(b.With(OpNe, y, 0), runtime.DivisionByZero, "") }

// Trap ends the block with a trap.
func (b *Builder) Trap(kind runtime.TrapKind, detail string) {
	b.Check(b.Bool(false), kind, detail)
	b.End(Stop, nil)
}

// TakeSteps counts instructions against the limit.
func (b *Builder) TakeSteps(count int) { b.Do(stepCounter, b.Number(count)) }

// Get returns the value of a variable.
func (b *Builder) Get(variable *Var) *Value {
	if v := b.known[variable]; v != nil {
		return v
	}
	v := b.Emit(OpGetVar, variable.Type)
	v.Aux = variable.aux()
	b.remember(variable, v)
	return v
}

// Set assigns a variable.
func (b *Builder) Set(variable *Var, v *Value) {
	b.remember(variable, v)
	if !variable.assigned {
		variable.assigned = true
		b.assigned = append(b.assigned, variable)
	}
}

func (b *Builder) remember(variable *Var, v *Value) {
	if b.known == nil {
		b.known = map[*Var]*Value{}
	}
	b.known[variable] = v
}

// End ends the block.
func (b *Builder) End(exit Exit, control *Value, succs ...*Block) {
	for _, variable := range b.assigned {
		variable.assigned = false
		if len(succs) > 0 {
			b.Emit(OpSetVar, Void, b.known[variable]).Aux = variable.aux()
		}
	}
	b.Block.At = b.At
	b.Block.End(exit, control, succs...)
	b.Block, b.known = nil, nil
	b.assigned = b.assigned[:0]
}

// Jump ends the block with a jump.
func (b *Builder) Jump(target *Block) { b.End(Jump, nil, target) }

// Return ends the block with a return. The result is nil for Void.
func (b *Builder) Return(result *Value) { b.End(Return, result) }

// If ends the block with a branch to two new blocks.
func (b *Builder) If(condition *Value) (yes, no *Block) {
	yes, no = b.NewBlock(), b.NewBlock()
	b.End(Branch, condition, yes, no)
	return yes, no
}

// When builds what follows if the condition holds, and goes on where it does not. The body must end its block.
func (b *Builder) When(condition *Value, body func()) {
	yes, no := b.If(condition)
	b.Block = yes
	body()
	b.Block = no
}
