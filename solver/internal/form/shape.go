package form

// This file has what a graph and matroids share: both are a shape, which the drivers take as it is.

import (
	"context"

	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
	"github.com/mis-solve/mis-solve/solver/internal/weighted"
)

// OfShape is the form of a graph or of matroids that are already classified.
func OfShape(s *shape.Shape) Form {
	if s.IsGeneralGraph() {
		return graph{s}
	}
	return intersection{s}
}

func solveShape(ctx context.Context, s *shape.Shape, req request.Request) (*answer.Answer, error) {
	start, err := feasible(s, req.Start)
	if err != nil {
		return nil, infeasibleStart(err)
	}
	switch {
	case req.Objective != request.Size:
		return weighted.Solve(ctx, s, req, start)
	case req.Minimums.Exist():
		return size.SolveWithMinimums(ctx, s, req, start)
	}
	return size.Solve(ctx, s, req, start)
}

// feasible verifies some elements, and returns them as the engines number them.
func feasible(s *shape.Shape, elements []int) ([]uint32, error) {
	list, err := audit.Distinct(elements, s.Len())
	switch {
	case err != nil:
		return nil, err
	case s.IsMatching():
		return list, audit.Graph{Sides: s.Sides, Bipartite: !s.IsGeneralGraph()}.CheckMatching(list)
	}
	return list, audit.CheckIndependent(s.Matroids, list)
}
