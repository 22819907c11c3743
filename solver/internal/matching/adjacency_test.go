package matching

import (
	"math/rand/v2"
	"testing"

	"github.com/mis-solve/mis-solve/solver/internal/work"
)

func newTestEngine(t *testing.T, g *Graph) *Engine {
	m := New(g, work.NewMeter(t.Context(), 1), nil)
	m.ensureLists()
	return m
}

// checkMatching demands a maximal matching, and a barrier that proves the bound.
func checkMatching(t *testing.T, m *Engine) {
	t.Helper()
	edges := m.Elements()
	covered := m.Covered(edges)
	if len(edges) != m.Size() || covered.Count() != 2*m.Size() {
		t.Fatalf("size %d, but %d edges on %d vertices", m.Size(), len(edges), covered.Count())
	}
	for e := range m.U {
		if u, v := m.Ends(uint32(e)); u != v && !covered.Has(u) && !covered.Has(v) {
			t.Fatalf("edge %d can be added", e)
		}
	}
	proved := m.TutteBerge(m.Barrier())
	if m.Bipartite {
		proved = m.Cover(m.Barrier()).Count()
	}
	if proved > m.Bound() {
		t.Fatalf("the bound is %d, but the barrier proves %d", m.Bound(), proved)
	}
}

// With few parallel edges, the samples of some buckets find them and those of others do not.
func TestStartOnFewParallelEdges(t *testing.T) {
	const n = 100_000
	for _, repeated := range []int{n / 10_000, n / 1000, n / 500, n / 200, n / 100} {
		r, g := rand.New(rand.NewPCG(5, 6)), &Graph{Vertices: n}
		for range 3 * n / 2 {
			g.U, g.V = append(g.U, r.Uint32N(n)), append(g.V, r.Uint32N(n))
		}
		g.U, g.V = append(g.U, g.U[:repeated]...), append(g.V, g.V[:repeated]...)
		m := newTestEngine(t, g)
		m.StartStructured()
		checkMatching(t, m)
	}
}
