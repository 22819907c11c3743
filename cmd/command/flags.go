package command

import (
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"
	"unicode"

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
	man     bool

	solves                  bool // the command is the one that solves
	specs                   []string
	start, solution         string
	mates, routes, mipStart string
	blocks, csv             string
	require, exclude        string
	costLimit               float64
	copies                  int  // 0 if the flag was not given
	outputNamed             bool // -o was given, perhaps as -
	exactNamed              bool // --exact was given, and not just implied
	wantsGap, stream        bool
	timeLimit               time.Duration
	jobs                    int
	memory, memoryNamed     int64 // the budget, and what --memory says
}

// flagChoices are the values of the flags that take one of a few words.
var flagChoices = map[string][]string{
	"algorithm": solver.Choices("algorithm"),
	"branch":    solver.Choices("branch"),
	"objective": formats.Choices("objective"), // the solver's "cost" goes by --cost-limit
	"order":     {"auto", "shuffled"},
	"problem":   formats.Choices("problem"),
	"header":    formats.Choices("header"),
	"format":    formats.Choices("format"),
}

func choicesOf(flag string) string { return strings.Join(flagChoices[flag], ", ") }

const (
	inputCategory   = "Input:"
	solvingCategory = "Solving:"
	onlineCategory  = "With --algorithm online:"
	outputCategory  = "Output:"
)

func stringFlag(category, name, usage string, value *string) *cli.StringFlag {
	return &cli.StringFlag{Category: category, Name: name, Usage: usage, Destination: value}
}

func fileFlag(category, name, usage string, value *string) *cli.StringFlag {
	flag := stringFlag(category, name, usage, value)
	flag.TakesFile = true
	return flag
}

func boolFlag(category, name, usage string, value *bool) *cli.BoolFlag {
	return &cli.BoolFlag{Category: category, Name: name, Usage: usage, Destination: value, DisableDefaultText: true}
}

// decimal is a whole number in which a leading zero means nothing; package flag would read 010 as 8.
type decimal[T int | uint64] struct{ value *T }

func (d decimal[T]) Set(text string) error {
	if len(text) > 2 && text[0] == '0' && unicode.IsLetter(rune(text[1])) { // such as 0x1f
		return d.parse(text, 0)
	}
	return d.parse(strings.ReplaceAll(text, "_", ""), 10)
}

func (d decimal[T]) parse(text string, base int) error {
	n, err := strconv.ParseUint(strings.TrimPrefix(text, "+"), base, 64)
	if strings.HasPrefix(text, "-") {
		return errors.New("it cannot be negative")
	}
	if err != nil || T(n) < 0 {
		return errors.New("it is not a whole number in range")
	}
	*d.value = T(n)
	return nil
}

func (d decimal[T]) String() string {
	if d.value == nil {
		return ""
	}
	return fmt.Sprint(*d.value)
}

func (s *settings) inputFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Category: inputCategory, Name: "matroid", KeepSpace: true, Usage: "add the matroid `SPEC`, KIND:FILE[,key=value...]"},
		stringFlag(inputCategory, "format", "read as `FORMAT`: "+choicesOf("format"), &s.input.Format),
		stringFlag(inputCategory, "columns", "take a table's columns `A,B[,C]`, by name or by number from 1", nil),
		stringFlag(inputCategory, "header", "`yes|no`: whether a table's first row is a heading", &s.input.Header),
		stringFlag(inputCategory, "row-names", "the column `C|no` of a matrix that names its rows", &s.input.RowNames),
		stringFlag(inputCategory, "ignore", "leave out a table's rows or columns `A[,B...]`, by name; columns also by number", nil),
		stringFlag(inputCategory, "forbidden", "take the cells `V[,V...]` to mean no such pair, as a blank, a dash, NA and inf do", nil),
		stringFlag(inputCategory, "decimal", "the decimal `MARK`, a point or a comma; the other one separates thousands", &s.input.Decimal),
		boolFlag(inputCategory, "strict", "make an error of every warning about how the input was read", &s.input.Strict),
		stringFlag(inputCategory, "memory", "use at most `SIZE`, such as 4G (default: what is available)", nil),
		stringFlag(inputCategory, "problem", "read a graph or square matrix as `PROBLEM`: "+choicesOf("problem"), &s.input.Problem),
		stringFlag(inputCategory, "capacity", "let each vertex of a bipartite instance's two sides take `L,R` edges; either may be empty", nil),
		fileFlag(inputCategory, "capacities", "the same from the files `LEFT,RIGHT`, with a name and a number on each line", nil),
		stringFlag(inputCategory, "objective", "the `GOAL`: size (the default), weight, or among the largest sets size,weight or size,cost", &s.input.Objective),
		fileFlag(inputCategory, "weights", "take the weights from `FILE`, one number for each element", &s.input.Weights),
		stringFlag(inputCategory, "weight-column", "take the weights from a table's column `C`, by name or by number from 1", &s.input.WeightColumn),
		boolFlag(inputCategory, "drop-zeros", "leave out a matrix's stored zeros", &s.input.DropZeros),
		boolFlag(inputCategory, "ignore-count", "read a file that does not have as many edges as its header promises", &s.input.IgnoreCount),
		stringFlag(inputCategory, "member", "take `NAME` from an archive, or that sheet of a workbook", &s.input.Member),
		stringFlag(inputCategory, "encoding", "decode text from `NAME`, such as windows-1250", &s.input.Encoding),
	}
}

