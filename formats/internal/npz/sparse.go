package npz

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// sparse is a matrix in one of SciPy's layouts.
type sparse struct {
	layout     string
	rows, cols int64
	data       *array
	arrays     map[string]*array // of whole numbers
	// countsBlockZeros is true if the zeros that fill the blocks of a bsr matrix are entries.
	countsBlockZeros bool
}

// arrayNames are those of all layouts. No other member is read.
var arrayNames = []string{"format", "shape", "data", "indptr", "indices", "row", "col", "coords", "offsets"}

var errNotSparse = errors.New("these NumPy arrays are no sparse matrix; save one with scipy.sparse.save_npz")

func readSparse(f *feed.Feed, z *archive) (matrix, error) {
	m := &sparse{arrays: map[string]*array{}}
	for _, name := range arrayNames {
		if z.members[name] == nil {
			continue
		}
		a, err := z.read(name, false)
		if err == nil {
			err = a.toRowOrder()
		}
		switch {
		case err != nil:
			return nil, err
		case name == "format":
			m.layout = a.text()
		case name == "data" && !a.isText():
			m.data = a
		case a.isWhole():
			m.arrays[name] = a
		}
	}
	shape := m.arrays["shape"]
	if m.data == nil || shape == nil || shape.len() != 2 {
		return nil, errNotSparse
	}
	m.rows, m.cols = shape.integer(0), shape.integer(1)
	f.Detailf("a %d by %d %s matrix", m.rows, m.cols, m.layout)
	return m, checkSize(m.rows, m.cols)
}

var errInconsistent = errors.New("its arrays do not fit together; the file is damaged")

// visitor takes the place of item i of the data, counted from 0.
type visitor func(row, col int64, i int)

// each visits the entries in the order in which they are stored, up to the first error.
// The zeros of blocks come last, so that the other entries have the same numbers with them as without.
func (m *sparse) each(visit func(entry) error) (err error) {
	var failure error
	checked := func(row, col int64, i int) {
		switch {
		case failure != nil:
		case row < 0 || row >= m.rows || col < 0 || col >= m.cols:
			failure = fmt.Errorf("an entry lies outside the %d by %d matrix", m.rows, m.cols)
		default:
			failure = visit(entry{uint32(row), uint32(col), i, m.data.float(i)})
		}
	}
	switch m.layout {
	case "csr":
		err = m.eachCompressed(m.data.len(), checked)
	case "csc":
		err = m.eachCompressed(m.data.len(), func(col, row int64, i int) { checked(row, col, i) })
	case "bsr":
		err = m.eachInBlocks(false, checked)
		if err == nil && m.countsBlockZeros {
			err = m.eachInBlocks(true, checked)
		}
	case "coo":
		err = m.eachCoordinate(checked)
	case "dia":
		err = m.eachOnDiagonals(checked)
	default:
		err = fmt.Errorf("the layout %s is none of csr, csc, bsr, coo and dia", scan.Shown(m.layout))
	}
	return cmp.Or(failure, err)
}

func (m *sparse) eachCompressed(items int, visit visitor) error {
	starts, indices := m.arrays["indptr"], m.arrays["indices"]
	if starts == nil || indices == nil || indices.len() != items || starts.len() == 0 || starts.integer(0) != 0 {
		return errInconsistent
	}
	for major := range starts.len() - 1 {
		from, to := starts.integer(major), starts.integer(major+1)
		if to < from || to > int64(items) {
			return errInconsistent
		}
		for i := int(from); i < int(to); i++ {
			visit(int64(major), indices.integer(i), i)
		}
	}
	return nil
}

// eachInBlocks visits either the zeros or the other entries.
func (m *sparse) eachInBlocks(zeros bool, visit visitor) error {
	if len(m.data.shape) != 3 {
		return errInconsistent
	}
	height, width := m.data.shape[1], m.data.shape[2]
	return m.eachCompressed(int(m.data.shape[0]), func(blockRow, blockCol int64, block int) {
		blockCol = min(max(blockCol, -1), m.cols) // still outside, and its product cannot wrap round
		for at := range height * width {
			if i := block*int(height*width) + int(at); (m.data.float(i) == 0) == zeros {
				visit(blockRow*height+at/width, blockCol*width+at%width, i)
			}
		}
	})
}

func (m *sparse) eachCoordinate(visit visitor) error {
	rows, cols, items := m.arrays["row"], m.arrays["col"], m.data.len()
	if both := m.arrays["coords"]; both != nil && both.len() == 2*items {
		first, second := *both, *both
		first.data, second.data = both.data[:len(both.data)/2], both.data[len(both.data)/2:]
		rows, cols = &first, &second
	}
	if rows == nil || cols == nil || rows.len() != items || cols.len() != items {
		return errInconsistent
	}
	for i := range items {
		visit(rows.integer(i), cols.integer(i), i)
	}
	return nil
}

// eachOnDiagonals passes over zeros, which only fill the diagonals.
func (m *sparse) eachOnDiagonals(visit visitor) error {
	offsets := m.arrays["offsets"]
	if offsets == nil || len(m.data.shape) != 2 || int64(offsets.len()) != m.data.shape[0] {
		return errInconsistent
	}
	for i := range m.data.len() {
		length := int(m.data.shape[1])
		col := int64(i % length)
		if row := col - offsets.integer(i/length); row >= 0 && row < m.rows && col < m.cols && m.data.float(i) != 0 {
			visit(row, col, i)
		}
	}
	return nil
}
