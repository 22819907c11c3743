package oracles

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Sparse is a matrix given by its entries, in any order: entry i lies in row Row[i] and column
// Col[i]. Entries at the same place add up.
type Sparse struct {
	Rows, Cols int
	Row, Col   []uint32
	// Value has the entries; nil means that all are 1.
	Value []float64
	// Exact has the true value of entry i where a float64 cannot hold it. [Real] ignores it.
	Exact map[int]*big.Rat
}

// Dims implements [mat.Matrix].
func (s *Sparse) Dims() (rows, cols int) { return s.Rows, s.Cols }

// T implements [mat.Matrix].
func (s *Sparse) T() mat.Matrix { return &Sparse{s.Cols, s.Rows, s.Col, s.Row, s.Value, s.Exact} }

// At implements [mat.Matrix]. It reads every entry.
func (s *Sparse) At(row, col int) (sum float64) {
	for i := range s.Row {
		if int(s.Row[i]) == row && int(s.Col[i]) == col {
			sum += s.value(i)
		}
	}
	return sum
}

func (s *Sparse) value(i int) float64 {
	if s.Value == nil {
		return 1
	}
	return s.Value[i]
}

func (s *Sparse) check() error {
	if len(s.Col) != len(s.Row) || s.Value != nil && len(s.Value) != len(s.Row) {
		return fmt.Errorf("the matrix lists %d rows, %d columns and %d values", len(s.Row), len(s.Col), len(s.Value))
	}
	if len(s.Row) > ids.Limit || ids.Span(s.Row) > s.Rows || ids.Span(s.Col) > s.Cols {
		return fmt.Errorf("an entry lies outside the %d by %d matrix, or there are more than %d", s.Rows, s.Cols, ids.Limit)
	}
	return checkElementCount(s.Cols)
}

// entriesOf lists the entries of any matrix that are not zero.
func entriesOf(matrix mat.Matrix) (*Sparse, error) {
	if value := reflect.ValueOf(matrix); matrix == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, errors.New("the matrix is nil")
	}
	if s, ok := matrix.(*Sparse); ok {
		return s, s.check()
	}
	s := &Sparse{Value: []float64{}}
	s.Rows, s.Cols = matrix.Dims()
	if max(s.Rows, s.Cols) > ids.Limit {
		return nil, fmt.Errorf("%d by %d is past the limit of %d rows and columns", s.Rows, s.Cols, ids.Limit)
	}
	add := func(row, col int, value float64) {
		if value != 0 {
			s.Row, s.Col, s.Value = append(s.Row, uint32(row)), append(s.Col, uint32(col)), append(s.Value, value)
		}
	}
	if sparse, ok := matrix.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
		return s, s.check()
	}
	const bytesPerEntry = 48 // the entries twice, and the echelon forms of two sets
	if err := mem.Check(fmt.Sprintf("a dense %d by %d matrix", s.Rows, s.Cols), bytesPerEntry*float64(s.Rows)*float64(s.Cols)); err != nil {
		return nil, err
	}
	for col := range s.Cols {
		for row := range s.Rows {
			add(row, col, matrix.At(row, col))
		}
	}
	return s, s.check()
}