// questionFlags change which sets are feasible, so verify takes them too.
func (s *settings) questionFlags() []cli.Flag {
	return []cli.Flag{
		fileFlag(solvingCategory, "require", "choose the elements that `FILE` lists, by number or name", &s.require),
		fileFlag(solvingCategory, "exclude", "leave out the elements that `FILE` lists, by number or name", &s.exclude),
		&cli.Float64Flag{Category: solvingCategory, Name: "cost-limit", DefaultText: "none", Destination: &s.costLimit, Usage: "the least total of cost - `L`, at any size: make a pair only where it costs less"},
		stringFlag(solvingCategory, "minimum", "make each vertex of a bipartite instance's two sides take at least `L,R` edges; either may be empty", nil),
		fileFlag(solvingCategory, "minimums", "the same from the files `LEFT,RIGHT`, with a name and a number on each line", nil),
		stringFlag(solvingCategory, "root", "let no arc of a branching enter the vertex `NAME`", &s.input.Root),
		&cli.GenericFlag{Category: solvingCategory, Name: "copies", Value: decimal[int]{&s.copies}, DefaultText: "none", Usage: "with one matroid: the most elements that split into `K` independent sets"},
	}
}

func (s *settings) solvingFlags() []cli.Flag {
	s.jobs = runtime.GOMAXPROCS(0)
	return []cli.Flag{
		&cli.StringFlag{Category: solvingCategory, Name: "algorithm", Value: "marking", Usage: "`NAME`: " + choicesOf("algorithm")},
		&cli.StringFlag{Category: solvingCategory, Name: "order", Value: "auto", Usage: "`ORDER` of the start: auto uses structure, shuffled is plain greedy"},
		&cli.GenericFlag{Category: solvingCategory, Name: "rounds", Value: decimal[int]{&s.solving.Rounds}, DefaultText: "while they pay", Usage: "at most `N` marking rounds, and no augmenting paths"},
		s.seedFlag(),
		&cli.Float64Flag{Category: solvingCategory, Name: "gap", DefaultText: "none", Destination: &s.solving.Gap, Usage: "go on until the size, or weight, is (1 - `G`) x its upper bound"},
		boolFlag(solvingCategory, "exact", "go on until the solution is proved optimal", &s.solving.Exact),
		fileFlag(solvingCategory, "start", "begin from the solution in `FILE`", &s.start),
		stringFlag(solvingCategory, "time-limit", "stop each instance after `TIME`, such as 30s, with the best solution so far", nil),
		s.streamFlag(),
		&cli.GenericFlag{Category: solvingCategory, Name: "jobs", Aliases: []string{"j"}, Value: decimal[int]{&s.jobs}, DefaultText: "the cores", Usage: "solve `N` instances at once"},
		&cli.StringFlag{Category: onlineCategory, Name: "branch", Value: "coin", Usage: "`BRANCH`: the paper's coin, or its side greedy or marking"},
		&cli.Float64Flag{Category: onlineCategory, Name: "online-f", DefaultText: "the paper's", Destination: &s.solving.Online.Fraction, Usage: "the share `F` of the elements in phase (a)"},
		&cli.Float64Flag{Category: onlineCategory, Name: "online-p", DefaultText: "the paper's", Destination: &s.solving.Online.Chance, Usage: "the chance `P` of marking"},
	}
}

func (s *settings) streamFlag() cli.Flag {
	return boolFlag(solvingCategory, "stream", "read the input once a pass, and keep only a few elements for each vertex", &s.stream)
}

func (s *settings) seedFlag() cli.Flag {
	s.solving.Seed = 1
	return &cli.GenericFlag{Category: solvingCategory, Name: "seed", Value: decimal[uint64]{&s.solving.Seed}, Usage: "the same `N`, input and flags give the same output"}
}

func (s *settings) outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Category: outputCategory, Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true, Destination: &s.output}
}

func (s *settings) quietFlag() cli.Flag {
	flag := boolFlag(outputCategory, "quiet", "print only errors on standard error", &s.quiet)
	flag.Aliases = []string{"q"}
	return flag
}

func (s *settings) jsonFlag() cli.Flag {
	return boolFlag(outputCategory, "json", "print one line of JSON for each instance", &s.json)
}

func (s *settings) outputFlags() []cli.Flag {
	return []cli.Flag{
		s.outputFlag("write the solution to `FILE`, or one for each instance into DIR/"),
		s.jsonFlag(),
		boolFlag(outputCategory, "certificate", "write the proof of the upper bound after the solution", &s.solving.Certificate),
		fileFlag(outputCategory, "csv", "write the chosen elements to `FILE`, as a table", &s.csv),
		fileFlag(outputCategory, "blocks", "solve a matching exactly, say why it is not larger, and write each vertex's part and block to `FILE`", &s.blocks),
		fileFlag(outputCategory, "mates", "write a matching's mate array to `FILE`", &s.mates),
		fileFlag(outputCategory, "routes", "write the paths of a gammoid's chosen orders to `FILE`", &s.routes),
		fileFlag(outputCategory, "mip-start", "write a start for convert's .lp or .mps model to `FILE`: for CBC, or as .mst", &s.mipStart),
		s.quietFlag(),
		boolFlag(outputCategory, "man", "print the manual page, as roff", &s.man),
	}
}
