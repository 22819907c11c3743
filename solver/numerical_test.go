package solver_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

func fill(rows, cols int, entry func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(rows, cols, nil)
	m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
	return m
}

func gaussian(rows, cols int, random *rand.Rand) *mat.Dense {
	return fill(rows, cols, func(_, _ int) float64 { return random.NormFloat64() })
}

func times(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

func kahan(n int, angle float64) *mat.Dense {
	return fill(n, n, func(i, j int) float64 {
		scale := math.Pow(math.Sin(angle), float64(i))
		switch {
		case j < i:
			return 0
		case j == i:
			return scale
		}
		return -scale * math.Cos(angle)
	})
}

func drawHardMatrix(t *rapid.T, random *rand.Rand) *mat.Dense {
	rows, cols := 2+random.IntN(40), 40+random.IntN(600)
	at := func(j int) float64 { return float64(j) / float64(cols-1) }
	var m *mat.Dense
	switch rapid.SampledFrom([]string{"cosines", "chebyshev", "bumps", "vandermonde", "kahan", "graded"}).Draw(t, "family") {
	case "cosines":
		m = fill(rows, cols, func(i, j int) float64 { return math.Cos(math.Pi * float64(i) * at(j)) })
	case "chebyshev":
		m = fill(rows, cols, func(i, j int) float64 { return math.Cos(float64(i) * math.Acos(2*at(j)-1)) })
	case "bumps":
		m = fill(rows, cols, func(i, j int) float64 { return math.Exp(-math.Pow(float64(rows)*at(j)-float64(i), 2) / 2) })
	case "vandermonde":
		m = fill(2+rows%8, cols, func(i, j int) float64 { return math.Pow(at(j), float64(i)) })
	case "kahan":
		m = kahan(20+random.IntN(120), 1.1+0.3*random.Float64())
	case "graded":
		decades := 5 * random.Float64()
		grades := fill(rows, cols, func(i, _ int) float64 { return random.NormFloat64() * math.Pow(10, -decades*float64(i)/float64(rows)) })
		m = times(gaussian(rows, rows, random), grades)
	}
	if rows, _ = m.Dims(); rapid.Bool().Draw(t, "deficient") {
		m = times(gaussian(rows+1+random.IntN(10), rows, random), m)
	}
	if rapid.Bool().Draw(t, "transposed") {
		m = mat.DenseCopyOf(m.T())
	}
	if _, cols = m.Dims(); rapid.Bool().Draw(t, "permuted") {
		m = columnsOf(m, random.Perm(cols))
	}
	return m
}

func columnsOf(m *mat.Dense, columns []int) *mat.Dense {
	rows, _ := m.Dims()
	return fill(rows, len(columns), func(i, j int) float64 { return m.At(i, columns[j]) })
}

// unitScaled gives each column, and then each row, a largest entry of 1.
func unitScaled(m *mat.Dense) *mat.Dense {
	for range 2 {
		m = mat.DenseCopyOf(m.T())
		for i := range m.RawMatrix().Rows {
			row := m.RowView(i).(*mat.VecDense)
			row.ScaleVec(1/max(row.Norm(math.Inf(1)), 1e-300), row)
		}
	}
	return m
}

func singularValues(m mat.Matrix) []float64 {
	var svd mat.SVD
	svd.Factorize(m, mat.SVDNone)
	return svd.Values(nil)
}

// clearRank is the SVD's rank, if no singular value is near the tolerance.
func clearRank(m *mat.Dense) (rank int, isClear bool) {
	for _, value := range singularValues(m) {
		if value > 1e-5 {
			rank++
		} else if value > 1e-12 {
			return 0, false
		}
	}
	return rank, true
}

func TestRealRankIsTheSVDsWhereThereIsAGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		m := drawHardMatrix(t, random)
		scaled := unitScaled(m)
		rank, isClear := clearRank(scaled)
		if raw, rawIsClear := clearRank(m); !isClear || !rawIsClear || raw != rank {
			t.Skip("no gap")
		}
		_, cols := m.Dims()
		matroids := []oracles.Matroid{must.Get(oracles.Linear(m, oracles.Real(0)))}
		star := make([]uint32, cols)
		switch rapid.SampledFrom([]string{"nothing", "partition", "graphic", "hidden", "itself"}).Draw(t, "beside") {
		case "partition":
			matroids = append(matroids, must.Get(oracles.Partition(mem.Identity(cols), nil)))
		case "graphic":
			matroids = append(matroids, must.Get(oracles.Graphic(star, mem.Identity(cols + 1)[1:])))
		case "hidden":
			matroids = []oracles.Matroid{hide(must.Get(oracles.Uniform(cols, cols))), matroids[0]}
		case "itself":
			matroids = append(matroids, matroids[0])
		}
		o := solver.Options{Seed: random.Uint64(), Exact: rapid.Bool().Draw(t, "exact"), Certificate: true}
		p := must.Get(solver.Intersection(matroids...))
		r := must.Get(solver.Solve(context.Background(), p, o))
		proved, _, err := r.Certificate.Bound(p)
		if len(r.Elements) != rank || r.UpperBound != rank || proved != rank || err != nil || solver.Verify(p, r.Elements) != nil {
			t.Fatalf("size %d and bound %d, proved %d (%v), of rank %d", len(r.Elements), r.UpperBound, proved, err, rank)
		}
		if least := singularValues(columnsOf(scaled, r.Elements))[rank-1]; least < 30*oracles.DefaultTolerance {
			t.Fatalf("the columns have the singular value %g", least)
		}
	})
}

