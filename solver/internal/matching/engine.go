package matching

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Engine holds a matching and a proved bound, and improves both.
type Engine struct {
	*Graph
	meter *work.Meter
	lists *adjacency // nil until something needs it

	// The matching, as edge numbers and as a mate array. At least one is current; a stale one is nil.
	edges, mate []uint32
	size        int

	bound   int
	barrier bitset.Set // proves bound

	peeled      bool               // a structured start has contributed to the bound
	spareForest *alternatingForest // keeps its memory between searches
}

// New returns an engine that holds the given matching.
func New(g *Graph, meter *work.Meter, edges []uint32) *Engine {
	m := &Engine{Graph: g, meter: meter, barrier: bitset.New(g.Vertices)}
	m.bound = min(len(g.U), g.Vertices/2)
	if g.Bipartite {
		m.bound = min(m.bound, int(g.Left), g.Vertices-int(g.Left))
	}
	m.setEdges(append([]uint32{}, edges...))
	return m
}

// Size is the number of edges in the matching.
func (m *Engine) Size() int { return m.size }

// Bound is the best upper bound proved so far.
func (m *Engine) Bound() int { return m.bound }

// Barrier is a vertex set whose Tutte-Berge bound is at most Bound.
func (m *Engine) Barrier() bitset.Set { return m.barrier }

func (m *Engine) updateBound(bound int, barrier bitset.Set) {
	if bound < m.bound {
		m.bound, m.barrier = bound, barrier
	}
}

func (m *Engine) setEdges(edges []uint32) { m.edges, m.mate, m.size = edges, nil, len(edges) }

// Mates returns each vertex's mate, or none.
func (m *Engine) Mates() []uint32 {
	if m.mate == nil {
		m.mate = mem.Filled[uint32](m.Vertices, none)
		for _, e := range m.edges {
			u, v := m.Ends(e)
			m.mate[u], m.mate[v] = v, u
		}
	}
	return m.mate
}

// Elements returns the matching's edges. Of parallel edges, a mate array stands for the first.
func (m *Engine) Elements() []uint32 {
	if m.edges != nil {
		return m.edges
	}
	matched := bitset.New(len(m.U))
	par.Spans(len(m.U), func(_, from, to int) {
		for ; from < to; from += 64 {
			us := m.U[from:min(from+64, to)]
			mem.Prefetch(m.mate, m.U[min(from+64, to):min(from+128, to)])
			vs, mate, left, word := m.V[from:][:len(us)], m.mate, m.Left, uint64(0)
			for i, u := range us {
				word |= uint64(fast.Int(mate[u] == vs[i]+left)) << (i & 63)
			}
			matched[from>>6] = word
		}
	})
	m.meter.Charge(len(m.U))
	m.edges = bitset.Members[uint32](matched)
	if len(m.edges) > m.size {
		seen, first := bitset.New(m.Vertices), m.edges[:0]
		for _, e := range m.edges {
			if u, v := m.Ends(e); !seen.Has(min(u, v)) {
				seen.Add(min(u, v))
				first = append(first, e)
			}
		}
		m.edges = first
	}
	return m.edges
}

// ensureLists builds the adjacency lists if there are none. It reports false if the run has stopped.
func (m *Engine) ensureLists() bool {
	if m.lists == nil && !m.meter.Stopped() {
		m.lists = newAdjacency(m.Graph, m.meter.Stopped)
		m.meter.Charge(2 * len(m.U))
	}
	return m.lists != nil && !m.meter.Stopped()
}

// FreeSearches frees what only a further start or search would need, and would build again.
func (m *Engine) FreeSearches() {
	if m.lists != nil {
		m.lists, m.spareForest = nil, nil
		mem.Recycle(len(m.U))
	}
}

// StartStructured replaces the matching by a maximal one that follows the degrees, or by a full diagonal.
func (m *Engine) StartStructured() {
	if !m.takeFullDiagonal() && m.ensureLists() {
		m.peeled = true
		m.startByPeeling()
	}
}

