package wire

import (
	"fmt"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/oracles"
)

// matroid has the numbers of one matroid of a request. The names of its arrays start with its place and a point.
type matroid struct {
	Kind string `json:"kind"`
	// Rows and Columns are a matrix's. A uniform matroid has its rank and its number of elements there.
	Rows      int     `json:"rows"`
	Columns   int     `json:"columns"`
	Field     string  `json:"field"` // "real", "rational" or "prime"
	Prime     uint64  `json:"prime"`
	Tolerance float64 `json:"tolerance"`
	Source    uint32  `json:"source"`
	Disjoint  bool    `json:"disjoint"`

	request *Request
	prefix  string
}

func (m *matroid) numbers(name string) []uint32 { return array[uint32](m.request, m.prefix+name) }

func (m *matroid) counts(name string) []int { return m.request.Counts(m.prefix + name) }

func (m *matroid) oracle() (oracles.Matroid, error) {
	switch m.Kind {
	case "partition":
		return oracles.Partition(m.numbers("classes"), m.counts("capacity"))
	case "uniform":
		return oracles.Uniform(m.Columns, m.Rows)
	case "laminar":
		return oracles.Laminar(m.numbers("groups"), m.counts("parents"), m.counts("capacity"))
	case "graphic":
		return oracles.Graphic(m.numbers("u"), m.numbers("v"))
	case "gammoid":
		network := oracles.Network{Tail: m.numbers("u"), Head: m.numbers("v"), Capacity: m.counts("capacity"), Source: m.Source, DisjointNodes: m.Disjoint}
		return oracles.Gammoid(network, m.numbers("terminals"))
	case "transversal", "linear":
		return m.ofMatrix()
	}
	return nil, fmt.Errorf("the kind %q is unknown", m.Kind)
}

func (m *matroid) ofMatrix() (oracles.Matroid, error) {
	matrix, err := m.matrix()
	switch {
	case err != nil:
		return nil, err
	case m.Kind == "transversal":
		return oracles.Transversal(matrix)
	case m.Field == "real":
		return oracles.Linear(matrix, oracles.Real(m.Tolerance))
	case m.Field == "rational":
		return oracles.Linear(matrix, oracles.Rational())
	}
	return oracles.Linear(matrix, oracles.Prime(m.Prime))
}

// matrix has every entry in "dense", or else the places "u" and "v" of its "values".
func (m *matroid) matrix() (mat.Matrix, error) {
	if dense := array[float64](m.request, m.prefix+"dense"); len(dense) > 0 {
		if err := checkShape(m.Rows, m.Columns, len(dense)); err != nil {
			return nil, err
		}
		return mat.NewDense(m.Rows, m.Columns, dense), nil
	}
	const exactFloats = 1 << 53
	sparse := &oracles.Sparse{Rows: m.Rows, Cols: m.Columns, Row: m.numbers("u"), Col: m.numbers("v"), Exact: map[int]*big.Rat{}}
	sparse.Value = array[float64](m.request, m.prefix+"values")
	for i, n := range array[int64](m.request, m.prefix+"values") {
		sparse.Value = append(sparse.Value, float64(n))
		if n > exactFloats || n < -exactFloats {
			sparse.Exact[i] = new(big.Rat).SetInt64(n)
		}
	}
	return sparse, nil
}
