package random

import "fmt"

func writeMSM(w *writer) {
	w.add("NEWREG 0", "NEWREG 1", "NEWREG -5", "NEWREG 10", "NEWREG 11", "PUSH 3", "READ \"? \"", "READ")
	msmCode(w, w.between(4, 14), 0, w.oneIn(5))
	w.add("HALT")
}

// msmCode mostly leaves the stack as high as it finds it. A jump's line is written once its target is known.
func msmCode(w *writer, statements, depth int, forks bool) {
	register := func() { w.with("PUSH", pick(w, 0, 0, 1, 1, -5, -5, 0, 1, -5, 0, 1, -5, 2)) }
	placeholder := func(lines ...string) func() {
		at := len(w.lines)
		w.add(lines...)
		return func() { w.lines[at] += fmt.Sprint(" ", len(w.lines)) }
	}
	for range statements {
		switch choice := w.IntN(16); {
		case choice < 3:
			w.add(pick(w, "DUP", "PUSH -2", "PUSH 9223372036854775807", "PUSH 7"),
				pick(w, "ADD", "SUB", "MULT"), pick(w, "NEG", "SWAP"))
		case choice == 3:
			register()
			w.add("LOAD", "ADD")
		case choice == 4:
			w.add("DUP")
			register()
			w.add("SWAP", "STORE")
		case choice == 5:
			w.add("DUP", `WRITE "x "`)
		case choice == 6 && w.oneIn(2):
			w.add(pick(w, []string{"POP", "DUP", "LOAD", "NEWREG 2", "NEWREG 2", "READ", "JMP"}...))
		case choice == 7 && forks && depth == 0:
			w.add("FORK", "ADD")
		case choice == 8: // a subroutine with two callers
			start := len(w.lines) + 2
			skip := placeholder("PUSH", "JMP", "SWAP", "DUP", "ADD", "SWAP", "JMP")
			skip()
			for range 2 {
				placeholder("PUSH", fmt.Sprint("PUSH ", start), "JMP")()
			}
		case choice == 9 && w.oneIn(3): // a jump that no analysis can follow
			w.add("DUP", "DUP", "NEG", "ADD")
			placeholder("PUSH", "ADD", "JMP", "HALT")()
		case choice == 10: // two ways that add different constants, often at the limits
			add := func() { w.add("PUSH "+pick(w, "9223372036854775807", "-9223372036854775808", "0", "1", "-1"), "ADD") }
			w.add("DUP")
			negative := placeholder("CJMP")
			add()
			done := placeholder("PUSH", "JMP")
			negative()
			add()
			done()
		case choice < 13 && depth < 3:
			w.add("DUP")
			done := placeholder("CJMP")
			msmCode(w, w.between(1, 3), depth+1, forks)
			done()
		case depth < 2:
			counter := fmt.Sprint("PUSH ", 10+depth)
			w.add(counter, fmt.Sprint("PUSH ", -w.between(1, 9)), "STORE")
			top := len(w.lines)
			msmCode(w, w.between(1, 4), depth+1, forks)
			w.add(counter, "DUP", "LOAD", "PUSH 1", "ADD", "STORE", counter, "LOAD", fmt.Sprint("CJMP ", top))
		}
	}
}
