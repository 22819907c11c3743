package main

import (
	"context"
	"io"
	"runtime/debug"
	"slices"

	"github.com/urfave/cli/v2"
)

// session is one run of the command.
type session struct {
	settings
	operands []string // the arguments that are not flags
	stdout   io.Writer
	console  *console
}

const description = `"mis" is matroid intersection, not maximum independent set of vertices. A graph file
asks for a matching and a matrix for its structural rank. Format and compression are recognised
from the content; - is standard input. Flags may stand before or after files.

Examples:
   mis-solve big.dimacs.zst -o big.sol
   zcat matrix.mtx.gz | mis-solve - --json

Exit status: 0 solved or verified; 1 bad input, failed verification or failed write; 2 wrong
usage; 3 stopped early, with the best solution so far written.`

func (s *session) newApp() *cli.App {
	app := &cli.App{
		Name:        "mis-solve",
		Usage:       "large matchings and matroid intersections, with a proved bound",
		UsageText:   "mis-solve [flags] FILE...\nmis-solve [flags] --matroid SPEC...\nmis-solve COMMAND [flags] ...",
		Description: description,
		Version:     version(),
		Flags:       slices.Concat(s.solvingFlags(), s.inputFlags(), s.outputFlags()),
		Action:      s.action(s.solveCommand),
		Commands:    []*cli.Command{},

		Writer:                    s.stdout,
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true, // specs contain commas
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              func(_ *cli.Context, err error, _ bool) error { return usageError{err} },
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = app.OnUsageError, true
	}
	return app
}

func (s *session) action(command func(context.Context) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if err := s.settle(c); err != nil {
			return err
		}
		s.console.quiet = s.quiet
		return command(c.Context)
	}
}

func (s *session) dispatch(ctx context.Context, args []string) error {
	app := s.newApp()
	flags, operands, err := separate(app, args)
	if err != nil {
		return err
	}
	s.operands = operands
	return app.RunContext(ctx, append([]string{app.Name}, flags...))
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.1.0"
}
