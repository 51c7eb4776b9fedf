package cminus

// dialect holds every difference between the languages. The rest of the package never asks which one it compiles,
// though hints.go names SysY as the language that has what another lacks.
type dialect struct {
	name     string
	keywords []string
	library  []builtIn
	// laterEdition explains the lack of float to those who know an edition that has it.
	laterEdition string

	radixes   bool // 017 is octal, and 0x1F hexadecimal
	unaryPlus bool
	rows      bool // an array may have several dimensions, and a call may pass a part of one
	lists     bool // initial values may stand in braces

	callsSkipVariables bool // a call finds a function even where a variable has taken its name
	truncates          bool // / and % are C's, and not M's, which floor

	// folds computes constant expressions when compiling. Without it the code
	// mirrors the source, as that of a student's compiler does.
	folds bool
	// composes builds a number from bytes when M's table of constants is full. Without it the program is refused.
	composes bool
}

var (
	cMinus = &dialect{
		name:     "C-",
		keywords: []string{"break", "else", "if", "int", "return", "void", "while"},
		library:  cMinusLibrary,
	}
	sysY = &dialect{
		name:         "SysY",
		keywords:     []string{"break", "const", "continue", "else", "if", "int", "return", "void", "while"},
		library:      sysYLibrary,
		laterEdition: "m2go takes the edition of 2020 and 2021, since M has no binary32 and no conversions",

		radixes: true, unaryPlus: true, rows: true, lists: true,
		callsSkipVariables: true, truncates: true, folds: true, composes: true,
	}
)
