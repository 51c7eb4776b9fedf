package ir

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The printed form is for maintainers, and for the tests of the passes, which read it back:
//
//	global squares ints 100
//
//	func fill(n.0 i32) void
//	b0:
//		jump to b1
//	b1: from b0, b2
//		i.1 i32 = phi 0, v4
//		v2 bool = lt i.1, n.0
//		branch v2 to b2, b3
//
// A value is v and its ID or, if the program has a name for it, that name, a dot and its ID.
// A constant that is no I32 or Bool has its type after a colon, as in 5:i64.

// String returns the program in its printed form. It first gives its blocks and values new IDs, in order.
func (p *Program) String() string {
	var out strings.Builder
	for _, g := range p.usedGlobals() {
		fmt.Fprintf(&out, "global %s %s", p.globalName(g), g.Type)
		if g.Type.IsSlice() {
			fmt.Fprintf(&out, " %d", g.Length)
		}
		out.WriteString("\n")
	}
	for _, f := range p.Funcs {
		if f == p.Setup && f.Size() == 1 {
			continue
		}
		if out.Len() > 0 {
			out.WriteString("\n")
		}
		f.renumber()
		out.WriteString(printer{p}.function(f))
		for v := range f.Values {
			if v.Op == OpKernel {
				out.WriteString("\n" + v.Aux.Kernel.String())
			}
		}
	}
	return out.String()
}

