// Command mis-solve finds large common independent sets of matroids, and large matchings, with
// a proved upper bound on the optimum.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/formats"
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

func main() {
	collectEarly()
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error, after which temporary files are removed
	os.Exit(run(context.Background(), os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	s := &session{stdout: stdout, console: newConsole(stderr)}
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
		s.console.print("Run 'mis-solve --help' for usage.\n")
		return statusUsage
	}
	s.console.errorf("%v", err)
	return statusFailed
}
