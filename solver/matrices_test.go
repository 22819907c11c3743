package solver_test

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// drawMatrix returns small whole numbers: a few in each column, or a dense product of low rank.
func drawMatrix(rows, cols int, isDense bool, random *rand.Rand) mat.Matrix {
	if isDense {
		digit := func(_, _ int) float64 { return float64(random.IntN(3) - 1) }
		inner := rows - random.IntN(rows/2)
		return times(fill(rows, inner, digit), fill(inner, cols, digit))
	}
	matrix := &oracles.Sparse{Rows: rows, Cols: cols}
	for col := range uint32(cols) {
		for range 1 + random.IntN(4) {
			matrix.Row, matrix.Col = append(matrix.Row, uint32(random.IntN(rows))), append(matrix.Col, col)
			matrix.Value = append(matrix.Value, float64(2*random.IntN(2)-1))
		}
	}
	return matrix
}

func TestEliminationEqualsGrowingSets(t *testing.T) {
	primes := []uint64{2, 3, 65521, 1<<31 - 1, 1<<61 - 1}
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		cols, rows := 512+random.IntN(100), 20+random.IntN(130)
		draw := func() (tuned, plain oracles.Matroid) {
			matrix := drawMatrix(rows, cols, rapid.Bool().Draw(t, "dense"), random)
			field, exact := oracles.Real(0), oracles.Rational()
			if i := rapid.IntRange(-2, len(primes)-1).Draw(t, "field"); i >= 0 {
				field, exact = oracles.Prime(primes[i]), oracles.Prime(primes[i])
			} else if i == -1 {
				field = exact
			}
			return must.Get(oracles.Linear(matrix, field)), hide(must.Get(oracles.Linear(matrix, exact)))
		}
		tuned, plain := make([]oracles.Matroid, 2), make([]oracles.Matroid, 2)
		tuned[0], plain[0] = draw()
		switch kind := rapid.SampledFrom([]string{"none", "matrix", "partition", "graphic", "transversal"}).Draw(t, "beside"); kind {
		case "none":
			tuned, plain = tuned[:1], plain[:1]
		case "matrix":
			tuned[1], plain[1] = draw()
		default:
			tuned[1], _ = testkit.Draw(kind, cols, rows, random)
			plain[1] = tuned[1]
		}
		slow := must.Get(solver.Intersection(plain...))
		optimum := must.Get(solver.Solve(context.Background(), slow, solver.Options{Exact: true})).UpperBound
		for _, o := range []solver.Options{{Exact: true}, {Gap: 0.05}} {
			r := solveAndCertify(t, must.Get(solver.Intersection(tuned...)), o)
			if err := solver.Verify(slow, r.Elements); err != nil || r.UpperBound < optimum || float64(len(r.Elements)) < (1-o.Gap)*float64(r.UpperBound) {
				t.Fatalf("%+v: %d of %d (%v), with an optimum of %d", o, len(r.Elements), r.UpperBound, err, optimum)
			}
		}
	})
}

func TestEliminationIsTheSameOnAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	matrix := drawMatrix(400, 700, true, rand.New(rand.NewPCG(1, 0)))
	for _, field := range []oracles.Field{oracles.Prime(2), oracles.Prime(65521), oracles.Real(0)} {
		p := must.Get(solver.Intersection(must.Get(oracles.Linear(matrix, field))))
		runtime.GOMAXPROCS(1)
		first := solveAndCertify(t, p, solver.Options{})
		runtime.GOMAXPROCS(5)
		if second := solveAndCertify(t, p, solver.Options{}); !slices.Equal(first.Elements, second.Elements) {
			t.Errorf("%v: the thread count changed the result", field)
		}
	}
}
