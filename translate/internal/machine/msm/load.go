// Package msm is the MicroStackMachine of the University of Copenhagen's Advanced
// Programming course. It has no byte code, so an offset is the index of an instruction.
// docs/msm.md has the rules in full.
package msm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var (
	typicalText  = regexp.MustCompile(`(?im)(^|[\[,])\s*(PUSH|NEWREG|CJMP)[ \t(]*-?\d+[ \t)]*([,\]]|--|$)`)
	tokenPattern = regexp.MustCompile(`--.*|"(\\.|[^"\\])*"?|[\[\],()]|-?[^\s\[\],()"-]+|-`)

	mnemonics = func() (names []string) {
		for _, row := range opcodes {
			names = append(names, row.name)
		}
		return names
	}()
)

// Formats is MSM's kind of file.
var Formats = []machine.Format{{
	Machine: "msm", Description: "MSM text", Extensions: []string{".msm"}, Text: true,
	Looks: func(f *source.File) bool { return typicalText.MatchString(f.Start()) },
	Load:  parse,
}}

type program struct {
	code   []instruction
	places runtime.SourceMap
}

type token struct {
	text string
	line int
}

type parser struct {
	source.Report
	tokens []token
}

func parse(file, _ *source.File) (machine.Program, error) {
	r := &parser{Report: source.Report{File: file}}
	for i, line := range file.Lines() {
		for _, text := range tokenPattern.FindAllString(line, -1) {
			if !strings.HasPrefix(text, "--") {
				r.tokens = append(r.tokens, token{text, i + 1})
			}
		}
	}
	if len(r.tokens) == 0 {
		r.Whole("the file holds no instructions")
	} else if r.tokens[0].text == "[" {
		first := r.tokens[0]
		r.next()
		if last := len(r.tokens) - 1; last >= 0 && r.tokens[last].text == "]" {
			r.tokens = r.tokens[:last]
		} else {
			r.OnLine(first.line, `the list that starts here does not end with "]"`)
		}
	}
	p := &program{}
	var lines machine.Lines
	for len(r.tokens) > 0 && !r.Full() {
		line := r.tokens[0].line
		lines.Add(len(p.code), line)
		in, problem := r.instruction()
		if problem != "" {
			r.OnLine(line, problem)
			for len(r.tokens) > 0 && r.tokens[0].line == line && r.tokens[0].text != "," {
				r.next()
			}
		}
		p.code = append(p.code, in)
		r.accept(",")
	}
	p.places = lines.Places(file)
	return p, r.Err()
}

func (r *parser) next() string {
	if len(r.tokens) == 0 {
		return ""
	}
	text := r.tokens[0].text
	r.tokens = r.tokens[1:]
	return text
}

func (r *parser) startsWith(prefix string) bool {
	return len(r.tokens) > 0 && strings.HasPrefix(r.tokens[0].text, prefix)
}

func (r *parser) accept(symbol string) bool {
	found := len(r.tokens) > 0 && r.tokens[0].text == symbol
	if found {
		r.next()
	}
	return found
}

func (r *parser) instruction() (in instruction, problem string) {
	word := r.next()
	name := strings.ToUpper(word)
	if name == "MUL" {
		name = "MULT"
	}
	op := slices.Index(mnemonics, name)
	if _, err := strconv.Atoi(word); err == nil {
		return in, "the number " + word + " stands alone; only PUSH, NEWREG and CJMP take one, and the rest find theirs on the stack"
	}
	if r.startsWith("=") {
		r.tokens = nil
		return in, "a program is the list alone, without " + source.Quote(word+" =")
	}
	if op < 0 {
		return in, machine.UnknownInstruction(word, mnemonics)
	}
	var err error
	in.op = opcode(op)
	switch {
	case opcodes[op].operand == integerOperand:
		text, enclosed := "", r.accept("(")
		if r.accept("-") {
			text = "-"
		}
		text += r.next()
		in.integer, err = strconv.ParseInt(text, 10, 64)
		if err != nil {
			return in, machine.BadOperand(name, "an integer of 64 bits", text)
		}
		if enclosed && !r.accept(")") {
			return in, fmt.Sprintf(`the operand of %s lacks its ")"`, name)
		}
	case opcodes[op].operand == promptOperand && r.startsWith(`"`):
		text := r.next()
		// Haskell allows \' in a string, and Go does not.
		in.prompt, err = strconv.Unquote(strings.NewReplacer(`\\`, `\\`, `\'`, `'`).Replace(text))
		if err != nil {
			return in, machine.BadOperand(name, "a prompt in double quotes", text)
		}
	}
	return in, ""
}

func (p *program) Places() runtime.SourceMap { return p.places }

func (p *program) Bytes(bool) []byte { return nil }

func (p *program) Assembly() string {
	if len(p.code) == 0 {
		return "[]\n"
	}
	var text strings.Builder
	for i := range p.code {
		fmt.Fprintf(&text, "%-24s -- %d\n", &p.code[i], i)
	}
	return text.String()
}

func (p *program) Listing() []machine.Instruction {
	listing := make([]machine.Instruction, len(p.code))
	for i, in := range p.code {
		listing[i] = machine.Instruction{Offset: i, Text: in.String(), Stops: in.op == jump || in.op == halt}
		if in.op == jumpIfNegative {
			listing[i].Targets = []int{int(in.integer)}
		} else if in.op == jump && i > 0 && p.code[i-1].op == push {
			listing[i].Targets = []int{int(p.code[i-1].integer)}
		}
	}
	return p.flow().Annotate(listing)
}
