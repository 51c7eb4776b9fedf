package m

import (
	"cmp"
	"slices"
	"strconv"
)

// signature is the parameters that a function always takes.
type signature struct {
	function *function
	params   []parameter
}

type parameter struct {
	name  string
	t     valueType
	kinds kinds
}

func (s signature) words(defs *Defs) []word {
	var words []word
	for _, param := range s.params {
		words = append(words, word{kinds: param.kinds})
		for i := 1; i < defs.size(param.t); i++ {
			words = append(words, word{kinds: param.t.part(i)})
		}
	}
	return words
}

// signatures returns those of the functions that return one thing and are passed one list of types.
func (a *analysis) signatures() []signature {
	passed := map[*function][][]word{}
	for _, v := range a.ordered {
		if v.knowsArgs && !v.onStack {
			passed[v.function] = append(passed[v.function], v.entry.params)
		}
	}
	var fixed []signature
	for _, f := range a.functions {
		if f.Role == Library {
			continue
		}
		lists := passed[f]
		if len(lists) == 0 {
			lists = [][]word{a.guessParams(f)}
		}
		if s, whole := a.signatureOf(f, lists[0]); whole && len(lists) == 1 && !f.isMixed() {
			fixed = append(fixed, s)
		}
	}
	return fixed
}

func (a *analysis) signatureOf(f *function, words []word) (s signature, whole bool) {
	s.function = f
	for offset := 0; offset < len(words); {
		k := words[offset].kinds
		t, ok := map[kinds]valueType{integerWord: integerType, realWord: realType, intArray: arrayType, realArray: arrayType}[k]
		if !ok {
			return s, false
		}
		s.params = append(s.params, parameter{a.paramName(f, offset), t, k})
		offset += a.defs.size(t)
	}
	whole = slices.EqualFunc(s.words(a.defs), words, func(x, y word) bool { return x.kinds == y.kinds })
	for i, param := range s.params {
		if param.t == arrayType {
			s.params[i].kinds |= lentArray
		}
	}
	return s, whole
}

// guessParams reads the parameters of a function that is never called from its declaration, or else from its code.
func (a *analysis) guessParams(f *function) []word {
	guess := signature{}
	add := func(t valueType, elements kinds) {
		guess.params = append(guess.params, parameter{t: t, kinds: choose(t, integerWord, realWord, elements)})
	}
	if f.Signature != nil {
		for _, param := range f.Signature {
			if param.IsArray {
				add(arrayType, intArray)
			} else {
				add(integerType, intArray)
			}
		}
		return guess.words(a.defs)
	}
	types, end, elements := map[int]valueType{}, 0, intArray
	for i, in := range f.body {
		if in.Op.operands() == paramOperand && types[in.Operand] == noValue {
			types[in.Operand], end = in.Op.variableType(), max(end, in.Operand+1)
		}
		pops := opcodes[in.Op].pops
		if pops == "air" || i > 0 && f.body[i-1].Op == Index && pops != "" && pops[len(pops)-1] == 'r' {
			elements = realArray
		}
	}
	for offset := 0; offset < end; {
		t := cmp.Or(types[offset], integerType)
		add(t, elements)
		offset += a.defs.size(t)
	}
	return guess.words(a.defs)
}

// paramName returns the source's name for the parameter at a word, or makes one up.
func (p *Program) paramName(f *function, offset int) string {
	return cmp.Or(p.declaredParam(f, offset), "p"+strconv.Itoa(offset))
}

// declaredParam returns the source's name for the parameter at a word, or "".
func (p *Program) declaredParam(f *function, offset int) string {
	word := 0
	for _, param := range f.Signature {
		if word == offset {
			return param.Name
		}
		word += p.defs.IntegerSize
		if param.IsArray {
			word += p.defs.ArraySize - p.defs.IntegerSize
		}
	}
	return ""
}
