package model

import (
	"fmt"

	"github.com/mis-solve/mis-solve/oracles"
)

// TransversalKind allows columns that can be matched to distinct rows.
var TransversalKind = &Kind{
	Name: "transversal",
	Spec: Spec{Syntax: "transversal:MATRIX", File: MatrixFile},
	New:  func(kind *Kind) Part { return &transversal{newBase(kind), Matrix{PlacesOnly: true}} },
}

type transversal struct {
	base
	matrix Matrix
}

func (t *transversal) Len() int        { return t.matrix.Cols }
func (t *transversal) Fields() []Field { return []Field{&t.matrix} }
func (t *transversal) Finish()         { t.matrix.Value, t.matrix.Exact = nil, nil }

func (t *transversal) Describe() string {
	return fmt.Sprintf("%d by %d with %d entries", t.matrix.Rows, t.matrix.Cols, len(t.matrix.Row))
}

func (t *transversal) Matroid() (oracles.Matroid, error) {
	return oracles.Transversal(&t.matrix.Sparse)
}
