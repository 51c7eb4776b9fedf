// Command m2go translates the byte code of stack machines to Go, and interprets and checks it.
// Run m2go --help for its use.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/m2go/m2go/translate"
)

// The exit statuses.
const (
	statusFailed      = 1
	statusUsage       = 2
	statusTrapped     = 3
	statusInterrupted = 130
)

// exitStatus ends the command with a status, when all has been said.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// usageError is a fault in the command line.
type usageError struct{ error }

func usagef(message string) error { return usageError{errors.New(message)} }

func main() { os.Exit(run()) }

func run() int {
	c := &cli{}
	root := c.root()
	root.SetArgs(arguments(os.Args))
	command, err := root.ExecuteC()
	var status exitStatus
	var stopped signalled
	switch {
	case err == nil:
		return 0
	case errors.As(err, &stopped):
		return dieOf(stopped.signal)
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, new(*translate.Trap)):
		fmt.Fprintln(os.Stderr, err)
		return statusTrapped
	case errors.As(err, new(*translate.LoadError)):
		fmt.Fprintln(os.Stderr, err)
		return statusFailed
	case !c.started && !errors.As(err, new(*fs.PathError)) || errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "m2go: %v\nRun '%s --help' for examples.\n", err, command.CommandPath())
		return statusUsage
	}
	say(err.Error())
	return statusFailed
}

// say tells the user something that is not the command's output.
func say(message string) { fmt.Fprintln(os.Stderr, "m2go: "+message) }
