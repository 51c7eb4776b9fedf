package m

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// start returns a run of assembly in which commas separate the instructions.
func start(t *testing.T, text string) *interpreter {
	t.Helper()
	file := &source.File{Name: "p.i", Data: []byte(strings.ReplaceAll(text, ",", "\n"))}
	program, err := Load(file, nil, assemble)
	if err != nil {
		t.Fatal(err)
	}
	env := &machine.Environment{WholeFrames: true}
	env.Console.Open(strings.NewReader(""), io.Discard)
	env.Heap.Open(1<<20, false)
	return program.(*Program).newInterpreter(env)
}

// The program has every pair of instructions between which runUsual falls through.
const fallsThrough = `MS_START main, MS_INTEGER_CONSTANT 4, MS_INTEGER_ARRAY_GLOBAL 0
MS_FUNCTION fill, M_ALLOC 1
M_LABEL 0
  M_FETCH_PARAM_ARRAY 0, M_FETCH_LOCAL_INTEGER 0, M_PUSH_INTEGER 1, M_INTEGER_ADD, M_DUP_INTEGER, M_STORE_LOCAL_INTEGER 0
  M_FETCH_GLOBAL_ARRAY 0, M_FETCH_PARAM_INTEGER 1, M_INDEX, M_STORE_INTEGER_INDEXED
  M_FETCH_LOCAL_INTEGER 0, M_DUP_INTEGER, M_STORE_LOCAL_INTEGER 0, M_POP_INTEGER
  M_FETCH_LOCAL_INTEGER 0, M_PUSH_INTEGER 3, M_COMPARE_INTEGERS, M_GOTO_IF_NEGATIVE 0
MS_END
MS_FUNCTION main, M_FETCH_GLOBAL_ARRAY 0, M_PUSH_INTEGER 2, M_CALL 2 fill, MS_END`

func TestAdvanceStopsAfterAnyInstruction(t *testing.T) {
	t.Parallel()
	state := func(m *interpreter) string {
		instruction, stack := m.Describe()
		return fmt.Sprint(m.Offset(), instruction, stack)
	}
	slow := start(t, fallsThrough)
	for count := 0; !slow.ended; count++ {
		fast := start(t, fallsThrough)
		fast.Advance(count)
		if state(fast) != state(slow) || fast.env.Steps != int64(count) {
			t.Fatalf("after %d of %d steps it is at %s, want %s", fast.env.Steps, count, state(fast), state(slow))
		}
		slow.step()
	}
}

func TestHandlesOutliveCompaction(t *testing.T) {
	t.Parallel()
	m := start(t, `MS_START main, MS_INTEGER_CONSTANT 5000, MS_INTEGER_ARRAY_GLOBAL 0
MS_FUNCTION main
  M_PUSH_INTEGER 1, M_MAKE_INTEGER_ARRAY, M_DELETE_ARRAY
  M_PUSH_INTEGER 2, M_MAKE_INTEGER_ARRAY, M_DUP_ARRAY, M_DELETE_ARRAY
  M_PUSH_INTEGER 3, M_MAKE_REAL_ARRAY
  M_PUSH_INTEGER 4, M_MAKE_INTEGER_ARRAY, M_STORE_GLOBAL_ARRAY 0
  M_PUSH_INTEGER_CONSTANT 0
M_LABEL 0
  M_PUSH_INTEGER 9, M_MAKE_INTEGER_ARRAY, M_DELETE_ARRAY
  M_PUSH_INTEGER 1, M_INTEGER_SUBTRACT, M_DUP_INTEGER, M_GOTO_IF_POSITIVE 0
  M_FETCH_GLOBAL_ARRAY 0, M_FETCH_LOCAL_ARRAY 0, M_PUSH_INTEGER 0, M_INDEX
MS_END`)
	err := runtime.Execute(&m.env.Console, func() runtime.SourceMap { return m.env.Places }, func() { m.Advance(1 << 20) })
	var trap *runtime.Trap
	if !errors.As(err, &trap) || trap.Kind != runtime.DeletedArray {
		t.Errorf("the run ends with %v", err)
	}
	_, stack := m.Describe()
	if !strings.HasSuffix(stack, " real[3] 0 int[4]]") {
		t.Errorf("the stack is %s", stack)
	}
	if len(m.arrays) > 1000 {
		t.Errorf("the table has %d handles for 3 arrays", len(m.arrays))
	}
}
