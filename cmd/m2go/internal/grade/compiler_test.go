package grade

import (
	"slices"
	"testing"
)

func TestSplitCommand(t *testing.T) {
	for command, want := range map[string][]string{
		"./cmc  {in}\t-o{out} ":           {"./cmc", "{in}", "-o{out}"},
		`"C:\my tools\cmc.exe" '' a'b c'`: {`C:\my tools\cmc.exe`, "", "ab c"},
		`sh -c 'cmc <"$0" >"$1"'`:         {"sh", "-c", `cmc <"$0" >"$1"`},
		"":                                nil,
		"cmc 'open":                       nil,
		"cmc {in} >{out}":                 nil,
		"make && ./cmc":                   nil,
	} {
		got, err := SplitCommand(command)
		if !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%q gives %q (%v), want %q", command, got, err, want)
		}
	}
}
