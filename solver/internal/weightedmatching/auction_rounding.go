// Rounding an auction's result to a matching, in O(V + E). A matching of the bipartite double cover is a
// half-integral one of the graph, made of paths and cycles. Dynamic programming finds the heaviest matching of
// each.

package weightedmatching

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// matching returns the auction's edges, rounded to a matching if the graph is not bipartite.
func (a *auction) matching() (edges []uint32) {
	if a.Left != nil {
		for v, b := range a.sides[0] {
			if b.mate != none && a.isLeft(uint32(v)) {
				edges = mem.Append(edges, b.edge)
			}
		}
		return edges
	}
	seen := bitset.New(a.Vertices)
	var trail, one, other []uint32
	var table []wide.Int
	for _, cycles := range []bool{false, true} {
		for first := range uint32(a.Vertices) {
			if seen.Has(first) || !cycles && a.sides[1][first].mate != none {
				continue
			}
			trail = trail[:0]
			for v := first; a.sides[0][v].mate != none && !seen.Has(v); v = a.sides[0][v].mate {
				seen.Add(v)
				trail = append(trail, a.sides[0][v].edge)
			}
			if !cycles || len(trail) == 0 {
				edges, _ = a.bestOnPath(edges, trail, &table)
				continue
			}
			// A matching lacks the first edge of a cycle, or the last.
			var gains [2]wide.Int
			one, gains[0] = a.bestOnPath(one[:0], trail[1:], &table)
			other, gains[1] = a.bestOnPath(other[:0], trail[:len(trail)-1], &table)
			if gains[0].Less(gains[1]) {
				one, other = other, one
			}
			edges = append(edges, one...)
		}
	}
	return a.joinFreeVertices(edges)
}

// bestOnPath appends the heaviest matching of a path, and returns its gain.
func (n *network) bestOnPath(edges, path []uint32, table *[]wide.Int) ([]uint32, wide.Int) {
	best := append((*table)[:0], wide.Int{}, wide.Int{}) // best[i+2] is among the edges up to i
	for i, e := range path {
		best = append(best, wide.Max(best[i+1], best[i].Plus(n.GainAt(e))))
	}
	for i := len(path) - 1; i >= 0; i-- {
		if best[i+2] != best[i+1] {
			edges = append(edges, path[i])
			i--
		}
	}
	*table = best
	return edges, best[len(path)+1]
}

// joinFreeVertices gives each free vertex its heaviest edge to another.
func (n *network) joinFreeVertices(edges []uint32) []uint32 {
	covered := bitset.New(n.Vertices)
	for _, e := range edges {
		covered.Add(n.U[e])
		covered.Add(n.V[e])
	}
	for v := range uint32(n.Vertices) {
		if covered.Has(v) {
			continue
		}
		best := arc{to: none}
		n.Meter.Charge(len(n.arcsOf(v)))
		for _, arc := range n.arcsOf(v) {
			if !covered.Has(arc.to) && (best.to == none || arc.weight > best.weight) {
				best = arc
			}
		}
		if best.to != none {
			covered.Add(v)
			covered.Add(best.to)
			edges = append(edges, best.edge)
		}
	}
	return edges
}
