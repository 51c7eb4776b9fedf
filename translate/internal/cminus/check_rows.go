package cminus

import (
	"fmt"
	"slices"
	"strings"
)

// passing is an argument of a call, whose parameter is an array.
type passing struct {
	call  *expression
	index int
}

func (p passing) argument() *expression   { return p.call.operands[p.index] }
func (p passing) parameter() *declaration { return p.call.refers.params[p.index] }
func (p passing) String() string          { return fmt.Sprintf("argument %d of %s", p.index+1, p.call.token) }

func (c *checker) arrayArgument(p passing) {
	found := c.expression(p.argument())
	switch {
	case found == arrayKind:
		c.passings = append(c.passings, p)
	case found == invalidKind:
	case c.dialect.rows:
		c.fail(p.argument().start(), p.String()+" must be an array, or a row of one")
	default:
		c.fail(p.argument().start(), p.String()+" must be the name of an array")
	}
}

// checkPassings checks the arrays that calls pass, and gives a rowStart to just the parameters that need one.
//
// M cannot point into an array. So a row travels as the whole array and the index at which the row starts:
//
//	int sum(int v[]) { return v[1]; }          int sum(int v[], int vStart) { return v[vStart + 1]; }
//	int a[4][3];  ... sum(a[i])           =>   int a[12];  ... sum(a, i * 3)
//
// A parameter needs that second word if some call passes it a row other than the first, or a parameter that needs it.
func (c *checker) checkPassings() {
	passedTo, passedFrom := map[*declaration][]*declaration{}, map[*declaration][]*declaration{}
	var getRows, written []*declaration
	for _, p := range c.passings {
		arg, param := p.argument(), p.parameter()
		if !arg.refers.shape.rowsMatch(len(arg.operands), param.shape) {
			c.fail(arg.start(), fmt.Sprintf("%s must be %s, but this is %s",
				p, param.shape.describe(0), arg.refers.shape.describe(len(arg.operands))))
		}
		passedTo[arg.refers] = append(passedTo[arg.refers], param)
		passedFrom[param] = append(passedFrom[param], arg.refers)
		if slices.ContainsFunc(arg.operands, func(index *expression) bool { return !index.known || index.value != 0 }) {
			getRows = append(getRows, param)
		}
		if param.isWritten {
			written = append(written, param)
		}
	}
	for param := range reachable(getRows, passedTo) {
		param.rowStart = &declaration{name: token{text: param.name.text + "Start"}, kind: intKind, area: paramArea}
	}
	mayBeWritten := reachable(written, passedFrom)
	for _, p := range c.passings {
		arg := p.argument()
		if arg.refers.isConst && mayBeWritten[p.parameter()] {
			c.fail(arg.start(), fmt.Sprintf("%s is const, so it cannot be %s, whose elements are assigned", arg.token, p))
		}
	}
}

// reachable returns the roots, and all that edges lead to from them.
func reachable(roots []*declaration, edges map[*declaration][]*declaration) map[*declaration]bool {
	reached := map[*declaration]bool{}
	for work := roots; len(work) > 0; work = work[1:] {
		d := work[0]
		if !reached[d] {
			reached[d] = true
			work = append(work, edges[d]...)
		}
	}
	return reached
}

// rowsMatch reports whether what some indexes select of s has the shape of a parameter, whose first size is open.
func (s shape) rowsMatch(indexes int, param shape) bool {
	if s.faulty || param.faulty {
		return true
	}
	selected := s.dimensions[indexes:]
	return len(selected) == len(param.dimensions) && (len(selected) == 0 || slices.Equal(selected[1:], param.dimensions[1:]))
}

// describe returns the type of the array that some indexes select, as a parameter would have it.
func (s shape) describe(indexes int) string {
	var text strings.Builder
	text.WriteString("int[]")
	for _, size := range s.dimensions[indexes+1:] {
		fmt.Fprintf(&text, "[%d]", size)
	}
	return text.String()
}
