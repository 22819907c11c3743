package audit

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/unionfind"
)

// Side has one end of each edge. A general graph has the same vertices in both.
type Side = fast.Side

// Graph is a matching problem, whose vertices take at most one edge each.
type Graph struct {
	Sides     [2]*Side
	Bipartite bool
}

func (g Graph) ends(e uint32) (u, v uint32) { return g.Sides[0].Class[e], g.Sides[1].Class[e] }

// isLoop reports whether an edge can never be chosen.
func (g Graph) isLoop(e uint32) bool {
	u, v := g.ends(e)
	if g.Bipartite {
		return g.Sides[0].CapacityOf(u) == 0 || g.Sides[1].CapacityOf(v) == 0
	}
	return u == v
}

func (g Graph) shareAVertex(e, other uint32) bool {
	u, v := g.ends(e)
	a, b := g.ends(other)
	return a == u || b == v || !g.Bipartite && (a == v || b == u)
}

// CheckMatching returns a *Fault unless some distinct edges are a matching.
func (g Graph) CheckMatching(edges []uint32) error {
	if len(edges) == 0 {
		return nil
	}
	first := bitset.New(g.Sides[0].Count)
	second := first
	if g.Bipartite {
		second = bitset.New(g.Sides[1].Count)
	}
	for i, e := range edges {
		if g.isLoop(e) {
			return NewFault("is a loop, and can never be chosen", int(e))
		}
		u, v := g.ends(e)
		if first.Has(u) || second.Has(v) {
			rival := slices.IndexFunc(edges[:i], func(other uint32) bool { return g.shareAVertex(e, other) })
			return NewFault("share a vertex", int(edges[rival]), int(e))
		}
		first.Add(u)
		second.Add(v)
	}
	return nil
}

// verticesOf passes over numbers that are not on the side: without them a bound is no weaker.
func verticesOf(side *Side, numbers []int) bitset.Set {
	vertices := bitset.New(side.Count)
	for _, number := range numbers {
		if v, known := side.ClassOf(number); known {
			vertices.Add(v)
		}
	}
	return vertices
}

// VertexCover is König's bound: the number of some left and right vertices that touch every edge.
func (g Graph) VertexCover(leftNumbers, rightNumbers []int) (int, error) {
	left, right := verticesOf(g.Sides[0], leftNumbers), verticesOf(g.Sides[1], rightNumbers)
	for e := range uint32(len(g.Sides[0].Class)) {
		if u, v := g.ends(e); !left.Has(u) && !right.Has(v) && !g.isLoop(e) {
			return 0, NewFault("has no end in the vertex cover", int(e))
		}
	}
	return left.Count() + right.Count(), nil
}

// TutteBerge is the bound of any set of vertices in a general graph. A matching has at most one edge at each of
// them, and its other edges lie within the components that are left without them.
func (g Graph) TutteBerge(numbers []int) int {
	barrier := verticesOf(g.Sides[0], numbers)
	components := unionfind.New(g.Sides[0].Count)
	for e := range uint32(len(g.Sides[0].Class)) {
		if u, v := g.ends(e); !barrier.Has(u) && !barrier.Has(v) {
			components.Union(u, v)
		}
	}
	return barrier.Count() + pairsWithin(components)
}

// pairsWithin adds up half the size of each component, rounded down.
func pairsWithin(components unionfind.Forest) (pairs int) {
	for v, parent := range components {
		if parent < 0 {
			pairs += components.Size(uint32(v)) / 2
		}
	}
	return pairs
}
