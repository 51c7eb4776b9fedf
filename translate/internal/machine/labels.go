package machine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// Labels is an assembler's table of labels.
type Labels[T comparable] struct {
	defined map[string]label[T]
	names   []string // sorted, once a suggestion needs them
}

type label[T comparable] struct {
	value T
	line  int
}

// Define adds a label. If it exists, the first holds, and the result says so. Otherwise that is empty.
func (l *Labels[T]) Define(name string, value T, line int) (clash string) {
	if first, exists := l.defined[name]; exists {
		return fmt.Sprintf("label %s is defined twice; the first is on line %d", source.Quote(name), first.line)
	}
	if l.defined == nil {
		l.defined = map[string]label[T]{}
	}
	l.defined[name] = label[T]{value, line}
	return ""
}

// Resolve returns a label's value, and reports one that is not defined. All definitions come first.
func (l *Labels[T]) Resolve(name string, report *source.Report, line int) T {
	found, exists := l.defined[name]
	if !exists && !report.Full() {
		if l.names == nil {
			l.names = slices.Sorted(maps.Keys(l.defined))
		}
		report.OnLine(line, "label "+source.Quote(name)+" is not defined"+source.Suggest(name, slices.Values(l.names)))
	}
	return found.value
}

// UnknownInstruction returns the message for a word that is no mnemonic.
func UnknownInstruction(word string, mnemonics []string) string {
	return "unknown instruction " + source.Quote(word) + source.Suggest(word, slices.Values(mnemonics))
}

// WrongOperands returns the message for an instruction with too few or too many operands.
func WrongOperands(mnemonic string, wanted int, found []string) string {
	message := fmt.Sprintf("%s takes %s, not %d", mnemonic, source.Count(wanted, "operand"), len(found))
	for _, operand := range found {
		if odd := source.OddCharacter(operand); odd != "" {
			return message + odd
		}
	}
	return message
}

// BadOperand returns the message for an operand that is not what an instruction needs.
func BadOperand(mnemonic, wanted, found string) string {
	return fmt.Sprintf("%s needs %s, not %s%s", mnemonic, wanted, source.Quote(found), source.OddCharacter(found))
}
