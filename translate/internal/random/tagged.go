package random

import "fmt"

// taggedWriter writes programs that keep a list in the root register, and make so
// much garbage that the collector runs every few iterations of a loop.
type taggedWriter struct {
	*writer
	stor    string // STOR, leaving nothing
	garbage int
	modern  bool
}

func writeTagged(w *writer, modern bool) {
	g := &taggedWriter{writer: w, stor: "STOR", garbage: 3000, modern: modern}
	if modern {
		g.stor, g.garbage = "STOR POP", 4095
	}
	g.add("PUSH n1 PUSH n2 PUSH @cons CALL WTRR", "PUSH n1 PUSH n0")
	g.code(w.between(5, 14), 0)
	// Without a pointer that reaches code, a translation checks no store for that.
	mend := pick(w, ":mend,5", ":mend,0")
	g.add("PINT RDRR PUSH @car CALL PINT END",
		":car SWAP PUSH n0 LOAD RET", ":twice SWAP DUP ADD RET", ":patched "+mend+" SWAP PUSH n3 ADD RET",
		":cons ROT PUSH n2 ALOC DUP ROT PUSH n1 "+g.stor+" DUP ROT PUSH n0 "+g.stor+" RET",
		":spare,1 n0", ":cells,5 n0 n0 n4 @twice @cells")
}

func (g *taggedWriter) number() string {
	return pick(g.writer, "PUSH n0", "PUSH n1", "PUSH n-7", "PUSH n33", "PUSH n536870911",
		"DUP", "RDRR PUSH n0 LOAD", "PUSH @cells PUSH n2 LOAD")
}

func (g *taggedWriter) word() string {
	return pick(g.writer, g.number(), g.number(), "RDRR", "PUSH 'a'", "PUSH TRUE",
		"PUSH l5", "PUSH ADD", "GETC", "PUSH @car", "PUSH n0 ALOC")
}

// code keeps a number on top of the stack.
func (g *taggedWriter) code(statements, depth int) {
	for range statements {
		label := fmt.Sprint("l", g.label())
		choice := g.IntN(22)
		switch {
		case choice >= 20:
			g.add(g.fields())
		case choice < 3:
			g.add(g.number() + " " + pick(g.writer, "ADD", "SUB", "MUL", "SHL", "SHR",
				"BOR", "BAND", "PUSH n1 BOR DIV", "PUSH n1 BOR MOD"))
		case choice == 3:
			g.add("DUP PINT PUSH ' ' PCHR")
		case choice < 6:
			g.add("DUP RDRR PUSH @cons CALL WTRR")
		case choice == 6:
			g.add(pick(g.writer, "PUSH @twice CALL", "PUSH @cells PUSH n3 LOAD CALL",
				"PUSH @patched CALL", "RDRR PUSH @car CALL ADD"))
		case choice == 7: // through a pointer that is not a constant
			g.add("DUP "+pick(g.writer, "RDRR PUSH n0", "PUSH @cells PUSH n4 LOAD PUSH n2", "PUSH @cells PUSH n2"), g.stor)
		case choice == 8: // a block whose size and index are computed
			g.add("DUP PUSH n7 BAND PUSH n8 ADD ALOC SWAP DUP ROT PUSH n7 BAND LOAD", "ISINS PUSH @"+label+" JTRUE END :"+label)
		case choice == 9 && g.oneIn(2):
			g.add(g.oddity())
		case choice < 14 && depth < 3:
			test := g.word() + " " + pick(g.writer, "ISNUM", "ISPTR", "ISBOOL", "ISCHR", "ISINS", "ISLCONST", g.word()+" EQ")
			g.add(pick(g.writer, test, "DUP "+g.number()+" LT") + " PUSH @" + label + " JTRUE")
			g.code(g.between(1, 3), depth+1)
			g.add(":" + label)
		case depth < 2:
			cell := fmt.Sprint("PUSH @cells PUSH n", depth)
			g.add(fmt.Sprint("PUSH n", g.between(2, 40), " ", cell, " ", g.stor),
				":"+label, fmt.Sprint("PUSH n", g.garbage, " ALOC POP"))
			g.code(g.between(1, 4), depth+1)
			g.add(cell+" LOAD PUSH n1 SUB DUP "+cell+" "+g.stor, "PUSH n0 LT PUSH @"+label+" JTRUE")
		}
	}
}

// fields reads and writes blocks that a translation may still hold in variables, by more than one way to each.
func (g *taggedWriter) fields() string {
	block := "DUP PUSH n2 ALOC DUP ROT PUSH n1 " + g.stor // Its second word is the number on top.
	return pick(g.writer,
		block+" PUSH n1 LOAD ADD",
		block+" PUSH @cells PUSH n2 LOAD PUSH n0 BAND PUSH n1 ADD LOAD ADD",
		block+" PUSH @spare PUSH n0 "+g.stor+" PUSH @spare PUSH n0 LOAD PUSH n1 LOAD ADD",
		"RDRR PUSH n0 LOAD SWAP RDRR PUSH @cons CALL PUSH n1 LOAD PUSH n9 SWAP PUSH n0 "+g.stor+" RDRR PUSH n0 LOAD ADD",
		"PUSH @cells PUSH n2 LOAD SWAP PUSH @cells PUSH n4 LOAD PUSH n2 "+g.stor+" PUSH @cells PUSH n2 LOAD SUB")
}

func (g *taggedWriter) oddity() string {
	if g.modern && g.oneIn(3) {
		return pick(g.writer, "RDRR PBIN", "DUP PBLCONSTI", "DUP PBVCONSTI", "DUP DUP PBPTRI",
			"GETC GETC LT PBIN", "GETC "+g.word()+" LT PBIN")
	}
	return pick(g.writer, "DUMP", "DUP", "POP", "RDRR SWAP", g.word(),
		g.word()+" "+g.number()+" LOAD POP", g.word()+" JMP", "DUP ALOC POP",
		"PUSH SUB PUSH @mend PUSH n3 "+g.stor, "PUSH n9 PUSH @mend PUSH @cons CALL DUP PUSH n0 LOAD SWAP PUSH n1 LOAD PUSH n2 "+g.stor)
}
