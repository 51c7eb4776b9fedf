package cheader

import (
	"errors"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// unit is a header after preprocessing.
type unit struct {
	*preprocessor
	declarations []*declaration
	enumerators  map[string]Place
}

// constants evaluates those of the names that are macros or enumerators.
func (u *unit) constants(names []string) map[string]Constant {
	u.findEnumerators()
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return u.placeOf(name) == Place{} })
	if len(names) == 0 {
		return nil
	}
	expressions, needed := u.resolve(names)
	if u.budget.spent() {
		return nil
	}
	values := evaluate(needed, expressions, signedChar)
	if slices.ContainsFunc(values, func(v value) bool { return v.number < 0 }) {
		// '\xC8' is -56 where char is signed, but stands for the byte 200 everywhere.
		for i, unsigned := range evaluate(needed, expressions, unsignedChar) {
			if unsigned.known && values[i].number < 0 && unsigned.number == values[i].number+256 {
				values[i] = unsigned
			}
		}
	}
	constants := map[string]Constant{}
	for i, name := range names {
		c := Constant{Place: u.placeOf(name), Value: values[i].number}
		if !values[i].known {
			c.Err = u.whyUnknown(name, expressions[i])
		}
		constants[name] = c
	}
	return constants
}

func (u *unit) findEnumerators() {
	u.enumerators = map[string]Place{}
	for _, d := range u.declarations {
		for _, e := range d.enumerators() {
			u.enumerators[e.name.text] = e.name.at
		}
	}
}

// isMacro reports whether a name on its own stands for something else. #define X X only announces an enumerator.
func (u *unit) isMacro(name string) bool {
	m := u.macros[name]
	return m != nil && !m.functionLike && (len(m.body) != 1 || m.body[0].text != name)
}

func (u *unit) placeOf(name string) Place {
	if u.isMacro(name) {
		return u.macros[name].at
	}
	return u.enumerators[name]
}

// resolve returns the expansion of each name, and the declarations that those need, all of which compile.
// Each refusal turns enumerators into macros, which changes the expansions, so it goes on until there is none.
func (u *unit) resolve(names []string) (expressions [][]token, needed []*declaration) {
	for !u.budget.spent() {
		expressions = nil
		for _, name := range names {
			expressions = append(expressions, u.expand([]token{{text: name, at: u.placeOf(name)}}))
		}
		needed = u.neededBy(expressions)
		if len(u.accept(nil, needed)) == len(needed) {
			break
		}
	}
	return expressions, needed
}

// neededBy returns the declarations that some expressions depend on, in their order.
func (u *unit) neededBy(expressions [][]token) []*declaration {
	declaring := map[string][]*declaration{}
	needed := map[*declaration]bool{}
	for _, d := range u.declarations {
		if d.refused {
			continue
		}
		u.budget.spend(len(d.tokens), u.budget.last)
		needed[d] = d.tokens[0].text == "_Pragma"
		for _, name := range d.declared() {
			declaring[name] = append(declaring[name], d)
		}
	}
	pending := slices.Concat(expressions...)
	for i := 0; i < len(pending); i++ {
		name := pending[i].text
		for _, d := range declaring[name] {
			if !needed[d] {
				needed[d] = true
				pending = append(pending, d.tokens...)
			}
		}
		delete(declaring, name)
	}
	return slices.DeleteFunc(slices.Clone(u.declarations), func(d *declaration) bool { return !needed[d] })
}

// accept extends a list of declarations with the candidates that compile after it. It finds the others by bisection.
func (u *unit) accept(accepted, candidates []*declaration) []*declaration {
	all := slices.Concat(accepted, candidates)
	cost := compilationCost
	for _, d := range all {
		cost += tokenCost * len(d.tokens)
	}
	if len(candidates) == 0 || !u.budget.spend(cost, u.budget.last) || compiles(all) {
		return all
	}
	if len(candidates) == 1 {
		u.refuse(candidates[0])
		return accepted
	}
	half := len(candidates) / 2
	return u.accept(u.accept(accepted, candidates[:half]), candidates[half:])
}

// refuse drops a declaration, but keeps its enumerators as macros. So an enum of C++, or one with
// a member that needs a system's header, still gives all the values that it can.
func (u *unit) refuse(d *declaration) {
	d.refused = true
	for _, e := range d.enumerators() {
		overridden := u.isMacro(e.name.text) && !u.macros[e.name.text].fromEnumerator
		if e.name.isIdentifier() && !overridden && u.budget.spend(tokenCost*len(e.initialiser), e.name.at) {
			u.macros[e.name.text] = e.asMacro()
		}
	}
}

// whyUnknown explains why the compiler gave no value for a name's expansion.
func (u *unit) whyUnknown(name string, expression []token) error {
	err := checkTokens(expression)
	if err != nil {
		return err
	}
	if len(expression) == 0 {
		return errors.New("a number is missing")
	}
	for i, t := range expression {
		_, isEnumerator := u.enumerators[t.text]
		switch {
		case t.painted && u.isMacro(t.text) && (t.text == name || !isEnumerator):
			return errors.New("the value depends on itself")
		case (t.text == "/" || t.text == "%") && textAt(expression, i+1) == "0":
			return errors.New("division by zero")
		}
	}
	return errors.New(source.Quote(spell(expression)) + " is not an integer constant, or needs a name that the header does not declare")
}
