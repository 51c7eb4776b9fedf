package translate

import (
	"fmt"
	"strings"
	"testing"
)

// vectorProgram runs a loop over i from one number of the input to another. The arrays a and b have
// 40 elements, and c is a or b, as the third number says. The fourth is a distance d, for indexes that overlap.
const vectorProgram = `MS_START main
MS_INTEGER_CONSTANT 40
MS_REAL_CONSTANT -7.3
MS_REAL_CONSTANT 0.7
MS_{T}_ARRAY_GLOBAL 0
MS_{T}_ARRAY_GLOBAL 0
MS_FUNCTION main
M_ALLOC 7
{first} M_STORE_LOCAL_{T} 5
M_LABEL 0
{a} {i} {x} M_STORE_{T}_INDEXED {b} {i} {x} {x} M_{T}_MULTIPLY M_STORE_{T}_INDEXED
{x} {step} M_{T}_ADD M_STORE_LOCAL_{T} 5
{next} {i} M_PUSH_INTEGER 40 M_COMPARE_INTEGERS M_GOTO_IF_NEGATIVE 0
M_READ_INTEGER M_STORE_LOCAL_INTEGER 0 M_READ_INTEGER M_STORE_LOCAL_INTEGER 1
{a} M_STORE_LOCAL_ARRAY 2 M_READ_INTEGER M_GOTO_IF_ZERO 1 {b} M_STORE_LOCAL_ARRAY 2
M_LABEL 1
M_READ_INTEGER M_STORE_LOCAL_INTEGER 3
M_LABEL 2
{i} M_FETCH_LOCAL_INTEGER 1 M_COMPARE_INTEGERS M_GOTO_IF_NOT_NEGATIVE 3
{body} {next} M_GOTO 2
M_LABEL 3
{i} M_WRITE_INTEGER {x} M_WRITE_{T} M_PUSH_INTEGER 0 M_STORE_LOCAL_INTEGER 0
M_LABEL 4
{a} {i} M_INDEX M_WRITE_{T} M_PUSH_INTEGER 32 M_WRITE_CHAR {b} {i} M_INDEX M_WRITE_{T} M_PUSH_INTEGER 32 M_WRITE_CHAR
{next} {i} M_PUSH_INTEGER 40 M_COMPARE_INTEGERS M_GOTO_IF_NEGATIVE 4
MS_END
`

// vectorAssembly fills in vectorProgram for a type of elements, and puts each instruction on its own line.
func vectorAssembly(elements, body string) string {
	first, step := "M_PUSH_INTEGER 0 M_PUSH_INTEGER 73 M_INTEGER_SUBTRACT", "M_PUSH_INTEGER 7"
	if elements == "REAL" {
		first, step = "M_PUSH_REAL_CONSTANT 0", "M_PUSH_REAL_CONSTANT 1"
	}
	text := vectorProgram
	for _, macro := range [][2]string{
		{"{body}", body}, {"{first}", first}, {"{step}", step},
		{"{next}", "{i} M_PUSH_INTEGER 1 M_INTEGER_ADD M_STORE_LOCAL_INTEGER 0"},
		{"{i+d}", "{i} M_FETCH_LOCAL_INTEGER 3 M_INTEGER_ADD"}, {"{i}", "M_FETCH_LOCAL_INTEGER 0"}, {"{x}", "M_FETCH_LOCAL_{T} 5"},
		{"{a}", "M_FETCH_GLOBAL_ARRAY 0"}, {"{b}", "M_FETCH_GLOBAL_ARRAY 1"}, {"{c}", "M_FETCH_LOCAL_ARRAY 2"},
		{"{T}", elements}, {" M_", "\nM_"},
	} {
		text = strings.ReplaceAll(text, macro[0], macro[1])
	}
	return text
}

// TestVectorLoopsOfEveryLength tries each kind of kernel on all lengths, with overlapping arrays and with late traps.
func TestVectorLoopsOfEveryLength(t *testing.T) {
	t.Parallel()
	var inputs []string
	for low := -1; low <= 1; low++ {
		for high := range 43 {
			for _, distance := range []int{-9, -8, -4, -3, -1, 0, 1, 3, 8} {
				inputs = append(inputs, fmt.Sprint(low+max(0, -distance), high, high/3%2, distance))
			}
		}
	}
	const update = "{a} {i} {c} {i+d} M_INDEX {x} M_{T}_MULTIPLY {b} {i} M_INDEX M_{T}_ADD M_STORE_{T}_INDEXED"
	const divide = "{b} {i} {c} {i+d} M_INDEX {step} M_{T}_DIVIDE M_STORE_{T}_INDEXED"
	var subjects []subject
	for _, loop := range []struct{ name, elements, body string }{
		{"update", "INTEGER", update},
		{"update_reals", "REAL", update},
		{"divide", "INTEGER", divide},
		{"divide_reals", "REAL", divide},
		{"sum", "INTEGER", "{x} {c} {i+d} M_INDEX M_INTEGER_ADD M_STORE_LOCAL_INTEGER 5"},
		{"search", "INTEGER", "{c} {i+d} M_INDEX M_PUSH_INTEGER 102 M_COMPARE_INTEGERS M_GOTO_IF_ZERO 3"},
		{"conditional_store", "INTEGER", "{c} {i+d} M_INDEX M_GOTO_IF_NEGATIVE 9 {a} {i} {x} M_STORE_INTEGER_INDEXED M_LABEL 9"},
	} {
		p := mustLoad(t, loop.name+".i", vectorAssembly(loop.elements, loop.body), LoadOptions{})
		files, err := checkedGo(p, vectorised)
		if err != nil {
			t.Fatal(err)
		}
		if len(files.Vectors) == 0 {
			t.Errorf("%s is not vectorised", loop.name)
		}
		subjects = append(subjects, newSubject(t, loop.name, p, inputs, Limits{}))
	}
	compareModes(t, subjects, vectorised)
}
