package solver_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

func TestMatchingAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 16, 30)
		p, optimum := must.Get(solver.Matching(u, v)), maximumMatching(u, v)
		o := drawOptions(t)
		checkAgainstTruth(t, solveAndCertify(t, p, o), len(u), isMatching(u, v, false), optimum)
		o.Exact = true
		if r := solveAndCertify(t, p, o); len(r.Elements) != optimum || !r.Optimal() {
			t.Fatalf("exact gave %d with bound %d, not %d", len(r.Elements), r.UpperBound, optimum)
		}
	})
}

func TestBipartiteAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 8, 14)
		if rapid.Bool().Draw(t, "sparse numbers") {
			for e := range u {
				u[e], v[e] = u[e]*500_000_001, v[e]*77_777
			}
		}
		feasible := isMatching(u, v, true)
		checkAgainstTruth(t, solveAndCertify(t, bipartite(u, v), drawOptions(t)), len(u), feasible, bruteForce(len(u), feasible))
	})
}

func TestTunedBipartiteEqualsPlain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 60, 200)
		slow := must.Get(solver.Intersection(hide(must.Get(oracles.Partition(u, nil))), hide(must.Get(oracles.Partition(v, nil)))))
		o := solver.Options{Shuffled: true, Rounds: rapid.SampledFrom([]int{-1, 1, 3}).Draw(t, "rounds"), Seed: rapid.Uint64().Draw(t, "seed")}
		tuned, want := solveAndCertify(t, bipartite(u, v), o), solveAndCertify(t, slow, o)
		// A better bound can end one of the runs a round sooner; the size is then the same.
		if len(tuned.Elements) != len(want.Elements) || tuned.Rounds == want.Rounds && !slices.Equal(tuned.Elements, want.Elements) {
			t.Fatalf("tuned %v, plain %v", tuned.Elements, want.Elements)
		}
		o = solver.Options{Exact: true}
		if a, b := solveAndCertify(t, bipartite(u, v), o), solveAndCertify(t, slow, o); a.UpperBound != b.UpperBound {
			t.Fatalf("optima differ: tuned %d, plain %d", a.UpperBound, b.UpperBound)
		}
	})
}

func TestRoundNeverLoses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 80, 150)
		for _, p := range []*solver.Problem{must.Get(solver.Matching(u, v)), bipartite(u, v)} {
			size := 0
			solveAndCertify(t, p, solver.Options{Shuffled: true, Rounds: 8, Seed: 3, Progress: func(step solver.Progress) {
				if step.Size < size {
					t.Fatalf("round %d went from %d to %d", step.Round, size, step.Size)
				}
				size = step.Size
			}})
		}
	})
}

type edgeList struct{ u, v []uint32 }

func (g *edgeList) add(u, v int) { g.u, g.v = append(g.u, uint32(u)), append(g.v, uint32(v)) }

func (g *edgeList) relabelled() *edgeList {
	label, out := rand.New(rand.NewPCG(1, 2)).Perm(int(max(slices.Max(g.u), slices.Max(g.v)))+1), &edgeList{}
	for e := range g.u {
		out.add(label[g.u[e]], label[g.v[e]])
	}
	return out
}

func randomGraph(vertices, edges int, seed uint64) *edgeList {
	g, random := &edgeList{}, rand.New(rand.NewPCG(seed, 0))
	for range edges {
		g.add(random.IntN(vertices), random.IntN(vertices))
	}
	return g
}

func mesh(side int, keep float64, diagonals bool) *edgeList {
	g, random := &edgeList{}, rand.New(rand.NewPCG(4, 0))
	for at := range side * side {
		for _, step := range []int{1, side, side + 1} {
			if (step == side || at%side < side-1) && at+step < side*side && (step <= side || diagonals) && random.Float64() < keep {
				g.add(at, at+step)
			}
		}
	}
	return g
}

// thickZ has a perfect matching of 2n outside a complete block, and extra such matchings, so
// that no vertex is a leaf.
func thickZ(n, matchings int) *edgeList {
	g := &edgeList{}
	for i := range n {
		for j := range n {
			g.add(i, 2*n+j)
		}
		for shift := range matchings {
			g.add(n+i, 2*n+(i+shift)%n)
			g.add(i, 3*n+(i+shift)%n)
		}
	}
	return g
}

