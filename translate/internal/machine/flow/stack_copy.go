package flow

import (
	"strconv"

	"github.com/m2go/m2go/translate/internal/ir"
)

// stackCopy is the copy of the code that works on the runtime's stack. It holds only what can be reached.
type stackCopy struct {
	blocks  map[int]*ir.Block // by pc
	pending []int
	hub     *ir.Block // the switch on the pc
	pc      *ir.Var
}

func (e *engine) stackBlock(pc int) *ir.Block {
	s := &e.onStack
	if s.blocks[pc] == nil {
		if s.blocks == nil {
			s.blocks = map[int]*ir.Block{}
		}
		s.blocks[pc], s.pending = e.out.Main.NewBlock(), append(s.pending, pc)
		s.blocks[pc].Label = "pc" + strconv.Itoa(pc)
	}
	return s.blocks[pc]
}

// dispatch ends a block with a jump to a valid pc that is not known.
func (e *engine) dispatch(c *Cursor, pc *ir.Value) {
	s := &e.onStack
	if s.hub == nil {
		s.hub, s.pc = e.out.Main.NewBlock(), &ir.Var{Type: ir.I32, Name: "pc"}
		s.hub.Label = "jump"
		targets := make([]*ir.Block, e.Size)
		for i := range targets {
			targets[i] = e.stackBlock(i)
		}
		b := ir.NewBuilder(s.hub)
		b.End(ir.Switch, b.Get(s.pc), targets...)
	}
	c.Set(s.pc, pc)
	c.Jump(s.hub)
}

func (e *engine) lowerStackCopy() {
	for s := &e.onStack; len(s.pending) > 0; {
		c := e.newCursor(s.blocks[s.pending[0]], s.pending[0])
		s.pending = s.pending[1:]
		c.step()
		if !c.ended {
			c.enter(c.next)
		}
	}
}
