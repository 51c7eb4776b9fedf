package cheader

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/source"
)

// preprocessor carries out a header's directives.
type preprocessor struct {
	everyBranch bool // conditions other than #if 0 are not tested
	budget      budget
	macros      map[string]*macro
	pushed      map[string][]*macro // by #pragma push_macro
	counter     int                 // the next __COUNTER__

	alone    bool // no file counts as being beside the header
	included map[string]*source.File
	once     []os.FileInfo // the files with #pragma once
	depth    int           // of includes
	circular bool          // the includes have gone too deep, so no more are followed

	unexpanded []token // the code since the macros last changed
	code       []token
	warnings   []string
}

func newPreprocessor(file *source.File, everyBranch bool) *preprocessor {
	const passes = 16 // so that no header is refused for its length alone
	return &preprocessor{
		everyBranch: everyBranch, budget: budget{left: baseBudget + passes*len(file.Data)},
		macros: map[string]*macro{}, pushed: map[string][]*macro{}, included: map[string]*source.File{}, alone: file.Alone,
	}
}

// run returns a header's code with its macros expanded.
func (p *preprocessor) run(file *source.File) []token {
	p.defineAll(predefined, Place{file.Name, 1})
	p.readFile(file)
	p.flush()
	return p.code
}

// flush expands the code so far. It is put off until a macro changes, since a call may span lines and conditions.
func (p *preprocessor) flush() {
	p.code = append(p.code, p.expand(p.unexpanded)...)
	p.unexpanded = nil
}

func (p *preprocessor) warn(at Place, message string) {
	const most = 10
	warning := at.String() + ": " + message
	if len(p.warnings) < most && !slices.Contains(p.warnings, warning) {
		p.warnings = append(p.warnings, warning)
	}
}

// conditional is an #if whose #endif has not come yet.
type conditional struct {
	reading bool // the present branch is taken
	settled bool // no later branch can be
}

func (p *preprocessor) readFile(file *source.File) {
	open := []conditional{{reading: true}} // the first stands for the file
	for line := range logicalLines(file) {
		top := &open[len(open)-1]
		if line[0].text != "#" {
			if top.reading {
				p.unexpanded = append(p.unexpanded, line...)
			}
			continue
		}
		name, operands, at := textAt(line, 1), line[min(2, len(line)):], line[0].at
		switch name {
		case "if", "ifdef", "ifndef":
			inner := conditional{settled: !top.reading}
			p.branch(&inner, name, operands, at)
			open = append(open, inner)
		case "elif", "elifdef", "elifndef", "else":
			if len(open) > 1 {
				p.branch(top, name, operands, at)
			}
		case "endif":
			open = open[:max(1, len(open)-1)]
		default:
			if top.reading {
				p.directive(name, operands, at)
			}
		}
		if p.budget.spent() {
			return
		}
	}
}

func (p *preprocessor) branch(c *conditional, directive string, operands []token, at Place) {
	switch {
	case c.settled:
		c.reading = false
	case p.everyBranch:
		c.reading = spell(operands) != "0"
	default:
		c.reading = p.holds(directive, operands, at)
		c.settled = c.reading
	}
}

func (p *preprocessor) holds(directive string, operands []token, at Place) bool {
	switch directive {
	case "else":
		return true
	case "ifdef", "elifdef":
		return p.isDefined(textAt(operands, 0))
	case "ifndef", "elifndef":
		return !p.isDefined(textAt(operands, 0))
	}
	expanded := expander{preprocessor: p, condition: true}.expandAll(operands)
	if !p.budget.spend(compilationCost, at) {
		return false
	}
	holds, valid := evaluateCondition(expanded)
	if !valid {
		p.warn(at, "cannot evaluate "+source.Quote(spell(operands))+", so it counts as false")
	}
	return holds
}

func (p *preprocessor) isDefined(name string) bool {
	return p.macros[name] != nil || name == "__has_include" || name == "__LINE__" || name == "__COUNTER__"
}

