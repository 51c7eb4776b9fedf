//go:build !unix

package main

// On Windows startTied puts a command in a job, which ends with all that is in it. So there is little to do here.

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

func killGroup(*os.Process) {}

func killTree(leader *os.Process) error { return leader.Kill() }
