// Price refinement (Goldberg): exact prices for edges that are already optimal, or nearly all of them.
//
// An auction's prices are off by a few ε. Among equal weights that breaks complementary slackness for a large share
// of the edges, and the Hungarian method would search once for each. But for fixed edges the conditions are
// differences of prices, which the Bellman-Ford method solves. It starts a margin to one side of the auction's
// prices, and then only raises the left side's and lowers the right side's.
//
// It is cut off after O(E) oracle calls, since edges that are not optimal have a negative cycle.

package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

const (
	// refinementMargin is how far an auction's price may be from an exact one, in units of ε.
	refinementMargin = 32
	// refinementRounds and refinementCalls, for each edge, cut off the walk round a negative cycle.
	refinementRounds = 64
	refinementCalls  = 12
)

func (t *hungarian) refinePrices(margin wide.Int) {
	for v := range uint32(t.Vertices) {
		if t.isLeft(v) {
			t.prices[v] = t.clampPrice(v, t.prices[v].Minus(margin))
		} else {
			t.prices[v] = t.clampPrice(v, t.prices[v].Plus(margin))
		}
	}
	limit := min(t.Limit, t.Meter.Calls+refinementCalls*int64(len(t.U)))
	raised := bitset.Members[uint32](t.Left)
	for _, u := range raised {
		t.prices[u] = t.clampPrice(u, t.bestValue(u, t.prices[u]))
	}
	t.Meter.Charge(len(t.arcs) / 2)
	lowered := mem.Make[uint32](t.Vertices - len(raised))
	for round := 0; round < refinementRounds && len(raised) > 0 && !t.Meter.Spent(limit); round++ {
		lowered = t.lowerAlongChosenEdges(raised, lowered[:0])
		raised = t.raiseAlongOtherEdges(lowered, raised[:0])
	}
}

// clampPrice is the nearest price that suits the number of a vertex's edges.
func (t *hungarian) clampPrice(v uint32, price wide.Int) wide.Int {
	if t.hasRoom(v) {
		price = wide.Min(price, wide.Int{})
	}
	return wide.Max(price, t.leastPrice(v))
}

func (t *hungarian) lowerAlongChosenEdges(raised, lowered []uint32) []uint32 {
	for _, u := range raised {
		t.Meter.Charge(int(t.count[u]))
		for _, e := range t.heldBy(u) {
			v := t.otherEnd(e, u)
			if value := t.heldValue(e, v); value.Less(t.prices[v]) {
				lowered = t.movePrice(v, value, lowered)
			}
		}
	}
	return t.unmark(lowered)
}

func (t *hungarian) raiseAlongOtherEdges(lowered, raised []uint32) []uint32 {
	for _, v := range lowered {
		t.Meter.Charge(len(t.arcsOf(v)))
		for _, arc := range t.arcsOf(v) {
			if value := t.value(arc.weight, v); t.prices[arc.to].Less(value) && !t.chosen.Has(arc.edge) {
				raised = t.movePrice(arc.to, value, raised)
			}
		}
	}
	return t.unmark(raised)
}

// movePrice adds a vertex to a list once, if its price can move towards another.
func (t *hungarian) movePrice(v uint32, towards wide.Int, moved []uint32) []uint32 {
	price := t.clampPrice(v, towards)
	if price != t.prices[v] && !t.reached.Has(v) {
		t.reached.Add(v)
		moved = append(moved, v)
	}
	t.prices[v] = price
	return moved
}

func (t *hungarian) unmark(moved []uint32) []uint32 {
	for _, v := range moved {
		t.reached.Remove(v)
	}
	slices.Sort(moved) // so that their lists are read in order
	return moved
}
