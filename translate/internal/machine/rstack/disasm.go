package rstack

import (
	"fmt"
	"slices"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Listing reads the bytes in order. An instruction that a jump finds inside another is not in it.
func (p *program) Listing() []machine.Instruction {
	var listing []machine.Instruction
	var last instruction
	for pc := 0; pc < len(p.data); pc = last.next {
		in := p.decode(pc)
		line := machine.Instruction{Offset: pc, Text: in.String(),
			Stops: slices.Contains([]action{invalid, halt, jump, call, ret}, in.action)}
		if (in.action == jump || in.action == jumpIf) && last.action == push && last.t == runtime.IntCell {
			line.Targets = []int{int(last.bits)}
		}
		listing, last = append(listing, line), in
	}
	return p.flow().Annotate(listing)
}

// Assembly names the targets that analysis finds. A constant with the value of one is taken for it.
func (p *program) Assembly() string {
	listing, mnemonics := p.Listing(), p.mnemonics()
	isTarget, isLabel := map[int]bool{}, map[int]bool{}
	for _, line := range listing {
		for _, target := range line.Targets {
			isTarget[target] = true
		}
	}
	for _, line := range listing {
		isLabel[line.Offset] = isTarget[line.Offset]
	}
	var text strings.Builder
	for i, line := range listing {
		if isLabel[line.Offset] {
			fmt.Fprintf(&text, "at%d:\n", line.Offset)
		}
		const smallestAddress = 16 // below it, a constant that no jump takes is more likely a count or a slot
		in, code := p.decode(line.Offset), p.data[line.Offset]
		jumpedTo := i+1 < len(listing) && slices.Contains(listing[i+1].Targets, int(in.bits))
		switch {
		case in.action == invalid || slices.Index(mnemonics, in.name) != int(code):
			line.Text = fmt.Sprint(byteDirective, " ", code)
		case in.name == "pushi" && isLabel[int(in.bits)] && (in.bits >= smallestAddress || jumpedTo):
			line.Text = fmt.Sprint("pushi at", in.bits)
		}
		fmt.Fprintf(&text, "    %-24s ; %d\n", line.Text, line.Offset)
	}
	return text.String()
}
