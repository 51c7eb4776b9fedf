package runtime

import "strconv"

// RStack is the stack of rstack with its frame pointers. Each method is an
// instruction, and takes its operands from the stack. Where the editions
// differ, early selects 0.12.
type RStack struct {
	stack  Stack[Cell]
	frames []int
}

// Cells returns the stack, bottom first, and the top frame pointer, or -1.
func (r *RStack) Cells() (cells []Cell, fp int) {
	if len(r.frames) == 0 {
		return r.stack.cells, -1
	}
	return r.stack.cells, r.frames[len(r.frames)-1]
}

// Push pushes a cell, given by its bits.
func (r *RStack) Push(t CellType, bits int32, at int) { r.stack.Push(Cell{t, bits}, at) }

// PushFloat pushes a float.
func (r *RStack) PushFloat(x float32, at int) { r.stack.Push(cellOfFloat(x), at) }

func (c Cell) mustBe(want CellType, at int) Cell {
	if c.Type != want {
		panic(FaultWith(TypeMismatch, CellMismatch(want, c.Type), at))
	}
	return c
}

// operand returns the int that lies depth cells below the top.
func (r *RStack) operand(depth, at int) int32 {
	return r.stack.Peek(depth, at).mustBe(IntCell, at).Bits
}

// PopInt pops an int.
func (r *RStack) PopInt(at int) int32 { return r.stack.Pop(at).mustBe(IntCell, at).Bits }

func (r *RStack) drop(count int, at int) {
	if count < 0 || count > len(r.stack.cells) {
		panic(Fault(StackUnderflow, at))
	}
	r.stack.cells = r.stack.cells[:len(r.stack.cells)-count]
}

func (r *RStack) cellAt(base int, k int32, at int) *Cell {
	index := int64(base) + int64(k)
	if index < 0 || index >= int64(len(r.stack.cells)) {
		panic(FaultOf(BadOffset, int64(k), at))
	}
	return &r.stack.cells[index]
}

func (r *RStack) slot(k int32, at int) *Cell {
	if len(r.frames) == 0 {
		panic(FaultWith(BadOffset, "no frame", at))
	}
	return r.cellAt(r.frames[len(r.frames)-1]+1, k, at)
}

// frame returns the frame pointer for ret and popa, which need its cell on the stack.
func (r *RStack) frame(at int) int {
	cells, fp := r.Cells()
	if len(r.frames) == 0 || fp >= len(cells) {
		panic(Fault(StackUnderflow, at))
	}
	return fp
}

// Call pushes a frame and returns the target.
func (r *RStack) Call(early bool, at int) int32 {
	sp := len(r.stack.cells) - 1
	n, target := int(r.PopInt(at)), r.PopInt(at)
	if n < 0 || n > sp {
		panic(Fault(StackUnderflow, at))
	}
	if len(r.frames) >= MaxDepth {
		panic(Fault(StackOverflow, at))
	}
	fp := sp - n - 1
	if early {
		fp++
	}
	r.frames = append(r.frames, fp)
	return target
}

// Ret drops the frame and returns its return address.
func (r *RStack) Ret(early bool, at int) int32 {
	r.stack.cells = r.stack.cells[:r.frame(at)+1]
	r.frames = r.frames[:len(r.frames)-1]
	if early {
		return r.operand(0, at)
	}
	return r.PopInt(at)
}

// PushSlot is pushv.
func (r *RStack) PushSlot(t CellType, at int) {
	value := r.slot(r.operand(0, at), at).mustBe(t, at)
	r.stack.cells[len(r.stack.cells)-1] = value
}

// PushAbsolute is pushv of edition 0.12.
func (r *RStack) PushAbsolute(at int) {
	value := *r.cellAt(0, r.operand(0, at), at)
	r.stack.cells[len(r.stack.cells)-1] = value
}

// PopSlot is popv.
func (r *RStack) PopSlot(at int) {
	k, value := r.operand(0, at), r.stack.Peek(1, at)
	switch to := r.slot(k, at); {
	case value.Type == CharCell:
		panic(FaultWith(TypeMismatch, CharMixed, at))
	case to.Type == CharCell:
	case to.Type == FloatCell:
		*to = cellOfFloat(value.float())
	case value.Type == FloatCell:
		*to = wholeCell(to.Type, Truncate(value.float()))
	default:
		*to = wholeCell(to.Type, value.Bits)
	}
	r.drop(2, at)
}

