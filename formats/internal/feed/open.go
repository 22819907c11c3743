package feed

import (
	"cmp"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Open opens a file and has header read up to its rows. The feed owns the open file.
func Open(path string, o *Options, header func(f *Feed) error) (*Feed, error) {
	file, err := input.Open(path, input.Config{Stdin: o.Stdin, Member: o.Member, Encoding: o.Encoding, Progress: o.Progress, Spools: o.Spools})
	if err != nil {
		return nil, err
	}
	f := &Feed{File: file.Name, Input: file, Options: o, mostRows: cmp.Or(o.MaxElements, ids.Limit)}
	if err := header(f); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// OpenText is [Open] for a file that must be text.
func OpenText(path string, o *Options, header func(f *Feed) error) (*Feed, error) {
	return Open(path, o, func(f *Feed) error {
		f.Text = f.Input.Text()
		return header(f)
	})
}

// OpenInstance opens a file in any format, as a problem; "" is the file's own.
func OpenInstance(path, problem string, o *Options) (*Feed, error) {
	return Open(path, o, func(f *Feed) error {
		format, err := f.chooseFormat()
		if err != nil {
			return err
		}
		f.Format = format.Name
		if len(o.Columns) > 0 && !format.HasColumns && problem != GraphicProblem {
			return fmt.Errorf("%s: --columns applies to tables, and this is %s", f.File, f.Format)
		}
		return format.Open(f, problem)
	})
}

// chooseFormat also starts the text, unless the format is binary.
func (f *Feed) chooseFormat() (*Format, error) {
	format := f.Options.Formats.reader(f.Options.Format)
	if format == nil {
		format = f.recogniseBinary()
	}
	if format == nil || format.Magic == nil {
		f.Text = f.Input.Text()
	}
	if format == nil {
		return f.recogniseText()
	}
	return format, nil
}

// OpenMatrix reads the matrix of a part.
func OpenMatrix(path string, p model.Part, o *Options) (*Feed, error) {
	return OpenText(path, o, func(f *Feed) error {
		f.Parts, f.Matrix = []model.Part{p}, model.FieldOf[*model.Matrix](p)
		format, err := f.recogniseText()
		if err != nil {
			return err
		}
		if format.ReadMatrix == nil {
			return f.Text.Errorf(1, "a %s matroid needs Matrix Market or a dense table, not %s", p.Kind().Name, format.Name)
		}
		f.Format = format.Name
		return format.ReadMatrix(f)
	})
}
