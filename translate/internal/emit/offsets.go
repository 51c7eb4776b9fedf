// This file finds the instruction behind each line of the Go. Lines are known only after formatting,
// so each statement is written after a comment with its offset, which is then taken out again.

package emit

import (
	"bytes"
	"strconv"
)

// offsetMark starts such a comment. It has the form of a directive, which gofmt leaves alone.
const offsetMark = "//line offset:"

// noOffset stands for a line that comes from no instruction.
const noOffset = -1

// takeOffsets returns the text without its marks, and the offset for each line that is left.
// A line without a mark belongs to the statement that encloses it, if there is one.
func takeOffsets(marked []byte) (text []byte, offsets []int) {
	type statement struct{ indent, offset int }
	var enclosing []statement
	pending, lastLine := noOffset, 0
	for line := range bytes.Lines(marked) {
		digits, isMark := bytes.CutPrefix(bytes.TrimSpace(line), []byte(offsetMark))
		if isMark {
			pending, _ = strconv.Atoi(string(digits)) // only lineDirectiveAt writes marks
			// An empty comment sets a directive apart from any comment before it.
			if string(bytes.TrimSpace(text[lastLine:])) == "//" {
				text, offsets = text[:lastLine], offsets[:len(offsets)-1]
			}
			continue
		}
		indent := len(line) - len(bytes.TrimLeft(line, "\t"))
		for len(enclosing) > 0 && enclosing[len(enclosing)-1].indent >= indent {
			enclosing = enclosing[:len(enclosing)-1]
		}
		offset := pending
		switch {
		case pending != noOffset && indent > 0:
			enclosing = append(enclosing, statement{indent, pending})
		case pending == noOffset && len(enclosing) > 0:
			offset = enclosing[len(enclosing)-1].offset
		}
		lastLine = len(text)
		text, offsets, pending = append(text, line...), append(offsets, offset), noOffset
	}
	return text, offsets
}
