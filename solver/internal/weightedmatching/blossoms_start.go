// The start of the blossom algorithm: feasible prices and a matching of tight edges, in O(V + E).

package weightedmatching

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// heaviestGain is a feasible price of v, if all vertices have theirs.
func (n *network) heaviestGain(v uint32) (gain wide.Int) {
	n.Meter.Charge(len(n.arcsOf(v)))
	for _, arc := range n.arcsOf(v) {
		gain = wide.Max(gain, n.GainOf(arc.weight))
	}
	return gain
}

// blossomsPricedBy takes a guess at each vertex's price, and has no matching yet.
func (n *network) blossomsPricedBy(price func(v uint32) wide.Int) *blossoms {
	b := &blossoms{network: n, vertices: mem.Make[vertex](n.Vertices)}
	for v := range uint32(n.Vertices) {
		b.vertices[v] = vertex{own: price(v), due: never, group: v, place: none, degreeClass: degreeClassOf(len(n.arcsOf(v))), top: v}
	}
	return b
}

// newBlossoms starts from an auction's prices and its rounded matching, and releases its memory.
func (n *network) newBlossoms(a *auction) *blossoms {
	edges := a.matching()
	mem.Release(len(n.U))
	b := n.blossomsPricedBy(func(v uint32) wide.Int {
		return a.unscaled(a.sides[0][v].price).Plus(a.unscaled(a.sides[1][v].price))
	})
	a.sides = [2][]bidder{}
	mem.Release(len(n.U))
	b.matchTightEdges(edges)
	return b
}

// matchTightEdges keeps those edges of a matching that prices can make tight, and adds others greedily. Each vertex
// gets a price that is feasible beside its neighbours', so all are feasible in the end.
func (b *blossoms) matchTightEdges(edges []uint32) {
	mostBlossoms := b.Vertices / 2
	b.nodes, b.cycles = mem.Make[node](b.Vertices + mostBlossoms)[:b.Vertices], make([]cycle, 0, mostBlossoms)
	for v := range uint32(b.Vertices) {
		b.nodes[v] = node{match: link{v, none}, parent: none}
	}
	for _, e := range edges {
		b.matchIfTight(b.U[e], b.V[e])
	}
	for v := range uint32(b.Vertices) {
		if b.isFree(v) {
			b.matchGreedily(v)
		}
	}
	for v := range uint32(b.Vertices) {
		if price := &b.vertices[v].own; b.isFree(v) {
			*price = price.Plus(wide.Of(1)).Rsh(1).Lsh(1) // roots need one parity
			b.freeSum = b.freeSum.Plus(*price)
		}
	}
}

// matchGreedily gives v its least feasible price, and matches it if that makes an edge to a free vertex tight. It
// takes only a mate that has had its turn, since a later one's price may not be feasible yet.
func (b *blossoms) matchGreedily(v uint32) {
	var price wide.Int
	mate := uint32(none)
	b.Meter.Charge(len(b.arcsOf(v)))
	for _, arc := range b.arcsOf(v) {
		need := b.GainOf(arc.weight).Lsh(1).Minus(b.vertices[arc.to].own)
		if price.Less(need) {
			price, mate = need, none
		}
		if need == price && mate == none && arc.to < v && b.isFree(arc.to) {
			mate = arc.to
		}
	}
	b.vertices[v].own = price
	if mate != none {
		b.nodes[v].match.outer, b.nodes[mate].match.outer = mate, v
	}
}

// minFeasiblePrice is the least price of v that satisfies the dual constraints of its edges, except those to mate.
// It also returns the weight of the heaviest edge to mate.
func (b *blossoms) minFeasiblePrice(v, mate uint32) (price wide.Int, heaviest int64) {
	heaviest = math.MinInt64
	b.Meter.Charge(len(b.arcsOf(v)))
	for _, arc := range b.arcsOf(v) {
		if arc.to != mate {
			price = wide.Max(price, b.GainOf(arc.weight).Lsh(1).Minus(b.vertices[arc.to].own))
		} else {
			heaviest = max(heaviest, arc.weight)
		}
	}
	return price, heaviest
}

// matchIfTight matches u and v, if feasible prices exist that make their heaviest edge tight.
func (b *blossoms) matchIfTight(u, v uint32) {
	first, weight := b.minFeasiblePrice(u, v)
	second, _ := b.minFeasiblePrice(v, u)
	gain := b.GainOf(weight).Lsh(1)
	spare := gain.Minus(first).Minus(second)
	if spare.Less(wide.Int{}) {
		return
	}
	b.vertices[u].own = first.Plus(spare.Rsh(1))
	b.vertices[v].own = gain.Minus(b.vertices[u].own)
	b.nodes[u].match.outer, b.nodes[v].match.outer = v, u
}
