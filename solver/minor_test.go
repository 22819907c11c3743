package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// drawConditions requires a feasible set, and excludes some of the rest.
func drawConditions(n int, feasible truth, random *rand.Rand) (required, excluded []int) {
	for _, e := range random.Perm(n) {
		switch coin := random.IntN(5); {
		case coin == 0 && feasible(append(required, e)):
			required = append(required, e)
		case coin == 1:
			excluded = append(excluded, e)
		}
	}
	return required, excluded
}

// checkMinor compares every objective with brute force over the sets that meet the conditions.
func checkMinor(t fataler, p *solver.Problem, feasible truth, degree int, random *rand.Rand) {
	t.Helper()
	required, excluded := drawConditions(p.Len(), feasible, random)
	minor := must.Get(must.Get(p.Minor(required, nil)).Minor(nil, excluded))
	open := func(more []int) bool {
		listed := func(e int) bool { return slices.Contains(required, e) || slices.Contains(excluded, e) }
		return !slices.ContainsFunc(more, listed) && feasible(slices.Concat(required, more))
	}
	check := func(r *solver.Result) {
		more := slices.DeleteFunc(slices.Clone(r.Elements), func(e int) bool { return slices.Contains(required, e) })
		if len(more)+len(required) != len(r.Elements) || !open(more) || !slices.IsSorted(r.Elements) {
			t.Fatalf("%v does not have %v and lack %v", r.Elements, required, excluded)
		}
	}
	optimum := len(required) + bruteForce(p.Len(), open)
	start := must.Get(solver.Solve(context.Background(), p, solver.Options{})).Elements
	for _, o := range []solver.Options{{Rounds: 1}, {Exact: degree < 3, Rounds: 1}, {Exact: degree < 3, Start: start}} {
		r := solveAndCertify(t, minor, o)
		check(r)
		if r.UpperBound < optimum || o.Exact && !r.Optimal() {
			t.Fatalf("%+v, but the optimum is %d", r, optimum)
		}
	}
	weights := make([]int64, p.Len())
	for e := range weights {
		weights[e] = random.Int64N(30) - 10
	}
	modes := []solver.Options{{Objective: solver.Weight, Algorithm: solver.Greedy}, {Objective: solver.Weight, Gap: 0.3}, {Objective: solver.SizeThenWeight}, {Objective: solver.SizeThenCost}}
	for _, o := range modes[:len(modes)-2*min(1, max(0, degree-2))] {
		o.Weights = solver.WholeWeights(weights)
		best, _ := bestByBruteForce(open, weights, o.Objective)
		for _, e := range required {
			best += weights[e]
		}
		r := solveAndWeigh(t, context.Background(), minor, o)
		check(r)
		weight, bound := r.Weighing.Weight.Float64(), r.Weighing.Bound.Float64()
		if r.Optimal() && weight != float64(best) || o.Objective == solver.Weight && (bound < float64(best) || r.Guarantee > 0 && !r.Optimal() && weight < r.Guarantee*float64(best)-1e-9) {
			t.Fatalf("%+v: %+v with the guarantee %v, but the optimum is %d", o, r.Weighing, r.Guarantee, best)
		}
	}
}

func TestMinorsOfEveryPairOfKindsAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	eachPairOfKinds(t, func(t *testing.T, kinds []string) {
		for range 2 {
			matroids, feasible := drawIntersection(kinds, 7+random.IntN(5), 6, random)
			checkMinor(t, must.Get(solver.Intersection(matroids...)), feasible, 2, random)
		}
	})
}

func TestMinorsOfAnyProblemAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		kinds := rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds), 1, 3).Draw(t, "kinds")
		matroids, feasible := drawIntersection(kinds, random.IntN(11), 6, random)
		checkMinor(t, must.Get(solver.Intersection(matroids...)), feasible, len(kinds), random)
		u, v := drawEdges(t, 10, 14)
		checkMinor(t, must.Get(solver.Matching(u, v)), isMatching(u, v, false), 2, random)
		checkMinor(t, bipartite(u, v), isMatching(u, v, true), 2, random)
		arcs := branching(u, v)
		checkMinor(t, arcs, func(elements []int) bool { return solver.Verify(arcs, elements) == nil }, 2, random)
	})
}

func TestTunedMinorsEqualPlainAndCountTheirCalls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		kinds := rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds[:len(testkit.Kinds)-1]), 2, 2).Draw(t, "kinds")
		matroids, _ := drawIntersection(kinds, 80, 30, random)
		p := must.Get(solver.Intersection(matroids...))
		required, excluded := drawConditions(80, func(elements []int) bool { return solver.Verify(p, elements) == nil }, random)
		tuned := solveAndCertify(t, must.Get(p.Minor(required, excluded)), solver.Options{Exact: true})
		a, b := hide(matroids[0]), hide(matroids[1])
		hidden := must.Get(solver.Intersection(a, b))
		must.Do(solver.Verify(hidden, required))
		*a.calls, *b.calls = -*a.calls, -*b.calls // as for a start, checking the requirement is not counted
		slow := must.Get(solver.Solve(context.Background(), must.Get(hidden.Minor(required, excluded)), solver.Options{Exact: true}))
		if len(slow.Elements) != len(tuned.Elements) || !tuned.Optimal() || slow.OracleCalls != *a.calls+*b.calls {
			t.Fatalf("tuned %d, plain %d; %d calls made, %d reported", len(tuned.Elements), len(slow.Elements), *a.calls+*b.calls, slow.OracleCalls)
		}
	})
}

