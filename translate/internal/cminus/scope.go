package cminus

import (
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// scopes is the table of the names that are visible.
type scopes struct {
	visible  map[string][]binding // the innermost is last
	declared []string             // the names of all open scopes, in order
	depth    int                  // the library is at 0
}

type binding struct {
	*declaration
	depth int
}

func (s *scopes) bind(d *declaration) {
	s.visible[d.name.text] = append(s.visible[d.name.text], binding{d, s.depth})
	s.declared = append(s.declared, d.name.text)
}

// innermost returns what a name stands for. Its declaration is nil if there is none.
func (s *scopes) innermost(name string) binding {
	bindings := s.visible[name]
	if len(bindings) == 0 {
		return binding{}
	}
	return bindings[len(bindings)-1]
}

func (s *scopes) find(name string) *declaration { return s.innermost(name).declaration }

// findFunction is find, but looks past variables for a function.
func (s *scopes) findFunction(name string) *declaration {
	for _, b := range slices.Backward(s.visible[name]) {
		if b.kind == functionKind {
			return b.declaration
		}
	}
	return s.find(name)
}

// scoped runs body in a new scope.
func (s *scopes) scoped(body func()) {
	mark := len(s.declared)
	s.depth++
	body()
	s.depth--
	for _, name := range s.declared[mark:] {
		outer := s.visible[name][:len(s.visible[name])-1]
		s.visible[name] = outer
		if len(outer) == 0 {
			delete(s.visible, name)
		}
	}
	s.declared = s.declared[:mark]
}

// suggest returns the end of a message that offers a visible name for a misspelt one.
func (s *scopes) suggest(name string) string {
	return source.Suggest(name, slices.Values(slices.Sorted(maps.Keys(s.visible))))
}
