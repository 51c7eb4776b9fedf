package main

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/cmd/internal/debugger/server"
)

func (c *cli) debugCommand() *cobra.Command {
	var (
		input  string
		port   uint16
		noOpen bool
	)
	command := &cobra.Command{
		Use:   "debug [FILE]",
		Short: "Step through a program in the browser",
		Long: `Debug serves a page that shows the source, the byte code and the Go side by side, and runs
the program forwards and backwards. The page reloads FILE whenever that is rewritten.
Without a file it opens with an example.

The first line of standard output is the page's address, which only this computer can reach.
Ctrl-C ends the command.`,
		Example: `  m2go debug sort.cm --input numbers.txt
  m2go debug prog.m --defs machinedefs.h`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) > 1 {
				return fmt.Errorf("debug takes one program file, not %d", len(paths))
			}
			return nil
		},
		RunE: func(command *cobra.Command, paths []string) error {
			files := server.Files{Input: input, Load: c.load}
			if len(paths) == 1 {
				files.Program = paths[0]
			}
			return debugInBrowser(command.Context(), server.Options{Port: int(port), Files: files, Limits: c.limits()}, !noOpen)
		},
	}
	command.Flags().StringVar(&input, "input", "", "give the program this `FILE` as its input")
	command.Flags().Uint16Var(&port, "port", 0, "listen on port `N` of 127.0.0.1 (default any that is free)")
	command.Flags().BoolVar(&noOpen, "no-open", false, "print the address, but do not open the browser")
	return command
}

func debugInBrowser(ctx context.Context, options server.Options, open bool) error {
	if options.Files.Program == standardStream || options.Files.Input == standardStream {
		return usagef("debug reads its files again when they change, so it cannot take standard input")
	}
	s, err := server.Listen(options)
	if err != nil {
		return err
	}
	err = writeStdout([]byte(s.Address() + "\n"))
	if err != nil {
		return err
	}
	if open {
		// Some openers last as long as the browser does.
		go openBrowser(s.Address())
	}
	return untilSignal(ctx, time.Second, s.Serve)
}

func openBrowser(address string) {
	opener := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", address)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	err := opener.Run()
	if err != nil {
		say("cannot open a browser (" + err.Error() + "); open the address yourself")
	}
}