func TestAMinorKeepsItsSpecialist(t *testing.T) {
	g, random := randomGraph(300, 900, 1), rand.New(rand.NewPCG(1, 0))
	networks, _ := drawIntersection([]string{"gammoid", "laminar"}, 600, 200, random)
	matrices, _ := drawIntersection([]string{"prime", "partition"}, 2000, 200, random)
	for step, p := range map[string]*solver.Problem{
		"branching": branching(g.u, g.v), "flow": must.Get(solver.Intersection(networks...)), "elimination": must.Get(solver.Intersection(matrices...)),
	} {
		some := solveAndCertify(t, p, solver.Options{Exact: true}).Elements
		r := solveAndCertify(t, must.Get(p.Minor(some[:len(some)/2], some[len(some)-1:])), solver.Options{Exact: true})
		if !slices.Contains(r.Steps, step) || !r.Optimal() {
			t.Errorf("%s: the steps are %v", step, r.Steps)
		}
	}
}

// lowRank has small whole entries.
func lowRank(rows, cols, rank int, random *rand.Rand) *mat.Dense {
	left, right, product := mat.NewDense(rows, rank, nil), mat.NewDense(rank, cols, nil), &mat.Dense{}
	for _, factor := range []*mat.Dense{left, right} {
		factor.Apply(func(int, int, float64) float64 { return float64(random.IntN(2)) }, factor)
	}
	product.Mul(left, right)
	return product
}

func TestMinorsOfDenseMatricesKeepTheirRank(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	matrix := lowRank(90, 600, 50, random)
	for _, field := range []oracles.Field{oracles.Prime(2), oracles.Prime(65521), oracles.Rational(), oracles.Real(0)} {
		m := must.Get(oracles.Linear(matrix, field))
		pairs, _ := testkit.Draw("partition", 600, 300, random)
		for _, p := range []*solver.Problem{must.Get(solver.Intersection(m)), must.Get(solver.Intersection(m, pairs))} {
			for _, required := range [][]int{nil, {3, 500}, solveAndCertify(t, p, solver.Options{Exact: true, Seed: 5}).Elements} {
				excluded := slices.DeleteFunc([]int{0, 1, 2, 77}, func(e int) bool { return slices.Contains(required, e) })
				minor := must.Get(p.Minor(required, excluded))
				for _, o := range []solver.Options{{Exact: true}, {Exact: true, Shuffled: true}} {
					if r := solveAndCertify(t, minor, o); len(r.Elements) != 50 || !r.Optimal() {
						t.Errorf("%v, with %d required: size %d, bound %d", field, len(required), len(r.Elements), r.UpperBound)
					}
				}
			}
		}
	}
}

// The third column has a clear remainder, but only through large coefficients.
func TestARealMinorReturnsOnlyWhatVerifies(t *testing.T) {
	matrix := mat.NewDense(3, 4, []float64{1, 1, 0, 1, 1, 1 + 1e-6, 1, 1, 1, 1, 1e-5, 1})
	p := must.Get(solver.Intersection(must.Get(oracles.Linear(matrix, oracles.Real(0)))))
	minor := must.Get(p.Minor([]int{0, 1}, nil))
	for _, o := range []solver.Options{{}, {Objective: solver.SizeThenCost, Weights: solver.WholeWeights([]int64{1, 2, 3, 4})}} {
		r := must.Get(solver.Solve(context.Background(), minor, o))
		if err := solver.Verify(minor, r.Elements); err != nil || r.UpperBound < len(r.Elements) {
			t.Errorf("%+v: %v", r, err)
		}
	}
}

func TestAnInfeasibleRequirementNamesItsElements(t *testing.T) {
	triangle := must.Get(solver.Intersection(must.Get(oracles.Graphic([]uint32{0, 5, 1, 2}, []uint32{1, 6, 2, 0}))))
	for _, c := range []struct{ required, excluded, atFault []int }{{[]int{0, 1, 2, 3}, nil, []int{0, 2, 3}}, {[]int{0, 1}, []int{1, 2}, []int{1}}, {nil, []int{4}, []int{4}}} {
		_, err := triangle.Minor(c.required, c.excluded)
		if fault, ok := errors.AsType[*solver.Fault](err); !ok || !slices.Equal(fault.Elements, c.atFault) {
			t.Errorf("%v: %v", c, err)
		}
	}
	minor := must.Get(triangle.Minor([]int{0}, []int{1}))
	if solver.Verify(minor, []int{2}) == nil || solver.Verify(minor, []int{0, 1}) == nil || solver.Verify(minor, []int{0, 2}) != nil {
		t.Error("Verify does not keep to the conditions")
	}
}
