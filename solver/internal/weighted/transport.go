// Bertsekas' auction with epsilon-scaling, for a bipartite graph with capacities. It keeps the conditions of
// transport.go to within epsilon, which is epsilon-complementary slackness. There are O(log C) phases for weights
// up to C, and all together are cut off after O(E) oracle calls.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// bidInPhases runs the auction. It leaves nearly optimal prices, so that the Hungarian method needs few searches.
func (t *hungarian) bidInPhases() {
	const priceWarCalls = 2000 // the most oracle calls for each edge
	least, most := t.extremes()
	if !t.sizeFirst() {
		least = 0
	}
	t.shift = fractionBits
	for _, v := range bitset.Members[uint32](t.RightCover) {
		t.prices[v] = t.BigM.Lsh(t.shift)
	}
	limit := min(t.Limit, t.Meter.Calls+priceWarCalls*int64(len(t.U)))
	epsilon := wide.Max(wide.Of(most).Minus(wide.Of(least)), wide.Of(1)).Lsh(t.shift - epsilonBits)
	for ; epsilon.Positive() && !t.Meter.Spent(limit) && !t.done(); epsilon = epsilon.Rsh(epsilonBits) {
		t.priceLeft(epsilon)
		t.bidUntilAssigned(true, epsilon, limit)
		t.bidUntilAssigned(false, epsilon, limit)
		if t.Gap > 0 || t.Meter.Stopped() && !t.sizeFirst() {
			t.recordResult(false)
		}
	}
	for v, price := range t.prices {
		t.prices[v] = price.Plus(wide.Of(1 << (fractionBits - 1))).Rsh(fractionBits)
	}
	t.shift = 0
	t.Report("auction")
}

// bidUntilAssigned lets one side bid until each of its vertices is full or has price 0.
func (t *hungarian) bidUntilAssigned(left bool, epsilon wide.Int, limit int64) {
	waiting := slices.DeleteFunc(mem.Identity(t.Vertices), func(v uint32) bool { return t.isLeft(v) != left })
	for len(waiting) > 0 {
		var outbid []uint32
		for _, v := range waiting {
			for t.hasRoom(v) && t.prices[v].Positive() {
				if t.Meter.Spent(limit) {
					return
				}
				if loser := t.bid(v, epsilon); loser != none {
					outbid = append(outbid, loser)
				}
			}
		}
		waiting = outbid
	}
}

// bid takes a vertex's best edge, and returns the vertex that loses one by that, or none.
func (t *hungarian) bid(v uint32, epsilon wide.Int) (loser uint32) {
	t.Meter.Charge(len(t.arcsOf(v)))
	best, second, won := t.bestTwo(v)
	t.prices[v] = wide.Max(second.Minus(epsilon), wide.Int{})
	if !epsilon.Less(best) {
		return none
	}
	t.choose(won.edge)
	if t.count[won.to] <= t.capacity(won.to) {
		return none
	}
	t.Meter.Charge(int(t.count[won.to]))
	least, lost := t.leastHeld(won.to)
	t.release(lost)
	t.prices[won.to] = least
	if t.count[won.to] > 0 {
		t.prices[won.to], _ = t.leastHeld(won.to)
	}
	return t.otherEnd(lost, won.to)
}
