package grade

import (
	"slices"
	"testing"
)

// accepts writes an output a byte at a time, as a program may.
func accepts(a answer, output string) bool {
	c := checker{possible: slices.Clone(a.outputs)}
	for i := range len(output) {
		if _, err := c.Write([]byte{output[i]}); err != nil {
			return false
		}
	}
	_, whole := c.closest()
	return whole
}

func checkAnswer(t *testing.T, file string, a answer, right, wrong []string) {
	t.Helper()
	for _, output := range slices.Concat(right, wrong) {
		if got := accepts(a, output); got != slices.Contains(right, output) {
			t.Errorf("with the file %q, the output %q is accepted: %v", file, output, got)
		}
	}
}

func TestExactAnswers(t *testing.T) {
	for _, c := range []struct {
		file         string
		right, wrong []string
	}{
		{"", []string{""}, []string{"\n"}},
		{"1\n2\n", []string{"1\n2\n"}, []string{"", "1\n2", "1\n2\n\n", "1 \n2\n", "1\r\n2\r\n"}},
		{"1\r\n2\r\n", []string{"1\n2\n", "1\r\n2\r\n"}, []string{"1\r\n2\n"}},
		{"\xef\xbb\xbf1\n", []string{"1\n", "\xef\xbb\xbf1\n"}, []string{"2\n"}},
		{"\xff\xfe1\x00\r\x00\n\x00", []string{"1\n"}, []string{"1"}},
		{"\xff\x00\x80", []string{"\xff\x00\x80"}, []string{"\xff\x00\x81"}},
	} {
		checkAnswer(t, c.file, recorded{output: []byte(c.file)}.exactAnswer(), c.right, c.wrong)
	}
}

func TestContestAnswers(t *testing.T) {
	for _, c := range []struct {
		file         string
		status       int
		right, wrong []string
	}{
		{"3\n", 3, []string{""}, []string{"\n", "3\n"}},
		{"5\n0", 0, []string{"5", "5\n"}, []string{"", "5\n\n", "5\n0"}},
		{"5\r\n255\r\n", 255, []string{"5", "5\n"}, []string{"6"}},
		{"5\n\n1\n", 1, []string{"5\n\n"}, []string{"5\n"}},
		{"\n1\n", 1, []string{"\n"}, []string{""}},
	} {
		a, ok := recorded{output: []byte(c.file)}.contestAnswer()
		if !ok || a.status != c.status {
			t.Errorf("%q gives the status %d (%v), want %d", c.file, a.status, ok, c.status)
		}
		checkAnswer(t, c.file, a, c.right, c.wrong)
	}
	for _, file := range []string{"", "256\n", "-1\n", "1 2\n", "007\n", "done\n"} {
		if _, ok := (recorded{output: []byte(file)}).contestAnswer(); ok {
			t.Errorf("%q passes for the contest's form", file)
		}
	}
}
