package main

import (
	"errors"
	"syscall"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
)

func checkNotInput(outputs, inputs []string) error {
	if path := outfile.FindInput(outputs, inputs); path != "" {
		return usagef("%s is an input, and is never overwritten", path)
	}
	return nil
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

func stdoutError(err error) error { return outfile.Wrap("standard output", err) }