// StartShuffled extends the matching to a maximal one, by greedy on the shuffle.
func (m *Engine) StartShuffled() {
	if m.meter.Stopped() {
		return
	}
	start := m.greedyFromCurrent()
	var bound, calls int
	var barrier bitset.Set
	par.Each(2, func(task int) {
		if task == 0 {
			m.addShuffled(start)
		} else {
			bound, barrier, calls = m.leafBound(m.meter.Stopped)
		}
	})
	m.meter.Charge(calls)
	m.setEdges(start.edges)
	m.updateBound(bound, barrier)
	if !m.meter.Stopped() {
		m.updateBound(2*m.size, start.covered)
	}
}

// Complete extends the matching by greedy, in the order of the edges.
func (m *Engine) Complete() {
	all := m.greedyFromCurrent()
	block := make([]uint32, 0, 1<<12)
	for e := uint32(0); int(e) < len(m.U) && !m.meter.Stopped(); {
		for block = block[:0]; int(e) < len(m.U) && len(block) < cap(block); e++ {
			block = append(block, e)
		}
		m.addGreedily(all, block, nil)
	}
	m.setEdges(all.edges)
}

// Adopt replaces the matching.
func (m *Engine) Adopt(edges []uint32) { m.setEdges(append([]uint32{}, edges...)) }

// Augment follows augmenting paths until the gap is proved or the calls reach limit.
func (m *Engine) Augment(gap float64, limit int64, _ func(int64) bool) {
	if !m.ensureLists() {
		return
	}
	// The forest is quickest for a few long paths, push-relabel for many, if it has the calls to finish.
	const (
		fewPaths      = 1.0 / 4096 // for each vertex
		pushingPasses = 32         // calls for each edge that must be left for push-relabel
		forestPasses  = 2          // calls for each edge that the forest gets before push-relabel
	)
	target, edges := gaps.Target(m.bound, gap), int64(len(m.U))
	pushes := m.Bipartite && limit-m.meter.Calls > pushingPasses*edges
	if !pushes || float64(m.bound-m.size) <= fewPaths*float64(m.Vertices) {
		forestLimit := limit
		if pushes {
			forestLimit = m.meter.Calls + forestPasses*edges
		}
		if f := m.newForest(); f.grow(true, target, forestLimit) {
			m.updateBound(m.size, f.oddVertices())
		}
	}
	if pushes && m.size < gaps.Target(m.bound, gap) {
		m.pushRelabel(target, limit)
	}
}

// TightenBound lowers the bound by one alternating search that leaves the matching as it is.
func (m *Engine) TightenBound(limit int64) {
	if m.meter.Calls+m.TightenBoundCost() > limit || !m.ensureLists() {
		return
	}
	if !m.peeled { // a search from a poor matching proves little, so it starts from a structured one
		better := *m
		better.spareForest = nil
		better.StartStructured()
		if better.size < better.bound {
			better.searchForBound()
		}
		m.updateBound(better.bound, better.barrier)
		m.peeled = true
		return
	}
	m.searchForBound()
}

// searchForBound grows an alternating forest without augmenting, and proves the bound of its dead ends.
func (m *Engine) searchForBound() {
	f := m.newForest()
	if !f.grow(false, math.MaxInt, work.Unlimited) {
		return
	}
	barrier := f.deadEndBarrier()
	if m.meter.Stopped() {
		return
	}
	m.meter.Charge(2 * len(m.U))
	if m.Bipartite {
		m.updateBound(m.Cover(barrier).Count(), barrier)
	} else {
		m.updateBound(m.TutteBerge(barrier), barrier)
	}
}

// TightenBoundCost is about the most oracle calls that TightenBound can make.
func (m *Engine) TightenBoundCost() int64 {
	callsPerEdge := int64(6)
	if m.lists == nil {
		callsPerEdge += 2
	}
	if !m.peeled {
		callsPerEdge += 4
	}
	return callsPerEdge * int64(len(m.U))
}
