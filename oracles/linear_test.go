package oracles_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
)

func rank(matrix mat.Matrix, field oracles.Field) int {
	return len(basis(must.Get(oracles.Linear(matrix, field))))
}

func lowRank(rows, cols, inner int, draw func() float64) *mat.Dense {
	fill := func(r, c int) *mat.Dense {
		m := mat.NewDense(r, c, nil)
		m.Apply(func(int, int, float64) float64 { return draw() }, m)
		return m
	}
	var product mat.Dense
	product.Mul(fill(rows, inner), fill(inner, cols))
	return &product
}

func TestDenseLowRankInEveryField(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	matrix := lowRank(200, 500, 130, func() float64 { return float64(random.IntN(6) - 3) })
	for _, field := range []oracles.Field{oracles.Prime(2), oracles.Prime(3), oracles.Prime(1<<31 - 1), oracles.Rational(), oracles.Real(0)} {
		if got := rank(matrix, field); got != 130 {
			t.Errorf("%+v: rank %d", field, got)
		}
	}
}

func TestRealRankAgreesWithSVDAtAnyColumnScale(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, inner := range []int{1, 17, 60, 99, 100} {
		matrix := lowRank(100, 160, inner, random.NormFloat64)
		var svd mat.SVD
		svd.Factorize(matrix, mat.SVDNone)
		scales := make([]float64, 160)
		for col := range scales {
			scales[col] = math.Pow(10, float64(random.IntN(500)-250))
		}
		matrix.Apply(func(_, col int, x float64) float64 { return x * scales[col] }, matrix)
		if got, want := rank(matrix, oracles.Real(0)), svd.Rank(1e-9); got != want {
			t.Errorf("rank %d, want %d", got, want)
		}
	}
}

func TestRealIsNotFooledByAnIllConditionedBasis(t *testing.T) {
	// The singular values fall to 1e-8, so the combination for a later column magnifies rounding.
	random := rand.New(rand.NewPCG(5, 6))
	var matrix mat.Dense
	basis := lowRank(80, 40, 40, random.NormFloat64)
	mixing := lowRank(40, 200, 40, random.NormFloat64)
	mixing.Apply(func(row, col int, x float64) float64 {
		if col < 40 {
			return x * math.Pow(1e-8, float64(row)/39)
		}
		return x
	}, mixing)
	matrix.Mul(basis, mixing)
	if got := rank(&matrix, oracles.Real(0)); got != 40 {
		t.Errorf("rank %d, want 40", got)
	}
}

func TestSmallRanks(t *testing.T) {
	nearly := mat.NewDense(2, 2, []float64{1, 1, 0, 1e-6})
	beyondFloats := &oracles.Sparse{
		Rows: 2, Cols: 2, Row: []uint32{0, 1, 0, 1}, Col: []uint32{0, 0, 1, 1},
		Value: []float64{1, 1, 1 << 60, 1 << 60}, Exact: map[int]*big.Rat{3: big.NewRat(1<<60+1, 1)},
	}
	for name, c := range map[string]struct{ got, want int }{
		"default tolerance": {rank(nearly, oracles.Real(0)), 2},
		"loose tolerance":   {rank(nearly, oracles.Real(1e-3)), 1},
		"decimals":          {rank(mat.NewDense(2, 2, []float64{0.1, 0.3, 1, 3}), oracles.Rational()), 1},
		"exact entries":     {rank(beyondFloats, oracles.Rational()), 2},
		"empty":             {rank(&mat.Dense{}, oracles.Real(0)), 0},
		"diagonal":          {rank(mat.NewDiagDense(3, []float64{2, 3, 4}), oracles.Prime(2)), 1},
	} {
		if c.got != c.want {
			t.Errorf("%s: rank %d, want %d", name, c.got, c.want)
		}
	}
}

type hugeMatrix struct{ mat.Matrix }

func (hugeMatrix) Dims() (int, int) { return 3_000_000, 3_000_000 }

func TestLinearRefusals(t *testing.T) {
	single := func(x float64) mat.Matrix { return mat.NewDense(1, 1, []float64{x}) }
	cases := map[string]error{
		"not prime":      second(oracles.Linear(single(1), oracles.Prime(9))),
		"below 2^62":     second(oracles.Linear(single(1), oracles.Prime(1<<63+29))),
		"needs integers": second(oracles.Linear(single(0.5), oracles.Prime(7))),
		"NaN":            second(oracles.Linear(single(math.NaN()), oracles.Real(0))),
		"Inf":            second(oracles.Linear(single(math.Inf(1)), oracles.Rational())),
		"tolerance":      second(oracles.Linear(single(1), oracles.Real(-1))),
	}
	if runtime.GOOS == "linux" {
		cases["needs about 432000.0 GB"] = second(oracles.Linear(hugeMatrix{}, oracles.Real(0)))
	}
	for want, err := range cases {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
