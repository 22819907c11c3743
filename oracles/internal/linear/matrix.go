// Package linear keeps a growing set of independent columns in echelon form, over GF(2), a
// prime field, the rationals or the reals.
//
// An Echelon handles the structure: which stored vectors a column meets, pivots and ordering.
// An arithmetic handles the values, a whole vector at a time.
package linear

import (
	"math"
	"math/big"
	"sync/atomic"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/random"
)

// Entries are a matrix's entries in any order; those at the same place add up.
type Entries struct {
	Cols     int
	Row, Col []uint32
	Value    func(i int) float64
	Exact    map[int]*big.Rat
}

// hash seeds the random choices, so that no fixed matrix is a bad case for them.
func (e Entries) hash() random.Source {
	h := random.Source(e.Cols)
	for i, row := range e.Row {
		h = h.Fork(uint64(row)<<32 | uint64(e.Col[i])).Fork(math.Float64bits(e.Value(i)))
		if exact := e.Exact[i]; exact != nil {
			for _, digit := range []byte(exact.String()) {
				h = h.Fork(uint64(digit))
			}
		}
	}
	return h
}

// Matrix is stored by columns, without zeros.
type Matrix struct {
	columns       group.Lists // the rows of each column's entries
	rows          int
	ceiling       int
	caveat        string
	seed          random.Source
	newArithmetic func() arithmetic
	failure       atomic.Pointer[error]
}

// newMatrix sums the entries by place. It returns the values in the order of columns.Items.
func newMatrix[V number](e Entries, seed random.Source, value func(i int) V, add func(a, b V) V) (*Matrix, []V) {
	dense, rows, _ := ids.Dense(e.Row)
	m := &Matrix{rows: rows, seed: seed, caveat: fast.Probabilistic}
	byColumn := group.Indexes(e.Cols, e.Col)
	m.columns = group.Lists{Start: make([]uint32, e.Cols+1), Items: mem.Make[uint32](len(e.Row))[:0]}
	values, sums := mem.Make[V](len(e.Row))[:0], make([]V, rows)
	usedRows, usedColumns := bitset.New(rows), 0
	for col := range uint32(e.Cols) {
		for _, i := range byColumn.Of(col) {
			sums[dense[0][i]] = add(sums[dense[0][i]], value(int(i)))
		}
		for _, i := range byColumn.Of(col) {
			if row := dense[0][i]; sums[row] != 0 {
				m.columns.Items, values = append(m.columns.Items, row), append(values, sums[row])
				sums[row] = 0
				usedRows.Add(row)
			}
		}
		m.columns.Start[col+1] = uint32(len(values))
		usedColumns += fast.Int(len(m.columns.Of(col)) > 0)
	}
	m.ceiling = min(usedRows.Count(), usedColumns)
	return m, values
}

// Len is the number of columns.
func (m *Matrix) Len() int { return len(m.columns.Start) - 1 }

// RankCeiling counts the rows, or the columns, that are not zero.
func (m *Matrix) RankCeiling() int { return m.ceiling }

// Caveat says how a rank may be wrong.
func (m *Matrix) Caveat() string { return m.caveat }

// Err is not nil once an echelon form has been given up for lack of memory.
func (m *Matrix) Err() error {
	if err := m.failure.Load(); err != nil {
		return *err
	}
	return nil
}