func (p *Program) usedGlobals() []*Global {
	used := map[*Global]bool{}
	for v := range p.Values {
		used[v.Global] = true
		for _, arg := range v.Args {
			used[arg.Global] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(p.Globals), func(g *Global) bool { return !used[g] })
}

// globalName adds a global's index to its name if an earlier one has that name too.
func (p *Program) globalName(g *Global) string {
	if p != nil && slices.ContainsFunc(p.Globals[:g.index], func(other *Global) bool { return other.Name == g.Name }) {
		return spell(g.Name) + "_" + strconv.Itoa(g.index)
	}
	return spell(g.Name)
}

// renumber gives the blocks and the values IDs in the order of the text, so that the text shows nothing of their history.
func (f *Func) renumber() {
	f.values, f.blocks = 0, len(f.Blocks)
	numbered := map[*Value]bool{nil: true}
	number := func(v *Value) {
		if !numbered[v] {
			numbered[v] = true
			v.ID = f.values
			f.values++
		}
	}
	for _, param := range f.Params {
		number(param)
	}
	for v := range f.Values {
		if v.Type != Void {
			number(v)
		}
	}
	// The IDs of all other values do not show, but must still differ.
	for i, b := range f.Blocks {
		b.ID = i
		number(b.Control)
		for _, v := range b.Values {
			number(v)
			for _, arg := range v.Args {
				number(arg)
			}
		}
	}
	for key, v := range f.leaves {
		if !numbered[v] {
			delete(f.leaves, key)
		}
	}
}

// String returns the kernel in its printed form.
func (k *Kernel) String() string {
	k.Body.renumber()
	var out strings.Builder
	fmt.Fprintf(&out, "kernel of %d lanes, by %d from %d: %s", k.Lanes(), k.Direction, k.Reach, k.Body)
	for _, param := range k.Body.Params {
		if step := k.Steps[param]; step != 0 {
			fmt.Fprintf(&out, "step %s by %d\n", param, step)
		}
	}
	for _, r := range k.Reductions {
		fmt.Fprintf(&out, "reduce %s to %s by %s\n", r.Before, r.Now, r.Op)
	}
	for _, pair := range k.Hazards {
		fmt.Fprintf(&out, "hazard %s; %s\n", pair[0].Definition(), pair[1].Definition())
	}
	return out.String()
}

// printer prints the code of a program, which may be nil.
type printer struct{ program *Program }

// String returns the function in its printed form.
func (f *Func) String() string { return printer{}.function(f) }

func (b *Block) String() string { return "b" + strconv.Itoa(b.ID) }

// String returns the value as an operand.
func (v *Value) String() string { return printer{}.operand(v) }

// Definition returns the value as a line of its block.
func (v *Value) Definition() string { return printer{}.definition(v) }

func (e Exit) String() string { return [...]string{"stop", "jump", "branch", "switch", "return"}[e] }

func (v LoopVersion) String() string { return [...]string{"only", "fast", "fallback"}[v] }

func (p printer) function(f *Func) string {
	var out strings.Builder
	param := func(v *Value) string { return p.operand(v) + " " + v.Type.String() }
	fmt.Fprintf(&out, "func %s(%s) %s\n", spell(f.Name), list("", f.Params, param), f.Result)
	for _, b := range f.Blocks {
		out.WriteString(b.String() + ":")
		if b.Version != OnlyVersion {
			out.WriteString(" " + b.Version.String())
		}
		out.WriteString(list(" from ", b.Preds, (*Block).String) + "\n")
		for _, v := range b.Values {
			out.WriteString("\t" + p.definition(v) + "\n")
		}
		out.WriteString("\t" + b.Exit.String())
		if b.Control != nil {
			out.WriteString(" " + p.operand(b.Control))
		}
		if b.Exit == Switch && b.Cases != nil {
			fmt.Fprint(&out, " among ", b.Cases)
		}
		out.WriteString(list(" to ", b.Succs, (*Block).String) + "\n")
	}
	return out.String()
}

// list returns the items with commas between them, after a prefix. Without items it is empty.
func list[T *Value | *Block](prefix string, items []T, show func(T) string) string {
	var out strings.Builder
	for _, item := range items {
		out.WriteString(prefix + show(item))
		prefix = ", "
	}
	return out.String()
}

var plainName = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// spell quotes a name of the program's unless it is plain.
func spell(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return strconv.Quote(name)
}

func (p printer) operand(v *Value) string {
	switch v.Op {
	case OpConst:
		return constantText(v)
	case OpFixed:
		return "@" + p.program.globalName(v.Global)
	case OpChar:
		return strconv.QuoteRune(rune(v.Int))
	case OpText:
		return strconv.Quote(v.Aux.Text)
	case OpSymbol:
		return "runtime." + v.Aux.Text
	case OpTable:
		return fmt.Sprintf("table[%d]", len(v.Aux.Table))
	case OpComponent:
		return "&" + v.Aux.Component.Field
	}
	if plainName.MatchString(v.Name) {
		return v.Name + "." + strconv.Itoa(v.ID)
	}
	return "v" + strconv.Itoa(v.ID)
}

func constantText(v *Value) string {
	switch {
	case v.Type == Bool:
		return strconv.FormatBool(v.Int != 0)
	case v.Type == I32:
		return strconv.FormatInt(v.Int, 10)
	case v.Type.IsFloat():
		return fmt.Sprint(v.Float(), ":", v.Type)
	}
	return fmt.Sprint(v.Int, ":", v.Type)
}

func (p printer) definition(v *Value) string {
	text := v.Op.String()
	switch {
	case v.Global != nil:
		text += " @" + p.program.globalName(v.Global)
	case v.Op == OpCall && v.Aux.Levels != 1:
		text += fmt.Sprintf(" %s*%d", spell(v.Aux.Callee.Name), v.Aux.Levels)
	case v.Op == OpCall:
		text += " " + spell(v.Aux.Callee.Name)
	case v.Op == OpIntrinsic && v.Aux.Intrinsic.Owner != nil:
		text += " " + v.Aux.Intrinsic.Owner.Field + "." + v.Aux.Intrinsic.Name
	case v.Op == OpIntrinsic:
		text += " " + v.Aux.Intrinsic.Name
	case v.Op == OpMakeArray:
		text += " " + v.Aux.Elements.String()
	case v.Op == OpLocalArray:
		text += " " + strconv.FormatInt(v.Int, 10)
	}
	text += list(" ", v.Args, p.operand)
	if v.Type == Void {
		return text
	}
	return fmt.Sprintf("%s %s = %s", p.operand(v), v.Type, text)
}
