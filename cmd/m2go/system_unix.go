//go:build unix

package main

import (
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// stopSignals are the signals that ask a process to stop.
var stopSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}

func ignoreBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }

// dieOf ends the process by a signal. If it cannot, it returns the status that a shell would show.
func dieOf(s os.Signal) int {
	number, _ := s.(syscall.Signal)
	switch {
	case number == syscall.SIGPIPE:
		_, _ = os.Stdout.WriteString("\n") // a Go program dies of SIGPIPE only by writing to the closed pipe
	case os.Getpid() != 1 && !signal.Ignored(s): // the first process of a container is immune
		signal.Reset(s)
		if syscall.Kill(os.Getpid(), number) == nil {
			time.Sleep(time.Second) // another thread may be the one to take it
		}
	}
	return 128 + int(number)
}

// endingOf returns the error that ends this process as a child process has ended.
func endingOf(child *os.ProcessState) error {
	status, known := child.Sys().(syscall.WaitStatus)
	switch {
	case !known || !status.Signaled():
		return exitStatus(child.ExitCode())
	case status.Signal() == syscall.SIGPIPE || status.Signal() == syscall.SIGINT:
		return signalled{status.Signal()}
	}
	return exitStatus(128 + int(status.Signal()))
}

// askToStop sends a signal that the child has not inherited as ignored.
func askToStop(child *os.Process) error {
	if signal.Ignored(syscall.SIGINT) {
		return child.Signal(syscall.SIGTERM)
	}
	return child.Signal(syscall.SIGINT)
}

// isPrivate reports whether a file is this user's alone.
func isPrivate(info fs.FileInfo) bool {
	stat, known := info.Sys().(*syscall.Stat_t)
	return known && int(stat.Uid) == os.Geteuid() && info.Mode().Perm()&0o077 == 0
}

// copyOwner gives a file the group and the owner of another, as far as this user may.
func copyOwner(file *os.File, from fs.FileInfo) {
	stat, known := from.Sys().(*syscall.Stat_t)
	if known {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}
