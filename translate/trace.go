package translate

import (
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// traceFilter returns an error if the options name a function that the program lacks.
func (p *Program) traceFilter(options RunOptions) (machine.TraceFilter, error) {
	filter := machine.TraceFilter{Calls: options.TraceCalls, Function: options.TraceFunction}
	if filter.Function == "" {
		return filter, nil
	}
	var names []string
	for _, function := range p.places.Functions {
		if function.Name != "" {
			names = append(names, function.Name)
		}
	}
	switch {
	case len(names) == 0:
		return filter, fmt.Errorf("%s: a program of %s has no named functions to trace", p.file.Name, p.machine)
	case !slices.Contains(names, filter.Function):
		return filter, fmt.Errorf("%s: there is no function %s to trace%s",
			p.file.Name, source.Quote(filter.Function), source.Suggest(filter.Function, slices.Values(names)))
	}
	return filter, nil
}

// keptApart returns the writers for a program's output and its trace. If both lead to one
// place, a trace that finds a line of output unfinished starts a new one. The output itself never changes.
func keptApart(output, trace io.Writer) (io.Writer, io.Writer) {
	if output == nil || trace == nil || !sameDestination(output, trace) {
		return output, trace
	}
	tracked := &lineTracker{writer: output}
	return tracked, lineStarter{trace, tracked}
}

func sameDestination(a, b io.Writer) bool {
	fileA, aIsFile := a.(*os.File)
	fileB, bIsFile := b.(*os.File)
	if !aIsFile || !bIsFile {
		return reflect.ValueOf(a).Comparable() && a == b
	}
	infoA, errA := fileA.Stat()
	infoB, errB := fileB.Stat()
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// lineTracker is a writer that knows whether its last line is unfinished.
type lineTracker struct {
	writer  io.Writer
	midLine bool
}

func (t *lineTracker) Write(data []byte) (int, error) {
	if len(data) > 0 {
		t.midLine = data[len(data)-1] != '\n'
	}
	return t.writer.Write(data)
}

// lineStarter is a writer that first ends the unfinished line of another.
type lineStarter struct {
	writer io.Writer
	other  *lineTracker
}

func (s lineStarter) Write(data []byte) (int, error) {
	if s.other.midLine {
		s.other.midLine = false
		_, err := io.WriteString(s.writer, "\n")
		if err != nil {
			return 0, err
		}
	}
	return s.writer.Write(data)
}
