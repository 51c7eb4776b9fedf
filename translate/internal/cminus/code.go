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
	dialect *dialect
	report  *source.Report
	where   position // of the source at hand
	scope   *m.Local // the last local that is in scope there

	constants   []m.Instruction
	constantFor map[int32]int
	exceeded    map[string]bool
	written     int // instructions, in all functions

	code      []m.Instruction
	labels    []*label
	reachable bool
}

func newWriter(d *dialect, report *source.Report) writer {
	return writer{dialect: d, report: report, constantFor: map[int32]int{}, exceeded: map[string]bool{}}
}

// maxOperand is the most that an instruction's operand, one byte, can hold.
const maxOperand = 255

// maxWritten bounds the memory that the code takes. A token mostly gives one or two instructions, but a truncating division a dozen.
const maxWritten = 5 * maxTokens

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
	switch {
	case !w.reachable:
	case w.written == maxWritten:
		w.exceed("20 million instructions")
	default:
		in.Line, in.Scope = w.where.line, w.scope
		w.code = append(w.code, in)
		w.written++
	}
	if in.Op == m.Goto || in.Op == m.Return || in.Op == m.ReturnInteger {
		w.reachable = false
	}
}

func (w *writer) emit(op m.Opcode) { w.add(m.Instruction{Op: op}) }

func (w *writer) emitWith(op m.Opcode, operand int) { w.add(m.Instruction{Op: op, Operand: operand}) }

// alloc pushes empty words. It joins an M_ALLOC just before, if that has room.
func (w *writer) alloc(words int) {
	last := len(w.code) - 1
	if w.reachable && last >= 0 && w.code[last].Op == m.Alloc && w.code[last].Operand+words <= maxOperand {
		w.code[last].Operand += words
		return
	}
	w.emitWith(m.Alloc, words)
}

// constant returns the index of a number in the table of constants.
func (w *writer) constant(n int32) int {
	index, known := w.constantFor[n]
	if known {
		return index
	}
	if len(w.constants) == m.TableSize {
		w.exceed("256 different constants outside 0 to 255, with the sizes of global arrays")
		return 0
	}
	w.constantFor[n] = len(w.constants)
	w.constants = append(w.constants, m.Instruction{Op: m.IntegerConstant, Text: strconv.Itoa(int(n)), Line: w.where.line})
	return w.constantFor[n]
}

func (w *writer) push(n int32) { w.pushWithin(n, m.TableSize) }

// pushData pushes an index or a value of an initialiser. There may be thousands, so they leave most of the table to the code.
func (w *writer) pushData(n int32) { w.pushWithin(n, m.TableSize/4) }

// pushWithin pushes a number. If the dialect allows, it does so without letting the table of constants grow past a size.
func (w *writer) pushWithin(n int32, tableSize int) {
	_, inTable := w.constantFor[n]
	isSmall := -maxOperand <= n && n <= maxOperand
	noRoom := !inTable && len(w.constants) >= tableSize
	switch {
	case !w.reachable:
	case isSmall || noRoom && w.dialect.composes:
		w.compose(int64(n))
	default:
		w.emitWith(m.PushIntegerConstant, w.constant(n))
	}
}

// compose pushes a number by arithmetic on bytes: -1000 is 0 - (3*255 + 235).
func (w *writer) compose(n int64) {
	switch {
	case n < 0:
		w.compose(0)
		w.compose(-n)
		w.emit(m.IntegerSubtract)
	case n <= maxOperand:
		w.emitWith(m.PushInteger, int(n))
	default:
		w.compose(n / maxOperand)
		w.compose(maxOperand)
		w.emit(m.IntegerMultiply)
		w.compose(n % maxOperand)
		w.emit(m.IntegerAdd)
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