// hubs has no leaf and no perfect matching: clusters of outer vertices share too few hubs.
func hubs(clusters int) *edgeList {
	g := &edgeList{}
	for c := range clusters {
		for outer := range 7 {
			for hub := range 3 {
				g.add(10*c+hub, 10*c+3+outer)
			}
		}
		g.add(10*c, 10*((c+1)%clusters)+1)
	}
	return g
}

func ordinaryGraphs() map[string]*edgeList {
	return map[string]*edgeList{
		"sparse": randomGraph(20000, 30000, 1), "denser": randomGraph(10000, 40000, 2),
		"grid": mesh(120, 1, false), "triangles": mesh(100, 1, true), "roads": mesh(150, 0.65, false),
		"thick-z": thickZ(150, 1), "thick-z without leaves": thickZ(150, 3), "hubs": hubs(500),
	}
}

func TestDefaultIsCloseWithinBudget(t *testing.T) {
	for name, g := range ordinaryGraphs() {
		g = g.relabelled()
		for _, p := range []*solver.Problem{must.Get(solver.Matching(g.u, g.v)), bipartite(g.u, g.v)} {
			r := solveAndCertify(t, p, solver.Options{})
			if 100*len(r.Elements) < 99*r.UpperBound || r.OracleCalls > 40*int64(p.Len()) {
				t.Errorf("%s: size %d, bound %d, %d calls for %d edges", name, len(r.Elements), r.UpperBound, r.OracleCalls, p.Len())
			}
		}
	}
}

func TestOneRoundMeetsItsGuarantee(t *testing.T) {
	// Paths of three edges, from the start that has each middle edge, with decoys that make triangles.
	g, start := &edgeList{}, []int{}
	const paths = 3000
	for i := range paths {
		start = append(start, len(g.u))
		g.add(4*i+1, 4*i+2)
		g.add(4*i+1, 4*((i+1)%paths)+3)
		g.add(4*i+1, 4*i+3)
		g.add(4*i, 4*i+2)
	}
	for p, want := range map[*solver.Problem]float64{must.Get(solver.Matching(g.u, g.v)): 0.5395, bipartite(g.u, g.v): 2 - math.Sqrt2} {
		r := solveAndCertify(t, p, solver.Options{Shuffled: true, Rounds: 1, Start: start})
		if math.Abs(r.Guarantee-want) > 1e-4 || float64(len(r.Elements)) < r.Guarantee*2*paths {
			t.Errorf("guarantee %v, size %d of %d", r.Guarantee, len(r.Elements), 2*paths)
		}
	}
}

func TestSameSolutionOnAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g := randomGraph(100_000, 300_000, 7)
	for _, p := range []*solver.Problem{must.Get(solver.Matching(g.u, g.v)), bipartite(g.u, g.v)} {
		for _, o := range []solver.Options{{}, {Shuffled: true, Rounds: 2}} {
			var first *solver.Result
			for _, threads := range []int{1, 2, 7} {
				runtime.GOMAXPROCS(threads)
				r := must.Get(solver.Solve(context.Background(), p, o))
				if first == nil {
					first = r
				}
				if !slices.Equal(r.Elements, first.Elements) || r.UpperBound != first.UpperBound || r.OracleCalls != first.OracleCalls {
					t.Errorf("%+v: %d threads give another result", o, threads)
				}
			}
		}
	}
}

func BenchmarkMatching(b *testing.B) {
	g := randomGraph(400_000, 1_000_000, 1)
	p := must.Get(solver.Matching(g.u, g.v))
	for b.Loop() {
		must.Get(solver.Solve(context.Background(), p, solver.Options{}))
	}
}

func TestAFullDiagonalIsTakenAsItStands(t *testing.T) {
	for _, c := range []struct{ extraRows, extraColumns, optimum int }{{0, 0, 500}, {20, 0, 500}, {0, 20, 500}, {20, 20, 520}} {
		var u, v []uint32
		for i := range uint32(500) {
			u, v = append(u, i, i, i, i%uint32(c.extraRows+1)+499), append(v, i, i, (i+1)%500, i)
			u, v = append(u, i), append(v, i%uint32(c.extraColumns+1)+499)
		}
		r := solveAndCertify(t, bipartite(u, v), solver.Options{Exact: true})
		if quick := r.OracleCalls <= 4*int64(len(u)); len(r.Elements) != c.optimum || !r.Optimal() || quick != (c.optimum == 500) {
			t.Errorf("%+v: size %d, bound %d, in %d calls", c, len(r.Elements), r.UpperBound, r.OracleCalls)
		}
	}
}
