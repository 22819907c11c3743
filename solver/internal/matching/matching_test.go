package matching

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// testGraphs are large enough for batches and levels of many parts.
func testGraphs() map[string]*Graph {
	const side, n = 250, 40_000
	r := rand.New(rand.NewPCG(1, 2))
	skewed := func() uint32 { return uint32(n * r.Float64() * r.Float64() * r.Float64()) }
	random := func(g *Graph, edges int, end func() uint32) *Graph {
		for range edges {
			g.U, g.V = append(g.U, end()), append(g.V, end())
		}
		return g
	}
	board := &Graph{Left: side * side / 2, Vertices: side * side, Bipartite: true}
	for black := range uint32(side * side) {
		for _, white := range []uint32{black - side, black - 1, black + 1, black + side} {
			if (black/side+black)%2 == 0 && white < side*side && (white/side+white)%2 == 1 && r.IntN(10) > 0 {
				board.U, board.V = append(board.U, black/2), append(board.V, white/2)
			}
		}
	}
	return map[string]*Graph{
		"board":     board,
		"mirrored":  {U: board.V, V: board.U, Left: board.Left, Vertices: board.Vertices, Bipartite: true}, // the other side pushes
		"bipartite": random(&Graph{Left: n, Vertices: 2 * n, Bipartite: true}, 4*n, func() uint32 { return r.Uint32N(n) }),
		"general":   random(&Graph{Vertices: 2 * n}, 5*n, func() uint32 { return r.Uint32N(2 * n) }),
		"hubs":      random(&Graph{Left: n, Vertices: 2 * n, Bipartite: true}, 5*n, skewed),
	}
}

func useCores(t *testing.T, cores int) {
	before := runtime.GOMAXPROCS(cores)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestResultIsTheSameOnAnyNumberOfCores(t *testing.T) {
	counts := []int{1, 2, 3, 8, 16}
	if testing.Short() {
		counts = []int{1, 3}
	}
	for name, g := range testGraphs() {
		var want []uint32
		for _, cores := range counts {
			useCores(t, cores)
			m := newTestEngine(t, g)
			m.StartStructured()
			checkMatching(t, m)
			got := slices.Clone(m.Mates())
			m.Augment(0, work.Unlimited, nil)
			checkMatching(t, m)
			got = slices.Concat(got, m.Mates(), bitset.Members[uint32](m.Barrier()), []uint32{uint32(m.meter.Calls)})
			if cores == 1 {
				want = got
			}
			if same := slices.Equal(got, want); !same || m.Size() != m.Bound() {
				t.Errorf("%s on %d cores: size %d, bound %d, same as on one: %t", name, cores, m.Size(), m.Bound(), same)
			}
		}
	}
}

// matchOneByOne is the plain form of a batch.
func matchOneByOne(lists *adjacency, mate, batch []uint32) {
	degree := freeDegrees(lists, mate)
	for _, v := range batch {
		best := uint32(none)
		for _, w := range slices.Sorted(slices.Values(lists.Of(v))) {
			if mate[w] == none && (best == none || degree[w] < degree[best]) {
				best = w
			}
		}
		if mate[v] == none && best != none {
			mate[v], mate[best] = best, v
		}
	}
}

func freeDegrees(lists *adjacency, mate []uint32) []uint32 {
	degree := make([]uint32, len(mate))
	for v := range mate {
		for _, w := range lists.Of(uint32(v)) {
			if mate[v] == none && mate[w] == none {
				degree[v]++
			}
		}
	}
	return degree
}

func TestBatchEqualsOneByOne(t *testing.T) {
	useCores(t, 3)
	r := rand.New(rand.NewPCG(3, 4))
	for name, g := range testGraphs() {
		p := newKarpSipser[uint32](newTestEngine(t, g))
		mate := slices.Clone(p.mate)
		for _, size := range []int{1, 100, 1000, g.Vertices} { // the last needs more than one pass
			batch := make([]uint32, size)
			for i := range batch {
				batch[i] = r.Uint32N(uint32(g.Vertices))
			}
			p.match(batch)
			matchOneByOne(p.lists, mate, batch)
			if !slices.Equal(p.mate, mate) || !slices.Equal(p.degree, freeDegrees(p.lists, mate)) {
				t.Fatalf("%s: a batch of %d differs", name, size)
			}
		}
	}
}

func TestGlobalRelabelEqualsPlainSearch(t *testing.T) {
	useCores(t, 3)
	for name, g := range testGraphs() {
		if !g.Bipartite {
			continue
		}
		m := newTestEngine(t, g)
		m.Complete()
		mate, want := m.Mates(), slices.Repeat([]uint32{none}, g.Vertices)
		var queue []uint32
		for w := g.Left; int(w) < g.Vertices; w++ {
			if mate[w] == none {
				want[w], queue = 0, append(queue, w)
			}
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, v := range m.lists.Of(queue[0]) {
				if w := mate[v]; w != none && want[w] == none {
					want[w], queue = want[queue[0]]+1, append(queue, w)
				}
			}
		}
		h := m.newHeights(interval{0, g.Left}, interval{g.Left, uint32(g.Vertices)})
		h.globalRelabel(nil)
		if !slices.Equal(h.height, want[g.Left:]) {
			t.Errorf("%s: the heights differ", name)
		}
	}
}

func TestSortVerticesSorts(t *testing.T) {
	for _, limit := range []int{1, 256, 257, 1 << 20, 1<<31 - 1} {
		list := make([]uint32, 500)
		for i := range list {
			list[i] = rand.Uint32N(uint32(limit))
		}
		want := slices.Sorted(slices.Values(list))
		if got, _ := sortVertices(list, nil, limit); !slices.Equal(got, want) {
			t.Errorf("below %d: got %v", limit, got)
		}
	}
}
