// Package npz reads NumPy's files: the dense arrays of save and savez, and the sparse matrices of SciPy's save_npz.
// Rows and columns are numbered from 1, as in Matrix Market.
package npz

import (
	"bytes"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// The formats. Package input has unpacked any zip file that holds more than arrays.
var (
	Format      = &feed.Format{Name: "npz", Magic: isArchive, Open: open, ReadMatrix: readMatrix}
	ArrayFormat = &feed.Format{Name: "npy", Magic: isArray, Open: open, ReadMatrix: readMatrix, AsList: asList}
)

const archiveMagic = "PK\x03\x04"

func isArchive(head []byte) bool { return bytes.HasPrefix(head, []byte(archiveMagic)) }

func isArray(head []byte) bool { return bytes.HasPrefix(head, []byte(arrayMagic)) }

// matrix is a dense or a sparse one.
type matrix interface {
	// setUp gives the edges their size and their reader.
	setUp(e *feed.Edges, problem string)
	// fill puts the entries into Feed.Matrix.
	fill(f *feed.Feed) error
}

func open(f *feed.Feed, problem string) error {
	m, err := read(f)
	if err != nil {
		return f.Input.Wrap(0, err)
	}
	e := &feed.Edges{Feed: f}
	m.setUp(e, problem)
	return e.As(problem)
}

func readMatrix(f *feed.Feed) error {
	m, err := read(f)
	if err == nil {
		err = m.fill(f)
	}
	if err != nil {
		return f.Input.Wrap(0, err)
	}
	return nil
}

// read goes by the content, since a .npy file that was zipped is an .npz file.
func read(f *feed.Feed) (matrix, error) {
	o := f.Options
	forWeights := f.Matrix == nil && o.NeedsOwnWeights() && !o.DropZeros && !o.Streams
	if head, _ := f.Input.Peek(len(archiveMagic)); !isArchive(head) {
		a, err := readArrayFile(f.Input, forWeights)
		if err != nil {
			return nil, err
		}
		return newDense(f, a)
	}
	z, err := openArchive(f.Input)
	if err != nil {
		return nil, err
	}
	if z.isSparse() {
		return readSparse(f, z)
	}
	name, err := z.choose(f.Options.Member)
	if err != nil {
		return nil, err
	}
	a, err := z.read(name, forWeights)
	if err != nil {
		return nil, err
	}
	return newDense(f, a)
}

func readArrayFile(file *input.File, forWeights bool) (*array, error) {
	whole, err := file.Whole()
	if err != nil {
		return nil, err
	}
	return readArray(file, whole.Size(), forWeights)
}

func checkSize(rows, cols int64) error {
	if min(rows, cols) < 0 || max(rows, cols) >= ids.Limit {
		return fmt.Errorf("%d by %d is past the limit of %d rows and columns", rows, cols, ids.Limit-1)
	}
	return nil
}
