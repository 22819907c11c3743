// The blossom algorithm's matching, bound and certificate. They are read off when there are no trees.

package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// heaviestEdge returns the edge that a tight link stands for.
func (b *blossoms) heaviestEdge(l link) uint32 {
	heaviest := arc{edge: none}
	b.Meter.Charge(len(b.arcsOf(l.inner)))
	for _, arc := range b.arcsOf(l.inner) {
		if arc.to == l.outer && (heaviest.edge == none || arc.weight > heaviest.weight) {
			heaviest = arc
		}
	}
	return heaviest.edge
}

// matching works out the matches inside all blossoms.
func (b *blossoms) matching() (edges []uint32) {
	var open, chain []uint32
	for v := range uint32(b.Vertices) {
		if b.vertices[v].group == v {
			open = append(open, b.top(v))
		}
		for len(open) > 0 {
			x := open[len(open)-1]
			open, chain = open[:len(open)-1], chain[:0]
			match := b.nodes[x].match
			if match.inner < match.outer && match.outer != none {
				edges = mem.Append(edges, b.heaviestEdge(match))
			}
			for y := match.inner; y != x; y = b.nodes[y].parent {
				chain = append(chain, y)
			}
			for _, base := range slices.Backward(chain) {
				around := b.nodes[base].parent
				b.children = b.appendChildren(b.children[:0], around)
				b.pairChildren(around, b.children, base)
				for _, child := range b.children {
					if child != base {
						open = append(open, child)
					}
				}
			}
		}
	}
	return edges
}

// recordResult updates the incumbent, and the bound to the dual objective.
func (b *blossoms) recordResult() {
	edges := b.matching()
	b.UpdateIncumbent(edges)
	if b.SizeFirst() {
		b.Promising = edges
	}
	var bound wide.Int
	for v := range uint32(b.Vertices) {
		bound = bound.Plus(b.price(v))
	}
	for _, c := range b.cycles {
		bound = bound.Plus(c.own.Times(int(c.size / 2)))
	}
	b.UpdateBound(bound, 1, b.proof)
	b.Report("blossoms")
}

// proof lists the prices of the vertices and blossoms. It leaves out blossoms of price 0.
func (b *blossoms) proof() *duals.Certificate {
	var list []duals.Blossom
	numbers := make([]uint32, len(b.nodes)) // of the smallest listed blossom around each node
	var open []uint32
	for i, c := range b.cycles {
		if x := uint32(b.Vertices + i); c.size > 0 && b.nodes[x].parent == none {
			open = append(open, x)
		}
	}
	for i := 0; i < len(open); i++ {
		c, number := b.cycleOf(open[i]), numbers[open[i]]
		if c.own.Positive() {
			list = append(list, duals.Blossom{Price: c.own, Parent: number})
			number = uint32(len(list))
		}
		b.children = b.appendChildren(b.children[:0], open[i])
		for _, child := range b.children {
			numbers[child] = number
			if b.isBlossom(child) {
				open = append(open, child)
			}
		}
	}
	proof := b.pricesProof(func(v uint32) (wide.Int, uint32) { return b.price(v), numbers[v] })
	proof.Blossoms = list
	return proof
}
