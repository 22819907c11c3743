package solver

import (
	"errors"

	"github.com/mis-solve/mis-solve/oracles"
)

// Instance is a problem as data, such as a *formats.Instance.
type Instance interface {
	// IsMatching is true if the problem is a matching among Edges. Otherwise it is the intersection of Matroids.
	IsMatching() bool
	Edges() (u, v []uint32)
	Matroids() ([]oracles.Matroid, error)
	// Minimums are as in [Problem.WithMinimums], or both nil.
	Minimums() (left, right []int)
	// Weights are whole or decimal, or both nil.
	Weights() (whole []int64, decimal []float64)
}

// FromInstance returns the problem of an instance, and its weights, which are nil if it has elements and no weights.
// Both keep the instance's data, so a dense table is not copied.
func FromInstance(in Instance) (*Problem, *Weights, error) {
	if in == nil {
		return nil, nil, errors.New("the instance is nil")
	}
	p, err := problemOf(in)
	if err != nil {
		return nil, nil, err
	}
	whole, decimal := in.Weights()
	switch {
	case decimal != nil:
		w, err := keepDecimals(decimal)
		return p, w, err
	case whole == nil && p.Len() > 0:
		return p, nil, nil
	}
	return p, WholeWeights(whole), nil
}

func problemOf(in Instance) (*Problem, error) {
	if in.IsMatching() {
		return Matching(in.Edges())
	}
	matroids, err := in.Matroids()
	if err != nil {
		return nil, err
	}
	p, err := Intersection(matroids...)
	if left, right := in.Minimums(); err == nil && (left != nil || right != nil) {
		return p.WithMinimums(left, right)
	}
	return p, err
}
