package ir

import (
	"fmt"
	"strconv"
	"strings"
)

// String returns the function in its printed form.
func (f *Func) String() string {
	var out strings.Builder
	params := make([]string, len(f.Params))
	for i, p := range f.Params {
		params[i] = p.String() + " " + p.Type.String()
	}
	fmt.Fprintf(&out, "func %s(%s) %s\n", f.Name, strings.Join(params, ", "), f.Result)
	for _, b := range f.Blocks {
		fmt.Fprintf(&out, "%s:%s\n", b, list(" from ", b.Preds))
		for _, v := range b.Values {
			fmt.Fprintf(&out, "\t%s\n", v.Definition())
		}
		out.WriteString("\t" + [...]string{"stop", "jump", "branch", "switch", "return"}[b.Exit])
		if b.Control != nil {
			out.WriteString(" " + b.Control.String())
		}
		out.WriteString(list(" to ", b.Succs) + "\n")
	}
	return out.String()
}

func list[T fmt.Stringer](prefix string, items []T) string {
	var out strings.Builder
	for _, item := range items {
		out.WriteString(prefix + item.String())
		prefix = ", "
	}
	return out.String()
}

func (b *Block) String() string { return "b" + strconv.Itoa(b.ID) }

// String returns the value as an operand.
func (v *Value) String() string {
	switch v.Op {
	case OpConst:
		if v.Type.IsFloat() {
			return fmt.Sprint(v.Float())
		}
		return fmt.Sprint(v.Int)
	case OpFixed:
		return v.Global.Name
	case OpText, OpSymbol:
		return strconv.Quote(v.Aux.Text)
	}
	return "v" + strconv.Itoa(v.ID)
}

// Definition returns the value as a line of its block.
func (v *Value) Definition() string {
	text := v.Op.String()
	switch {
	case v.Global != nil:
		text += " " + v.Global.Name
	case v.Op == OpCall:
		text += " " + v.Aux.Callee.Name
	case v.Op == OpIntrinsic:
		text += " " + v.Aux.Intrinsic.Name
	}
	if text += list(" ", v.Args); v.Type != Void {
		return fmt.Sprintf("%s %s = %s", v, v.Type, text)
	}
	return text
}
