// Package graph draws a program's control flow in Graphviz's DOT language.
package graph

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// block is a run of instructions that control enters at the first alone.
type block struct {
	code     []machine.Instruction
	function string
}

func (b block) name() string { return fmt.Sprintf("b%d", b.code[0].Offset) }

// DOT returns the graph: a box for each block, with the stack before each instruction, and a frame for each function.
func DOT(title string, listing []machine.Instruction, findings []machine.Finding, places *runtime.SourceMap) string {
	found := map[int][]machine.Finding{}
	for _, f := range findings {
		found[f.Offset] = append(found[f.Offset], f)
	}
	blocks := split(listing, places)
	starts := map[int]bool{}
	for _, b := range blocks {
		starts[b.code[0].Offset] = true
	}
	var out strings.Builder
	fmt.Fprintf(&out, "digraph program {\n\tlabel=\"%s\"; labelloc=t; fontname=Helvetica\n", escape(title))
	out.WriteString("\tnode [shape=box, fontname=Courier, fontsize=10, style=filled, fillcolor=white]\n")
	out.WriteString("\tedge [fontname=Helvetica, fontsize=9]\n")
	for i, b := range blocks {
		if b.function != "" && (i == 0 || blocks[i-1].function != b.function) {
			fmt.Fprintf(&out, "\tsubgraph cluster_%s {\n\tlabel=\"%s\"; color=gray\n", b.name(), escape(b.function))
		}
		writeBox(&out, b, found)
		last, isLast := b.code[len(b.code)-1], i+1 == len(blocks) || blocks[i+1].function != b.function
		for _, target := range last.Targets {
			if starts[target] {
				fmt.Fprintf(&out, "\t%s -> b%d [label=\" jump\"]\n", b.name(), target)
			}
		}
		if !last.Stops && !isLast {
			fmt.Fprintf(&out, "\t%s -> %s\n", b.name(), blocks[i+1].name())
		}
		if b.function != "" && isLast {
			out.WriteString("\t}\n")
		}
	}
	return out.String() + "}\n"
}

func split(listing []machine.Instruction, places *runtime.SourceMap) []block {
	isTarget := map[int]bool{}
	for _, in := range listing {
		for _, target := range in.Targets {
			isTarget[target] = true
		}
	}
	var blocks []block
	ended := true
	for _, in := range listing {
		if ended || isTarget[in.Offset] {
			blocks = append(blocks, block{function: places.FunctionAt(in.Offset)})
		}
		current := &blocks[len(blocks)-1]
		current.code, ended = append(current.code, in), in.Stops || len(in.Targets) > 0
	}
	return blocks
}

func writeBox(out *strings.Builder, b block, found map[int][]machine.Finding) {
	width := 0
	for _, in := range b.code {
		width = max(width, len(in.Text))
	}
	var lines []string
	style := ""
	for _, in := range b.code {
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%4d  %-*s  %s", in.Offset, width, in.Text, in.Stack), " "))
		for _, f := range found[in.Offset] {
			if f.Warning {
				lines = append(lines, wrap("^ warning: "+f.Message)...)
				style = cmp.Or(style, ", color=orange, fillcolor=lightyellow")
			} else {
				lines = append(lines, wrap("^ error: "+f.Message)...)
				style = ", color=red, fillcolor=mistyrose"
			}
		}
	}
	// Graphviz bounds the length of one string, so each line is its own.
	for i, line := range lines {
		lines[i] = `"` + escape(line) + `\l"`
	}
	fmt.Fprintf(out, "\t%s [label=%s%s]\n", b.name(), strings.Join(lines, " +\n\t\t"), style)
}

func wrap(text string) []string {
	const width, indent = 64, "     "
	lines := []string{indent}
	for word := range strings.FieldsSeq(text) {
		if len(lines[len(lines)-1])+len(word) > width {
			lines = append(lines, indent+"  ")
		}
		lines[len(lines)-1] += " " + word
	}
	return lines
}

// escape keeps text from ending its string, or being read as an escape or an entity.
func escape(text string) string {
	const longest = 500
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(source.Plain(text))
}
