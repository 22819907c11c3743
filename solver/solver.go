// Package solver finds large common independent sets of matroids, and large matchings, and
// proves how close to the optimum they are.
//
// Make a [Problem] and pass it to [Solve]:
//
//	problem, costs, err := solver.Assignment(matrix)
//	result, err := solver.Solve(ctx, problem, solver.Options{Objective: solver.SizeThenCost, Weights: costs})
//
// [Assignment] takes a matrix, [Bipartite], [Matching] and [Arborescence] take edges, [Intersection] and [Union] take
// matroids, and [FromInstance] takes what package formats has read. Elements and vertices count from 0.
package solver

import (
	"context"
	"errors"

	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/form"
)

var errNilContext = errors.New("the context is nil")

// Solve returns a feasible set and an upper bound. When ctx ends it returns promptly with the
// best set so far and no error. It does not change the problem, which may be shared.
func Solve(ctx context.Context, p *Problem, o Options) (*Result, error) {
	if ctx == nil {
		return nil, errNilContext
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if err := o.check(p.form); err != nil {
		return nil, err
	}
	a, scale, err := solveForm(ctx, p.form, &o)
	if err != nil {
		return nil, publicError(err)
	}
	return newResult(a, o.Objective, scale, p.form.Matroids()), nil
}

func solveForm(ctx context.Context, f form.Form, o *Options) (*answer.Answer, scale, error) {
	if o.Objective == Size {
		a, err := f.Solve(ctx, o.request())
		return a, scale{}, err
	}
	a, weights, err := solveWeighted(ctx, f, o.request(), o.Objective, o.Weights.under(o.Objective))
	if err != nil {
		return nil, scale{}, err
	}
	s := weights.scale(o.Objective, a.Elements())
	return a, s, s.checkTotal(a)
}
