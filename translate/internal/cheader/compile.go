package cheader

import (
	"errors"
	"fmt"
	"math"
	"strings"

	cc "modernc.org/cc/v4"

	"github.com/m2go/m2go/translate/internal/source"
)

// compilationCost is what it costs to start the compiler, in the budget's unit.
const compilationCost = 2000

// checkTokens refuses what the compiler must not be given: tokens that are not C, and so many
// that its recursion could overflow Go's stack, from which there is no recovery.
func checkTokens(tokens []token) error {
	const longest = 20_000
	depth := 0
	for i, t := range tokens {
		depth += t.nesting()
		switch {
		case depth > maxNesting:
			return errTooDeep
		case i == longest:
			return errors.New("the value is too long")
		case !validToken.MatchString(t.text):
			return errors.New(source.Quote(t.text) + " is not part of an integer constant" + source.OddCharacter(t.text))
		}
	}
	return nil
}

// evaluateCondition evaluates the expanded operand of an #if, in which every number has 64 bits and any name that is left is 0.
func evaluateCondition(tokens []token) (holds, valid bool) {
	var expression []token
	for _, t := range tokens {
		text := t.text
		switch {
		case t.isIdentifier():
			text = "0L"
		case strings.HasSuffix(text, "'"):
			text = "(long)" + text
		case '0' <= text[0] && text[0] <= '9' && !strings.ContainsAny(text, "lL"):
			text += "L"
		}
		expression = append(expression, tokenize(text, t.at)...)
	}
	result := evaluate(nil, [][]token{expression}, signedChar)[0]
	return result.number != 0, result.known
}

// signedness is that of a plain char.
type signedness bool

const (
	signedChar   signedness = true
	unsignedChar signedness = false
)

// compile returns nil if the declarations and the text after them are not valid C.
func compile(declarations []*declaration, after string, char signedness) *cc.AST {
	var text strings.Builder
	text.WriteString("int __predefined_declarator;\n") // cc requires it
	for _, d := range declarations {
		if checkTokens(d.tokens) != nil {
			return nil
		}
		text.WriteString(separate(d.tokens) + "\n")
	}
	abi, err := cc.NewABI("linux", "amd64")
	if err != nil {
		panic(err) // cc knows that system
	}
	abi.SignedChar = bool(char)
	// UnsignedEnums would be as in gcc for an enum's type, but it makes the enumerators unsigned too, and they are ints.
	config := &cc.Config{
		ABI: abi, ABILayout: true, EvalAllMacros: true, Header: true,
		DefaultSizeT: cc.ULong, DefaultPtrdiffT: cc.Long, DefaultWcharT: cc.Int,
	}
	defer func() { _ = recover() }() // cc panics on some faulty code, and the result is then nil
	ast, err := cc.Translate(config, []cc.Source{{Name: "header", Value: text.String() + after}})
	if err != nil {
		return nil
	}
	return ast
}

func compiles(declarations []*declaration) bool { return compile(declarations, "", signedChar) != nil }

type value struct {
	number int64
	known  bool
}

// evaluate returns the value of each expression after some declarations.
func evaluate(declarations []*declaration, expressions [][]token, char signedness) []value {
	macroName := func(i int) string { return fmt.Sprintf("__value_%d", i) }
	var macros strings.Builder
	for i, expression := range expressions {
		if checkTokens(expression) == nil {
			fmt.Fprintf(&macros, "#define %s %s\n", macroName(i), separate(expression))
		}
	}
	values := make([]value, len(expressions))
	ast := compile(declarations, macros.String(), char)
	for i := range values {
		if ast == nil || ast.Macros[macroName(i)] == nil {
			continue
		}
		switch number := ast.Macros[macroName(i)].Value().(type) {
		case cc.Int64Value:
			values[i] = value{int64(number), true}
		case cc.UInt64Value:
			values[i] = value{int64(min(number, math.MaxInt64)), true}
		}
	}
	return values
}
