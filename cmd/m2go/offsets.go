package main

import (
	"cmp"
	"errors"

	"github.com/m2go/m2go/translate"
)

// listOffsets is disasm --offsets. A listing is no assembly, so it replaces no program.
func (c *cli) listOffsets(path string) error {
	program, err := c.loadProgram(path)
	var refused *translate.LoadError
	if errors.As(err, &refused) {
		listing := refused.Listing()
		if listing == "" {
			return err
		}
		inputs := append(refused.IncludedFiles(), path, c.load.DefsFile)
		return cmp.Or(c.writeOutput([]byte(listing), inputs), err)
	}
	if err != nil {
		return err
	}
	listing, damaged := program.Listing()
	err = c.writeOutput([]byte(listing), c.inputsOf(path, program))
	if err == nil && damaged {
		return errors.New(path + " is damaged; the listing marks where")
	}
	return err
}
