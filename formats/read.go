package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// Options settle what a file's content leaves open. The zero value suits most files.
type Options struct {
	// Format overrides recognition: dimacs, mtx.
	Format string
	// Problem picks a reading of a graph or a square matrix: Matching, Bipartite, Branching or Rainbow.
	Problem string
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
}

// ErrUsage marks an error in the options or in a spec, as opposed to one in a file.
var ErrUsage = errors.New("wrong usage")

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

const (
	formatDimacs = "dimacs"
	formatMtx    = "mtx"
)

var readableFormats = []string{formatDimacs, formatMtx}

// Check reports whether the options make sense, before any file is read.
func (o Options) Check() error {
	if o.Format != "" && !slices.Contains(readableFormats, o.Format) {
		return usagef("unknown format %q; choose from %s", o.Format, strings.Join(readableFormats, ", "))
	}
	if !slices.Contains([]string{"", Matching, Bipartite, Branching, Rainbow}, o.Problem) {
		return usagef("unknown problem %q; choose from matching, bipartite, branching, rainbow", o.Problem)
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
	file, err := input.Open(path, input.Config{Stdin: o.Stdin, Member: o.Member, Encoding: o.Encoding, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	f := &feed{file: file.Name, close: file.Close}
	if err := header(file, f); err != nil {
		file.Close()
		return nil, err
	}
	return f, nil
}

func openInstance(path, problem string, o *Options) (*feed, error) {
	return openFeed(path, o, func(file *input.File, f *feed) error {
		t := file.Text()
		f.format = formatDimacs
		for i, line := range t.Ahead() {
			if _, ok := bannerWords(line); ok {
				f.format = formatMtx
			}
			if i > 5 {
				break
			}
		}
		if f.format == formatMtx {
			m, err := openMtx(t, f, o)
			if err != nil {
				return err
			}
			return m.as(problem)
		}
		d, err := openDimacs(t, f, o)
		if err != nil {
			return err
		}
		return d.as(problem)
	})
}
