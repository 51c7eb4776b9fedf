package flow

import (
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Cursor lowers one instruction. Once control has been sent somewhere, whatever
// else the instruction builds is dropped, so its code needs no early returns.
type Cursor struct {
	*ir.Builder
	State // empty on the runtime's stack
	PC    int

	engine *engine
	node   *node // nil on the runtime's stack
	steps  machine.StepCounter
	next   int
	ended  bool
}

func (e *engine) newCursor(block *ir.Block, pc int) *Cursor {
	return &Cursor{Builder: ir.NewBuilder(block), PC: pc, engine: e, steps: machine.StepCounter{Enabled: e.options.MaxSteps > 0}}
}

func (c *Cursor) step() {
	c.At = c.PC
	c.steps.Pending++
	c.engine.Step(c)
}

// Program returns the program being built, for its globals.
func (c *Cursor) Program() *ir.Program { return c.engine.out }

// OnStack reports whether the cells are on the runtime's stack, and so unknown.
func (c *Cursor) OnStack() bool { return c.node == nil }

// InFunction reports whether cells of a caller lie under Cells.
func (c *Cursor) InFunction() bool { return c.node != nil && c.node.routine != c.engine.main }

// Ended reports whether control has been sent somewhere.
func (c *Cursor) Ended() bool { return c.ended }

// finish notes that the block has ended.
func (c *Cursor) finish() { c.ended, c.Block = true, c.NewBlock() }

// Push pushes a value of kind 0.
func (c *Cursor) Push(v *ir.Value) { c.PushCell(Cell{Value: v}) }

// PushCell pushes a cell.
func (c *Cursor) PushCell(cell Cell) {
	if c.OnStack() {
		c.engine.Push(c.Builder, cell)
	} else {
		c.Cells = append(c.Cells, cell)
	}
}

// Pop pops a cell.
func (c *Cursor) Pop() Cell {
	if c.OnStack() {
		return Cell{Value: c.Do(c.engine.Pop)}
	}
	cell := c.Peek(0)
	c.Cells = c.Cells[:max(0, len(c.Cells)-1)]
	return cell
}

// Peek returns the cell that lies depth cells below the top. The cells must be in variables.
func (c *Cursor) Peek(depth int) Cell {
	switch {
	case depth < len(c.Cells):
		return c.Cells[len(c.Cells)-1-depth]
	case c.InFunction():
		c.GiveUp()
	default:
		c.Trap(runtime.StackUnderflow, "")
	}
	return Cell{Value: c.Const(c.engine.Kinds[0].Type, 0)}
}

// Trap ends the run.
func (c *Cursor) Trap(kind runtime.TrapKind, detail string) {
	if !c.ended {
		c.report(kind, detail)
		c.Builder.Trap(kind, detail)
		c.finish()
	}
}

// Require traps, with a number for its detail, unless a condition holds. The number may be nil.
func (c *Cursor) Require(condition *ir.Value, kind runtime.TrapKind, number *ir.Value) {
	switch {
	case number == nil && condition.Is(0):
		c.Trap(kind, "")
	case number == nil:
		c.Check(condition, kind, "")
	case condition.Is(0) && number.IsConst():
		c.Trap(kind, strconv.FormatInt(number.Int, 10))
	default:
		c.CheckNumber(condition, kind, number)
	}
}

// Halt ends the run well.
func (c *Cursor) Halt() {
	if !c.ended {
		c.steps.Charge(c.Builder)
		c.Return(nil)
		c.finish()
	}
}

func (c *Cursor) requireValid(pc int64) {
	if pc < 0 || pc >= int64(c.engine.Size) {
		c.Trap(runtime.BadJump, strconv.FormatInt(pc, 10))
	}
}

// Continue goes on to the instruction that follows.
func (c *Cursor) Continue(pc int) {
	c.requireValid(int64(pc))
	c.next = pc
}

// Goto jumps.
func (c *Cursor) Goto(pc int64) {
	c.requireValid(pc)
	if c.ended {
		return
	}
	c.engine.jumpedTo[int(pc)] = true
	if e := c.engine; e.final && !slices.Contains(e.targets[c.PC], int(pc)) {
		e.targets[c.PC] = append(e.targets[c.PC], int(pc))
	}
	c.enter(int(pc))
}

// If builds what happens if a condition holds. The body must send control somewhere.
func (c *Cursor) If(condition *ir.Value, body func()) {
	switch {
	case c.ended || condition.Is(0):
	case condition.Is(1):
		body()
	default:
		c.steps.Charge(c.Builder)
		node, state := c.node, State{slices.Clone(c.Cells), slices.Clone(c.Registers), c.Frame}
		c.When(condition, body)
		c.node, c.State, c.ended = node, state, false
	}
}

// JumpTo jumps to the pc in a cell.
func (c *Cursor) JumpTo(target Cell) {
	choices := target.Choices()
	for i, pc := range choices {
		if i+1 == len(choices) {
			c.Goto(pc)
			return
		}
		c.If(c.With(ir.OpEq, target.Value, pc), func() { c.Goto(pc) })
	}
	c.RequireTarget(target.Value)
	if c.ToStack() {
		c.engine.dispatch(c, c.Convert(ir.I32, target.Value))
		c.finish()
	}
}

// RequireTarget traps unless a pc can be run.
func (c *Cursor) RequireTarget(pc *ir.Value) {
	c.Require(c.Binary(ir.OpLe, c.Const(pc.Type, 0), pc), runtime.BadJump, pc)
	c.Require(c.With(ir.OpLt, pc, int64(c.engine.Size)), runtime.BadJump, pc)
}

// GiveUp runs this instruction, and all after it, on the runtime's stack. The instruction must not have changed anything yet.
func (c *Cursor) GiveUp() {
	c.steps.Pending--
	c.continueOnStack(c.PC)
}

func (c *Cursor) continueOnStack(pc int) {
	if c.ToStack() {
		c.Jump(c.engine.stackBlock(pc))
		c.finish()
	}
}

// ToStack moves the cells to the runtime's stack. It reports false if there is no code to build after that.
func (c *Cursor) ToStack() bool {
	e := c.engine
	switch {
	case c.ended:
		return false
	case c.InFunction():
		e.fail(c.node.routine)
		fallthrough
	case !e.final:
		c.End(ir.Stop, nil)
		c.finish()
		return false
	}
	c.steps.Charge(c.Builder)
	for _, cell := range c.Cells {
		e.Push(c.Builder, cell)
	}
	if len(c.Registers) > 0 {
		e.SaveRegisters(c)
	}
	c.node, c.State = nil, State{}
	return true
}

// enter sends control to a label, in the version for the shape at hand.
func (c *Cursor) enter(pc int) {
	target := c.nodeFor(pc)
	if target == nil {
		c.continueOnStack(pc)
		return
	}
	e := c.engine
	if !e.final {
		if cells, registers := absorb(target.Cells, c.Cells), absorb(target.Registers, c.Registers); cells || registers {
			e.enqueue(target)
		}
		c.End(ir.Stop, nil)
		c.finish()
		return
	}
	c.compareHeights(target)
	c.steps.Charge(c.Builder)
	e.eachVariable(target.routine, &c.State, func(index int, register bool, variable *ir.Var) {
		v := c.cell(index, register).Value
		unchanged := v.Op == ir.OpGetVar && v.Aux.Var == variable
		if !unchanged && len(target.cell(index, register).choices) != 1 {
			c.Set(variable, v)
		}
	})
	c.Jump(e.blockOf(target))
	c.finish()
}

func (c *Cursor) nodeFor(pc int) *node {
	if c.OnStack() || len(c.Cells) > maxCells {
		return nil
	}
	versions, signature := c.node.nodes[pc], c.signature()
	if i := slices.IndexFunc(versions, func(n *node) bool { return n.signature() == signature }); i >= 0 {
		return versions[i]
	}
	if c.engine.final || len(versions) == maxVersions || c.engine.effort > maxEffort {
		return nil
	}
	n := c.engine.newNode(c.node.routine, pc, c.State)
	n.from, n.fromPC = c.node, c.PC
	return n
}
