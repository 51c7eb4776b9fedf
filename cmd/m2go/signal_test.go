//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// These programs print 1 and read, which shows that they have started.
const (
	spins  = "void main(void) { output(1); input(); output(2); while (1) ; }"
	reads  = "void main(void) { output(1); input(); input(); }"
	floods = "void main(void) { output(1); input(); while (1) output(2); }"
)

// running is a command whose program is past its first read.
type running struct {
	*exec.Cmd
	stdout *bufio.Reader
}

// start runs a program with a line of shell, in a process group of its own.
func start(t *testing.T, line, program string) running {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "p.cm")
	check(os.WriteFile(path, []byte(program), 0o666))
	stdout, writer, err := os.Pipe()
	check(err)
	check(stdout.SetDeadline(time.Now().Add(2 * time.Minute))) // a failure would otherwise hang
	command := exec.Command("sh", "-c", line+` "$0"`, path)
	command.Stdout, command.SysProcAttr = writer, &syscall.SysProcAttr{Setpgid: true}
	stdin, err := command.StdinPipe()
	check(err)
	check(command.Start())
	check(writer.Close())
	t.Cleanup(func() {
		if t.Failed() {
			_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
		}
		_ = stdout.Close()
	})
	r := running{command, bufio.NewReader(stdout)}
	_, err = r.stdout.ReadString('\n')
	check(err)
	_, err = io.WriteString(stdin, "0\n")
	check(err)
	time.Sleep(time.Second) // nothing shows when the program reaches its loop
	return r
}

func TestSignals(t *testing.T) {
	if signal.Ignored(syscall.SIGINT) {
		t.Skip("SIGINT is ignored, as in a shell's background job")
	}
	const interpret, run, nohup = "exec m2go --interp", "exec m2go run", "trap '' HUP INT; "
	for _, c := range []struct {
		line, program  string
		signals        []syscall.Signal
		ending, output string
	}{
		{interpret, spins, []syscall.Signal{syscall.SIGTERM}, "signal: terminated", "2\n"},
		{interpret, spins, []syscall.Signal{syscall.SIGINT}, "signal: interrupt", "2\n"},
		{interpret, reads, []syscall.Signal{syscall.SIGINT}, "signal: interrupt", ""},
		{interpret, floods, []syscall.Signal{syscall.SIGTERM}, "signal: terminated", "2\n"},
		{nohup + interpret, spins, []syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM}, "signal: terminated", "2\n"},
		{run, spins, []syscall.Signal{syscall.SIGINT}, "signal: interrupt", "2\n"},
		{run, spins, []syscall.Signal{syscall.SIGTERM}, "exit status 130", "2\n"},
		{run, spins, []syscall.Signal{syscall.SIGKILL}, "signal: killed", "2\n"},
		{nohup + run, spins, []syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGKILL}, "signal: killed", "2\n"},
	} {
		t.Run(c.line+", "+c.ending, func(t *testing.T) {
			t.Parallel()
			r := start(t, c.line, c.program)
			for _, s := range c.signals {
				_ = r.Process.Signal(s) // if it has ended too soon, its status shows that
				time.Sleep(100 * time.Millisecond)
			}
			_ = r.Wait()
			// The pipe ends only when no program is left running.
			output, err := io.ReadAll(r.stdout)
			if err != nil || r.ProcessState.String() != c.ending || !strings.HasPrefix(string(output), c.output) {
				t.Errorf("it ends with %q and prints %.20q (%v), want %q and %q", r.ProcessState, output, err, c.ending, c.output)
			}
		})
	}
}
