package formats

import (
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/spec"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Options settle what a file's content leaves open. The zero value suits most files.
type Options struct {
	// Format overrides recognition: one of Choices("format").
	Format string
	// Problem picks a reading of a graph or a square matrix: Matching, Bipartite, Branching or Rainbow.
	Problem string
	// Columns picks a table's two ends, and perhaps a colour, by name or by number from 1.
	Columns []string
	// Header says whether a table's first row, or a label file's first line, is a heading: "yes",
	// "no", or "" to tell from the content.
	Header string
	// Capacity says how many edges a vertex of the left and of the right side may take: a whole
	// number, "inf", or "" for one. It implies the problem Bipartite, and so does Capacities.
	Capacity [2]string
	// Capacities names a file for each side, or "", with the vertices that have a capacity of their own.
	Capacities [2]string
	// Minimum and Minimums are as Capacity and Capacities, for the fewest edges that a vertex must take. No format
	// stores them, and a stream takes none.
	Minimum, Minimums [2]string
	// Root names the vertex that no arc may enter. It implies the problem Branching. The same limits hold.
	Root string
	// Objective is one of Choices("objective"). Any but "size" needs a weight for each element. It is
	// "weight" by default if Weights or WeightColumn is set, and otherwise "size".
	Objective string
	// Weights names a file with one number for each element, in place of the instance's own.
	Weights string
	// WeightColumn picks the weights from a table, by name or by number from 1.
	WeightColumn string
	// KeepWeights reads an instance's own weights, if it has them, though the objective needs none.
	KeepWeights bool
	// RowNames is the column of a matrix or of a table of choices that names its rows, by name or by number from 1,
	// or "no" if there is none.
	RowNames string
	// Ignore names rows or columns of a table that are no part of the problem. Columns also go by number from 1.
	Ignore []string
	// Forbidden lists cells that mean "no such pair", beside a blank, a dash, NA, NaN, N/A, null, and the infinity
	// that the objective would never choose.
	Forbidden []string
	// Decimal is the decimal mark of a table's numbers, "." or ",". The other one then separates thousands.
	Decimal string
	// Strict makes an error of every warning about how the input was read.
	Strict bool
	// DropZeros leaves out the stored zeros of a matrix. They keep their element numbers.
	DropZeros bool
	// IgnoreCount reads a file that has fewer edges or entries than its header promises.
	IgnoreCount bool
	// Member names the file to take from an archive.
	Member string
	// Encoding names the character encoding of a file with no byte-order mark.
	Encoding string
	// Stdin is what the path "-" reads; os.Stdin if nil.
	Stdin io.Reader
	// Progress, if not nil, is told the bytes read of a file and its size, or 0 if that is unknown.
	// It may be called from any goroutine.
	Progress func(done, total int64)
	// MaxElements, if above 0, refuses a file as soon as it has shown more elements, with [ErrMemory].
	MaxElements int

	_ struct{} // fields may be added, so literals must name theirs
}

// ErrUsage marks an error in the options or in a spec, as opposed to one in a file.
var ErrUsage = model.ErrUsage

// ErrMemory marks an instance that will not fit in memory.
var ErrMemory = mem.ErrNotEnough

func (o Options) forFeed() *feed.Options {
	return &feed.Options{
		Format: o.Format, Problem: o.Problem, Columns: o.Columns, Header: o.Header,
		DropZeros: o.DropZeros, IgnoreCount: o.IgnoreCount, Member: o.Member, Encoding: o.Encoding,
		Stdin: o.Stdin, Progress: o.Progress, MaxElements: o.MaxElements,
		Capacity: o.Capacity, Capacities: o.Capacities, Minimum: o.Minimum, Minimums: o.Minimums, Root: o.Root, Formats: known,
		Objective: o.Objective, Weights: o.Weights, WeightColumn: o.WeightColumn, KeepWeights: o.KeepWeights,
		RowNames: o.RowNames, Ignore: o.Ignore, Forbidden: o.Forbidden, Decimal: o.Decimal, Strict: o.Strict,
	}
}

// Check reports whether the options make sense, before any file is read.
func (o Options) Check() error { return o.forFeed().Check() }

// refuse makes an error of the first warning, if the options are strict.
func (o Options) refuse(warnings []string) error {
	if o.Strict && len(warnings) > 0 {
		return fmt.Errorf("%s (--strict makes this an error)", warnings[0])
	}
	return nil
}

// Read reads the instance in a file or a folder of part files, or on standard input if path is "-".
func Read(path string, o Options) (*Instance, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	return o.publish(spec.ReadFile(path, o.forFeed()))
}

// ReadSpecs puts an instance together from matroid specs, each KIND:FILE[,key=value...].
func ReadSpecs(specs []string, o Options) (*Instance, error) {
	return o.publish(spec.Read(specs, o.forFeed()))
}

// SpecFiles lists the files that matroid specs name.
func SpecFiles(specs []string) (files []string) {
	for _, text := range specs {
		if s, err := spec.Parse(text); err == nil {
			files = append(files, s.Files()...)
		}
	}
	return files
}
