package m

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// assemble reads assembly. It leaves out the lines that it cannot read, so that linking can report the rest.
func assemble(report *source.Report, _ *Defs) []Instruction {
	code := []Instruction{}
	for i, line := range report.File.Lines() {
		fields := source.Fields(line, quotedName, ";")
		if len(fields) == 0 {
			continue
		}
		op, known := opcodeNamed[strings.ToUpper(fields[0])]
		if report.Full() {
			return nil
		} else if !known {
			meant, mend := guessMnemonic(fields[0])
			report.OnLine(i+1, "unknown instruction "+source.Quote(fields[0])+mend)
			// A section is taken for what it seems to be, or all that follows would be out of place.
			op = meant
			if op == 0 || !op.isSection() {
				continue
			}
		}
		in := Instruction{Op: op, Line: i + 1}
		if problem := in.parseOperands(fields[1:]); problem != "" {
			report.OnLine(in.Line, problem)
			if !op.isSection() {
				continue
			}
			in.unreadable = true // a section still takes its place in the numbering
		}
		code = append(code, in)
	}
	return code
}

// guessMnemonic returns the opcode that an unknown word may stand for, or 0, and the end of the message about it.
func guessMnemonic(word string) (meant Opcode, mend string) {
	if strings.HasPrefix(word, "//") || strings.HasPrefix(word, "#") {
		return 0, "; a comment starts with ;"
	}
	name := cmp.Or(source.Nearest(word, mnemonics), source.Nearest(strings.TrimPrefix(strings.ToUpper(word), "M"), mnemonics))
	return opcodeNamed[name], source.DidYouMean(word, name)
}

func quotedName(rest string) int {
	if rest[0] == '"' {
		return source.Quoted(rest)
	}
	return 0
}

// parseOperands returns what is wrong with the operands, or "".
func (in *Instruction) parseOperands(fields []string) string {
	var wanted []string
	if in.Op.operands().hasByte() {
		wanted = append(wanted, "a number from 0 to 255")
	}
	if in.Op == IntegerConstant || in.Op == RealConstant {
		wanted = append(wanted, "a number")
	} else if in.Op.operands().hasText() {
		wanted = append(wanted, "a name")
	}
	switch {
	case len(fields) > len(wanted):
		return fmt.Sprintf("%s takes %s, so %s is one too many; a comment starts with ;",
			in.Op, source.Count(len(wanted), "operand"), source.Quote(fields[len(wanted)]))
	case len(fields) < len(wanted):
		return fmt.Sprintf("%s needs %s", in.Op, strings.Join(wanted, " and "))
	}
	if in.Op.operands().hasByte() {
		n, err := strconv.ParseUint(fields[0], 10, 8)
		if err != nil {
			problem := fmt.Sprintf("%s needs a number from 0 to 255, not %s", in.Op, source.Quote(fields[0]))
			if in.Op == PushInteger {
				problem += "; push other integers with MS_INTEGER_CONSTANT and M_PUSH_INTEGER_CONSTANT"
			}
			return problem + source.OddCharacter(fields[0])
		}
		in.Operand = int(n)
	}
	if in.Op.operands().hasText() {
		in.Text = fields[len(fields)-1]
		if in.Text[0] == '"' {
			text, err := strconv.Unquote(in.Text)
			if err != nil || strings.Contains(text, "\x00") {
				return "a quoted name must be a Go string without a zero byte, and " + source.Quote(in.Text) + " is not"
			}
			in.Text = text
		} else if strings.Contains(in.Text, "\x00") {
			return "a name cannot hold a zero byte"
		}
	}
	return ""
}

// spell returns a name as assembly and messages write it.
func spell(name string) string {
	odd := func(r rune) bool { return r == ' ' || r == ';' || r == utf8.RuneError || !unicode.IsPrint(r) }
	if name == "" || name[0] == '"' || strings.ContainsFunc(name, odd) {
		return strconv.Quote(name)
	}
	return name
}

// Assembly implements machine.Program.
func (p *Program) Assembly() string {
	var text strings.Builder
	line := 0
	for i := range p.code {
		in := &p.code[i]
		if i > 0 && (in.Op == BeginFunction || p.code[i-1].Op == End) {
			text.WriteByte('\n')
		}
		if p.compiled && in.Line != line && in.Line > 0 {
			line = in.Line
			fmt.Fprintf(&text, "; %d: %s\n", line, machine.Excerpt(p.file, line))
		}
		text.WriteString(in.annotated(p.remark(in)) + "\n")
	}
	return text.String()
}

// annotated returns the instruction as a listing has it: indented, and with any remark as a comment.
func (in *Instruction) annotated(remark string) string {
	written := in.String()
	if !in.Op.isSection() && in.Op != Label {
		written = "  " + written
	}
	if remark != "" {
		written = fmt.Sprintf("%-32s ; %s", written, remark)
	}
	return written
}

func (p *Program) remark(in *Instruction) string {
	switch in.Op {
	case PushIntegerConstant:
		return strconv.Itoa(int(p.integers[in.Operand]))
	case PushRealConstant:
		return fmt.Sprint(p.reals[in.Operand])
	}
	return in.Name
}
