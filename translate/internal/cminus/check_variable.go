package cminus

import (
	"fmt"
	"math"
)

func (c *checker) variable(d *declaration) {
	c.checkType(d)
	c.declare(d) // as in C, the name is visible in its own initial value
	if c.function != nil {
		d.area = localArea
		if d.isConst && d.kind == arrayKind {
			c.tables = append(c.tables, d)
		}
	}
	switch {
	case d.initial == nil && d.isConst:
		c.fail(d.name.position, fmt.Sprintf("%s is const, so it needs a value", d.name))
	case d.initial == nil:
	case d.initial.kind == listExpression:
		c.fill(d, d.initial, 0, 0)
	case d.kind != arrayKind:
		c.initialElement(d, d.initial, 0)
	case c.dialect.lists:
		c.fail(d.initial.start(), "the initial values of an array must stand in braces")
	default:
		c.fail(d.initial.start(), "an array cannot have an initial value")
	}
	d.knownBelow = math.MaxInt64
}

// checkType checks the type of a variable or a parameter, and works out its shape.
func (c *checker) checkType(d *declaration) {
	if d.kind == voidKind {
		c.fail(d.name.position, fmt.Sprintf("%s cannot be void; only a function can", d.name))
		d.kind = intKind
		if d.sizes != nil {
			d.kind = arrayKind
		}
	}
	errors := c.errors
	dimensions := make([]int32, len(d.sizes))
	for i, size := range d.sizes {
		if size == nil {
			continue
		}
		isSound := c.isSoundInteger(size)
		if isSound && (!size.known || size.value < 0) {
			c.fail(size.start(), "the size of an array must be a constant that is not negative")
		}
		dimensions[i] = max(size.value, 0)
	}
	var fits bool
	d.shape, fits = newShape(dimensions)
	if !fits {
		c.fail(d.name.position, fmt.Sprintf("%s is too large; an array can have at most 2,147,483,647 elements", d.name))
	}
	d.shape.faulty = c.errors > errors
}

// newShape lays out an array, and reports whether an int can count its elements.
func newShape(dimensions []int32) (s shape, fits bool) {
	s = shape{dimensions: dimensions, elements: make([]int32, len(dimensions)+1)}
	s.elements[len(dimensions)] = 1
	for i := len(dimensions) - 1; i >= 0; i-- {
		product := int64(dimensions[i]) * int64(s.elements[i+1])
		if product > math.MaxInt32 {
			return s, false
		}
		s.elements[i] = int32(product)
	}
	return s, true
}

// fill gives the values of a list to the part of d that starts at an index and is selected by level indexes.
//
// As in C, plain values fill the elements in order. A list within the list takes the largest sub-array
// that starts at the next element, or else that element alone. What a list leaves out is 0.
//
//	int a[2][2][2] = {1, 2, {3}, {4, 5, {6}}};    =>    1 2  3 0    4 5  6 0
func (c *checker) fill(d *declaration, list *expression, level int, start int32) {
	if d.shape.faulty {
		return
	}
	elements := d.shape.elements
	scalarLevel := len(elements) - 1
	next, end := start, start+elements[level]
	for _, item := range list.operands {
		if next == end {
			c.fail(item.start(), fmt.Sprintf("too many initial values for %s; these braces have room for %d", d.name, elements[level]))
			return
		}
		if item.kind != listExpression {
			c.initialElement(d, item, next)
			next++
			continue
		}
		inner := min(level+1, scalarLevel)
		for next%elements[inner] != 0 {
			inner++
		}
		c.fill(d, item, inner, next)
		next += elements[inner]
	}
}

// initialElement checks the initial value of the element at an index, which for an int is 0.
func (c *checker) initialElement(d *declaration, value *expression, index int32) {
	d.knownBelow = int64(index)
	isSound := c.isSoundInteger(value)
	switch {
	case value.known || !isSound:
	case d.isConst:
		c.fail(value.start(), fmt.Sprintf("%s is const, so its value must be a constant", d.name))
	case c.function == nil:
		c.fail(value.start(), "the initial value of a global must be a constant")
	}
	d.values = append(d.values, initialValue{index, value})
}

// isSoundInteger checks an expression whose value is needed as an int, and reports whether it has no error.
func (c *checker) isSoundInteger(e *expression) bool {
	errors := c.errors
	c.integer(e)
	return c.errors == errors
}
