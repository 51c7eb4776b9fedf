// This file puts accesses into words.

package locate

import (
	"cmp"
	"fmt"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// does says what the program's access does.
func (a *access) does() string {
	switch a.action {
	case m.Computes:
		return "computes " + a.formula()
	case m.Reads:
		return fmt.Sprintf("reads %s", a.value)
	case m.MakesArray:
		return fmt.Sprintf("makes an array of length %s", a.value)
	case m.FetchesElement:
		return fmt.Sprintf("fetches %s from index %d", a.value, a.index)
	case m.StoresElement:
		return fmt.Sprintf("stores %s at index %d", a.value, a.index)
	case m.StoresVariable:
		return fmt.Sprintf("stores %s", a.value)
	}
	return fmt.Sprintf("fetches %s", a.value)
}

// origin tells where a variable got its value, if the right program fetches a variable too, or that a store goes astray.
func (a *access) origin(meant *access) string {
	switch {
	case meant != nil && differInTarget(a, meant):
		return " in another global"
	case meant == nil || a.action != m.FetchesVariable || meant.action != m.FetchesVariable:
		return ""
	case a.changed && a.isLocal():
		return fmt.Sprintf(" (the variable has been popped since the store at offset %d)", a.storedBy.Offset())
	case a.changed:
		return "" // a callee has stored in the global
	case a.storedBy != nil:
		return fmt.Sprintf(" (stored at offset %d)", a.storedBy.Offset())
	case a.isLocal():
		return " (nothing has been stored there)"
	}
	return ""
}

// should says what the right program's access does, in the source's terms.
// For a fetch of a variable, store is the program's instruction that did store the right value, if that is known.
func (a *access) should(store *m.Instruction) string {
	switch a.action {
	case m.Computes:
		return "compute " + a.formula()
	case m.Reads:
		return fmt.Sprintf("read %s from the input", a.value)
	case m.MakesArray:
		return fmt.Sprintf("make an array of length %s", a.value)
	case m.FetchesElement:
		return fmt.Sprintf("fetch %s[%d], which is %s", cmp.Or(a.name, "element "), a.index, a.value)
	case m.StoresElement:
		return fmt.Sprintf("store %s in %s[%d]", a.value, cmp.Or(a.name, "element "), a.index)
	case m.StoresVariable:
		return fmt.Sprintf("store %s in %s", a.value, cmp.Or(a.name, "a variable"))
	}
	if store != nil {
		return fmt.Sprintf("fetch %s, which is %s (stored by %s at offset %d)", cmp.Or(a.name, "a variable"), a.value, store, store.Offset())
	}
	return fmt.Sprintf("fetch %s, which is %s", cmp.Or(a.name, "a variable"), a.value)
}

var operators = map[m.Opcode]string{
	m.IntegerAdd: "+", m.IntegerSubtract: "-", m.IntegerMultiply: "*", m.IntegerDivide: "/", m.IntegerMod: "%",
	m.RealAdd: "+", m.RealSubtract: "-", m.RealMultiply: "*", m.RealDivide: "/",
}

func (a *access) formula() string {
	return fmt.Sprintf("%s %s %s = %s", a.operands[0], operators[a.instruction.Op], a.operands[1], a.value)
}
