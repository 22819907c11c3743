package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

// Assignment is the problem of pairing a matrix's rows with its columns, and the entries as its weights. With the
// objective [SizeThenCost] that is the linear sum assignment problem.
//
// An entry of NaN, or the infinity that the objective would never choose, is a forbidden pair. So is one that an
// *oracles.Sparse does not store. The other entries are the elements, by rows or in the order in which they are
// stored, and [Problem.Ends] gives each one's row and column. A *mat.Dense with no forbidden pair is not copied.
func Assignment(entries mat.Matrix) (*Problem, *Weights, error) {
	switch m := entries.(type) {
	case nil:
		return nil, nil, errNoMatrix
	case *oracles.Sparse:
		return sparseAssignment(m)
	case *mat.Dense:
		if m == nil {
			return nil, nil, errNoMatrix
		}
	}
	rows, columns := entries.Dims()
	if rows < 0 || columns < 0 || float64(rows)*float64(columns) > ids.Limit {
		return nil, nil, fmt.Errorf("a matrix of %d by %d is past the limit of %d entries", rows, columns, ids.Limit)
	}
	values, cells := byRows(entries), grid.Full(rows, columns)
	w, err := keepDecimals(values)
	if err != nil { // some are not finite
		var allowed allowedPairs
		cells = allowed.amongRows(values, rows, columns)
		w, err = allowed.weights()
	}
	if err != nil {
		return nil, nil, err
	}
	p, err := Intersection(grid.NewTable(cells).Matroids()...)
	return p, w, err
}

var errNoMatrix = errors.New("the matrix is nil")

// byRows returns every entry, in the matrix's own memory if it has them so.
func byRows(m mat.Matrix) []float64 {
	rows, columns := m.Dims()
	if dense, ok := m.(*mat.Dense); ok && rows > 0 && dense.RawMatrix().Stride == columns {
		return dense.RawMatrix().Data[:rows*columns]
	}
	values := mem.Make[float64](rows * columns)
	for row := 0; row < rows && columns > 0; row++ {
		mat.Row(values[row*columns:][:columns], row, m)
	}
	return values
}

// allowedPairs gathers the entries that are finite.
type allowedPairs struct {
	values     []float64
	infinities [2]bool // as in Weights
}

func (a *allowedPairs) add(value float64) (isAllowed bool) {
	if value-value == 0 {
		a.values = append(a.values, value)
		return true
	}
	a.infinities[0] = a.infinities[0] || math.IsInf(value, -1)
	a.infinities[1] = a.infinities[1] || math.IsInf(value, 1)
	return false
}

func (a *allowedPairs) amongRows(values []float64, rows, columns int) *grid.Grid {
	a.values = mem.Make[float64](len(values))[:0]
	cells, present := grid.New(columns), bitset.New(columns)
	for row := range rows {
		clear(present)
		for column, value := range values[row*columns:][:columns] {
			if a.add(value) {
				present.Add(uint32(column))
			}
		}
		cells.AddRow(present)
	}
	return cells
}

func (a *allowedPairs) weights() (*Weights, error) {
	w, err := keepDecimals(a.values)
	if err == nil {
		w.infinities = a.infinities
	}
	return w, err
}

func sparseAssignment(m *oracles.Sparse) (*Problem, *Weights, error) {
	if m == nil {
		return nil, nil, errNoMatrix
	}
	values := m.Value
	if values == nil {
		values = slices.Repeat([]float64{1}, len(m.Row))
	}
	if len(m.Col) != len(m.Row) || len(values) != len(m.Row) {
		return nil, nil, fmt.Errorf("the matrix has %d rows, %d columns and %d values for its entries", len(m.Row), len(m.Col), len(values))
	}
	allowed := allowedPairs{values: mem.Make[float64](len(values))[:0]}
	var left, right []uint32
	for i, value := range values {
		if allowed.add(value) {
			left, right = mem.Append(left, m.Row[i]), mem.Append(right, m.Col[i])
		}
	}
	w, err := allowed.weights()
	if err != nil {
		return nil, nil, err
	}
	p, err := Bipartite(left, right)
	return p, w, err
}
