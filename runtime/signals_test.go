//go:build unix

package runtime

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"
)

func TestOutputSurvivesASignal(t *testing.T) {
	const childMark = "M2GO_TEST_SPIN"
	if os.Getenv(childMark) != "" {
		c := new(Console)
		RunProcess(c, func() SourceMap { return SourceMap{} }, func() {
			c.WriteInt(42)
			_, _ = os.Stderr.WriteString("ready") // The parent fails if this is lost.
			select {}
		})
	}
	for _, sent := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if signal.Ignored(sent) {
			continue // A shell ignores SIGINT for a job in the background, and the child would too.
		}
		var output bytes.Buffer
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env, child.Stdout = append(child.Environ(), childMark+"=1"), &output
		messages, err := child.StderrPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := child.Start(); err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadFull(messages, make([]byte, len("ready"))); err != nil {
			t.Fatal(err)
		}
		if err := child.Process.Signal(sent); err != nil {
			t.Fatal(err)
		}
		_ = child.Wait() // Its state tells more than the error does.
		status, _ := child.ProcessState.Sys().(syscall.WaitStatus)
		if output.String() != "42" || status.Signal() != sent {
			t.Errorf("after %v the output is %q, and the end %v", sent, &output, child.ProcessState)
		}
	}
}
