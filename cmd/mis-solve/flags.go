package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// settings are the values of the flags.
type settings struct {
	input   formats.Options
	solving solver.Options
	output  string
	json    bool
	quiet   bool
}

const (
	inputCategory   = "Input:"
	solvingCategory = "Solving:"
	outputCategory  = "Output:"
)

func stringFlag(category, name, usage string, value *string) *cli.StringFlag {
	return &cli.StringFlag{Category: category, Name: name, Usage: usage, Destination: value}
}

func boolFlag(category, name, usage string, value *bool) *cli.BoolFlag {
	return &cli.BoolFlag{Category: category, Name: name, Usage: usage, Destination: value, DisableDefaultText: true}
}

func (s *settings) inputFlags() []cli.Flag {
	return []cli.Flag{
		stringFlag(inputCategory, "format", "read as `FORMAT`: dimacs, mtx", &s.input.Format),
		stringFlag(inputCategory, "problem", "read a graph or square matrix as `PROBLEM`: matching, bipartite, branching, rainbow", &s.input.Problem),
		boolFlag(inputCategory, "drop-zeros", "leave out a matrix's stored zeros", &s.input.DropZeros),
		boolFlag(inputCategory, "ignore-count", "read a file that does not have as many edges as its header promises", &s.input.IgnoreCount),
		stringFlag(inputCategory, "member", "take `NAME` from an archive", &s.input.Member),
		stringFlag(inputCategory, "encoding", "decode text from `NAME`, such as windows-1250", &s.input.Encoding),
	}
}

func (s *settings) solvingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: solvingCategory, Name: "algorithm", Value: "marking", Usage: "`NAME`: marking or greedy"},
		&cli.StringFlag{Category: solvingCategory, Name: "order", Value: "auto", Usage: "`ORDER` of the start: auto uses structure, shuffled is plain greedy"},
		&cli.IntFlag{Category: solvingCategory, Name: "rounds", DefaultText: "while they pay", Usage: "at most `N` marking rounds, and no augmenting paths"},
		s.seedFlag(),
	}
}

func (s *settings) seedFlag() cli.Flag {
	return &cli.Uint64Flag{Category: solvingCategory, Name: "seed", Value: 1, Base: 10, Destination: &s.solving.Seed, Usage: "the same `N`, input and flags give the same output"}
}

func (s *settings) outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Category: outputCategory, Name: "output", Aliases: []string{"o"}, Usage: usage, Destination: &s.output}
}

func (s *settings) quietFlag() cli.Flag {
	flag := boolFlag(outputCategory, "quiet", "print only errors on standard error", &s.quiet)
	flag.Aliases = []string{"q"}
	return flag
}

func (s *settings) outputFlags() []cli.Flag {
	return []cli.Flag{
		s.outputFlag("write the solution to `FILE`, or one for each instance into DIR/"),
		boolFlag(outputCategory, "json", "print one line of JSON for each instance", &s.json),
		s.quietFlag(),
	}
}

// choice returns the position of a flag's value among the allowed ones; 0 if it is not set.
func choice(c *cli.Context, name string, allowed ...string) (int, error) {
	if !c.IsSet(name) {
		return 0, nil
	}
	for i, value := range allowed {
		if c.String(name) == value {
			return i, nil
		}
	}
	return 0, usagef("--%s must be one of %s, not %q", name, strings.Join(allowed, ", "), c.String(name))
}

// settle checks the flags, and fills in the settings that are not plain copies of one.
func (s *settings) settle(c *cli.Context) error {
	algorithm, err := choice(c, "algorithm", "marking", "greedy")
	if err != nil {
		return err
	}
	order, err := choice(c, "order", "auto", "shuffled")
	if err != nil {
		return err
	}
	s.solving.Algorithm, s.solving.Shuffled = solver.Algorithm(algorithm), order == 1
	switch rounds := c.Int("rounds"); {
	case rounds < 0:
		return usagef("--rounds cannot be negative")
	case rounds == 0 && c.IsSet("rounds"):
		s.solving.Rounds = solver.NoRounds
	default:
		s.solving.Rounds = rounds
	}
	if c.IsSet("output") && s.output == "" {
		return usagef("-o needs a name")
	}
	return s.input.Check()
}
