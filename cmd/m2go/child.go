package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"time"
)

// childGrace is how long a child process has to stop before it is killed. A program takes up to two seconds to write its last output.
const childGrace = 3 * time.Second

// interruptible returns a command that is asked to stop when the context ends, and killed if it does not.
func interruptible(ctx context.Context, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, name, args...)
	command.Cancel = func() error { return askToStop(command.Process) }
	command.WaitDelay = childGrace
	return command
}

// runTied runs a command that does not outlive this process, even if that is killed.
func runTied(command *exec.Cmd) error {
	untie, err := startTied(command)
	if err != nil {
		return err
	}
	defer untie()
	return command.Wait()
}

// runWithChildren runs a command that was made with a context, and kills it when that ends. Its children end with it in any case.
func runWithChildren(command *exec.Cmd) error {
	isolate(command)
	command.Cancel = func() error { return killTree(command.Process) }
	command.WaitDelay = time.Second // a child that is left behind may hold the pipes open
	err := runTied(command)
	if command.Process != nil {
		killGroup(command.Process)
	}
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

// supervise runs the work of build, run, diff or test, so that a signal leaves it time to stop its children and clear up.
// These commands have one status for every signal, which is the one that a shell shows for SIGINT.
func supervise(ctx context.Context, work func(context.Context) error) error {
	err := untilSignal(ctx, childGrace+time.Second, work)
	var stopped signalled
	if errors.As(err, &stopped) && stopped.signal != os.Interrupt {
		return exitStatus(statusInterrupted)
	}
	return err
}
