//go:build !unix

package main

// This file does what system_unix.go does, on systems where a process cannot send a signal.

import (
	"io/fs"
	"os"
	"syscall"
)

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

func ignoreBrokenPipes() {}

func dieOf(os.Signal) int { return statusInterrupted }

func endingOf(child *os.ProcessState) error { return exitStatus(child.ExitCode()) }

// askToStop has nothing to do, since a console gives Ctrl-C to the child as well.
func askToStop(*os.Process) error { return nil }

// isPrivate is asked of files in the temporary folder, and Windows gives each user their own.
func isPrivate(fs.FileInfo) bool { return true }

func copyOwner(*os.File, fs.FileInfo) {}