func (p *preprocessor) directive(name string, operands []token, at Place) {
	if len(operands) == 0 {
		return
	}
	switch name {
	case "define":
		p.setMacro(operands[0].text, parseMacro(at, operands[1:]))
	case "undef":
		p.setMacro(operands[0].text, nil)
	case "include", "import":
		p.include(operands, at)
	case "pragma":
		p.pragma(operands, at)
	case "error":
		p.warn(at, "passed over #error "+source.Quote(spell(operands)))
	}
}

func (p *preprocessor) setMacro(name string, m *macro) {
	p.flush()
	p.macros[name] = m
}

// defineAll defines a macro for each NAME=VALUE in a list.
func (p *preprocessor) defineAll(list string, at Place) {
	p.budget.spend(len(list), at)
	for definition := range strings.FieldsSeq(list) {
		p.directive("define", tokenize(strings.Replace(definition, "=", " ", 1), at), at)
	}
}

func (p *preprocessor) pragma(operands []token, at Place) {
	name := strings.Trim(textAt(operands, 2), `"`)
	switch operands[0].text {
	case "once":
		info, err := os.Stat(at.File)
		if err == nil {
			p.once = append(p.once, info)
		}
	case "push_macro":
		p.pushed[name] = append(p.pushed[name], p.macros[name])
	case "pop_macro":
		last := len(p.pushed[name]) - 1
		if last >= 0 {
			p.setMacro(name, p.pushed[name][last])
			p.pushed[name] = p.pushed[name][:last]
		}
	case "pack":
		// It bears on sizeof, so it goes on to the compiler, in the form that can stand among code.
		p.unexpanded = append(p.unexpanded, tokenize(`_Pragma("`+spell(operands)+`");`, at)...)
	}
}

// findBeside looks for the file that an #include in quotes names. Devices and pipes do not count, as they may never end.
func (p *preprocessor) findBeside(operand string, at Place) (path string, info os.FileInfo, found bool) {
	if p.alone {
		return "", nil, false
	}
	path = strings.Trim(operand, `"`)
	if !filepath.IsAbs(path) {
		folder, _ := filepath.Split(at.File)
		path = folder + path // cleaning would misread a .. after a link
	}
	info, err := os.Stat(path)
	return path, info, strings.HasPrefix(operand, `"`) && err == nil && info.Mode().IsRegular()
}

func (p *preprocessor) canInclude(operand string, at Place) bool {
	_, _, found := p.findBeside(operand, at)
	_, isStandard := standardHeaders[strings.Trim(operand, `<">`)]
	return found || isStandard
}

func (p *preprocessor) include(operands []token, at Place) {
	const maxDepth, openingCost = 200, 1000 // the depth is gcc's
	if operands[0].isIdentifier() {
		operands = p.expand(operands)
	}
	if textAt(operands, 0) != "<" {
		operands = operands[:min(1, len(operands))]
	}
	operand := spell(operands)
	path, info, found := p.findBeside(operand, at)
	if !found {
		macros, isStandard := standardHeaders[strings.Trim(operand, `<">`)]
		p.defineAll(macros, at)
		if !isStandard && !strings.HasPrefix(operand, "<") {
			p.warn(at, "passed over #include "+source.Plain(operand)+", which is not beside the header")
		}
		return
	}
	if p.depth == maxDepth {
		p.circular = true
		p.warn(at, "the includes are nested without end, so the rest of them are passed over")
	}
	if p.circular || slices.ContainsFunc(p.once, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
		return
	}
	if !p.budget.spend(openingCost+int(min(info.Size(), 1<<30)), at) {
		return
	}
	file, err := p.open(path, info.Size())
	if err != nil {
		p.warn(at, "passed over an #include: "+source.Plain(err.Error()))
		return
	}
	p.depth++
	p.readFile(file)
	p.depth--
}

func (p *preprocessor) open(path string, size int64) (*source.File, error) {
	if p.included[path] == nil {
		file := &source.File{Name: path}
		// The files of /proc claim to be empty, and some never end.
		if size > 0 {
			var err error
			file.Data, err = os.ReadFile(path)
			if err != nil {
				return nil, err
			}
		}
		p.included[path] = file
	}
	return p.included[path], nil
}
