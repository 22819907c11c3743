// The structured start: Karp and Sipser's greedy matching, in O(V + E).
//
// While there is a leaf, it is matched to its neighbour. Otherwise a guess matches a vertex of low degree to its
// neighbour of least degree. Until the first guess, the matching is part of a maximum one, which gives a bound.
//
// Vertices go in batches. peelqueue.go chooses them, peelbatch.go matches them on all cores, and rescue.go mends
// what the guesses of one batch do to each other. Between batches, the degree of a matched vertex is 0, and that of
// any other is the number of free vertices in its list.

package matching

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// degreeType is chosen as the narrowest that holds every degree.
type degreeType interface{ uint8 | uint16 | uint32 }

// karpSipser is the state of the start.
type karpSipser[D degreeType] struct {
	*Engine
	degree   []D
	expander *expander
	parts    []batchPart

	_ par.Gap // the rest changes while other cores read the above
	// gone has the vertices that are matched, or known to have no free neighbour.
	gone bitset.Set
	// live counts the vertices that had a free neighbour at the first guess, and are not gone.
	live     int
	stranded []uint32 // gone in the last batch, but not matched
	queue    peelQueue
}

// startByPeeling replaces the matching.
func (m *Engine) startByPeeling() {
	switch top := m.lists.maxDegree; {
	case top < 1<<8:
		newKarpSipser[uint8](m).run()
	case top < 1<<16:
		newKarpSipser[uint16](m).run()
	default:
		newKarpSipser[uint32](m).run()
	}
}

func newKarpSipser[D degreeType](m *Engine) *karpSipser[D] {
	mate, degree := mem.Make[uint32](m.Vertices), mem.Make[D](m.Vertices)
	m.edges, m.mate, m.size = nil, mate, 0
	p := &karpSipser[D]{Engine: m, degree: degree, gone: bitset.New(m.Vertices)}
	p.expander = newExpander(m.lists, interval{0, uint32(m.Vertices)}, p)
	p.queue.sortRest = func() []uint32 { return sortByDegree(degree, m.lists.maxDegree, m.meter.Shuffle) }
	low := make([]lowDegrees, par.SpanCount(m.Vertices))
	par.Spans(m.Vertices, func(span, from, to int) {
		var found lowDegrees
		for v := uint32(from); v < uint32(to); v++ {
			d := m.lists.degree(v)
			mate[v], degree[v] = none, D(d)
			if d == 1 || d == 2 {
				found.add(v, d)
			}
		}
		low[span] = found
	})
	p.queue.takeAll(low)
	return p
}

func (p *karpSipser[D]) run() {
	p.matchForced()
	rescuer := p.newRescuer()
	for !p.meter.Stopped() {
		batch := p.queue.next(p.gone, p.live)
		if len(batch) == 0 {
			return
		}
		p.match(batch)
		for _, v := range p.stranded {
			if w := rescuer.rescue(v); w != none {
				p.retire(w)
			}
		}
	}
}

// matchForced matches leaves until none is left. Some optimum has all these edges, and the
// leaves' mates are a barrier that proves it.
func (p *karpSipser[D]) matchForced() {
	barrier := bitset.New(p.Vertices)
	for len(p.queue.leaves) > 0 && !p.meter.Stopped() {
		p.match(p.queue.nextLeaves(p.gone))
		for i := range p.parts {
			for _, pair := range p.parts[i].proposals {
				if pair.to != none {
					barrier.Add(pair.to)
				}
			}
		}
	}
	core := p.core()
	p.live = core.Count()
	p.updateBound(barrier.Count()+p.pairsAmong(core), barrier)
}

// core returns the free vertices that have a free neighbour.
func (p *karpSipser[D]) core() bitset.Set {
	core := bitset.New(p.Vertices)
	par.Spans(p.Vertices, func(_, from, to int) {
		for ; from < to; from += 64 {
			word := uint64(0)
			for i, d := range p.degree[from:min(from+64, to)] {
				word |= uint64(fast.Int(d > 0)) << (i & 63)
			}
			core[from>>6] = word
		}
	})
	return core
}

// retire takes a vertex that a rescue has matched out of the graph.
func (p *karpSipser[D]) retire(v uint32) {
	if p.gone.Has(v) {
		return
	}
	p.gone.Add(v)
	p.live--
	p.degree[v] = 0
	p.meter.Charge(int(p.lists.degree(v)))
	p.visit(0, p.lists.Of(v))
	p.finish(0)
	p.queue.take(&p.parts[0].low)
}
