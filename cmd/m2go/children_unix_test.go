//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestACompilerEndsWithItsChildren gives each child the writing end of a named pipe, which ends only when they all have.
func TestACompilerEndsWithItsChildren(t *testing.T) {
	const child = "sleep 300 &\n"
	for _, c := range []struct {
		name, script, timeout, want string
		interrupt, onlyLinux        bool
	}{
		{name: "it hangs", script: "trap '' INT TERM\n" + child + "wait", timeout: "2s", want: "the compiler did not end within 2s"},
		{name: "a child leaves the group", script: "timeout 300 " + child + "setsid " + child + "wait", timeout: "2s", want: "did not end", onlyLinux: true},
		{name: "it leaves a child behind", script: child + `m2go asm "$1" -o "$2"`, timeout: "0", want: "1 of 1 passed"},
		{name: "m2go is stopped", script: child + "wait", timeout: "0", interrupt: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.onlyLinux && runtime.GOOS != "linux" {
				t.Skip("only Linux tells a process's children")
			}
			t.Parallel()
			check := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			folder := t.TempDir()
			check(os.WriteFile(filepath.Join(folder, "p.cm"), []byte("void main(void) {}"), 0o666))
			check(os.WriteFile(filepath.Join(folder, "cmc"), []byte("exec 3>alive\n"+c.script), 0o666))
			check(syscall.Mkfifo(filepath.Join(folder, "alive"), 0o666))
			var said strings.Builder
			command := exec.Command("m2go", "test", ".", "--compiler", "sh cmc {in} {out}", "--timeout", c.timeout)
			command.Dir, command.Stdout = folder, &said
			check(command.Start())

			ended := make(chan error, 1)
			go func() {
				alive, err := os.Open(filepath.Join(folder, "alive"))
				if c.interrupt {
					_ = command.Process.Signal(syscall.SIGTERM) // if that fails, the pipe stays open
				}
				if err == nil {
					_, err = io.ReadAll(alive)
					_ = alive.Close()
				}
				ended <- err
			}()
			select {
			case err := <-ended:
				check(err)
			case <-time.After(time.Minute):
				_ = command.Process.Kill()
				t.Error("a child is still running")
			}
			_ = command.Wait() // what it says tells more than its status
			if !strings.Contains(said.String(), c.want) {
				t.Errorf("it says %q, want %q", &said, c.want)
			}
		})
	}
}
