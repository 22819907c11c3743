package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Options settle what a file's content leaves open. The zero value suits most files.
type Options struct {
	// Format overrides recognition: dimacs, dimacs-binary, metis, mtx, edgelist, csv, tsv, mi or msgpack.
	Format string
	// Problem picks a reading of a graph or a square matrix: Matching, Bipartite, Branching or Rainbow.
	Problem string
	// Columns picks a table's two ends, and perhaps a colour, by name or by number from 1.
	Columns []string
	// Header says whether a table's first row, or a label file's first line, is a heading: "yes",
	// "no", or "" to tell from the content.
	Header string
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

	spools *input.Spools
}

// ErrUsage marks an error in the options or in a spec, as opposed to one in a file.
var ErrUsage = errors.New("wrong usage")

// ErrMemory marks an instance that will not fit in memory.
var ErrMemory = mem.ErrNotEnough

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Check reports whether the options make sense, before any file is read.
func (o Options) Check() error {
	if o.Format != "" && !slices.Contains(readableFormats, o.format()) {
		return usagef("unknown format %q; choose from %s", o.Format, strings.Join(readableFormats, ", "))
	}
	if !slices.Contains([]string{"", Matching, Bipartite, Branching, Rainbow}, o.Problem) {
		return usagef("unknown problem %q; choose from matching, bipartite, branching, rainbow", o.Problem)
	}
	if len(o.Columns) == 1 || len(o.Columns) > 3 || slices.Contains(o.Columns, "") || len(o.Columns) > 0 && o.Columns[0] == o.Columns[1] {
		return usagef("--columns takes two different columns, or three, by name or by number from 1")
	}
	if !slices.Contains([]string{"", "yes", "no"}, o.Header) {
		return usagef("--header must be yes or no, not %q", o.Header)
	}
	if err := input.CheckEncoding(o.Encoding); err != nil {
		return usageError{err}
	}
	return nil
}

// Read reads the instance in a file, or on standard input if path is "-".
func Read(path string, o Options) (*Instance, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	f, err := openInstance(path, o.Problem, &o)
	if err != nil {
		return nil, err
	}
	if err := f.collect(); err != nil {
		return nil, err
	}
	return assemble(f.problem, []*feed{f})
}

// openFeed opens a file and has header read up to its rows. The feed owns the open file.
func openFeed(path string, o *Options, header func(file *input.File, f *feed) error) (*feed, error) {
	file, err := input.Open(path, input.Config{Stdin: o.Stdin, Member: o.Member, Encoding: o.Encoding, Progress: o.Progress, Spools: o.spools})
	if err != nil {
		return nil, err
	}
	f := &feed{file: file.Name, close: file.Close, mostRows: cmp.Or(o.MaxElements, ids.Limit)}
	if err := header(file, f); err != nil {
		file.Close()
		return nil, err
	}
	return f, nil
}

func openInstance(path, problem string, o *Options) (*feed, error) {
	return openFeed(path, o, func(file *input.File, f *feed) (err error) {
		f.format = o.format()
		if f.format == "" {
			f.format = recogniseBinary(file)
		}
		var t *input.Text
		if f.format != formatMsgpack && f.format != formatBinaryDimacs {
			t = file.Text()
		}
		if f.format == "" {
			f.format, err = recogniseText(t, o)
			if err != nil {
				return err
			}
		}
		isTable := f.format == formatEdgeList || f.format == formatCSV || f.format == formatTSV
		if len(o.Columns) > 0 && !isTable && problem != graphicProblem {
			return fmt.Errorf("%s: --columns applies to tables, and this is %s", f.file, f.format)
		}
		switch f.format {
		case formatText:
			return openNativeText(t, f, problem)
		case formatMsgpack:
			return openMsgpack(file, f, problem)
		}
		edges, err := openEdges(file, t, f, problem, o)
		if edges == nil || err != nil {
			return err
		}
		return edges.as(problem)
	})
}

// openEdges returns nil, and no error, if the file is a network that it has read into the feed.
func openEdges(file *input.File, t *input.Text, f *feed, problem string, o *Options) (edges interface{ as(string) error }, err error) {
	switch f.format {
	case formatBinaryDimacs:
		return openBinaryDimacs(file, f, o)
	case formatMtx:
		return openMtx(t, f, o)
	case formatMetis:
		return openMetis(t, f, o)
	case formatTSV:
		return openEdgeTable(t, f, dialect{'\t'}, o)
	case formatDimacs:
		d, err := openDimacs(t, f, o)
		if err == nil && d.kind == "max" && problem == "" {
			return nil, d.asGammoid(true)
		}
		return d, err
	}
	return openEdgeTable(t, f, dialect{}, o)
}
