package opt

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// parser reads the printed form of package ir, as far as the tests of the passes use it. It panics on bad text.
// Setup is the function setUp, or else empty. Main is the last of the others.
type parser struct {
	program *ir.Program
	globals map[string]*ir.Global
	f       *ir.Func
	values  map[string]*ir.Value
	blocks  map[string]*ir.Block
}

var wordPattern = regexp.MustCompile(`"[^"]*"|'[^']*'|[^\s,()]+`)

func parse(text string) *ir.Program {
	p := &parser{program: &ir.Program{MaxMemory: runtime.DefaultMaxMemory}, globals: map[string]*ir.Global{}}
	// A function may be called before its text, so all are declared first.
	bodies := map[*ir.Func][][]string{}
	for line := range strings.Lines(text) {
		words := wordPattern.FindAllString(line, -1)
		switch {
		case len(words) == 0 || words[0] == "//":
		case words[0] == "global":
			g := p.program.NewGlobal(words[1], named[ir.Type](words[2]))
			if g.Type.IsSlice() {
				g.Length = int(number(words[3]))
			}
			p.globals["@"+g.Name] = g
		case words[0] == "func":
			p.f = p.program.NewFunc(words[1], named[ir.Type](words[len(words)-1]), 0)
			fallthrough
		default:
			bodies[p.f] = append(bodies[p.f], words)
		}
	}
	for _, f := range p.program.Funcs {
		p.function(f, bodies[f])
		if f.Name == "setUp" {
			p.program.Setup = f
		} else {
			p.program.Main = f
		}
	}
	if p.program.Setup == nil {
		p.program.Setup = p.program.NewFunc("setUp", ir.Void, 0)
		p.program.Setup.Entry().End(ir.Return, nil)
	}
	return p.program
}

// named returns the constant of an enumeration that prints as the text.
func named[T interface {
	~uint8
	fmt.Stringer
}](text string) T {
	for constant := T(0); ; constant++ {
		if constant.String() == text { // Past the last constant, String panics.
			return constant
		}
	}
}

func number(text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		panic(err)
	}
	return n
}

func (p *parser) function(f *ir.Func, lines [][]string) {
	p.f, p.values, p.blocks = f, map[string]*ir.Value{}, map[string]*ir.Block{"b0": f.Entry()}
	heading := lines[0]
	for param := range slices.Chunk(heading[2:len(heading)-1], 2) {
		p.values[param[0]] = f.NewParam(nameOf(param[0]), named[ir.Type](param[1]))
	}
	// A phi may use a value, and a jump a block, that comes later.
	for _, words := range lines[1:] {
		if label, isLabel := strings.CutSuffix(words[0], ":"); isLabel && label != "b0" {
			p.blocks[label] = f.NewBlock()
		} else if len(words) > 2 && words[2] == "=" {
			p.values[words[0]] = f.NewValue(named[ir.Op](words[3]), named[ir.Type](words[1]))
			p.values[words[0]].Name = nameOf(words[0])
		}
	}
	var b *ir.Block
	for _, words := range lines[1:] {
		switch {
		case strings.HasSuffix(words[0], ":"):
			b = p.blocks[strings.TrimSuffix(words[0], ":")]
			words, b.Preds = p.cutBlocks(words, "from")
			if len(words) > 1 {
				b.Version = named[ir.LoopVersion](words[1])
			}
		case slices.Contains([]string{"stop", "jump", "branch", "switch", "return"}, words[0]):
			b.Exit = named[ir.Exit](words[0])
			words, b.Succs = p.cutBlocks(words, "to")
			if len(words) > 1 {
				b.Control = p.operand(words[1])
			}
		case p.values[words[0]] != nil:
			p.operands(b.Append(p.values[words[0]]), words[4:])
		default:
			p.operands(b.Append(f.NewValue(named[ir.Op](words[0]), ir.Void)), words[1:])
		}
	}
}

// nameOf returns the program's own name in an operand such as sum.3.
func nameOf(operand string) string {
	name, _, found := strings.Cut(operand, ".")
	if !found {
		return ""
	}
	return name
}

// cutBlocks returns the words before a keyword, and the blocks that are named after it.
func (p *parser) cutBlocks(words []string, keyword string) ([]string, []*ir.Block) {
	i := slices.Index(words, keyword)
	if i < 0 {
		return words, nil
	}
	var blocks []*ir.Block
	for _, name := range words[i+1:] {
		blocks = append(blocks, p.blocks[name])
	}
	return words[:i], blocks
}

// operands reads what follows the name of v's operation.
func (p *parser) operands(v *ir.Value, words []string) {
	switch v.Op {
	case ir.OpLoadGlobal, ir.OpStoreGlobal:
		v.Global, words = p.globals[words[0]], words[1:]
	case ir.OpMakeArray:
		v.Aux, words = &ir.Aux{Elements: named[ir.Type](words[0])}, words[1:]
	case ir.OpLocalArray:
		v.Int, words = number(words[0]), words[1:]
	case ir.OpCall:
		v.Aux, words = p.callee(words[0]), words[1:]
	case ir.OpIntrinsic:
		field, name, _ := strings.Cut(words[0], ".")
		owner := map[string]*ir.Component{"io": ir.Console, "heap": ir.Heap}[field]
		v.Aux, words = &ir.Aux{Intrinsic: &ir.Intrinsic{Owner: owner, Name: name, Result: v.Type, Effects: ir.Acts}}, words[1:]
		if name == poll.Name {
			v.Aux.Intrinsic = poll
		}
	}
	for _, word := range words {
		v.Args = append(v.Args, p.operand(word))
	}
}

func (p *parser) callee(word string) *ir.Aux {
	name, levels, found := strings.Cut(word, "*")
	if !found {
		levels = "1"
	}
	i := slices.IndexFunc(p.program.Funcs, func(f *ir.Func) bool { return f.Name == name })
	return &ir.Aux{Callee: p.program.Funcs[i], Levels: int(number(levels))}
}

func (p *parser) operand(word string) *ir.Value {
	digits, typeName, isTyped := strings.Cut(word, ":")
	switch {
	case p.values[word] != nil:
		return p.values[word]
	case p.globals[word] != nil:
		return p.f.Fixed(p.globals[word])
	case word == "true" || word == "false":
		return p.f.Bool(word == "true")
	case word[0] == '"':
		return p.f.Text(strings.Trim(word, `"`))
	case !isTyped:
		return p.f.Const(ir.I32, number(word))
	case named[ir.Type](typeName).IsFloat():
		x, _ := strconv.ParseFloat(digits, 64) // A bad number would show when the program is printed again.
		return p.f.Const(named[ir.Type](typeName), int64(math.Float64bits(x)))
	}
	return p.f.Const(named[ir.Type](typeName), number(digits))
}
