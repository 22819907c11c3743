package linear

import (
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// Minor is the Schur complement: the kept columns, with the contracted ones eliminated. Real columns are
// not scaled again, or one that is nearly spanned would pass for independent.
func (a *algebra[V]) Minor(kept, contracted []uint32) (*Matrix, error) {
	if source, ok := a.source.(denseSource[V]); ok {
		return a.denseMinor(source, kept, contracted)
	}
	x, order := a.NewEchelon(), slices.Clone(contracted)
	x.Plan(order)
	for _, col := range kept { // so that pivots avoid the rows that would spread fill-in
		for _, row := range a.columns.Of(col) {
			x.demand[row]++
		}
	}
	for _, col := range order {
		x.Add(int(col))
	}
	valueAt := func(uint32) V { return 1 }
	if numbers, ok := x.values.(interface{ workingAt(row uint32) V }); ok {
		valueAt = numbers.workingAt
	}
	var values []V
	columns := group.Lists{Start: make([]uint32, 1, len(kept)+1)}
	for _, col := range kept {
		x.reduce(col)
		for _, row := range x.nonzeros {
			columns.Items, values = append(columns.Items, row), append(values, valueAt(row))
		}
		if err := checkFill(len(values), len(columns.Start), len(kept)); err != nil {
			return nil, err
		}
		columns.Start = append(columns.Start, uint32(len(values)))
	}
	return a.sparseMinor(a.rows, columns, values), a.Err()
}

func (n *numeric[V]) workingAt(row uint32) V { return n.working[row] }

// checkFill gives up as soon as the first columns show that the rest cannot fit.
func checkFill(entries, done, columns int) error {
	const every, harmless, bytesPerEntry, mostEntries = 256, 1 << 20, 24, 1 << 30
	if done%every != 0 || entries < harmless {
		return nil
	}
	const what = "the matrix, once the required columns are eliminated,"
	if entries > mostEntries {
		return fmt.Errorf("%s has more than %d entries, which is the limit", what, mostEntries)
	}
	return mem.Check(what, bytesPerEntry*float64(entries)/float64(done)*float64(columns-done))
}

func (a *algebra[V]) sparseMinor(rows int, columns group.Lists, values []V) *Matrix {
	m := &Matrix{cols: len(columns.Start) - 1, rows: rows, columns: columns, seed: a.seed, caveat: fast.Probabilistic}
	m.setCeiling()
	switch values := any(values).(type) {
	case []float64:
		m.useSparseReals(values, a.Tolerance())
	case []uint64:
		m.useSparseResidues(modulus(a.modulus), values)
	}
	return m
}

func (a *algebra[V]) denseMinor(source denseSource[V], kept, contracted []uint32) (*Matrix, error) {
	columns := slices.Concat(contracted, kept)
	if err := mem.Check("a copy of the dense matrix", 8*float64(a.rows)*float64(len(columns))); err != nil {
		return nil, err
	}
	all, rows := mem.Make[V](a.rows*len(columns)), make([][]V, a.rows)
	par.Each(a.rows, func(i int) {
		rows[i] = all[i*len(columns):][:len(columns)]
		source.pick(i, columns, rows[i])
	})
	for range contracted {
		rows = a.eliminateFirst(rows)
	}
	m := newDenseMatrix(len(rows), len(kept), a.seed, func() *Matrix { return a.sparseCopy(rows, len(kept)) })
	pick := func(row int, columns []uint32, values []V) {
		for j, col := range columns {
			values[j] = rows[row][col]
		}
	}
	switch source := any(denseSource[V]{m, a.field, pick, nil}).(type) {
	case denseSource[float64]:
		m.useReals(source, a.Tolerance())
	case denseSource[uint64]:
		m.useResidues(modulus(a.modulus), source)
	}
	return m, nil
}

// eliminateFirst clears the first column by its largest entry, and returns the matrix without that row and column.
func (a *algebra[V]) eliminateFirst(rows [][]V) [][]V {
	for i, row := range rows {
		if a.magnitude(row[0]) > a.magnitude(rows[0][0]) {
			rows[0], rows[i] = rows[i], rows[0]
		}
	}
	pivot, rest := rows[0], rows[1:]
	inverse := a.field.Inverse(pivot[0])
	par.Each(len(rest), func(i int) {
		if first := rest[i][0]; first != 0 {
			a.field.Subtract(rest[i][1:], pivot[1:], a.field.Product(first, inverse))
		}
		rest[i] = rest[i][1:]
	})
	return rest
}

func (a *algebra[V]) sparseCopy(rows [][]V, cols int) *Matrix {
	var values []V
	columns := group.Lists{Start: make([]uint32, cols+1)}
	for col := range cols {
		for i, row := range rows {
			if !within(row[col], a.noise) {
				columns.Items, values = append(columns.Items, uint32(i)), append(values, row[col])
			}
		}
		columns.Start[col+1] = uint32(len(values))
	}
	return a.sparseMinor(len(rows), columns, values)
}
