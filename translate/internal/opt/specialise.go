package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

const (
	largestSpecialised = 600
	mostSpecialisation = 4    // copies of one function
	specialisingBudget = 4000 // for all copies but the first of each function, which mostly replaces it
)

// specialiseFunctions gives a function a copy for each list of arrays that it is called with, and of constants that it divides by:
//
//	blur(from, to); blur(to, from)    =>    blur(from, to); blur2(to, from)
//
// The copies are the same code, so nothing can change. But each now has callers that agree, so the passes "constants" and
// "arrays" can make those arguments constants: an array with a known length and address, that is no other parameter's.
func (o *optimiser) specialiseFunctions() {
	s := &specialiser{
		Program: o.Program, recursive: o.CallGraph().Recursive, known: map[*ir.Value]argument{},
		copies: map[*ir.Func][]specialisation{}, originals: map[*ir.Func]*ir.Func{}, reached: map[*ir.Func]bool{},
	}
	for _, root := range o.Roots() {
		s.reach(root)
	}
	for ; len(s.work) > 0; s.work = s.work[1:] {
		for v := range s.work[0].Values {
			if v.Op == ir.OpCall {
				edit.Retarget(v, s.calleeFor(v))
				s.reach(v.Aux.Callee)
			}
		}
	}
	o.DropUnused()
}

// argument is what tells one argument from another. The zero value stands for any.
type argument struct {
	global  *ir.Global // it is the array in this global
	site    *ir.Value  // it is the array that this value makes
	divisor int64      // it is this constant
}

type specialisation struct {
	arguments []argument
	copy      *ir.Func
}

type specialiser struct {
	*ir.Program
	recursive map[*ir.Func]bool
	known     map[*ir.Value]argument // for the parameters of the copies
	copies    map[*ir.Func][]specialisation
	originals map[*ir.Func]*ir.Func // by copy
	spent     int

	reached map[*ir.Func]bool
	work    []*ir.Func
}

func (s *specialiser) reach(f *ir.Func) {
	if !s.reached[f] {
		s.reached[f] = true
		s.work = append(s.work, f)
	}
}

func (s *specialiser) originalOf(f *ir.Func) *ir.Func {
	if original := s.originals[f]; original != nil {
		return original
	}
	return f
}

// calleeFor returns the copy for a call's arguments, or the original if they tell nothing or the budget is spent.
func (s *specialiser) calleeFor(call *ir.Value) *ir.Func {
	f := s.originalOf(call.Aux.Callee)
	if len(f.Blocks) > largestSpecialised || f.Size() > largestSpecialised {
		return f
	}
	arguments := make([]argument, len(call.Args))
	for i, arg := range call.Args {
		arguments[i] = s.identify(arg, f, f.Params[i])
	}
	if !slices.ContainsFunc(arguments, func(a argument) bool { return a != argument{} }) {
		return f
	}
	copies := s.copies[f]
	for _, c := range copies {
		if slices.Equal(c.arguments, arguments) {
			return c.copy
		}
	}
	last := f
	if len(copies) > 0 {
		if len(copies) == mostSpecialisation || s.spent+f.Size() > specialisingBudget {
			return f
		}
		s.spent += f.Size()
		last = copies[len(copies)-1].copy
	}
	copied := edit.CopyFunc(f)
	copied.Doc, copied.Source = f.Doc, f.Source
	edit.AddCopy(s.Program, last, copied)
	for i, param := range copied.Params {
		s.known[param] = arguments[i]
	}
	s.originals[copied] = f
	s.copies[f] = append(copies, specialisation{arguments, copied})
	return copied
}

func (s *specialiser) identify(arg *ir.Value, callee *ir.Func, param *ir.Value) argument {
	switch {
	case arg.Op == ir.OpLoadGlobal && arg.Type == ir.Array:
		return argument{global: arg.Global}
	case arg.Op == ir.OpMakeArray && !s.recursive[s.originalOf(arg.Block.Func)]:
		return argument{site: arg}
	case arg.Type == ir.Array:
		return s.known[arg]
	case arg.Type != ir.I32 || !dividesInLoop(callee, param):
		return argument{}
	case arg.IsConst():
		return argument{divisor: arg.Int}
	}
	return s.known[arg]
}

// dividesInLoop reports whether a function divides by a parameter, and may do so often.
func dividesInLoop(f *ir.Func, param *ir.Value) bool {
	for v := range f.Values {
		if v.Op.IsDivision() && v.Args[1] == param {
			return len(analysis.SelfCalls(f)) > 0 || f.Loops(f.Dominators()).Of(v.Block) != nil
		}
	}
	return false
}
