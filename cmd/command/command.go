// Package command is the command line of mis-solve, which mis-beam shares.
package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/cleanup"
	"github.com/mis-solve/mis-solve/solver"
)

// The exit statuses.
const (
	statusOK = iota
	statusFailed
	statusUsage
	statusStopped
)

// exitStatus is an error whose cause has been printed already.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type usageError struct{ error }

// withList is an error that lines of our own follow.
type withList struct {
	error
	list string
}

func (e withList) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func isUsage(err error) bool {
	_, ok := errors.AsType[usageError](err)
	return ok || errors.Is(err, formats.ErrUsage) || errors.Is(err, solver.ErrExactIsHard)
}

// Program is a command that has the flags and output of mis-solve. The zero value is mis-solve itself.
type Program struct {
	Name, Usage, Description string
	// OpenStream, if not nil, makes it a command that only solves streams, which that opens.
	OpenStream func(ctx context.Context, path string, specs []string, o formats.Options) (*formats.Stream, error)
}

// Main runs the program as a whole process, and returns its exit status.
func (p Program) Main(args []string) int {
	defer cleanup.Run()
	collectEarly()
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error, after which temporary files are removed
	if p.OpenStream == nil && slices.Equal(args, []string{workerFlag}) {
		return serve(os.Stdin, os.Stdout, os.Stderr)
	}
	return p.Run(context.Background(), args, os.Stdout, os.Stderr)
}

// Run returns the exit status.
func (p Program) Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	p.Name = cmp.Or(p.Name, "mis-solve")
	s := &session{program: p, stdout: stdout, console: newConsole(stderr)}
	s.console.program = p.Name
	err := s.dispatch(ctx, args)
	s.console.clearProgress()
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	switch {
	case err == nil, outfile.IsClosedPipe(err):
		return statusOK
	case isUsage(err):
		s.console.errorf("%v", err)
		if listed, ok := errors.AsType[withList](err); ok {
			s.console.print(listed.list + "\n")
		}
		s.console.print("Run '" + p.Name + " --help' for usage.\n")
		return statusUsage
	}
	s.console.errorf("%v", err)
	return statusFailed
}
