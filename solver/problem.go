package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/digraph"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

// Problem is an instance, ready to be solved or verified. It keeps what it was made from, which
// must not change.
type Problem struct{ form form.Form }

func newProblem(f form.Form, err error) (*Problem, error) {
	if err != nil {
		return nil, publicError(err)
	}
	return &Problem{f}, nil
}

// Intersection is the problem of the largest set that is independent in every matroid.
func Intersection(matroids ...oracles.Matroid) (*Problem, error) {
	return newProblem(form.Intersection(slices.Clone(matroids)...))
}

// Matching is the problem of the most edges that share no vertex. Element e is the edge between
// u[e] and v[e]; a loop is never chosen. For a bipartite graph, the Intersection of two
// partition matroids has a better guarantee.
func Matching(u, v []uint32) (*Problem, error) {
	if len(u) != len(v) || len(u) > ids.Limit {
		return nil, fmt.Errorf("the lists of ends have %d and %d vertices; they must have the same number, at most %d", len(u), len(v), ids.Limit)
	}
	return &Problem{form.OfShape(shape.OfGraph(u, v))}, nil
}

// Arborescence is the problem of the most arcs that form no cycle, with at most one into each vertex and none into the
// root. Element e is the arc from tail[e] to head[e]. A set that reaches every vertex from the root has one arc fewer
// than there are vertices, and [SizeThenCost] finds the cheapest.
func Arborescence(tail, head []uint32, root uint32) (*Problem, error) {
	if len(tail) != len(head) {
		return nil, fmt.Errorf("there are %d tails and %d heads", len(tail), len(head))
	}
	forest, forestErr := oracles.Graphic(digraph.LoopsAt(root, tail, head), head)
	entering, enteringErr := oracles.Partition(head, nil)
	if err := cmp.Or(forestErr, enteringErr); err != nil {
		return nil, err
	}
	return Intersection(forest, entering)
}

// Union is the problem of the largest set that splits into one independent set of each matroid. Pass a matroid k
// times for k disjoint bases, such as spanning trees. It is always solved exactly, and Result.Copies has the split.
// [Verify] has to find a split again, which takes as long as solving, unless [Problem.WithCopies] has told it one.
func Union(matroids ...oracles.Matroid) (*Problem, error) {
	return newProblem(form.Union(grid.Listed(matroids)...))
}

// Minor is the same problem, for sets that have all the required elements and none of the excluded. Elements keep
// their numbers, and sizes, weights and bounds count the required ones. If no such set is feasible, the error
// is a *[Fault].
//
// Options.Start need only be feasible in p. What no longer fits is left out of it.
func (p *Problem) Minor(required, excluded []int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return newProblem(p.form.Minor(required, excluded))
}

// WithCopies is the same problem, told how some elements of a [Union] split: as in a [Result], copies[i] is the
// matroid of elements[i]. Where that split is right, [Verify], [Weigh], [Problem.Minor] and Options.Start use it
// and search for none. It changes no answer's truth, and any other problem ignores it.
func (p *Problem) WithCopies(elements, copies []int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if len(elements) != len(copies) {
		return nil, fmt.Errorf("there are %d copies for %d elements", len(copies), len(elements))
	}
	for _, e := range elements {
		if err := audit.CheckRange(e, p.Len()); err != nil {
			return nil, publicError(err)
		}
	}
	return &Problem{p.form.WithCopies(elements, copies)}, nil
}

// Len is the number of elements.
func (p *Problem) Len() int {
	if p.check() != nil {
		return 0
	}
	return p.form.Len()
}

var errNoProblem = errors.New("the problem is nil or empty; make one with Intersection or Matching")

func (p *Problem) check() error {
	if p == nil || p.form == nil {
		return errNoProblem
	}
	return nil
}
