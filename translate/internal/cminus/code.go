package cminus

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

// writer gathers instructions within the machine's limits. It drops code that
// cannot be reached, and spends a label only on a place that something jumps to.
type writer struct {
	report *source.Report
	where  position // of the source at hand

	constants   []m.Instruction
	constantFor map[int32]int
	exceeded    map[string]bool

	code      []m.Instruction
	labels    []*label
	reachable bool
}

// label is a place in the function at hand. Until finish, a jump's operand is its index in labels.
type label struct {
	index int
	where position
	jumps int // to it
}

// exceed reports a limit of the machine, once.
func (w *writer) exceed(limit string) {
	if !w.exceeded[limit] {
		w.exceeded[limit] = true
		w.report.AtColumn(w.where.line, w.where.column, "the machine allows only "+limit)
	}
}

func (w *writer) add(in m.Instruction) {
	if w.reachable {
		in.Line = w.where.line
		w.code = append(w.code, in)
	}
	if in.Op == m.Goto || in.Op == m.Return || in.Op == m.ReturnInteger {
		w.reachable = false
	}
}

func (w *writer) emit(op m.Opcode) { w.add(m.Instruction{Op: op}) }

func (w *writer) emitWith(op m.Opcode, operand int) { w.add(m.Instruction{Op: op, Operand: operand}) }

func (w *writer) constant(n int32) int {
	index, known := w.constantFor[n]
	if !known {
		if index = len(w.constants); index == m.TableSize {
			w.exceed("256 different constants outside 0 to 255, with the sizes of global arrays")
			return 0
		}
		w.constantFor[n] = index
		w.constants = append(w.constants, m.Instruction{Op: m.IntegerConstant, Text: strconv.Itoa(int(n)), Line: w.where.line})
	}
	return index
}

func (w *writer) push(n int32) {
	switch {
	case !w.reachable:
	case 0 <= n && n <= 255:
		w.emitWith(m.PushInteger, int(n))
	case -255 <= n && n < 0:
		w.push(0)
		w.push(-n)
		w.emit(m.IntegerSubtract)
	default:
		w.emitWith(m.PushIntegerConstant, w.constant(n))
	}
}

func (w *writer) newLabel() *label {
	l := &label{index: len(w.labels), where: w.where}
	w.labels = append(w.labels, l)
	return l
}

func (w *writer) jump(op m.Opcode, target *label) {
	if w.reachable {
		target.jumps++
	}
	w.emitWith(op, target.index)
}

// place puts a label here. If code that is yet to come jumps to it, it must be reachable from above.
func (w *writer) place(l *label) {
	// A jump to the very next instruction is dropped.
	last := len(w.code) - 1
	for last >= 0 && w.code[last].Op == m.Label {
		last--
	}
	if last >= 0 && w.code[last].Op == m.Goto && w.code[last].Operand == l.index {
		w.code, w.reachable = slices.Delete(w.code, last, last+1), true
		l.jumps--
	}
	w.reachable = w.reachable || l.jumps > 0
	w.emitWith(m.Label, l.index)
}

func isJump(op m.Opcode) bool { return m.Goto <= op && op <= m.GotoIfEOF }

// finish returns the function's code. Labels that stand together get one number.
func (w *writer) finish(name token) []m.Instruction {
	numbers, count := make([]int, len(w.labels)), 0
	code := w.code[:0]
	for _, in := range w.code {
		switch {
		case in.Op != m.Label:
			code = append(code, in)
		case w.labels[in.Operand].jumps == 0:
		case len(code) > 0 && code[len(code)-1].Op == m.Label:
			numbers[in.Operand] = count - 1
		default:
			if count == m.TableSize {
				w.where = w.labels[in.Operand].where
				w.exceed(fmt.Sprintf("256 labels in a function, and %s needs more; split it", name))
			}
			numbers[in.Operand], in.Operand = count, count
			code = append(code, in)
			count++
		}
	}
	for i, in := range code {
		if isJump(in.Op) {
			code[i].Operand = numbers[in.Operand]
		}
	}
	w.code, w.labels = nil, nil
	return code
}
