package form

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/derive"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// intersection is the sets that are independent in each of some matroids.
type intersection struct{ shape *shape.Shape }

// Intersection keeps the list of matroids.
func Intersection(matroids ...oracles.Matroid) (Form, error) {
	if _, err := CommonLength(matroids); err != nil {
		return nil, err
	}
	if sides, ok := grid.TableOf(matroids); ok {
		return newTable(sides), nil
	}
	return intersection{shape.OfMatroids(grid.Listed(matroids))}, nil
}

// CommonLength checks that there are matroids, and that they have the same number of elements.
func CommonLength(matroids []oracles.Matroid) (int, error) {
	if len(matroids) == 0 || slices.ContainsFunc(matroids, func(m oracles.Matroid) bool { return m == nil }) {
		return 0, errors.New("an intersection needs one or more matroids, none of them nil")
	}
	n := matroids[0].Len()
	if n < 0 || n > ids.Limit {
		return 0, fmt.Errorf("%d elements: the count must be between 0 and %d", n, ids.Limit)
	}
	for i, m := range matroids {
		if m.Len() != n {
			return 0, fmt.Errorf("matroid 0 has %d elements, but matroid %d has %d", n, i, m.Len())
		}
	}
	return n, nil
}

func (x intersection) Len() int                    { return x.shape.Len() }
func (x intersection) Matroids() []oracles.Matroid { return x.shape.Matroids }

func (x intersection) Traits() conflict.Set {
	return conflict.Set{conflict.ManyMatroids: len(x.shape.Matroids) > 2}
}

// Solve also counts the calls that the minor of a caller's own matroid makes out of the engines' sight.
func (x intersection) Solve(ctx context.Context, req request.Request) (*answer.Answer, error) {
	var unseenCalls int64
	counted := make([]oracles.Matroid, len(x.shape.Matroids))
	for i, m := range x.shape.Matroids {
		counted[i] = derive.Counting(m, &unseenCalls)
	}
	a, err := solveShape(ctx, x.shape.WithMatroids(counted), req)
	if err != nil {
		return nil, err
	}
	a.AddCalls(unseenCalls)
	return a, nil
}

func (x intersection) Verify(elements []int) error {
	_, err := feasible(x.shape, elements)
	return err
}

func (x intersection) SizeBound(c *duals.SizeCertificate) (int, string, error) {
	switch {
	case c.Kind == duals.Edmonds:
		return audit.Edmonds(x.shape.Matroids, c)
	case c.Kind == duals.VertexCover && x.shape.IsMatching() && len(c.Sets) == 2:
		bound, err := audit.Graph{Sides: x.shape.Sides, Bipartite: true}.VertexCover(c.Sets[0], c.Sets[1])
		return bound, "", err
	}
	return 0, "", audit.WrongSets(c)
}

func (x intersection) WeightBound(gains audit.Gains, size int) (wide.Int, error) {
	switch gains.Kind {
	case duals.Prices:
		return gains.ByPrices(x.shape.Sides, false, size)
	case duals.Split:
		return gains.BySplit(x.shape.Matroids, size)
	}
	return wide.Int{}, audit.WrongKind(gains.Kind)
}

func (x intersection) Minor(required, excluded []int) (Form, error) {
	return newMinor(x, required, excluded)
}

func (x intersection) WithCopies(_, _ []int) Form { return x }

func (x intersection) reduce(open, required []uint32) (reduction, error) {
	r := reduction{kept: open, contracted: required}
	if x.shape.IsMatching() {
		r.dropBlockedEdges(x.shape)
	} else {
		r.dropSpanned(x.shape.Matroids)
	}
	minors, err := minorsOf(x.shape.Matroids, r.kept, r.contracted)
	if err != nil {
		return r, err
	}
	r.inner, err = Intersection(minors...)
	return r, err
}

// dropSpanned takes the contracted elements out of the kept ones, with all that they span. A matrix is not asked,
// since its "no" may be wrong.
func (r *reduction) dropSpanned(matroids []oracles.Matroid) {
	if len(r.contracted) == 0 {
		return
	}
	r.kept = slices.DeleteFunc(r.kept, bitset.Of(matroids[0].Len(), r.contracted).Has)
	meter := &work.Meter{}
	for _, m := range matroids {
		if _, isMatrix := m.(fast.Factorable); !isMatrix {
			r.kept = intersect.KeepAddable(intersect.Build(m, r.contracted, meter), r.kept, meter)
		}
	}
	r.calls += meter.Calls
}

// minorsOf takes the arguments of [fast.Reducible].
func minorsOf(matroids []oracles.Matroid, kept, contracted []uint32) ([]oracles.Matroid, error) {
	minors := make([]oracles.Matroid, len(matroids))
	for i, m := range matroids {
		var err error
		minors[i], err = derive.Minor(m, kept, contracted)
		if err != nil {
			return nil, err
		}
	}
	return minors, nil
}

func (x intersection) matching(matched []int) (*shape.Shape, []int, error) {
	if !x.shape.IsMatching() {
		return nil, nil, errNoMatching
	}
	return x.shape, matched, nil
}
