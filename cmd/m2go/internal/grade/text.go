package grade

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
)

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// plain replaces what could steer a terminal, or is not allowed in XML, except for the characters to keep.
func plain(text, keep string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || strings.ContainsRune(keep, r) {
			return r
		}
		return '?'
	}, text)
}

// fitToShow names a result after its program, and makes its texts plain.
func (r Result) fitToShow(path string) Result {
	r.Name = plain(filepath.ToSlash(path), "")
	r.Message = plain(r.Message, "")
	r.Detail = plain(strings.TrimRight(r.Detail, "\n"), "\t\n")
	return r
}

// String returns a line with the verdict, the name and the count of instructions, and any detail below it.
func (r Result) String() string {
	text := fmt.Sprintf("%-15s  %s", r.Verdict, r.Name)
	if r.Steps > 0 {
		text += " (" + Instructions(r.Steps) + ")"
	}
	if r.Detail != "" {
		text += strings.ReplaceAll("\n"+r.Detail, "\n", "\n    ")
	}
	return text
}

// Instructions returns a count of instructions, with its unit.
func Instructions(count int64) string {
	if count == 1 {
		return "1 instruction"
	}
	return fmt.Sprintf("%d instructions", count)
}

// Count returns how many results have a verdict.
func Count(results []Result, verdict Verdict) int {
	count := 0
	for _, r := range results {
		if r.Verdict == verdict {
			count++
		}
	}
	return count
}

// Summary returns a line such as "4 of 7 passed; wrong output: 2, trap: 1".
func Summary(results []Result) string {
	text := fmt.Sprintf("%d of %d passed", Count(results, Pass), len(results))
	separator := "; "
	for _, verdict := range verdicts {
		count := Count(results, verdict)
		if verdict != Pass && count > 0 {
			text += fmt.Sprintf("%s%s: %d", separator, verdict, count)
			separator = ", "
		}
	}
	return text
}
