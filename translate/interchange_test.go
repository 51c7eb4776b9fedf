package translate

import (
	"fmt"
	"strings"
	"testing"
)

// nestProgram runs a nest over a matrix whose rows, columns and first column are the input. Some of those leave the arrays.
const nestProgram = `int x[5]; int y[9000]; int z[2100];
void main(void) {
  int rows = input(), columns = input(), j = input(), k = 0, s = 1, t = 2, total = 0;
  while (k < 9000) { y[k] = k * k * 7919 - 40000; x[k % 5] = k - 8997; z[k % 2100] = k; k = k + 1; }
  while (j < columns) {
    k = 0;
    NEST
    total = total * 31 + k + s + t + z[j];
    if (j % 512 == 0) total = -total;
    j = j + 1;
  }
  output(total);
}`

// TestSwappedNestsOfEverySize covers what random programs seldom reach: widths near the strip's length, and a trap in any strip.
func TestSwappedNestsOfEverySize(t *testing.T) {
	t.Parallel()
	var inputs []string
	for rows := range 7 {
		for _, columns := range []int{0, 1, 7, 8, 9, 33, 1023, 1024, 1025, 1800, 1801, 2048, 2049, 2100, 2101} {
			for _, first := range []int{-1, 0, 1, 30} {
				inputs = append(inputs, fmt.Sprint(rows, columns, first))
			}
		}
	}
	var subjects []subject
	for name, nest := range map[string]string{
		"product":     "s = 0; while (k < rows) { s = s + x[k] * y[k * columns + j]; k = k + 1; } z[j] = s;",
		"running_sum": "while (k < rows) { s = s + y[k * columns + j]; k = k + 1; }",
		"two_results": "s = 3; t = j; while (k < rows) { s = s * 3 + y[k * columns + j + 1]; t = t + x[k] * j; k = k + 1; }",
	} {
		p := mustLoad(t, name+".cm", strings.Replace(nestProgram, "NEST", nest, 1), LoadOptions{})
		swapped, err := p.IR(GoOptions{}, "interchange")
		if err != nil || !strings.Contains(swapped, "strip") {
			t.Errorf("%s is not swapped (%v)", name, err)
		}
		s := subject{name: name, program: p}
		for _, input := range inputs {
			s.trials = append(s.trials, trial{[]byte(input), interpret(t, p, []byte(input), Limits{})})
		}
		subjects = append(subjects, s)
	}
	compareModes(t, subjects, optimised, vectorised, asPackage)
}
