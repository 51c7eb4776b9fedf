package tagged

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// spell writes a word as assembly does, without labels.
func (p *program) spell(word uint32) string {
	switch address, size := p.edition.Block(word); {
	case word >= runtime.NumberTag:
		return fmt.Sprint("n", runtime.NumberIn(word))
	case word >= runtime.PointerTag:
		return fmt.Sprintf("p%d,%d", address, size)
	case word >= runtime.LanguageTag:
		return fmt.Sprint("l", word&^runtime.TagMask)
	case word < p.edition.Runnable():
		return mnemonics[word]
	case word == runtime.TrueWord:
		return "TRUE"
	case word == runtime.FalseWord:
		return "FALSE"
	case word == runtime.EndOfInput && p.edition == runtime.Edition2023:
		return "EOF"
	case word&^0x7F == runtime.CharFlag:
		return strconv.QuoteRuneToASCII(rune(word & 0x7F))
	case p.edition == runtime.Edition2009:
		return fmt.Sprintf("v%x", word)
	}
	return fmt.Sprintf("v%#x", word)
}

// labelName names the label that a pointer into the image stands for. A label has one size.
func (p *program) labelName(pointer uint32) (name, definition string) {
	address, size := p.edition.Block(pointer)
	name = fmt.Sprint("data", address)
	if p.isInstruction[address] {
		name = fmt.Sprint("code", address)
	}
	if size == defaultSize(p.edition) {
		return name, ":" + name
	}
	name += fmt.Sprint("x", size)
	return name, fmt.Sprintf(":%s,%d", name, size)
}

func (p *program) Assembly() string {
	labels := map[int][]string{}
	for _, word := range p.image {
		if target := p.target(word); target >= 0 {
			if _, definition := p.labelName(word); !slices.Contains(labels[target], definition) {
				labels[target] = append(labels[target], definition)
			}
		}
	}
	const dataPerLine = 8
	var text strings.Builder
	fmt.Fprintf(&text, ";; For --machine %s", nameOf(p.edition))
	onLine := 0
	for address, word := range p.image {
		switch isData := !p.isCode[address]; {
		case len(labels[address]) > 0:
			text.WriteString("\n" + strings.Join(labels[address], " "))
			fallthrough
		case address == 0 || p.isInstruction[address] || isData && (p.isCode[address-1] || onLine == dataPerLine):
			text.WriteString("\n   ")
			onLine = 0
		}
		spelt := p.spell(word)
		if p.target(word) >= 0 {
			name, _ := p.labelName(word)
			spelt = "@" + name
		} else if !p.isCode[address] && word < p.edition.Runnable() {
			spelt = fmt.Sprintf("v%#x", word)
		}
		text.WriteString(" " + spelt)
		onLine++
	}
	return text.String() + "\n"
}

func (p *program) instructionText(op, next uint32) string {
	if op == runtime.OpPUSH {
		return "PUSH " + p.spell(next)
	}
	return p.spell(op)
}

func (p *program) Listing() []machine.Instruction {
	shapes := p.describe().shapes
	var listing []machine.Instruction
	for address, op := range p.image {
		if !p.isInstruction[address] {
			continue
		}
		next := address + width(op)
		line := machine.Instruction{
			Offset: address, Text: p.instructionText(op, p.wordAt(address+1)), Stack: shapes[address],
			Stops: stops(op) && op != runtime.OpCALL || next == len(p.image) || !p.isInstruction[next],
		}
		if target := p.directTarget(address); target >= 0 {
			line.Targets = []int{target}
		}
		listing = append(listing, line)
	}
	return listing
}
