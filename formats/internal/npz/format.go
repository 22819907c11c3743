// Package npz reads the sparse matrices that SciPy's save_npz writes.
package npz

import (
	"bytes"
	"cmp"
	"math"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Format is the format. Package input has unpacked any zip file that holds more than arrays.
var Format = &feed.Format{
	Name: "npz", Magic: func(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) },
	Open: open, ReadMatrix: readMatrix,
}

func read(f *feed.Feed) (*sparse, error) {
	m, err := readSparse(f.Input)
	if err != nil {
		return nil, f.Input.Wrap(0, err)
	}
	f.Detailf("a %d by %d %s matrix", m.rows, m.cols, m.layout)
	return m, nil
}

// open numbers rows and columns from 1, as Matrix Market does.
func open(f *feed.Feed, problem string) error {
	m, err := read(f)
	if err != nil {
		return err
	}
	e := &feed.Edges{Feed: f, Sides: feed.Apart, Declared: [2]int64{m.rows, m.cols}}
	if m.rows == m.cols {
		e.Sides = feed.Square
	}
	f.Promised = int64(m.data.len())
	e.Read = func(emit scan.Emitter) error { return emitEntries(e, m, emit) }
	return e.As(problem)
}

func emitEntries(e *feed.Edges, m *sparse, emit scan.Emitter) error {
	out, zeros, weighted := feed.NewBuffer(emit), 0, false
	if !e.Coloured() && m.data.kind != 'c' {
		e.CollectWeights()
	}
	var word []byte
	err := m.each(func(row, col int64, i int) {
		if e.Weights != nil {
			word = m.data.appendItem(word[:0], i)
			e.AddWeight(word, 0)
		}
		first, second, value := uint32(row+1), uint32(col+1), m.data.float(i)
		weighted = weighted || value != 1 && value != 0
		if value == 0 {
			zeros++
		}
		if value == 0 && e.Options.DropZeros {
			first = e.LoopRow(second)
		}
		if e.Coloured() {
			out.Add(first, second, e.Columns[2].Names.Code(m.data.appendItem(nil, i)))
		} else {
			out.Add(first, second)
		}
	})
	if err != nil {
		return e.Input.Wrap(0, err)
	}
	e.NoteZeros(zeros)
	e.NoteWeightsIf(weighted && !e.Coloured())
	return out.Flush()
}

func readMatrix(f *feed.Feed) error {
	m, err := read(f)
	if err != nil {
		return err
	}
	into := f.Matrix
	if m.data.kind == 'c' && !into.PlacesOnly {
		return f.Input.Errorf(0, "a linear matroid cannot have complex entries")
	}
	into.ChooseField(m.data.kind == 'f')
	var failure error
	zeros := 0
	err = m.each(func(row, col int64, i int) {
		if into.PlacesOnly && m.data.float(i) == 0 {
			zeros++
		}
		failure = cmp.Or(failure, addEntry(f, uint32(row), uint32(col), m.data, i))
	})
	into.Rows = int(m.rows)
	f.NoteZeros(zeros)
	if err := cmp.Or(err, failure, into.CheckColumns(m.cols)); err != nil {
		return f.Input.Wrap(0, err)
	}
	return nil
}

func addEntry(f *feed.Feed, row, col uint32, data *array, i int) error {
	value := data.float(i)
	switch {
	case f.Matrix.PlacesOnly && (value != 0 || !f.Options.DropZeros):
		return f.Matrix.AddFloat(row, col, 1)
	case !data.isWhole() || math.Abs(value) < 1<<53:
		return f.Matrix.AddFloat(row, col, value)
	}
	value, exact, err := f.Matrix.ParseEntry(data.appendItem(nil, i))
	f.Matrix.Add(row, col, value, exact)
	return err
}
