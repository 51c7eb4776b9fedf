package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// NoOffset is the offset of a problem that has none.
const NoOffset = -1

// Problem is one reason to refuse a file.
type Problem struct {
	File         string
	Line, Column int // from 1, or 0
	Offset       int // in byte code, or NoOffset
	Message      string
	Excerpt      string // the line with a caret under the column
}

// Place returns where the problem is, as compilers write it.
func (p Problem) Place() string {
	switch {
	case p.Column > 0:
		return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
	case p.Line > 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	case p.Offset != NoOffset:
		return fmt.Sprintf("%s: offset %d", p.File, p.Offset)
	}
	return p.File
}

// Problems is the error for a refused file.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.Place() + ": " + p.Message
		if p.Excerpt != "" {
			lines[i] += "\n" + p.Excerpt
		}
	}
	return strings.Join(lines, "\n")
}

// maxProblems is as many as anyone would read. It also bounds the time spent on suggestions.
const maxProblems = 100

// Report gathers the problems of a file.
type Report struct {
	File     *File
	problems Problems
	warnings Problems
}

// Full reports whether further problems would be dropped.
func (r *Report) Full() bool { return len(r.problems) >= maxProblems }

// Failed reports whether there is any problem.
func (r *Report) Failed() bool { return len(r.problems) > 0 }

func (r *Report) add(p Problem) {
	if !r.Full() {
		p.File = cmp.Or(p.File, r.File.Name)
		r.problems = append(r.problems, p)
	}
}

// Whole adds a problem of the file as a whole.
func (r *Report) Whole(message string) { r.add(Problem{Offset: NoOffset, Message: message}) }

// At adds a problem on a line of text or, where the line is 0, at an offset in byte code.
func (r *Report) At(line, offset int, message string) {
	if line > 0 {
		offset = NoOffset
	}
	r.add(Problem{Line: line, Offset: offset, Message: message})
}

// OnLine adds a problem on a line of text.
func (r *Report) OnLine(line int, message string) { r.At(line, NoOffset, message) }

// InIncluded adds a problem on a line of the file or of one that it includes.
func (r *Report) InIncluded(name string, line int, message string) {
	r.add(Problem{File: name, Line: line, Offset: NoOffset, Message: message})
}

// AtColumn adds a problem at a character of a line, and shows the line.
func (r *Report) AtColumn(line, column int, message string) {
	if !r.Full() {
		r.add(Problem{Line: line, Column: column, Offset: NoOffset, Message: message,
			Excerpt: excerpt(r.File.Line(line), column)})
	}
}

// Warn adds a remark at a character of a line, which does not refuse the file.
func (r *Report) Warn(line, column int, message string) {
	if len(r.warnings) < maxProblems {
		r.warnings = append(r.warnings, Problem{File: r.File.Name, Line: line, Column: column, Offset: NoOffset,
			Message: message, Excerpt: excerpt(r.File.Line(line), column)})
	}
}

// Warnings returns those remarks in the order of the file.
func (r *Report) Warnings() Problems { return r.warnings.sorted() }

func (ps Problems) sorted() Problems {
	return slices.SortedStableFunc(slices.Values(ps), func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Offset, b.Offset))
	})
}

// Err returns the problems in the order of the file, or nil if there is none.
func (r *Report) Err() error {
	if !r.Failed() {
		return nil
	}
	problems := r.problems.sorted()
	if r.Full() {
		problems = append(problems, Problem{File: r.File.Name, Offset: NoOffset, Message: "too many errors; stopping here"})
	}
	return problems
}

// Refuse returns the error for one problem of a whole file.
func Refuse(f *File, message string) error {
	return Problems{{File: f.Name, Offset: NoOffset, Message: message}}
}

func excerpt(line string, column int) string {
	const reach = 60 // characters shown on each side of the column
	runes := []rune(line)
	column = min(column-1, len(runes))
	from, to := max(0, column-reach), min(len(runes), column+reach)
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(runes[from:column]))
	return "    " + Plain(string(runes[from:to])) + "\n    " + indent + "^"
}
