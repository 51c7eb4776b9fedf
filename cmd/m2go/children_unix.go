//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// isolate has a command lead a session of its own. So its children can be found, and none can read the terminal.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// killGroup kills the process group of an isolated command, which may have ended.
func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // the group may be empty
}

// killTree kills an isolated command that is still running. A child may have left its group, as
// timeout(1) does, so where /proc tells, the rest of its session and all their descendants go too.
func killTree(leader *os.Process) error {
	// A stopped process starts no more children, and keeps those that it has.
	_ = syscall.Kill(-leader.Pid, syscall.SIGSTOP)
	tree := map[int]bool{leader.Pid: true}
	for grown := true; grown; {
		grown = false
		for _, p := range processes() {
			if !tree[p.id] && (tree[p.parent] || tree[p.session]) {
				_ = syscall.Kill(p.id, syscall.SIGSTOP)
				tree[p.id], grown = true, true
			}
		}
	}
	delete(tree, leader.Pid)
	for id := range tree {
		_ = syscall.Kill(id, syscall.SIGKILL) // it may have ended
	}
	killGroup(leader)
	return nil
}

type process struct{ id, parent, session int }

// processes lists nothing unless /proc is Linux's, and numbers the processes as this one does.
func processes() []process {
	if ownProcessNumber() != fmt.Sprint(os.Getpid()) {
		return nil
	}
	paths, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is well formed
	var all []process
	for _, path := range paths {
		// The line is "id (name) state parent group session ...", and the name may hold anything.
		line, err := os.ReadFile(path)
		start, end := bytes.IndexByte(line, '('), bytes.LastIndexByte(line, ')')
		if err != nil || start < 0 || end < start {
			continue
		}
		var p process
		var state string
		var group int
		_, err = fmt.Sscan(string(line[:start])+string(line[end+1:]), &p.id, &state, &p.parent, &group, &p.session)
		if err == nil {
			all = append(all, p)
		}
	}
	return all
}
