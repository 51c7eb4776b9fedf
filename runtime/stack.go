package runtime

// Stack is the stack of a machine whose cells are all of one Go type.
type Stack[T comparable] struct{ cells []T }

// Push pushes a cell.
func (s *Stack[T]) Push(value T, at int) {
	if len(s.cells) >= MaxStackWords {
		panic(&Trap{Kind: StackOverflow, Offset: at})
	}
	s.cells = append(s.cells, value)
}

// Pop pops a cell.
func (s *Stack[T]) Pop(at int) T {
	top := len(s.cells) - 1
	if top < 0 {
		panic(&Trap{Kind: StackUnderflow, Offset: at})
	}
	value := s.cells[top]
	s.cells = s.cells[:top]
	return value
}

// Peek returns the cell that lies depth cells below the top.
func (s *Stack[T]) Peek(depth, at int) T {
	if depth >= len(s.cells) {
		panic(&Trap{Kind: StackUnderflow, Offset: at})
	}
	return s.cells[len(s.cells)-1-depth]
}

// Contents returns the cells, bottom first.
func (s *Stack[T]) Contents() []T { return s.cells }
