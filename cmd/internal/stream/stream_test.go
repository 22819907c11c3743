package stream

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/oracles"
	inmemory "github.com/mis-solve/mis-solve/solver"
)

// drawInstance returns one instance as a stream and in memory.
func drawInstance(t *rapid.T) (passes.Source, *inmemory.Problem) {
	kinds := rapid.OneOf(rapid.Just([]passes.Kind{passes.Matching}), rapid.SliceOfN(rapid.SampledFrom([]passes.Kind{passes.Partition, passes.Graphic}), 1, 3)).Draw(t, "kinds")
	n, vertices := rapid.IntRange(0, 80).Draw(t, "elements"), rapid.IntRange(1, 30).Draw(t, "vertices")
	var source passes.Source
	var columns [][]uint32
	var matroids []oracles.Matroid
	var problem *inmemory.Problem
	for _, kind := range kinds {
		c := passes.Constraint{Kind: kind, Vertices: vertices}
		for len(c.Cells) == 0 || len(c.Cells) == 1 && kind != passes.Partition {
			c.Cells = append(c.Cells, len(columns))
			columns = append(columns, rapid.SliceOfN(rapid.Uint32Range(0, uint32(vertices-1)), n, n).Draw(t, "column"))
		}
		u, v := columns[c.Cells[0]], columns[len(columns)-1]
		switch kind {
		case passes.Matching:
			problem = must.Get(inmemory.Matching(u, v))
		case passes.Graphic:
			matroids = append(matroids, must.Get(oracles.Graphic(u, v)))
		case passes.Partition:
			if rapid.Bool().Draw(t, "capacities") {
				c.Capacity = rapid.SliceOfN(rapid.IntRange(0, 3), vertices, vertices).Draw(t, "capacity")
			}
			matroids = append(matroids, must.Get(oracles.Partition(u, c.Capacity)))
		}
		source.Constraints = append(source.Constraints, c)
	}
	var cells []uint32
	for e := range n {
		for _, column := range columns {
			cells = append(cells, column[e])
		}
	}
	source.Width, source.Pass = len(columns), func(visit func([]uint32) bool) error {
		slices.Chunk(cells, 7*len(columns))(visit)
		return nil
	}
	if problem == nil {
		problem = must.Get(inmemory.Intersection(matroids...))
	}
	return source, problem
}

func TestStreamAgainstTheExactSolver(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		source, problem := drawInstance(t)
		size := 0
		r := must.Get(Solve(context.Background(), source, problem.Len(), Options{
			Seed: rapid.Uint64().Draw(t, "seed"), Plain: rapid.Bool().Draw(t, "plain"), Rounds: rapid.IntRange(-1, 3).Draw(t, "rounds"),
			Progress: func(_ string, _, now, _ int) {
				if now < size {
					t.Fatalf("a step went from %d to %d", size, now)
				}
				size = now
			},
		}))
		best := must.Get(inmemory.Solve(context.Background(), problem, inmemory.Options{Gap: 1e-9}))
		extended, err := inmemory.Solve(context.Background(), problem, inmemory.Options{Algorithm: inmemory.Greedy, Start: r.Elements})
		if err != nil || len(extended.Elements) != len(r.Elements) || r.UpperBound < len(best.Elements) {
			t.Fatalf("%v with bound %d is infeasible (%v), not maximal, or below %d", r.Elements, r.UpperBound, err, len(best.Elements))
		}
		if r.Passes > maxWaves+1+3*maxRounds {
			t.Fatalf("%d passes", r.Passes)
		}
	})
}
