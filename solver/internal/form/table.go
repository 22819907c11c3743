package form

import (
	"context"
	"sync"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/weightedmatching"
)

// table is the rows of a dense table against its columns. It is solved by weight as it stands. For all else it lists
// its edges, once, and is then an intersection like any other.
type table struct {
	sides  grid.Table
	listed func() intersection
}

func newTable(sides grid.Table) table {
	t := table{sides: sides}
	t.listed = sync.OnceValue(func() intersection { return intersection{shape.OfMatroids(grid.Listed(t.Matroids()))} })
	return t
}

func (t table) Len() int                    { return t.sides[0].Len() }
func (t table) Matroids() []oracles.Matroid { return []oracles.Matroid{t.sides[0], t.sides[1]} }
func (table) Traits() conflict.Set          { return nil }
func (t table) WithCopies(_, _ []int) Form  { return t }

func (t table) Solve(ctx context.Context, req request.Request) (*answer.Answer, error) {
	onlyGreedy := req.Objective == request.Weight && req.Algorithm == request.Greedy && !req.HasGap()
	if start, fits := audit.FitsTable(t.sides, req.Start); fits && req.Objective != request.Size && !onlyGreedy {
		if a := weightedmatching.SolveTable(ctx, t.sides, req, start); a != nil {
			return a, nil
		}
	}
	return t.listed().Solve(ctx, req)
}

// Verify lists the edges only to say what is wrong.
func (t table) Verify(elements []int) error {
	if _, fits := audit.FitsTable(t.sides, elements); fits {
		return nil
	}
	return t.listed().Verify(elements)
}

func (t table) SizeBound(c *duals.SizeCertificate) (int, string, error) {
	return t.listed().SizeBound(c)
}

func (t table) WeightBound(gains audit.Gains, size int) (wide.Int, error) {
	return t.listed().WeightBound(gains, size)
}

func (t table) Minor(required, excluded []int) (Form, error) {
	return t.listed().Minor(required, excluded)
}

func (t table) matching(matched []int) (*shape.Shape, []int, error) {
	return t.listed().matching(matched)
}
