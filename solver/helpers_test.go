package solver_test

import (
	"context"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// plain hides a matroid's fast paths, and counts its calls.
type plain struct {
	matroid oracles.Matroid
	calls   *int64
}

func hide(m oracles.Matroid) plain { return plain{m, new(int64)} }

func (p plain) Len() int            { return p.matroid.Len() }
func (p plain) NewSet() oracles.Set { return plainSet{p.matroid.NewSet(), p.calls} }

type plainSet struct {
	set   oracles.Set
	calls *int64
}

func (s plainSet) CanAdd(e int) bool { *s.calls++; return s.set.CanAdd(e) }
func (s plainSet) Add(e int)         { *s.calls++; s.set.Add(e) }

// truth decides feasibility with no code of the product.
type truth func(elements []int) bool

func isMatching(u, v []uint32, bipartite bool) truth {
	return func(elements []int) bool {
		used := map[[2]uint32]bool{}
		for _, e := range elements {
			ends := [2][2]uint32{{0, u[e]}, {0, v[e]}}
			if bipartite {
				ends[1][0] = 1
			}
			for _, end := range ends {
				if used[end] {
					return false
				}
				used[end] = true
			}
		}
		return true
	}
}

func bruteForce(n int, feasible truth) int {
	var best func(chosen []int, from int) int
	best = func(chosen []int, from int) int {
		size := len(chosen)
		for e := from; e < n; e++ {
			if next := append(chosen, e); feasible(next) {
				size = max(size, best(next, e+1))
			}
		}
		return size
	}
	return best(nil, 0)
}

// maximumMatching is dynamic programming over vertex subsets, for up to 16 vertices.
func maximumMatching(u, v []uint32) int {
	var neighbours [16]uint32
	for e := range u {
		neighbours[u[e]] |= 1 << v[e]
		neighbours[v[e]] |= 1 << u[e]
	}
	var best [1 << 16]uint8
	for set := uint32(1); set < 1<<16; set++ {
		rest := set & (set - 1)
		best[set] = best[rest]
		for mates := neighbours[bits.TrailingZeros32(set)] & rest; mates != 0; mates &= mates - 1 {
			best[set] = max(best[set], 1+best[rest&^(mates&-mates)])
		}
	}
	return int(best[1<<16-1])
}

func drawEdges(t *rapid.T, maxVertices, maxEdges int) (u, v []uint32) {
	vertex := rapid.Uint32Range(0, uint32(rapid.IntRange(0, maxVertices-1).Draw(t, "top")))
	m := rapid.IntRange(0, maxEdges).Draw(t, "edges")
	return rapid.SliceOfN(vertex, m, m).Draw(t, "u"), rapid.SliceOfN(vertex, m, m).Draw(t, "v")
}

func drawOptions(t *rapid.T) solver.Options {
	return solver.Options{
		Algorithm: rapid.SampledFrom([]solver.Algorithm{solver.Marking, solver.Greedy}).Draw(t, "algorithm"),
		Shuffled:  rapid.Bool().Draw(t, "shuffled"),
		Rounds:    rapid.IntRange(-1, 3).Draw(t, "rounds"),
		Seed:      rapid.Uint64().Draw(t, "seed"),
	}
}

func bipartite(u, v []uint32) *solver.Problem {
	return must.Get(solver.Intersection(must.Get(oracles.Partition(u, nil)), must.Get(oracles.Partition(v, nil))))
}

// solveAndCertify checks what holds of every result: it verifies, and its certificate proves its bound.
func solveAndCertify(t fataler, p *solver.Problem, o solver.Options) *solver.Result {
	t.Helper()
	o.Certificate = true
	r := must.Get(solver.Solve(context.Background(), p, o))
	if err := solver.Verify(p, r.Elements); err != nil {
		t.Fatalf("infeasible: %v", err)
	}
	if bound, _, err := r.Certificate.Bound(p); err != nil || bound > r.UpperBound || bound < len(r.Elements) {
		t.Fatalf("size %d, bound %d, but the certificate gives %d, %v", len(r.Elements), r.UpperBound, bound, err)
	}
	if isDefault := o.Rounds == 0 && o.Gap == 0 && !o.Exact && o.Start == nil && !o.Shuffled && o.Algorithm == solver.Marking; isDefault && r.OracleCalls > 40*int64(p.Len()) {
		t.Fatalf("%d calls for %d elements", r.OracleCalls, p.Len())
	}
	return r
}

func checkAgainstTruth(t fataler, r *solver.Result, n int, feasible truth, optimum int) {
	t.Helper()
	if !feasible(r.Elements) {
		t.Fatalf("%v is infeasible", r.Elements)
	}
	if len(r.Elements) > optimum || optimum > r.UpperBound {
		t.Fatalf("size %d, optimum %d, bound %d", len(r.Elements), optimum, r.UpperBound)
	}
	chosen := map[int]bool{}
	for _, e := range r.Elements {
		chosen[e] = true
	}
	for e := range n {
		if !chosen[e] && feasible(append([]int{e}, r.Elements...)) {
			t.Fatalf("%v is not maximal: %d fits", r.Elements, e)
		}
	}
}

func eachPairOfKinds(t *testing.T, test func(t *testing.T, kinds []string)) {
	for _, first := range testkit.Kinds {
		for _, second := range testkit.Kinds {
			t.Run(first+"+"+second, func(t *testing.T) { test(t, []string{first, second}) })
		}
	}
}
