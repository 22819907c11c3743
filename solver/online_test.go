package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// guarded fails the test at any call about an element that has not arrived.
type guarded struct {
	oracles.Matroid
	oracles.Set
	check func(e int)
}

func (g guarded) NewSet() oracles.Set { return guarded{Set: g.Matroid.NewSet(), check: g.check} }
func (g guarded) CanAdd(e int) bool   { g.check(e); return g.Set.CanAdd(e) }
func (g guarded) Add(e int)           { g.check(e); g.Set.Add(e) }

func drawOnlineOptions(t *rapid.T) solver.OnlineOptions {
	return solver.OnlineOptions{
		Branch:   rapid.SampledFrom([]solver.Branch{solver.MarkingBranch, solver.Coin, solver.GreedyBranch}).Draw(t, "branch"),
		Fraction: rapid.SampledFrom([]float64{0.2, 0, 0.45}).Draw(t, "f"),
		Chance:   rapid.SampledFrom([]float64{0.7, 0}).Draw(t, "p"),
	}
}

func TestOnlineAsksOnlyAboutArrivalsAndStaysFeasible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		const n = 60
		matroids, feasible := drawIntersection(rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds), 1, 4).Draw(t, "kinds"), n, 14, random)
		arrived, calls := map[int]bool{}, int64(0)
		for i, m := range matroids {
			matroids[i] = guarded{Matroid: m, check: func(e int) {
				calls++
				if !arrived[e] {
					t.Fatalf("element %d has not arrived", e)
				}
			}}
		}
		run := must.Get(solver.NewOnlineIntersection(n, random.Uint64(), drawOnlineOptions(t), matroids...))
		var accepted []int
		for _, e := range random.Perm(n) {
			arrived[e] = true
			if must.Get(run.Offer(e)) {
				accepted = append(accepted, e)
			}
		}
		if !feasible(accepted) || run.OracleCalls() != calls {
			t.Fatalf("accepted %v; %d calls made, %d reported", accepted, calls, run.OracleCalls())
		}
		if _, err := run.Offer(0); err == nil {
			t.Fatal("an element arrived twice")
		}
	})
}

func TestOnlineMatchingIsFeasibleAndEqualsTwoPartitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 40, 120)
		o, seed := drawOnlineOptions(t), rapid.Uint64().Draw(t, "seed")
		o.Branch, o.Fraction, o.Chance = solver.MarkingBranch, max(o.Fraction, 0.1), max(o.Chance, 0.3)
		general, tuned := must.Get(solver.NewOnlineMatching(len(u), seed, o)), must.Get(solver.NewOnlineBipartite(len(u), seed, o))
		slow := must.Get(solver.NewOnlineIntersection(len(u), seed, o, must.Get(oracles.Partition(u, nil)), must.Get(oracles.Partition(v, nil))))
		var accepted []int
		for e := range u {
			if must.Get(tuned.Offer(u[e], v[e])) != must.Get(slow.Offer(e)) {
				t.Fatalf("the bipartite variant differs at edge %d", e)
			}
			if must.Get(general.Offer(u[e], v[e])) {
				accepted = append(accepted, e)
			}
		}
		if _, err := general.Offer(0, 1); err == nil || !isMatching(u, v, false)(accepted) {
			t.Fatalf("accepted %v, and one edge too many gave %v", accepted, err)
		}
	})
}

func TestOnlineSolveReportsTheGuaranteeOfItsBranch(t *testing.T) {
	g := thickZ(20, 1)
	left, right := must.Get(oracles.Partition(g.u, nil)), must.Get(oracles.Partition(g.v, nil))
	for _, c := range []struct {
		p           *solver.Problem
		coin, plain float64
	}{
		{bipartite(g.u, g.v), 0.500092, 0.5},
		{must.Get(solver.Intersection(hide(left), right)), 0.500064, 0.5},
		{must.Get(solver.Matching(g.u, g.v)), 0.5, 0.5},
		{must.Get(solver.Intersection(left, right, left)), 1.0 / 3, 1.0 / 3},
	} {
		for branch, want := range map[solver.Branch]float64{solver.Coin: c.coin, solver.GreedyBranch: c.plain, solver.MarkingBranch: 0} {
			r := solveAndCertify(t, c.p, solver.Options{Algorithm: solver.Online, Online: solver.OnlineOptions{Branch: branch}})
			if math.Abs(r.Guarantee-want) > 1e-6 || branch == solver.Coin && want >= 0.5 && r.Guarantee <= 0.5 {
				t.Errorf("branch %d: guarantee %v, want %v", branch, r.Guarantee, want)
			}
		}
	}
}
