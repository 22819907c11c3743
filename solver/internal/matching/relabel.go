// The global relabel of push-relabel: a breadth-first search from the free targets, in O(V + E).
//
// It goes level by level, and a large level runs on all cores. A level is a set, whatever its order, so neither the
// heights nor the count of calls depend on the number of cores.

package matching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// heights has the labels of push-relabel, and the search that makes them exact.
type heights struct {
	*Engine
	targets interval
	// height of a target is at most the number of matched edges on an alternating path
	// from it to a free target; none if there is no such path.
	height []uint32
	// reached has the pushers that the last global relabel met.
	reached bitset.Set

	expander *expander
	level    []uint32    // targets
	depth    uint32      // of level
	parts    []levelPart // of the next level
}

// levelPart has the mates of the pushers that one range has found.
type levelPart struct {
	found []uint32
	_     par.Gap
}

func (m *Engine) newHeights(pushers, targets interval) *heights {
	h := &heights{Engine: m, targets: targets, height: mem.Make[uint32](targets.len()), reached: bitset.New(m.Vertices)}
	h.expander = newExpander(m.lists, pushers, h)
	return h
}

// globalRelabel sets the heights to exact distances. If waiting is not nil, it ends once it has met all those
// pushers, and lifts the unreached targets above its last level.
func (h *heights) globalRelabel(waiting []uint32) {
	clear(h.reached)
	h.startAtFreeVertices()
	beyond := uint32(none)
	for len(h.level) > 0 && !h.meter.Stopped() {
		for len(waiting) > 0 && h.reached.Has(waiting[0]) {
			waiting = waiting[1:]
		}
		if waiting != nil && len(waiting) == 0 {
			beyond = h.depth + 1
			break
		}
		h.nextLevel()
	}
	par.Spans(len(h.height), func(_, from, to int) {
		height, reached := h.height[from:to], h.reached
		for i, v := range h.mate[h.targets.first:][from:to] {
			if v != none && !reached.Has(v) {
				height[i] = max(height[i], beyond)
			}
		}
	})
}

// startAtFreeVertices makes the free targets the level of height 0.
func (h *heights) startAtFreeVertices() {
	h.setParts(par.SpanCount(len(h.height)))
	par.Spans(len(h.height), func(span, from, to int) {
		for i, v := range h.mate[h.targets.first:][from:to] {
			if v == none {
				h.height[from+i] = 0
				h.parts[span].found = append(h.parts[span].found, h.targets.first+uint32(from+i))
			}
		}
	})
	h.depth = 0
	h.joinParts()
}

func (h *heights) nextLevel() {
	h.setParts(h.expander.partsFor(len(h.level)))
	h.meter.Charge(h.expander.expand(len(h.parts)))
	h.depth++
	h.joinParts()
}

func (h *heights) setParts(count int) { h.parts = slices.Grow(h.parts[:0], count)[:count] }

// joinParts moves what the parts have found into the level.
func (h *heights) joinParts() {
	h.level = h.level[:0]
	for i := range h.parts {
		part := &h.parts[i]
		h.level, part.found = append(h.level, part.found...), part.found[:0]
	}
}

func (h *heights) frontier(part int) (vertices, known []uint32) {
	return partOf(h.level, part, len(h.parts)), nil
}

func (*heights) finish(int) {}

// visit puts the mates of the pushers that are new into the next level. No branch depends on an edge.
func (h *heights) visit(part int, neighbours []uint32) {
	var buffer [visitBlock]uint32
	reached, count := h.reached, uint(0)
	for _, v := range neighbours {
		word := &reached[v>>6]
		buffer[count%visitBlock] = v
		count += uint(^*word >> (v & 63) & 1)
		*word |= 1 << (v & 63)
	}
	found := h.keepMates(buffer[:count])
	height, first, depth := h.height, h.targets.first, h.depth+1
	for _, w := range found {
		height[w-first] = depth
	}
	h.parts[part].found = append(h.parts[part].found, found...)
}

// keepMates replaces vertices by their mates, and drops the free ones.
func (h *heights) keepMates(vertices []uint32) []uint32 {
	mate, count := h.mate, 0
	mem.Prefetch(mate, vertices)
	for _, v := range vertices {
		w := mate[v]
		vertices[count] = w
		count += fast.Int(w != none)
	}
	return vertices[:count]
}
