package source

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"
)

// Plain replaces the characters that could garble a terminal or end a comment.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, text)
}

// Quote shows a word of the user's in a message.
func Quote(word string) string {
	const longest = 60
	if len(word) > longest {
		return strconv.Quote(strings.ToValidUTF8(word[:longest], "")) + "..."
	}
	return strconv.Quote(word)
}

// Count returns a number with its noun, such as "1 word" or "2 words".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// OddCharacter returns the end of a message that names the first character of
// text that is not plain ASCII, and what to type instead. If there is none it is empty.
func OddCharacter(text string) string {
	if strings.Contains(text, "\x1b") {
		return "; that is a terminal's colour code, so save the file without colours"
	}
	i := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	if i < 0 {
		return ""
	}
	r, _ := utf8.DecodeRuneInString(text[i:])
	message := fmt.Sprintf("; %s is U+%04X, %s", Plain(string(r)), r, strings.ToLower(runenames.Name(r)))
	for plain, fancy := range map[string]string{"'": "‘’‚′´", `"`: "“”„″«»", "-": "−–—‐‑", "*": "×∗", "<=": "≤", ">=": "≥", "!=": "≠"} {
		if strings.ContainsRune(fancy, r) {
			message += ": type a plain " + plain + " instead"
		}
	}
	return message
}

// Suggest returns the end of a message that names the candidate nearest to a misspelt word, if one is near.
func Suggest(word string, candidates iter.Seq[string]) string {
	return DidYouMean(word, Nearest(word, candidates))
}

// DidYouMean returns the end of a message that offers what was meant, if that is known, and names any odd character in word.
func DidYouMean(word, meant string) string {
	if meant == "" {
		return OddCharacter(word)
	}
	return "; did you mean " + Plain(meant) + "?" + OddCharacter(word)
}

// Nearest returns the candidate nearest to a misspelt word, or "" if none is near.
func Nearest(word string, candidates iter.Seq[string]) string {
	const longest, most = 100, 5000 // these bound the time
	best, bestDistance, tried := "", len(word)/3+2, 0
	for candidate := range candidates {
		tried++
		if tried > most || len(word) > longest {
			break
		}
		if len(candidate) > longest || candidate == word {
			continue
		}
		a, b := strings.ToUpper(word), strings.ToUpper(candidate)
		d := distance(a, b)
		if len(a) >= 3 && (strings.HasPrefix(b, a) || strings.HasSuffix(b, a)) {
			d = min(d, 1) // an abbreviation
		}
		if d < bestDistance && d < len(word) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Fields splits a line at white space, up to a comment that starts with one of the given marks.
// Where a field starts, quoted returns the length of the literal there, or 0; a literal is one field.
func Fields(line string, quoted func(rest string) int, marks ...string) []string {
	isComment := func(rest string) bool {
		for _, mark := range marks {
			if strings.HasPrefix(rest, mark) {
				return true
			}
		}
		return false
	}
	var fields []string
	for {
		line = strings.TrimLeft(line, " \t\f\v")
		if line == "" || isComment(line) {
			return fields
		}
		end := quoted(line)
		for end < len(line) && !strings.ContainsRune(" \t\f\v", rune(line[end])) && !isComment(line[end:]) {
			end++
		}
		fields, line = append(fields, line[:end]), line[end:]
	}
}

// Quoted returns the length of the string or character, in C's or Go's form, at the start of text.
// It is 0 if none starts there, and all of the text if the literal is not closed.
func Quoted(text string) int {
	if text[0] != '"' && text[0] != '\'' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] == text[0] && (i > 1 || !strings.HasPrefix(text, "'''")):
			return i + 1
		}
	}
	return len(text)
}
