package random

import (
	"fmt"
	"slices"
)

type rstackFunction struct {
	params string // a letter for the type of each
	result byte   // or 0
}

// rstackWriter knows the types in the frame at hand.
type rstackWriter struct {
	*writer
	early     bool
	functions []rstackFunction
	current   int
	slots     []byte
	reserved  []int // the slots that count loops
}

func writeRStack(w *writer, early bool) {
	g := &rstackWriter{writer: w, early: early, functions: []rstackFunction{{params: "i"}}}
	for range w.between(0, 2) {
		g.functions = append(g.functions, rstackFunction{pick(w, "i", "is", "ifc", "if"), pick[byte](w, 'i', 'f', 's', 0)})
	}
	g.call(0, func() { g.add("pushi 1") })
	g.add("halt")
	for g.current = range g.functions {
		f := g.functions[g.current]
		g.add(fmt.Sprintf("f%d:", g.current))
		g.slots, g.reserved = []byte(f.params), []int{0}
		for _, t := range "isfc" {
			g.literal(byte(t))
			g.slots = append(g.slots, byte(t))
		}
		if g.code(w.between(3, 8), 0); g.current > 0 && w.oneIn(2) {
			g.recurse()
		}
		if f.result == 0 {
			g.add("pushi 0", "popa", "ret")
		} else {
			g.fetch(f.result)
			g.add("pushi 1", "popa", "swp", "ret")
		}
	}
}

func (g *rstackWriter) literal(t byte) {
	g.add("push" + string(t) + " " + pick(g.writer, map[byte][]string{
		'c': {"1", "65", "200"}, 's': {"-3", "32767", "300"}, 'i': {"1", "7", "-1", "-2147483648", "70000"}, 'f': {"0.1", "-2.5", "3e38", "1e10", "0"},
	}[t]...))
}

func (g *rstackWriter) slot(t byte) int {
	for {
		if i := g.IntN(len(g.slots)); g.slots[i] == t {
			return i
		}
	}
}

// fetchSlot goes through peek where edition 0.12 has no pushv of that type.
func (g *rstackWriter) fetchSlot(i int) {
	if t := g.slots[i]; g.early && t == 'c' {
		g.literal(t)
	} else {
		g.add(fmt.Sprint("pushi ", i), "pushv"+string(t))
	}
}

func (g *rstackWriter) fetch(t byte) { g.fetchSlot(g.slot(t)) }

// storeSlot pops the top, which lies just above the slots.
func (g *rstackWriter) storeSlot(i int) {
	if g.with("pushi", i); g.early {
		g.add(fmt.Sprint("pushi ", len(g.slots)), "peek", "pushi 4", "popm")
	} else {
		g.add("popv")
	}
}

func (g *rstackWriter) drop(cells int) {
	if g.early {
		cells++
	}
	g.add(fmt.Sprint("pushi ", cells), "popm")
}

func (g *rstackWriter) call(callee int, depth func()) {
	f, back := g.functions[callee], fmt.Sprint("l", g.label())
	g.add("pushi " + back)
	depth()
	for _, t := range f.params[1:] {
		g.fetch(byte(t))
	}
	count := len(f.params) + 1
	if g.early {
		count++
	}
	g.add(fmt.Sprint("pushi f", callee), fmt.Sprint("pushi ", count), "call", back+":")
	if g.early {
		g.drop(1)
	}
	if f.result != 0 {
		g.add("print" + string(f.result))
	}
}

func (g *rstackWriter) recurse() {
	done := fmt.Sprint("l", g.label())
	g.add("pushi 0", "pushvi", "pushi 1", "cmplt", "pushi "+done, "jmpc")
	g.call(g.current, func() { g.add("pushi 0", "pushvi", "pushi 1", "sub") })
	g.add(done + ":")
}

// value pushes a sum or the like, and returns its type.
func (g *rstackWriter) value() byte {
	types := []byte("sif")
	x, y := pick(g.writer, types...), pick(g.writer, types...)
	if g.oneIn(10) {
		x, y, types = 'c', 'c', []byte("c")
	}
	if g.fetch(x); g.oneIn(2) {
		g.fetch(y)
	} else {
		g.literal(y)
	}
	g.add(pick(g.writer, "add", "sub", "mul", "div"))
	return types[max(slices.Index(types, x), slices.Index(types, y))]
}

func (g *rstackWriter) code(statements, depth int) {
	for range statements {
		label := fmt.Sprint("l", g.label())
		switch choice, target := g.IntN(14), g.IntN(len(g.slots)); {
		case choice < 3 && !slices.Contains(g.reserved, target):
			if t := g.value(); t == 'c' || g.early && t != g.slots[target] {
				g.add("print" + string(t))
			} else {
				g.storeSlot(target)
			}
		case choice == 3 && !slices.Contains(g.reserved, target):
			g.add(fmt.Sprint("pushi ", g.slot(g.slots[target])), fmt.Sprint("pushi ", target), "poke"+string(g.slots[target]))
			if g.early {
				g.drop(2)
			}
		case choice == 4 && g.current+1 < len(g.functions):
			g.call(g.between(g.current+1, len(g.functions)-1), func() { g.with("pushi", g.IntN(3)) })
		case choice == 5 && g.oneIn(3):
			g.add(fmt.Sprint("pushi ", g.between(-3, 6)), pick(g.writer, "pushvi", "popm", "popv", "swp",
				"halt", "peeks", "popa", "byte 72", "byte 84", "byte 1", "ret", "call"))
		case choice == 6 && g.oneIn(3): // a jump that no analysis can follow
			g.add("pushi 0", "pushvi", "pushi 100", "div", "pushi "+label, "add", "jmp", label+":")
		case choice < 10 && depth < 3:
			g.value()
			g.fetch(pick[byte](g.writer, 'c', 's', 'i', 'f'))
			g.add(pick(g.writer, "cmpe", "cmplt", "cmpgt"), "pushi "+label, "jmpc")
			g.code(g.between(1, 2), depth+1)
			g.add(label + ":")
		case choice < 12 && depth < 2:
			g.loop(label, depth)
		default:
			g.add("print" + string(g.value()))
		}
	}
}

func (g *rstackWriter) loop(label string, depth int) {
	counter := len(g.slots)
	g.slots, g.reserved = append(g.slots, 'i'), append(g.reserved, counter)
	g.add(fmt.Sprint("pushi ", g.between(1, 6)), label+":")
	g.code(g.between(1, 3), depth+1)
	g.add("pushi 1", "sub")
	g.fetchSlot(counter)
	g.add("pushi 0", "cmpgt", "pushi "+label, "jmpc")
	g.drop(1)
	g.slots, g.reserved = g.slots[:counter], g.reserved[:len(g.reserved)-1]
}
