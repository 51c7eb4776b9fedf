package locate

import (
	"bytes"
	"context"
	"fmt"
)

// stride is how many steps a run takes before its output is compared. It bounds the output that is held.
const stride = 1 << 12

// compareOutput finds the instruction that writes the first wrong byte. If there is none,
// but the program stops too soon or in the wrong way, it finds the instruction at which it stops.
func compareOutput(ctx context.Context, program, right *Script) *Finding {
	var got, want bytes.Buffer
	p, r := program.start(ctx, &got), right.start(ctx, &want)
	var agreed int64 // bytes
	for {
		for want.Len() == 0 && !r.ended {
			r.seek(r.env.Steps + stride)
		}
		for got.Len() == 0 && !p.ended && p.env.Steps < patience(r.env.Steps) {
			p.seek(p.env.Steps + stride)
		}
		common := 0
		for common < min(got.Len(), want.Len()) && got.Bytes()[common] == want.Bytes()[common] {
			common++
		}
		if common == 0 {
			break
		}
		got.Next(common)
		want.Next(common)
		agreed += int64(common)
	}
	switch {
	case want.Len() == 0 && r.metLimit():
		return nil
	case got.Len() > 0:
		return program.finding(ctx, program.stepThatWrites(ctx, agreed), fmt.Sprintf("writes byte %d of the output, the first that is wrong", agreed))
	case !p.ended:
		return program.finding(ctx, p.lastStep(), fmt.Sprintf("is where the program is after %d instructions; it seems stuck", p.env.Steps))
	case p.trap != nil && (want.Len() > 0 || r.trap == nil || r.trap.Kind != p.trap.Kind):
		return program.finding(ctx, p.lastStep(), "traps: "+describeTrap(p.trap))
	case want.Len() > 0 || p.trap == nil && r.trap != nil:
		return program.finding(ctx, p.lastStep(), "ends the program too soon")
	}
	return nil
}

// counter is a writer that counts its bytes.
type counter int64

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}

// stepThatWrites returns the step that writes a byte of the output. It finds the stride first, and then goes through that.
func (s *Script) stepThatWrites(ctx context.Context, index int64) int64 {
	var step int64
	for _, length := range []int64{stride, 1} {
		var written counter
		r := s.start(ctx, &written)
		r.seek(step)
		for int64(written) <= index && !r.ended {
			step = r.env.Steps
			r.seek(step + length)
		}
	}
	return step
}

// finding says what the instruction of a step does. It returns nil if the run has no such step.
func (s *Script) finding(ctx context.Context, step int64, does string) *Finding {
	r := s.start(ctx, nil)
	r.seek(step)
	if r.ended {
		return nil
	}
	in := r.nextInstruction()
	return &Finding{Message: in.subject() + " " + does, Place: in.Place, step: step}
}

// subject names the instruction at the start of a sentence.
func (in Instruction) subject() string {
	text := in.Text
	if in.Function != "" {
		text += " in " + in.Function
	}
	text += fmt.Sprintf(" at offset %d", in.Offset)
	if in.Line > 0 {
		text += fmt.Sprintf(" (%s:%d)", in.File, in.Line)
	}
	return text
}
