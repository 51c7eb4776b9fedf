package main

import (
	"os/exec"
	"runtime"
	"syscall"
)

// startTied starts a command that the kernel stops when this process dies. SIGTERM lets a program write its last output.
// The same goroutine calls untie when the command has ended.
func startTied(command *exec.Cmd) (untie func(), err error) {
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	command.SysProcAttr.Pdeathsig = syscall.SIGTERM
	// The signal comes when the thread that started the child ends, so that thread must be kept.
	runtime.LockOSThread()
	err = command.Start()
	if err != nil {
		runtime.UnlockOSThread()
	}
	return runtime.UnlockOSThread, err
}