func TestNeighbouringColumnsInClassesReachTheRank(t *testing.T) {
	const rank, cols = 40, 400
	m := fill(rank, cols, func(i, j int) float64 { return math.Cos(math.Pi * float64(i*j) / cols) })
	for _, width := range []uint32{2, 10} {
		class := mem.Identity(cols)
		for j := range class {
			class[j] /= width
		}
		p := must.Get(solver.Intersection(must.Get(oracles.Linear(m, oracles.Real(0))), must.Get(oracles.Partition(class, nil))))
		for _, o := range []solver.Options{{}, {Exact: true}, {Exact: true, Shuffled: true}} {
			if r := solveAndCertify(t, p, o); len(r.Elements) != rank || r.UpperBound != rank || r.Borderline && !o.Shuffled {
				t.Errorf("classes of %d, %+v: %d of %d, borderline %v", width, o, len(r.Elements), r.UpperBound, r.Borderline)
			}
		}
	}
}

func TestARankWithoutAGapIsBorderline(t *testing.T) {
	hilbert := fill(30, 30, func(i, j int) float64 { return 1 / float64(i+j+1) })
	for m, want := range map[*mat.Dense]bool{hilbert: true, kahan(10, 1.2): false} {
		p := must.Get(solver.Intersection(must.Get(oracles.Linear(m, oracles.Real(0)))))
		if r := solveAndCertify(t, p, solver.Options{}); r.Borderline != want {
			t.Errorf("borderline is %v at size %d", r.Borderline, len(r.Elements))
		}
	}
}

func TestUnitsHaveNoEffectOnRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		rank := 1 + random.IntN(12)
		rows, cols := rank+random.IntN(4), rank+2+random.IntN(20)
		units := func(n int) mat.Matrix {
			return mat.NewDiagDense(n, fill(1, n, func(_, _ int) float64 { return math.Pow(10, float64(random.IntN(25)-12)) }).RawRowView(0))
		}
		m := times(units(rows), times(gaussian(rows, rank, random), gaussian(rank, cols, random)), units(cols))
		r := solveAndCertify(t, must.Get(solver.Intersection(must.Get(oracles.Linear(m, oracles.Real(0))))), solver.Options{})
		if len(r.Elements) != rank || r.UpperBound != rank {
			t.Fatalf("size %d and bound %d, of rank %d", len(r.Elements), r.UpperBound, rank)
		}
	})
}