// PopAbsolute is popv of edition 0.12.
func (r *RStack) PopAbsolute(at int) {
	index, value := r.operand(0, at), r.stack.Peek(1, at)
	*r.cellAt(0, index, at) = value
	r.drop(2, at)
}

// PopMany is popm.
func (r *RStack) PopMany(early bool, at int) {
	if early {
		r.drop(int(r.operand(0, at)), at)
	} else {
		r.drop(int(r.PopInt(at)), at)
	}
}

// PopAll is popa.
func (r *RStack) PopAll(at int) {
	n := int(r.PopInt(at))
	first, cells := r.frame(at)+1, r.stack.cells
	if n < 0 || n > len(cells)-first {
		panic(Fault(StackUnderflow, at))
	}
	r.stack.cells = cells[:first+copy(cells[first:], cells[len(cells)-n:])]
}

// Move is peek, or poke if it stores into the slot named on top.
func (r *RStack) Move(t CellType, poke bool, at int) {
	b, a := r.operand(0, at), r.operand(1, at)
	to, from := r.slot(a, at), r.slot(b, at)
	to.mustBe(t, at)
	from.mustBe(t, at)
	if poke {
		to, from = from, to
	}
	*to = *from
	r.drop(2, at)
}

// MoveEarly is peek and poke of edition 0.12. Only poke is typed.
func (r *RStack) MoveEarly(t CellType, poke bool, at int) {
	b, a := r.operand(0, at), r.operand(1, at)
	_, fp := r.Cells()
	to, from := r.cellAt(fp+1, a, at), r.cellAt(fp+1, b, at)
	if poke {
		to.mustBe(t, at)
		from.mustBe(t, at)
	}
	*to = *from
}

// Swap is swp.
func (r *RStack) Swap(at int) {
	y, x := r.stack.Peek(0, at), r.stack.Peek(1, at)
	cells, fp := r.Cells()
	top := len(cells) - 1
	cells[top-1], cells[top] = y, x
	if fp == top || fp == top-1 {
		r.frames[len(r.frames)-1] = 2*top - 1 - fp
	}
}

// Calculate is add, sub, mul or div, by the operator's sign.
func (r *RStack) Calculate(operator byte, early bool, at int) {
	y, x := r.stack.Pop(at), r.stack.Pop(at)
	switch t := max(x.Type, y.Type); {
	case !early && (x.Type == CharCell) != (y.Type == CharCell):
		panic(FaultWith(TypeMismatch, CharMixed, at))
	case t == FloatCell:
		r.PushFloat(calculate(operator, x.float(), y.float()), at)
	case operator == '/' && y.Bits == 0:
		panic(Fault(DivisionByZero, at))
	default:
		r.stack.Push(wholeCell(t, calculate(operator, x.Bits, y.Bits)), at)
	}
}

// Relate is cmpe, cmplt or cmpgt, by the relation's sign.
func (r *RStack) Relate(relation byte, at int) {
	y, x := r.stack.Pop(at), r.stack.Pop(at)
	result := holds(relation, x.Bits, y.Bits)
	if max(x.Type, y.Type) == FloatCell {
		result = holds(relation, x.float(), y.float())
	}
	r.Push(IntCell, Pick[int32](result, 1, 0), at)
}

// Print pops and prints a cell of the given type.
func (r *RStack) Print(c *Console, t CellType, at int) {
	value := r.stack.Pop(at).mustBe(t, at)
	if t == FloatCell {
		c.PrintFloat(value.float())
	} else {
		c.PrintInt(value.Bits)
	}
}

// Dump prints the machine's state, as halt does.
func (r *RStack) Dump(c *Console, at int) {
	list := func(pointer, name string, length int, item func(int) string) {
		c.WriteText(pointer + ": " + strconv.Itoa(length-1) + "\n" + name + ": ")
		if length == 0 {
			c.WriteText("empty")
		}
		for i := range length {
			c.WriteText(item(i) + ", ")
		}
		c.WriteChar('\n')
	}
	c.WriteText("\nCompile values:\nPC: " + strconv.Itoa(at) + "\n")
	list("sp", "rstack", len(r.stack.cells), func(i int) string {
		if value := r.stack.cells[i]; value.Type == CharCell {
			return string([]byte{'\'', byte(value.Bits), '\''})
		}
		return r.stack.cells[i].Text()
	})
	list("fpsp", "fpstack", len(r.frames), func(i int) string { return strconv.Itoa(r.frames[i]) })
}
