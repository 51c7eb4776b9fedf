package m

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/source"
)

// reading is a whole file, as read in a wrong encoding.
type reading struct {
	code  []Instruction
	slips int   // the instructions that depart from the right encoding
	first *slip // the first such place
}

// attempt is one way to read an instruction, or the start of one.
type attempt struct {
	Instruction
	end  int   // the offset of the first byte that it has not read
	slip *slip // its first departure from the right encoding, or nil
}

// slipped notes a departure at an offset, unless there is an earlier one.
func (a *attempt) slipped(offset int, message string) {
	if a.slip == nil {
		a.slip = &slip{offset, message}
	}
}

type rereader struct {
	encoding
	data  []byte
	defs  *Defs
	names map[string]bool // the functions that have been named so far
}

// attemptsPerByte is several times what a compiler's output takes. It ends the search in a file that is all letters.
const attemptsPerByte = 8

// reread reads a whole file in an encoding. It returns the zero reading if that cannot be done.
//
// A wrong encoding is ambiguous. With digits for operands, ",10" may be M_PUSH_INTEGER 10, or M_PUSH_INTEGER 1 and
// then M_DEALLOC, whose opcode is the code of "0". So this is a depth-first search, which backs up when
// no instruction fits. It leaves each position at most once, and so takes linear time.
func reread(data []byte, defs *Defs, e encoding) reading {
	type position struct {
		offset     int
		inFunction bool
	}
	type choice struct {
		position
		attempts []attempt // the first is being tried
	}
	r := &rereader{encoding: e, data: data, defs: defs, names: map[string]bool{}}
	deadEnds := map[position]bool{}
	budget := attemptsPerByte * len(data)
	var path []choice
	for at := (position{}); at != (position{offset: len(data)}); {
		next := choice{position: at}
		if !deadEnds[at] {
			next.attempts = r.instructions(at.offset, at.inFunction)
		}
		budget -= len(next.attempts)
		if budget < 0 {
			return reading{}
		}
		for len(next.attempts) == 0 {
			if len(path) == 0 {
				return reading{}
			}
			deadEnds[next.position] = true
			next, path = path[len(path)-1], path[:len(path)-1]
			next.attempts = next.attempts[1:]
		}
		path = append(path, next)
		tried := &next.attempts[0]
		if tried.Op == Start || tried.Op == BeginFunction {
			r.names[tried.Text] = true
		}
		at = position{tried.end, insideAfter(tried.Op, next.inFunction)}
	}
	var whole reading
	for _, made := range slices.Backward(path) {
		whole.code = append(whole.code, made.attempts[0].Instruction)
		if made.attempts[0].slip != nil {
			whole.slips++
			whole.first = made.attempts[0].slip
		}
	}
	slices.Reverse(whole.code)
	return whole
}

// instructions returns the ways to read an instruction at an offset, the likeliest first.
func (r *rereader) instructions(offset int, inFunction bool) []attempt {
	var attempts []attempt
	// Most opcodes have two digits, and most operands one.
	for _, n := range slices.Backward(r.numbers(offset, r.opcodes)) {
		op := r.defs.opcode(n.value, inFunction)
		if op == 0 || misplaced(op, inFunction) != "" {
			continue
		}
		a := attempt{Instruction: Instruction{Op: op}, end: n.end}
		if r.opcodes != oneByte {
			a.slipped(offset, "the opcode "+op.String()+r.opcodes.mistake(n.value))
		}
		attempts = append(attempts, r.complete(a)...)
	}
	return attempts
}

// complete returns the ways to read what follows an opcode.
func (r *rereader) complete(a attempt) []attempt {
	var parts []func(attempt) []attempt
	switch {
	case a.Op == Call && r.count == nowhere:
		a.slipped(a.end, "M_CALL lacks its count: one byte, the number of parameter words, comes before the name")
		parts = append(parts, r.text)
	case a.Op == Call && r.count == afterName:
		a.slipped(a.end, "M_CALL has its count after the name; the number of parameter words comes first")
		parts = append(parts, r.text, r.operand)
	case a.Op == Call:
		parts = append(parts, r.operand, r.text)
	case a.Op.operands().hasByte():
		parts = append(parts, r.operand)
	case a.Op.operands().hasText():
		parts = append(parts, r.text)
	}
	attempts := []attempt{a}
	for _, part := range parts {
		var longer []attempt
		for _, a := range attempts {
			longer = append(longer, part(a)...)
		}
		attempts = longer
	}
	return attempts
}

func (r *rereader) operand(start attempt) []attempt {
	form := r.operands
	if r.only != nil && !slices.Contains(r.only, start.Op) {
		form = oneByte
	}
	numbers := r.numbers(start.end, form)
	if r.greedy {
		slices.Reverse(numbers)
	}
	var attempts []attempt
	for _, n := range numbers {
		a := start
		a.Operand, a.end = int(n.value), n.end
		if form != oneByte {
			a.slipped(start.end, "the operand of "+a.Op.String()+form.mistake(n.value))
		}
		attempts = append(attempts, a)
	}
	return attempts
}

