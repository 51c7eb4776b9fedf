package translate_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/m2go/m2go/translate"
)

// A grader checks each submission, then runs it within limits and compares its output.
func Example_grader() {
	for _, path := range []string{"../testdata/m/gcd.i", "../testdata/m/faulty.i"} {
		program, err := translate.LoadFile(path, translate.LoadOptions{})
		if err != nil {
			fmt.Println("refused:", err)
			continue
		}
		var output strings.Builder
		err = program.Interpret(context.Background(), translate.RunOptions{
			Stdin: strings.NewReader("12 18"), Stdout: &output,
			Limits: translate.Limits{MaxSteps: 1e8, MaxMemory: 64 << 20},
		})
		fmt.Printf("%s: passed %t, with %d findings\n", path, err == nil && output.String() == "6\n", len(program.Check()))
		if err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// ../testdata/m/gcd.i: passed true, with 0 findings
	// ../testdata/m/faulty.i: passed false, with 2 findings
	// trap: type mismatch (want an integer, found a real) in half at offset 28 (faulty.i:12)
}

func ExampleProgram_Go() {
	program, err := translate.Load("hello.cm", strings.NewReader("void main(void) { output(6 * 7); }"), translate.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	code, err := program.Go(translate.GoOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(string(code), "\n\n")[4])
	// Output:
	// // main is defined at line 1.
	// func (m *machine) main() {
	// 	m.io.WriteInt(42)
	// 	m.io.WriteChar('\n')
	// }
}

// Readable Go keeps the program's loops and names.
func ExampleProgram_Go_readable() {
	const source = "void main(void) { int n = input(); int i = 1; while (i <= n) { output(n / i); i = i + 1; } }"
	program, err := translate.Load("shares.cm", strings.NewReader(source), translate.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	code, err := program.Go(translate.GoOptions{Readable: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(string(code), "\n\n")[5])
	// Output:
	// // main is defined at line 1.
	// func (m *machine) main() {
	// 	n := m.io.ReadInt()
	// 	for i := int32(1); i <= n; i++ {
	// 		m.io.WriteInt(floorDiv(n, nonZero(i, 36)))
	// 		m.io.WriteChar('\n')
	// 	}
	// }
}
