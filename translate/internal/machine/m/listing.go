package m

import "github.com/m2go/m2go/translate/internal/machine"

// Listing implements machine.Program. A function shows the shapes of its first variant.
func (p *Program) Listing() []machine.Instruction {
	shapes := map[int]string{}
	shown := map[*function]bool{}
	for _, v := range p.everyVariant().ordered {
		if shown[v.function] {
			continue
		}
		shown[v.function] = true
		v.walk(func(i int, s *shape) outcome {
			in := &v.function.body[i]
			shapes[in.offset] = s.String()
			return v.step(s, in)
		})
	}
	var listing []machine.Instruction
	for _, f := range p.functions {
		for i := range f.body {
			in := &f.body[i]
			jumps, goesOn := plainExits(f, i)
			line := machine.Instruction{Offset: in.offset, Text: in.String(), Stack: shapes[in.offset], Stops: !goesOn}
			if jumps {
				line.Targets = []int{f.body[in.target].offset}
			}
			if in.Op != End || i == 0 || !listing[len(listing)-1].Stops {
				listing = append(listing, line)
			}
		}
	}
	return listing
}