// mistake returns the end of the message for a number in a wrong form.
func (f numberForm) mistake(value byte) string {
	const mend = "; it must be one byte, as putc writes it"
	if f == digits {
		return " is written in digits, as " + source.Quote(strconv.Itoa(int(value))) + mend
	}
	return " takes " + source.Count(f.width(), "byte") + mend
}

func (f numberForm) width() int { return [...]int{oneByte: 1, twoBytes: 2, fourBytes: 4}[f] }

// number is one way to read an opcode or an operand.
type number struct {
	value byte
	end   int
}

// numbers returns the ways to read a number at an offset, the shortest first.
func (r *rereader) numbers(offset int, form numberForm) []number {
	rest := r.data[offset:]
	if form != digits {
		width := form.width()
		if len(rest) < width || bytes.Count(rest[1:width], []byte{0}) < width-1 {
			return nil
		}
		return []number{{rest[0], offset + width}}
	}
	var numbers []number
	for length := 1; length <= len(rest); length++ {
		value, err := strconv.ParseUint(string(rest[:length]), 10, 8)
		if err != nil || length > 1 && rest[0] == '0' {
			break
		}
		numbers = append(numbers, number{byte(value), offset + length})
		if length < len(rest) && (isSeparator(rest[length]) || rest[length] == 0) {
			numbers = append(numbers, number{byte(value), offset + length + 1})
		}
	}
	return numbers
}

// isSeparator reports whether a byte is one that a format of printf may end in.
func isSeparator(b byte) bool { return b == ' ' || b == '\n' }

// What compilers write as text. The machine allows more, but then nothing would show where an unended text stops.
var (
	usualName    = regexp.MustCompile(`^[A-Za-z_][\w$]*`)
	usualInteger = regexp.MustCompile(`^[-+]?\d+`)
	usualReal    = regexp.MustCompile(`^[-+]?[\d.]+(?:[eE][-+]?\d{1,3})?`)
)

// text returns the ways to read a name or a constant.
func (r *rereader) text(start attempt) []attempt {
	pattern, noun, longest := usualName, "name", 100
	switch start.Op {
	case IntegerConstant:
		pattern, noun, longest = usualInteger, "number", 21
	case RealConstant:
		pattern, noun, longest = usualReal, "number", 400
	}
	rest := r.data[start.end:]
	text := string(pattern.Find(rest[:min(len(rest), longest)]))
	isEnded := text != "" && len(text) < len(rest) && rest[len(text)] == 0
	switch {
	case slices.Contains(r.unended, start.Op), r.someUnended && !isEnded && len(text) < len(rest):
		return r.unendedText(start, text, noun)
	case isEnded:
		start.Text = text
		start.end += len(text) + 1
		return []attempt{start}
	case r.binaryConstants && pattern != usualName:
		return r.binaryConstant(start)
	}
	return nil
}

// unendedText returns an attempt for each prefix of a text, since the opcodes that follow may be letters and digits too.
// Names that are known come first, and then the longest.
func (r *rereader) unendedText(start attempt, longest, noun string) []attempt {
	var known, others []attempt
	for length := len(longest); length > 0; length-- {
		a := start
		a.Text = longest[:length]
		a.end += length
		a.slipped(a.end, "the "+noun+" "+a.Text+" of "+a.Op.String()+" lacks the zero byte that must end it")
		ways := []attempt{a}
		if a.end < len(r.data) && isSeparator(r.data[a.end]) {
			a.end++
			ways = append(ways, a)
		}
		if r.names[a.Text] {
			known = append(known, ways...)
		} else {
			others = append(others, ways...)
		}
	}
	return append(known, others...)
}

// binaryConstant reads a constant as C's fwrite writes an int or a double.
func (r *rereader) binaryConstant(a attempt) []attempt {
	rest := r.data[a.end:]
	a.slipped(a.end, "the value of "+a.Op.String()+" is written in binary; it must be decimal text that ends in a zero byte")
	switch {
	case a.Op == IntegerConstant && len(rest) >= 4 && !shortText.Match(rest[:4]):
		a.Text = strconv.Itoa(int(int32(binary.LittleEndian.Uint32(rest))))
		a.end += 4
	case a.Op == RealConstant && len(rest) >= 8 && !shortText.Match(rest[:8]):
		a.Text = strconv.FormatFloat(math.Float64frombits(binary.LittleEndian.Uint64(rest)), 'g', -1, 64)
		a.end += 8
	default:
		return nil
	}
	return []attempt{a}
}

// shortText matches a malformed constant that is text all the same, such as 1.5 for an integer.
var shortText = regexp.MustCompile(`^[ -~]{3}[ -~]*\x00?$`)
