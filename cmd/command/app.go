package command

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/mis-solve/mis-solve/formats"
)

// session is one run of the command.
type session struct {
	settings
	program  Program
	operands []string // the arguments that are not flags
	stdout   io.Writer
	console  *console
	// deliver, if not nil, takes a single instance's outcome in place of standard output.
	deliver func(*outcome) error

	measureOnce sync.Once // of memory
}

const description = `"mis" is matroid intersection, not maximum independent set of vertices. A graph file
asks for a matching and a matrix for its structural rank. Format and compression are recognised
from the content; - is standard input. Flags may stand before or after files.

Examples:
   mis-solve big.dimacs.zst -o big.sol
   zcat matrix.mtx.gz | mis-solve - --exact --json
   mis-solve flights.csv --problem rainbow --columns from,to,airline
   mis-solve --matroid graphic:g.dimacs --matroid linear:m.mtx,field=2
   mis-solve staff.csv --exclude ill.txt --blocks why.txt --csv rota.csv
   mis-solve graphs/* --jobs 4 -o solutions/
   mis-solve g.dimacs --certificate -o g.sol && mis-solve verify g.dimacs --solution g.sol

Matroid specs; element i is the i-th edge, column or line of every file:
   %s

Exit status: 0 solved or verified; 1 bad input, failed verification or failed write; 2 wrong
usage; 3 stopped early, with the best solution so far written.`

func (s *session) newApp() *cli.App {
	app := &cli.App{
		Name:        "mis-solve",
		Usage:       "large matchings and matroid intersections, with a proved bound",
		UsageText:   "mis-solve [flags] FILE...\nmis-solve [flags] --matroid SPEC...\nmis-solve COMMAND [flags] ...",
		Description: fmt.Sprintf(description, strings.Join(formats.Choices("matroid"), "\n   ")),
		Version:     version(),
		Flags:       slices.Concat(s.solvingFlags(), s.questionFlags(), s.inputFlags(), s.outputFlags()),
		Action:      s.action(s.solveCommand),
		Commands:    s.commands(),

		Writer:                    s.stdout,
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true, // specs contain commas
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              func(_ *cli.Context, err error, _ bool) error { return usageError{err} },
	}
	if p := s.program; p.OpenStream != nil {
		app.Name, app.Usage, app.UsageText, app.Description, app.Commands = p.Name, p.Usage, p.Name+" [flags] FOLDER", p.Description, nil
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = app.OnUsageError, true
	}
	return app
}

func (s *session) commands() []*cli.Command {
	withInput := func(flags ...cli.Flag) []cli.Flag { return append(append(s.inputFlags(), flags...), s.quietFlag()) }
	const formatByName = "write to `FILE`: .mi, .msgpack, .dimacs, .mtx, .lp or .mps, perhaps with .zst, .gz or .xz"
	solutionFlag := fileFlag(inputCategory, "solution", "check `FILE`: a solution file or a list of element numbers", &s.solution)
	return []*cli.Command{
		{
			Name: "verify", Usage: "check a solution, and its certificate if it has one", UsageText: "mis-solve verify INSTANCE --solution FILE",
			Flags:  withInput(append(s.questionFlags(), solutionFlag, s.streamFlag(), s.jsonFlag())...),
			Action: s.action(s.verifyCommand),
		},
		{
			Name: "convert", Usage: "write an instance in another format", UsageText: "mis-solve convert INSTANCE -o FILE",
			Flags: withInput(s.outputFlag(formatByName)), Action: s.action(s.convertCommand),
		},
		{
			Name: "info", Usage: "tell what was read, as which problem", UsageText: "mis-solve info INSTANCE",
			Flags: withInput(s.jsonFlag()), Action: s.action(s.infoCommand),
		},
		{
			Name: "gen", Usage: "write a test instance", UsageText: "mis-solve gen FAMILY N -o FILE", Description: familyList(),
			Flags: []cli.Flag{s.outputFlag(formatByName), s.seedFlag(), s.quietFlag()}, Action: s.action(s.genCommand),
		},
		{Name: "completion", Usage: "print a completion script", UsageText: "mis-solve completion bash|zsh|fish", Action: s.completionCommand},
	}
}

func (s *session) action(command func(context.Context) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if s.man {
			_, err := s.stdout.Write(manualPage(c.App))
			return stdoutError(err)
		}
		s.stream = s.stream || s.program.OpenStream != nil
		if err := s.settle(c); err != nil {
			return err
		}
		s.console.quiet = s.quiet
		defer s.watchMemory()()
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
