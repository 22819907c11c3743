package feed

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/passes"
)

// Options are those of package formats, which documents them, and what the readers share.
type Options struct {
	Format, Problem      string
	Columns              []string
	Header               string
	Capacity, Capacities [2]string
	Minimum, Minimums    [2]string
	Root                 string
	DropZeros            bool
	IgnoreCount          bool
	Member, Encoding     string
	Stdin                io.Reader
	Progress             func(done, total int64)
	MaxElements          int
	Objective            string
	Weights              string
	WeightColumn         string
	KeepWeights          bool
	RowNames             string
	Ignore, Forbidden    []string
	Decimal              string
	Strict               bool

	// Formats are the formats to choose from.
	Formats Formats
	// Spools, if not nil, lets a pipe be opened again.
	Spools *input.Spools

	// Files, if not nil, stands in for the machine's own.
	Files passes.Files
	// Streams is true if the elements are not kept, so that their number has no limit.
	Streams bool

	revisions map[string]*Revision // by path
	replays   *input.Replays
	// forElements is set by [Options.ForElements].
	forElements bool
}

// HeaderChoices are the values of Options.Header, beside "".
var HeaderChoices = []string{"yes", "no"}

// HasCapacities reports whether the options set any, or any minimums. Both speak of two sides.
func (o *Options) HasCapacities() bool {
	return o.Capacity != [2]string{} || o.Capacities != [2]string{} || o.HasMinimums()
}

// HasMinimums reports whether the options set any.
func (o *Options) HasMinimums() bool { return o.Minimum != [2]string{} || o.Minimums != [2]string{} }

// Check reports whether the options make sense, before any file is read.
func (o *Options) Check() error {
	columns := o.Columns
	switch {
	case o.Format != "" && o.Formats.reader(o.Format) == nil:
		return model.Usagef("unknown format %q; choose from %s", o.Format, strings.Join(o.Formats.Readable(), ", "))
	case o.Problem != "" && !slices.Contains(model.GraphProblems, o.Problem):
		return model.Usagef("unknown problem %q; choose from %s", o.Problem, strings.Join(model.GraphProblems, ", "))
	case len(columns) == 1, len(columns) > 3, slices.Contains(columns, ""), len(columns) > 0 && columns[0] == columns[1]:
		return model.Usagef("--columns takes two different columns, or three, by name or by number from 1")
	case o.HasMinimums() && o.Problem != "" && o.Problem != model.Bipartite:
		return model.Usagef("--minimum and --minimums are for the problem bipartite, not %s", o.Problem)
	case o.Root != "" && (o.Problem != "" && o.Problem != model.Branching || o.HasCapacities()):
		return model.Usagef("--root is for the problem branching, not %s", cmp.Or(o.Problem, model.Bipartite))
	case o.HasCapacities() && o.Problem != "" && o.Problem != model.Bipartite:
		return model.Usagef("--capacity and --capacities are for the problem bipartite, not %s", o.Problem)
	case o.Objective != "" && !slices.Contains(model.Objectives, o.Objective):
		return model.Usagef("unknown objective %q; choose from %s", o.Objective, strings.Join(model.Objectives, " or "))
	case o.Header != "" && !slices.Contains(HeaderChoices, o.Header):
		return model.Usagef("--header must be yes or no, not %q", o.Header)
	case o.Decimal != "" && o.Decimal != "." && o.Decimal != ",":
		return model.Usagef("--decimal must be a point or a comma, not %q", o.Decimal)
	case o.RowNames != "" && len(columns) > 0:
		return model.Usagef("--row-names is for a matrix, and --columns for a table of pairs; give one of them")
	case slices.Contains(o.Ignore, ""):
		return model.Usagef("--ignore takes the names of rows or columns, with commas between them")
	}
	for _, capacity := range o.Capacity {
		if _, err := scan.ParseCapacity([]byte(capacity)); err != nil && capacity != "" {
			return model.Usagef("%w", err)
		}
	}
	for _, minimum := range o.Minimum {
		if _, err := scan.ParseMinimum([]byte(minimum)); err != nil && minimum != "" {
			return model.Usagef("%w", err)
		}
	}
	if err := input.CheckEncoding(o.Encoding); err != nil {
		return model.Usagef("%w", err)
	}
	return nil
}
