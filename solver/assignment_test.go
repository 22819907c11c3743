package solver_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// cheapestByBruteForce tries every way to give the rows from one on a column each, or none.
func cheapestByBruteForce(m mat.Matrix, row int, room []int) (size int, cost float64) {
	if rows, _ := m.Dims(); row == rows {
		return 0, 0
	}
	size, cost = cheapestByBruteForce(m, row+1, room)
	for column := range room {
		if entry := m.At(row, column); room[column] > 0 && entry < math.Inf(1) {
			room[column]--
			if s, c := cheapestByBruteForce(m, row+1, room); s+1 > size || s+1 == size && c+entry < cost {
				size, cost = s+1, c+entry
			}
			room[column]++
		}
	}
	return size, cost
}

func TestAssignmentAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		rows, columns := 1+random.IntN(5), 1+random.IntN(5)
		wider, stored := mat.NewDense(rows, columns+1, nil), &oracles.Sparse{Rows: rows, Cols: columns}
		for i := range rows * columns {
			entry := []float64{float64(random.IntN(40)-8) / 4, math.NaN(), math.Inf(1)}[max(0, random.IntN(9)-6)]
			wider.Set(i/columns, i%columns, entry)
			stored.Row, stored.Col, stored.Value = append(stored.Row, uint32(i/columns)), append(stored.Col, uint32(i%columns)), append(stored.Value, entry)
		}
		view := wider.Slice(0, rows, 0, columns)
		capacity := make([]int, columns)
		for column := range capacity {
			capacity[column] = random.IntN(3)
		}
		size, cost := cheapestByBruteForce(view, 0, slices.Clone(capacity))
		for _, m := range []mat.Matrix{view, mat.DenseCopyOf(view), mat.DenseCopyOf(view.T()).T(), stored} {
			p, weights, err := solver.Assignment(m)
			must.Do(err)
			p = must.Get(p.WithCapacities(nil, capacity))
			r := solveAndWeigh(t, context.Background(), p, solver.Options{Objective: solver.SizeThenCost, Weights: weights})
			total := 0.0
			for _, e := range r.Elements {
				total += view.At(p.Ends(e))
			}
			if len(r.Elements) != size || total != cost || r.Weighing.Weight.Float64() != cost {
				t.Fatalf("%T: %v for %v, want %d for %v", m, r.Elements, total, size, cost)
			}
		}
	})
}

func TestAssignmentRefusesWhatItCannotSolve(t *testing.T) {
	p, weights, err := solver.Assignment(mat.NewDense(1, 2, []float64{1, math.Inf(-1)}))
	must.Do(err)
	_, minimised := solver.Solve(context.Background(), p, solver.Options{Objective: solver.SizeThenCost, Weights: weights})
	_, _, noMatrix := solver.Assignment((*mat.Dense)(nil))
	_, uneven := solver.Bipartite([]uint32{0}, nil)
	_, tooFew := p.WithCapacities([]int{}, nil)
	_, notBipartite := must.Get(solver.Matching(nil, nil)).WithCapacities(nil, nil)
	for want, err := range map[string]error{"would beat all others": minimised, "is nil": noMatrix, "same number": uneven, "has no capacity": tooFew, "only a bipartite": notBipartite} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if u, v := p.Ends(1); u != -1 || v != -1 {
		t.Errorf("a forbidden pair is an element from %d to %d", u, v)
	}
}

func BenchmarkAssignment(b *testing.B) {
	for _, n := range []int{10, 100, 1000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			random, costs := rand.New(rand.NewPCG(1, 0)), make([]*mat.Dense, 1+2000/n)
			for i := range costs {
				costs[i] = mat.NewDense(n, n, nil)
				costs[i].Apply(func(_, _ int, _ float64) float64 { return random.Float64() }, costs[i])
			}
			for i := 0; b.Loop(); i++ {
				p, weights, err := solver.Assignment(costs[i%len(costs)])
				must.Do(err)
				must.Get(solver.Solve(context.Background(), p, solver.Options{Objective: solver.SizeThenCost, Weights: weights}))
			}
		})
	}
}
