//go:build !linux && !windows

package main

import (
	"io"
	"os/exec"
	"strconv"
)

// startTied starts a command, and a shell that reads a pipe from this process. If the pipe closes
// before untie has written a line, this process has died, and the shell stops the command.
// If no shell can be had, the command runs all the same.
func startTied(command *exec.Cmd) (untie func(), err error) {
	err = command.Start()
	if err != nil {
		return nil, err
	}
	watcher := exec.Command("/bin/sh", "-c", `read line || kill "$1"`, "sh", strconv.Itoa(command.Process.Pid))
	pipe, err := watcher.StdinPipe()
	if err == nil {
		err = watcher.Start()
	}
	if err != nil {
		return func() {}, nil
	}
	return func() {
		_, _ = io.WriteString(pipe, "\n") // a signal to the process group may have ended the shell
		_ = watcher.Wait()
	}, nil
}
