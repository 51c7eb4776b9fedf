package random

import "fmt"

func writeMach(w *writer) {
	for range 4 {
		w.add("pushn " + machNumber(w))
	}
	machCode(w, w.between(4, 16), 0)
	w.add("emitn 2")
}

func machNumber(w *writer) string {
	return pick(w, "0", "-0", "1", "2", "-3.5", "0.1", "1E308", "1E400", "NaN", "NaN(0x7ff8000000000041)", "NaN(0xfff0000000000042)")
}

// machCode mostly leaves the stack as high as it finds it.
func machCode(w *writer, statements, depth int) {
	for range statements {
		label := fmt.Sprint(":l", w.label())
		switch choice := w.IntN(12); {
		case choice < 4:
			w.add(pick(w, "grow", "pushn "+machNumber(w), fmt.Sprint("pullt ", w.IntN(3))),
				pick(w, "addn", "subn", "multn", "divn"))
		case choice == 4:
			w.add("grow", fmt.Sprint("popt ", w.IntN(3)))
		case choice == 5:
			w.add(pick(w, "printn", "printn 2", "printn 0"), "pushc ' '",
				pick(w, "printc", "printc 1"), pick(w, "pop", "emitc 1"))
		case choice == 6 && w.oneIn(2):
			w.add(pick(w, "pop", "grow", "emitn 3", "pushn 7"))
		case choice < 9 && depth < 3:
			w.add(pick(w, "jumplt ", "jumpgt ", "jumpe ", "jumpne ", "jumplte ", "jumpgte ") + machNumber(w) + " " + label)
			machCode(w, w.between(1, 3), depth+1)
			w.add(label)
		case depth < 2:
			counter := 1020 + depth
			w.add("pushn 0", label)
			w.with("popt", counter)
			machCode(w, w.between(1, 4), depth+1)
			w.with("pullt", counter)
			w.add("pushn 1", "addn", fmt.Sprint("jumplt ", w.between(1, 9), " ", label), "pop")
		}
	}
}
