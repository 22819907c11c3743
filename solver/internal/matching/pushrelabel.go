// Maximum bipartite matching by Goldberg and Tarjan's push-relabel, in first-in, first-out order with global
// relabels (relabel.go). It takes O(VE) at worst.
//
// One side pushes, and the other is the target. Each step is a double push: a free vertex takes its lowest neighbour
// and displaces that one's mate. So the matching is valid, and no smaller, at every step. Heights never exceed the
// distances to a free target, so a vertex with no neighbour of finite height is on no augmenting path.

package matching

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
)

// pushRelabeler is the state of one run of push-relabel.
type pushRelabeler struct {
	*heights
	flat []uint32 // scratch
}

// relabelsPerPass is the number of global relabels while pushes scan as many entries as all the lists have.
const relabelsPerPass = 10

// pushRelabel stops at the target size or the limit on calls, or else proves the matching maximum.
func (m *Engine) pushRelabel(target int, limit int64) {
	pushers, targets := interval{0, m.Left}, interval{m.Left, uint32(m.Vertices)}
	active, displaced := m.freeIn(pushers), []uint32(nil)
	// A surplus of free pushers would wander until the last path is found, so the side with fewer pushes.
	if others := m.freeIn(targets); len(others) < len(active) {
		pushers, targets, active = targets, pushers, others
	}
	p := &pushRelabeler{heights: m.newHeights(pushers, targets)}
	m.edges = nil
	relabelAt := m.meter.Calls
	for len(active) > 0 {
		for i, v := range active {
			if m.meter.Calls >= relabelAt {
				p.globalRelabel(slices.Concat(active[i:], displaced))
				relabelAt = m.meter.Calls + int64(len(m.lists.Items))/relabelsPerPass
			}
			if m.size >= target || m.meter.Spent(limit) {
				return
			}
			if i%prefetchBlock == 0 {
				p.prefetch(active[i:min(i+prefetchBlock, len(active))])
			}
			if w := p.push(v); w != none {
				displaced = append(displaced, w)
			}
		}
		active, displaced = displaced, active[:0]
	}
	if m.size < target && !m.meter.Spent(limit-int64(len(m.U))) {
		p.globalRelabel(nil)
		if !m.meter.Stopped() { // what the free targets reach is then a tight barrier
			m.updateBound(m.size, p.reached)
		}
	}
}

// freeIn returns the free vertices of a side that have an edge.
func (m *Engine) freeIn(side interval) (free []uint32) {
	for i, w := range m.Mates()[side.first:side.end] {
		if v := side.first + uint32(i); w == none && m.lists.degree(v) > 0 {
			free = append(free, v)
		}
	}
	return free
}

// prefetch starts to load what the pushes of some vertices will read.
func (p *pushRelabeler) prefetch(vertices []uint32) {
	if len(vertices) < fewVertices {
		return
	}
	p.flat, _ = p.lists.gather(p.flat[:0], vertices, 4*visitBlock)
	mem.Prefetch(p.mate, p.flat)
	for i := range p.flat {
		p.flat[i] -= p.targets.first
	}
	mem.Prefetch(p.height, p.flat)
}

// push matches v if it can still reach a free vertex, and returns the vertex that it displaced.
func (p *pushRelabeler) push(v uint32) uint32 {
	neighbours, height, first := p.lists.Of(v), p.height, p.targets.first
	p.meter.Charge(1 + len(neighbours))
	// The two least keys, found without a branch. A key is a height above a place in the list.
	lowest, above := uint64(math.MaxUint64), uint64(math.MaxUint64)
	for i, w := range neighbours {
		key := uint64(height[w-first])<<32 | uint64(i)
		lowest, above = min(lowest, key), min(above, max(lowest, key))
	}
	if lowest>>32 == none {
		return none
	}
	best, second := neighbours[uint32(lowest)], uint32(above>>32)
	if second < uint32(len(p.height)) {
		height[best-first] = second + 1
	} else {
		height[best-first] = none
	}
	displaced := p.mate[best]
	p.mate[v], p.mate[best] = best, v
	if displaced == none {
		p.size++
	} else {
		p.mate[displaced] = none
	}
	return displaced
}
