package weightedmatching

import "slices"

// This file has the tests of a set against the minimums of its vertices.

// endsOf gives the two vertices of an element.
type endsOf func(e uint32) (u, v uint32)

func (g *Graph) countsOf(elements []uint32, ends endsOf) []uint32 {
	counts := make([]uint32, g.Vertices)
	for _, e := range elements {
		u, v := ends(e)
		counts[u]++
		counts[v]++
	}
	return counts
}

func (g *Graph) coversMinimums(elements []uint32, ends endsOf) bool {
	return g.Minimum == nil || g.areMinimumsMet(g.countsOf(elements, ends))
}

func (g *Graph) areMinimumsMet(counts []uint32) bool {
	for v, least := range g.Minimum {
		if counts[v] < least {
			return false
		}
	}
	return true
}

// withoutIdle drops the elements that gain nothing, unless a minimum needs them.
func (g *Graph) withoutIdle(elements []uint32, ends endsOf, isIdle func(e uint32) bool) []uint32 {
	counts := g.countsOf(elements, ends)
	return slices.DeleteFunc(elements, func(e uint32) bool {
		u, v := ends(e)
		if !isIdle(e) || counts[u] <= g.minimum(u) || counts[v] <= g.minimum(v) {
			return false
		}
		counts[u]--
		counts[v]--
		return true
	})
}

// WithoutZeros drops the edges of weight 0, unless a minimum needs them.
func (g *Graph) WithoutZeros(edges []uint32, weights []int64) []uint32 {
	return g.withoutIdle(edges, g.ends, func(e uint32) bool { return weights[e] == 0 })
}
