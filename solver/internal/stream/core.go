package stream

// This file solves the core in memory, and turns its certificate into the plan of the next pass.

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/weighted"
	"github.com/mis-solve/mis-solve/streams"
)

// shapeOf returns the problem of some rows, given by columns.
func shapeOf(constraints []streams.Constraint, columns [][]uint32) (*shape.Shape, error) {
	matroids := make([]oracles.Matroid, len(constraints))
	for i, c := range constraints {
		var err error
		switch first, last := columns[c.Cells[0]], columns[c.Cells[len(c.Cells)-1]]; c.Kind {
		case streams.Matching:
			return shape.OfGraph(first, last), nil
		case streams.Graphic:
			matroids[i], err = oracles.Graphic(first, last)
		default:
			matroids[i], err = oracles.Partition(first, c.Capacity)
		}
		if err != nil {
			return nil, err
		}
	}
	return shape.OfMatroids(matroids), nil
}

// solveCore improves the solution, and makes the next plan from its certificate.
func (r *run) solveCore(ctx context.Context) error {
	c := r.core
	s, err := shapeOf(r.Constraints, c.Columns)
	if err != nil {
		return err
	}
	solved, err := form.OfShape(s).Solve(ctx, r.coreRequest())
	if err != nil {
		return err
	}
	c.Chosen = solved.Elements()
	r.answer.AddCalls(solved.Calls())
	r.answer.AddRounds(solved.Rounds())
	if r.weighs() {
		bound := r.answer.WeightBound()
		bound.Gain = solved.WeightBound().Gain
		r.answer.BoundWeight(bound)
		if solved.Stopped() {
			return nil
		}
		prices := solved.WeightBound().Proof.Vertices
		// A pass knows only whole prices of vertices. An odd cycle needs halves and blossoms, if it needs any.
		if s.IsGeneralGraph() && len(prices) > 0 && s.LeftSide() == nil {
			return fmt.Errorf("%w, and this one has an odd cycle", conflict.ErrStreamWeights)
		}
		r.planByPrices(prices)
	} else {
		r.planByCertificate(solved.SizeBound().Proof)
	}
	if c.Plan.Everything {
		r.updateBounds(r.sampleOfCore())
	}
	return nil
}

// coreRequest asks for a part of the stream's gap, since the two are the same once a pass misses nothing.
func (r *run) coreRequest() request.Request {
	c := r.core
	req := request.Request{Seed: c.Plan.Salt, Start: c.Chosen, Certificate: true, Objective: r.request.Objective, Gains: gains.Of(c.Weights)}
	switch {
	case r.isHard():
		req.Gap = r.request.Gap
	case r.hasForest() && !r.thorough && !c.Plan.Everything: // the last paths are long, and new rows would shorten them
	case r.goal() == 0 || r.weighs() || len(c.IDs) <= weighted.SmallInstance:
		req.Exact = true
	default:
		req.Gap = r.goal() / 4
	}
	return req
}

// sampleOfCore stands in for a pass, where the core has all rows that matter.
func (r *run) sampleOfCore() *passes.Sampler {
	c, scratch := r.core, &passes.Scratch{}
	sampler := passes.NewSampler(c.Plan, nil)
	var block streams.Block
	for row := range c.IDs {
		block.Cells = c.Cells(block.Cells, row)
	}
	block.Weights = c.Weights
	must.Do(sampler.Add(0, 0, block, scratch)) // the rows have passed its check before
	return sampler
}

// planByCertificate marks all that the proof of the core's size covers.
func (r *run) planByCertificate(proof *duals.SizeCertificate) {
	c := r.core
	rowsWhere := func(test func(row uint32) bool) iter.Seq[int] {
		return func(yield func(int) bool) {
			for row := range c.IDs {
				if test(uint32(row)) && !yield(row) {
					return
				}
			}
		}
	}
	if proof.Kind != duals.Edmonds {
		for i, vertices := range proof.Sets {
			c.Close(i, vertices)
		}
		if proof.Kind == duals.TutteBerge {
			c.Span(0, rowsWhere(func(uint32) bool { return true }))
		}
		return
	}
	owners := mem.Filled(len(c.IDs), uint16(proof.Rest))
	for i, rows := range proof.Sets {
		for _, row := range rows {
			owners[row] = uint16(i)
		}
	}
	for i := range r.Constraints {
		c.Span(i, rowsWhere(func(row uint32) bool { return int(owners[row]) == i }))
	}
}

// planByPrices has the next pass look for the rows that gain more than the prices of their ends.
func (r *run) planByPrices(vertices []duals.Vertex) {
	marks := r.core.Plan.Marks
	for i, c := range r.Constraints {
		marks[i].Prices = mem.Make[int64](c.Vertices)
	}
	for _, v := range vertices {
		marks[v.Side].Prices[v.Number], _ = wide.Min(v.Price, wide.Of(math.MaxInt64)).Int64()
	}
}
