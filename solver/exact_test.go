package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

var fromPoorStart = solver.Options{Algorithm: solver.Greedy, Shuffled: true, Exact: true}

// A verified solution as large as its verified bound is optimal, so the certificate is the truth here.
func TestExactMatchingProvesItself(t *testing.T) {
	graphs := ordinaryGraphs()
	for seed := range uint64(300) {
		graphs[string(rune('A'+seed))] = randomGraph(20+int(seed), 30+2*int(seed), seed)
	}
	for name, g := range graphs {
		for _, p := range []*solver.Problem{must.Get(solver.Matching(g.u, g.v)), bipartite(g.u, g.v)} {
			if r := solveAndCertify(t, p, fromPoorStart); !r.Optimal() {
				t.Errorf("%s: size %d, bound %d", name, len(r.Elements), r.UpperBound)
			}
		}
	}
}

func TestLadderTakesLinearWork(t *testing.T) {
	g := &edgeList{}
	for v := range 200_000 - 2 {
		g.add(v, v/2*2+2)
		g.add(v, v/2*2+3)
	}
	// Start with every second pair of levels matched, which leaves only paths of the whole length.
	var start []int
	for level := 1; level+2 < 100_000; level += 2 {
		start = append(start, 4*level, 4*level+3)
	}
	even, odd := slices.Clone(g.u), slices.Clone(g.v)
	for e := range even {
		if even[e]/2%2 == 1 {
			even[e], odd[e] = odd[e], even[e]
		}
	}
	zeros := make([]uint32, len(even))
	for e := range zeros {
		zeros[e] = 200_000
	}
	asStar := must.Get(solver.Intersection(must.Get(oracles.Partition(even, nil)), must.Get(oracles.Graphic(zeros, odd))))
	for _, p := range []*solver.Problem{must.Get(solver.Matching(g.u, g.v)), bipartite(even, odd), asStar} {
		o := fromPoorStart
		o.Start = start
		if r := solveAndCertify(t, p, o); len(r.Elements) != 100_000 || r.OracleCalls > 60*int64(p.Len()) {
			t.Errorf("size %d after %d calls for %d edges", len(r.Elements), r.OracleCalls, p.Len())
		}
	}
}

func TestGapStopsAsSoonAsItIsProved(t *testing.T) {
	g := randomGraph(20000, 60000, 1)
	forest := must.Get(solver.Intersection(must.Get(oracles.Graphic(g.u, g.v)), must.Get(oracles.Partition(g.v, nil))))
	for _, p := range []*solver.Problem{must.Get(solver.Matching(g.u, g.v)), bipartite(g.u, g.v), forest} {
		r := solveAndCertify(t, p, solver.Options{Algorithm: solver.Greedy, Shuffled: true, Gap: 0.02})
		if 100*len(r.Elements) < 98*r.UpperBound || p != forest && r.Optimal() || r.Guarantee != 0.98 {
			t.Errorf("size %d, bound %d, guarantee %v", len(r.Elements), r.UpperBound, r.Guarantee)
		}
	}
}

// fuse is a matroid that cancels the run after some calls.
func fuse(m oracles.Matroid, calls int, cancel func()) oracles.Matroid {
	return guarded{Matroid: m, check: func(int) {
		calls--
		if calls == 0 {
			cancel()
		}
	}}
}

func TestStopAtAnyMomentKeepsSetAndBoundTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		matroids, feasible := drawIntersection(rapid.SliceOfN(rapid.SampledFrom(testkit.Kinds), 2, 2).Draw(t, "kinds"), 40, 18, random)
		p := must.Get(solver.Intersection(matroids...))
		optimum := solveAndCertify(t, p, solver.Options{Exact: true}).Elements
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		o := drawOptions(t)
		o.Exact, o.Certificate, o.Start = random.IntN(2) == 0, true, optimum[:random.IntN(2)*len(optimum)/2]
		r := must.Get(solver.Solve(ctx, must.Get(solver.Intersection(fuse(matroids[0], 1+random.IntN(400), cancel), matroids[1])), o))
		proved, _, err := r.Certificate.Bound(p)
		if !feasible(r.Elements) || len(r.Elements) < len(o.Start) || err != nil || proved > r.UpperBound || r.UpperBound < len(optimum) {
			t.Fatalf("%v with bound %d, proved %d (%v), optimum %d", r.Elements, r.UpperBound, proved, err, len(optimum))
		}
		if o.Exact && !r.Stopped && !r.Optimal() {
			t.Fatal("an exact run ended early without saying so")
		}
	})
}

func TestStoppedMatchingKeepsItsMaximalStart(t *testing.T) {
	g := randomGraph(2000, 5000, 1)
	p := must.Get(solver.Matching(g.u, g.v))
	start := solveAndCertify(t, p, solver.Options{Algorithm: solver.Greedy, Shuffled: true}).Elements
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	r := must.Get(solver.Solve(ctx, p, solver.Options{Exact: true, Start: start}))
	if !r.Stopped || !slices.Equal(r.Elements, start) || r.UpperBound < solveAndCertify(t, p, solver.Options{Exact: true}).UpperBound {
		t.Errorf("size %d, bound %d, stopped %v", len(r.Elements), r.UpperBound, r.Stopped)
	}
}

func TestVerifyNamesTheElementsAtFault(t *testing.T) {
	u, v := []uint32{0, 1, 2, 2, 3}, []uint32{1, 2, 0, 3, 3}
	graph, forest := must.Get(solver.Matching(u, v)), must.Get(solver.Intersection(must.Get(oracles.Uniform(5, 5)), must.Get(oracles.Graphic(u, v))))
	for _, c := range []struct {
		p        *solver.Problem
		elements []int
		want     string
	}{
		{graph, []int{0, 3, 1}, "elements 0, 1 share a vertex"},
		{graph, []int{4}, "element 4 is a loop"},
		{graph, []int{5}, "element 5 is not among"},
		{forest, []int{1, 1}, "element 1 is listed twice"},
		{forest, []int{3, 2, 1, 0}, "elements 0, 1, 2 are dependent in matroid 1"},
	} {
		_, startErr := solver.Solve(context.Background(), c.p, solver.Options{Start: c.elements})
		for _, err := range []error{solver.Verify(c.p, c.elements), startErr} {
			if _, isFault := errors.AsType[*solver.Fault](err); !isFault || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		}
	}
}

func TestNoCertificateProvesLessThanTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 7, 10)
		set := rapid.SliceOfDistinct(rapid.IntRange(-1, 11), rapid.ID)
		c := solver.Certificate{Kind: solver.TutteBerge, Sets: [][]int{set.Draw(t, "first")}}
		p, optimum := must.Get(solver.Matching(u, v)), bruteForce(len(u), isMatching(u, v, false))
		c.Kind = rapid.SampledFrom([]string{solver.TutteBerge, solver.VertexCover, solver.Edmonds}).Draw(t, "kind")
		if c.Kind != solver.TutteBerge {
			c.Sets = append(c.Sets, set.Draw(t, "second"))
			p, optimum = bipartite(u, v), bruteForce(len(u), isMatching(u, v, true))
		}
		if bound, _, err := c.Bound(p); err == nil && bound < optimum {
			t.Fatalf("%+v proves %d, but the optimum is %d", c, bound, optimum)
		}
	})
}
