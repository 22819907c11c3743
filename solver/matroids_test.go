package solver_test

import (
	"context"
	"errors"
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

func drawIntersection(kinds []string, n, size int, random *rand.Rand) ([]oracles.Matroid, truth) {
	var matroids []oracles.Matroid
	var truths []testkit.Truth
	for _, kind := range kinds {
		m, independent := testkit.Draw(kind, n, size, random)
		matroids, truths = append(matroids, m), append(truths, independent)
	}
	return matroids, func(elements []int) bool {
		return !slices.ContainsFunc(truths, func(independent testkit.Truth) bool { return !independent(elements) })
	}
}

func TestEveryPairOfKindsAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	eachPairOfKinds(t, func(t *testing.T, kinds []string) {
		for trial := range 8 {
			n := 6 + random.IntN(5)
			matroids, feasible := drawIntersection(kinds, n, 5, random)
			p, optimum := must.Get(solver.Intersection(matroids...)), bruteForce(n, feasible)
			o := solver.Options{Seed: random.Uint64(), Shuffled: trial%2 == 0, Algorithm: solver.Algorithm(trial / 2 % 2)}
			checkAgainstTruth(t, solveAndCertify(t, p, o), n, feasible, optimum)
			o.Exact = true
			r := solveAndCertify(t, p, o)
			checkAgainstTruth(t, r, n, feasible, optimum)
			if !r.Optimal() || r.Guarantee != 1 {
				t.Fatalf("exact: size %d, bound %d, guarantee %v", len(r.Elements), r.UpperBound, r.Guarantee)
			}
		}
	})
}

func TestAnyNumberOfMatroidsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		kinds := rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds), 1, 4).Draw(t, "kinds")
		n := random.IntN(12)
		matroids, feasible := drawIntersection(kinds, n, 6, random)
		o := drawOptions(t)
		o.Gap = rapid.SampledFrom([]float64{0, 0.01, 0.3}).Draw(t, "gap")
		r := solveAndCertify(t, must.Get(solver.Intersection(matroids...)), o)
		checkAgainstTruth(t, r, n, feasible, bruteForce(n, feasible))
		if r.UpperBound > len(kinds)*len(r.Elements) {
			t.Fatalf("size %d, bound %d", len(r.Elements), r.UpperBound)
		}
	})
}

// Many paths a phase, from a poor start: the built-in walks must agree with plain queries.
func TestTunedSearchEqualsPlain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		kinds := rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds[:len(testkit.Kinds)-1]), 2, 2).Draw(t, "kinds")
		size := 10 + random.IntN(60)
		matroids, feasible := drawIntersection(kinds, size+random.IntN(2*size), size, random)
		o := solver.Options{Algorithm: solver.Greedy, Shuffled: true, Exact: true}
		tuned := solveAndCertify(t, must.Get(solver.Intersection(matroids...)), o)
		slow := solveAndCertify(t, must.Get(solver.Intersection(hide(matroids[0]), hide(matroids[1]))), o)
		if !feasible(tuned.Elements) || !tuned.Optimal() || !slow.Optimal() || tuned.UpperBound != slow.UpperBound {
			t.Fatalf("tuned %d of %d, plain %d of %d", len(tuned.Elements), tuned.UpperBound, len(slow.Elements), slow.UpperBound)
		}
	})
}

func TestOracleCallsAreCountedExactlyAndStayLinear(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, n := range []int{30, 300, 30000} {
		matroids, _ := drawIntersection([]string{"graphic", "capacities"}, n, n/3, random)
		for _, o := range []solver.Options{{}, {Shuffled: true}, {Exact: n < 1000}} {
			a, b := hide(matroids[0]), hide(matroids[1])
			r := must.Get(solver.Solve(context.Background(), must.Get(solver.Intersection(a, b)), o))
			if made := *a.calls + *b.calls; r.OracleCalls != made || !o.Exact && made > 40*int64(n) {
				t.Errorf("%d elements, %+v: %d calls made, %d reported", n, o, made, r.OracleCalls)
			}
		}
	}
}

func TestMatroidsGiveTheSameSolutionOnAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	matroids, _ := drawIntersection([]string{"graphic", "partition"}, 150_000, 60_000, rand.New(rand.NewPCG(3, 0)))
	p := must.Get(solver.Intersection(matroids...))
	runtime.GOMAXPROCS(1)
	first := solveAndCertify(t, p, solver.Options{})
	runtime.GOMAXPROCS(5)
	if second := solveAndCertify(t, p, solver.Options{}); !slices.Equal(first.Elements, second.Elements) || first.OracleCalls != second.OracleCalls {
		t.Error("the thread count changed the result")
	}
}

// In each gadget, a decoy conflicts with all three optimal elements. Taken as printed, the
// paper's phase (b) accepts the decoy and two of them.
func TestThreeMatroidRoundStaysFeasible(t *testing.T) {
	var class [3][]uint32
	var start []int
	for gadget := range uint32(200) {
		start = append(start, len(class[0]))
		for _, element := range [][3]uint32{{0, 0, 0}, {0, 2, 2}, {0, 1, 1}, {1, 0, 2}, {2, 2, 0}} {
			for i, c := range element {
				class[i] = append(class[i], 3*gadget+c)
			}
		}
	}
	p := must.Get(solver.Intersection(must.Get(oracles.Partition(class[0], nil)), must.Get(oracles.Partition(class[1], nil)), must.Get(oracles.Partition(class[2], nil))))
	r := solveAndCertify(t, p, solver.Options{Shuffled: true, Rounds: 1, Start: start})
	if len(r.Elements) != 200 || r.UpperBound != 600 || r.Guarantee != 1.0/3 {
		t.Errorf("size %d, bound %d, guarantee %v", len(r.Elements), r.UpperBound, r.Guarantee)
	}
	if _, err := solver.Solve(context.Background(), p, solver.Options{Exact: true}); !errors.Is(err, solver.ErrExactIsHard) {
		t.Errorf("exact gave %v", err)
	}
}

func TestRealRankAgreesWithSVDWhereGreedyIsIllConditioned(t *testing.T) {
	const n = 70
	// Every pivot of the first is 1, but its least singular value is about 2^-70. The second is
	// Wilkinson's, on which partial pivoting doubles the last column at each step.
	hidden, growing := mat.NewDense(n, n, nil), mat.NewDense(n, n+3, nil)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range n {
		for j := range i {
			hidden.Set(j, i, -1)
			growing.Set(i, j, -1)
		}
		hidden.Set(i, i, 1)
		growing.Set(i, i, 1)
		for j := n - 2; j < n+3; j++ {
			growing.Set(i, j, random.Float64())
		}
		growing.Set(i, n-2, 1)
	}
	rotation, rotated := mat.NewDense(n, n, nil), &mat.Dense{}
	rotation.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, rotation)
	rotated.Mul(rotation, hidden)
	for name, matrix := range map[string]mat.Matrix{"hidden": rotated, "growing": growing} {
		var svd mat.SVD
		svd.Factorize(matrix, mat.SVDNone)
		r := solveAndCertify(t, must.Get(solver.Intersection(must.Get(oracles.Linear(matrix, oracles.Real(0))))), solver.Options{})
		if want := svd.Rank(1e-12); len(r.Elements) != want || !r.Optimal() {
			t.Errorf("%s: size %d, bound %d, want %d", name, len(r.Elements), r.UpperBound, want)
		}
	}
}
