package m

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
)

// Value is an integer, a real or an array. The zero Value is no value at all. Numbers are equal if their bits are.
type Value struct {
	Array *runtime.Array
	bits  uint64
	t     valueType
}

func intValue(n int32) Value            { return Value{t: integerType, bits: uint64(n)} }
func realValue(x float64) Value         { return Value{t: realType, bits: math.Float64bits(x)} }
func arrayValue(a *runtime.Array) Value { return Value{t: arrayType, Array: a} }

// Length returns the number of elements in an array, which is 0 if there is none.
func Length(a *runtime.Array) int { return len(a.Ints()) + len(a.Reals()) }

// Element returns an element of an array, or no value if there is no such element.
func Element(a *runtime.Array, index int) Value {
	switch {
	case index < 0 || index >= Length(a):
		return Value{}
	case a.HoldsReals():
		return realValue(a.Reals()[index])
	}
	return intValue(a.Ints()[index])
}

// IsArray reports whether the value is an array, even one that was deleted or never made.
func (v Value) IsArray() bool { return v.t == arrayType }

// IsZero reports whether the value is the number that variables start with.
func (v Value) IsZero() bool { return v.bits == 0 && (v.t == integerType || v.t == realType) }

// Int returns the value of an integer.
func (v Value) Int() int { return int(int32(v.bits)) }

// String returns the value as a trace shows it.
func (v Value) String() string {
	switch v.t {
	case integerType:
		return strconv.Itoa(v.Int())
	case realType:
		return runtime.FormatReal(math.Float64frombits(v.bits), 'g', -1) + "r"
	case arrayType:
		return v.Array.Describe()
	}
	return "nothing"
}

// Global is a global variable.
type Global struct {
	Name string // in the source, if there is one
	Word int
	Op   Opcode // that declares it
	// Users are the functions that name it, in the order of their names.
	Users []string
	// Rank orders the globals as those functions first store to them or, for arrays, fetch them. It is 0 if none does.
	Rank int

	t valueType
}

// Globals returns the globals that instructions can reach, in the order of their declarations,
// with the use that some functions make of them.
func (p *Program) Globals(functions map[string][]Parameter) []Global {
	var globals []Global
	indexOf := map[int]int{}
	for _, g := range p.globals {
		if g.word < TableSize {
			indexOf[g.word] = len(globals)
			globals = append(globals, Global{Name: g.Name, Word: g.word, Op: g.Op, t: g.t})
		}
	}
	byName := slices.SortedFunc(slices.Values(p.functions), func(a, b *function) int { return cmp.Compare(a.Text, b.Text) })
	ranked := 0
	for _, f := range byName {
		_, counts := functions[f.Text]
		for _, in := range f.body {
			if !counts || in.Op.operands() != globalOperand {
				continue
			}
			g := &globals[indexOf[in.Operand]]
			if len(g.Users) == 0 || g.Users[len(g.Users)-1] != f.Text {
				g.Users = append(g.Users, f.Text)
			}
			if g.Rank == 0 && (g.t == arrayType || !in.Op.isFetch()) {
				ranked++
				g.Rank = ranked
			}
		}
	}
	return globals
}

// Signatures returns the parameters of each function, by its name. They are nil unless a compiler declared them.
// It leaves out the functions that our compiler adds to those of the source.
func (p *Program) Signatures() map[string][]Parameter {
	signatures := map[string][]Parameter{}
	for _, f := range p.functions {
		if f.Role == Ordinary {
			signatures[f.Text] = f.Signature
		}
	}
	return signatures
}

// Offset returns the instruction's offset in the bare byte code.
func (in *Instruction) Offset() int { return in.offset }

// NamesParameter reports whether the instruction's operand is the word of a parameter.
func (in *Instruction) NamesParameter() bool { return in.Op.operands() == paramOperand }

// Spell returns a name as assembly and messages show it.
func Spell(name string) string { return spell(name) }
