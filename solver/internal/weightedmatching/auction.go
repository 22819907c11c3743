// Nearly optimal weighted matching, for vertices that take one edge: Bertsekas' forward and reverse auction with
// epsilon-scaling. A general graph is replaced by its bipartite double cover, which solves its fractional
// matching.
//
// It keeps epsilon-complementary slackness: prices are never negative, and those of an edge's ends add up to at
// least its gain less epsilon, and to exactly its gain if it is matched. A phase ends when every vertex with a
// positive price is matched, which is within epsilon for each vertex of the optimum.
//
// A bid costs its vertex's degree. There are O(log C) phases for weights up to C, and each is cut off after O(E)
// oracle calls. The Hungarian method or blossoms finish from its prices.

package weightedmatching

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// auction is the matching and the prices of both sides, in 64-bit fixed point.
type auction struct {
	*network
	sides [2][]bidder // left and right, by vertex; the same array twice for a bipartite graph
	// A gain here is weight<<up>>down + bigM, and below 2^61. bigM is the big-M offset, scaled likewise.
	up, down   uint
	bigM       int64
	epsilon    int64
	bids       int // in this phase
	waiting    []uint32
	prefetched int64 // keeps the compiler from dropping the loads of prefetch
}

type bidder struct {
	price      int64
	mate, edge uint32 // none if it is unmatched
}

const (
	// fractionBits is the precision of prices below one unit of weight. Rounding them at the end spoils
	// one matched edge in 2^fractionBits at most.
	fractionBits = 6
	// quietDivisor defines a quiet phase: its bids are fewer than the vertices, and than the busiest phase's bids,
	// by this factor.
	quietDivisor = 4
	// firstEpsilonBits sets the first epsilon: the range of the weights, shifted right by this.
	firstEpsilonBits = 6
	// epsilonBits is the right shift of epsilon from one phase to the next.
	epsilonBits = 3
	// phaseCalls is the most oracle calls of one phase, for each edge. It ends an auction that has become a price
	// war.
	phaseCalls = 1000
	// prefetchBlock is how many vertices have their cache misses overlap.
	prefetchBlock = 64
)

func (n *network) newAuction() *auction {
	a := &auction{network: n}
	least, most := n.Extremes()
	spare := 60 - max(n.BigM.Bits(), wide.Of(most).Bits())
	a.up, a.down = uint(max(0, min(spare, fractionBits))), uint(max(0, -spare))
	a.bigM, _ = n.BigM.Lsh(a.up).Rsh(a.down).Int64()
	a.epsilon = a.scaled(most) - a.bigM
	if n.SizeFirst() {
		a.epsilon = a.scaled(most) - a.scaled(least)
	}
	a.epsilon = max(1, max(a.epsilon, 1<<a.up)>>firstEpsilonBits)
	a.sides[0] = mem.Filled(n.Vertices, bidder{0, none, none})
	a.sides[1] = a.sides[0]
	if n.Left == nil {
		a.sides[1] = mem.Filled(n.Vertices, bidder{0, none, none})
	}
	for v := range uint32(n.Vertices) {
		if a.isOn(0, v) {
			a.sides[0][v].price = max(0, a.scaled(most))
		}
	}
	for _, v := range bitset.Members[uint32](n.RightCover) {
		if a.isOn(1, v) {
			a.sides[1][v].price = a.bigM
		}
	}
	return a
}

func (a *auction) scaled(weight int64) int64 { return weight<<(a.up&63)>>(a.down&63) + a.bigM }

// unscaled rounds a price to whole units of weight.
func (a *auction) unscaled(price int64) wide.Int {
	return wide.Of((price + 1<<a.up>>1) >> a.up).Lsh(a.down)
}

// isOn reports whether v bids on a side. In a double cover, every vertex is on both.
func (a *auction) isOn(side int, v uint32) bool { return a.Left == nil || a.isLeft(v) == (side == 0) }

// run takes phases of shrinking epsilon, until the gap is proved or an exact method would finish sooner.
func (a *auction) run() {
	for mostBids := 0; !a.Done(); {
		limit := min(a.Limit, a.Meter.Calls+phaseCalls*int64(len(a.U)))
		a.bids = 0
		a.bidUntilAssigned(0, limit)
		a.bidUntilAssigned(1, limit)
		if a.Gap > 0 || a.Halted() {
			if a.recordResult() {
				break
			}
		}
		// After a quiet phase, shortest paths finish sooner than more phases. With heavy-tailed weights the
		// first phases have few bids too, as epsilon still exceeds most weights; hence the test of mostBids.
		quiet := a.bids < a.Vertices/quietDivisor && a.bids < mostBids/quietDivisor
		mostBids = max(mostBids, a.bids)
		if a.Meter.Spent(limit) || quiet && a.Gap == 0 || a.epsilon == 1 || a.Done() {
			break
		}
		a.epsilon = max(1, a.epsilon>>epsilonBits)
		a.restoreSlackness()
	}
	a.Report("auction")
}

// prefetch loads the arcs and prices that these vertices' bids will read, so that the cache misses overlap.
func (a *auction) prefetch(side int, vertices []uint32) {
	sum, other := int64(0), a.sides[1-side]
	for _, v := range vertices {
		sum += int64(a.start[v]) + a.sides[side][v].price
	}
	for _, v := range vertices {
		sum += a.arcs[a.start[v]].weight + a.arcs[a.start[v+1]].weight
	}
	for _, v := range vertices {
		arcs := a.arcsOf(v)
		for i := range min(len(arcs), 16) {
			sum += other[arcs[i].to].price
		}
	}
	a.prefetched += sum
}

// minFeasiblePrice is the least price of v that satisfies the dual constraints of all its edges but except.
func (a *auction) minFeasiblePrice(side int, v, except uint32) (price int64) {
	other := a.sides[1-side]
	for _, arc := range a.arcsOf(v) {
		if arc.edge != except {
			price = max(price, a.scaled(arc.weight)-other[arc.to].price)
		}
	}
	return price
}

// violations lists the left vertices whose price is more than tolerance below a dual feasible one. It also adds up
// the violations of all left vertices.
func (a *auction) violations(tolerance int64) (violators []uint32, total wide.Int) {
	lists, sums := make([][]uint32, par.SpanCount(a.Vertices)), make([]wide.Int, par.SpanCount(a.Vertices))
	par.Spans(a.Vertices, func(span, from, to int) {
		for v := uint32(from); v < uint32(to); v++ {
			if !a.isOn(0, v) {
				continue
			}
			violation := max(0, a.minFeasiblePrice(0, v, none)-a.sides[0][v].price)
			sums[span] = sums[span].Plus(wide.Of(violation))
			if violation > tolerance {
				lists[span] = append(lists[span], v)
			}
		}
	})
	for _, sum := range sums {
		total = total.Plus(sum)
	}
	looks := len(a.arcs)
	if a.Left != nil { // only the left ends were scanned
		looks /= 2
	}
	a.Meter.Charge(looks)
	return slices.Concat(lists...), total
}

// restoreSlackness restores epsilon-complementary slackness after epsilon has shrunk.
func (a *auction) restoreSlackness() {
	violators, _ := a.violations(a.epsilon)
	var mates []uint32
	for block := range slices.Chunk(violators, prefetchBlock) {
		mates = mates[:0]
		for _, u := range block {
			if mate := a.sides[0][u].mate; mate != none {
				mates = append(mates, mate)
			}
		}
		a.prefetch(0, block)
		a.prefetch(1, mates)
		for _, u := range block {
			a.reprice(u)
		}
	}
}

// reprice raises a left vertex's price. If its mate's can fall by as much, they stay matched, so that only near
// ties are bid for again. Otherwise it unmatches them.
func (a *auction) reprice(u uint32) {
	left := &a.sides[0][u]
	own := a.minFeasiblePrice(0, u, left.edge)
	a.Meter.Charge(len(a.arcsOf(u)))
	if left.mate != none {
		right := &a.sides[1][left.mate]
		a.Meter.Charge(len(a.arcsOf(left.mate)))
		gain, other := left.price+right.price, a.minFeasiblePrice(1, left.mate, left.edge)
		price := max(left.price, min(gain, (own+gain-other)/2)) // leaves both ends the same slack, if it can
		if own-price <= a.epsilon && other-(gain-price) <= a.epsilon {
			left.price, right.price = price, gain-price
			return
		}
		left.mate, left.edge, right.mate, right.edge = none, none, none, none
	}
	left.price = max(left.price, own)
}

// bidUntilAssigned lets one side bid until each of its vertices is matched or has price 0. Matched vertices of the
// other side stay matched.
func (a *auction) bidUntilAssigned(side int, limit int64) {
	a.waiting = a.waiting[:0]
	for v, b := range a.sides[side] {
		if b.mate == none && b.price > 0 && a.isOn(side, uint32(v)) {
			a.waiting = append(a.waiting, uint32(v))
		}
	}
	for len(a.waiting) > 0 {
		outbid := a.waiting[:0] // each bid adds one at most
		for block := range slices.Chunk(a.waiting, prefetchBlock) {
			if a.Meter.Spent(limit) {
				return
			}
			a.prefetch(side, block)
			for _, v := range block {
				if loser := a.bid(side, v); loser != none {
					outbid = append(outbid, loser)
				}
			}
		}
		a.waiting = outbid
	}
}

// bid matches v to its best neighbour, whose price rises until the second best is as good, and by epsilon more if
// it had a mate. If no edge is worth a bid, v's price becomes 0. It returns the vertex that is outbid, or none.
func (a *auction) bid(side int, v uint32) (loser uint32) {
	own, other, arcs := a.sides[side], a.sides[1-side], a.arcsOf(v)
	a.Meter.Charge(len(arcs))
	a.bids++
	best, second, at := int64(0), int64(0), 0
	for i := range arcs {
		value := a.scaled(arcs[i].weight) - other[arcs[i].to].price
		second = max(second, min(value, best))
		if value > best {
			best, at = value, i
		}
	}
	if best == 0 || best <= a.epsilon && other[arcs[at].to].mate != none {
		own[v].price = 0
		return none
	}
	won := arcs[at]
	loser = other[won.to].mate
	price := max(0, second-a.epsilon)
	if loser == none { // there is no rival to outbid
		price = second
	} else {
		own[loser].mate, own[loser].edge = none, none
	}
	own[v] = bidder{price, won.to, won.edge}
	other[won.to] = bidder{a.scaled(won.weight) - price, v, won.edge}
	return loser
}

// recordResult updates the incumbent and the bound. It reports whether more phases would be of no use, which is
// where odd cycles, and not epsilon, make up most of the gap.
func (a *auction) recordResult() (stuck bool) {
	a.UpdateIncumbent(a.matching())
	if a.SizeFirst() {
		return false
	}
	_, violation := a.violations(math.MaxInt64)
	total, shift := violation, a.up
	for v := range a.sides[0] {
		total = total.Plus(wide.Of(a.sides[0][v].price + a.truncationError()))
		if a.Left == nil {
			total = total.Plus(wide.Of(a.sides[1][v].price + a.truncationError()))
		}
	}
	if a.Left == nil {
		shift++
	}
	a.UpdateBound(total.Lsh(a.down), shift, func() *duals.Certificate { return a.pricesProof(a.provedPrice) })
	dueToEpsilon := violation.Lsh(a.down).Rsh(shift)
	return a.Left == nil && dueToEpsilon.Times(8).Less(a.Bound.Minus(a.Gain))
}

// truncationError is added to each price of a bound, to make up for the bits that scaling has cut off.
func (a *auction) truncationError() int64 { return int64(min(a.down, 1)) }

// provedPrice is v's price in the certificate: raised to dual feasibility, and summed over both its copies.
func (a *auction) provedPrice(v uint32) (_ wide.Int, blossom uint32) {
	var price int64
	if a.isOn(0, v) {
		price = max(a.sides[0][v].price, a.minFeasiblePrice(0, v, none)) + a.truncationError()
	}
	if a.isOn(1, v) {
		price += a.sides[1][v].price + a.truncationError()
	}
	return wide.Of(price).Lsh(a.down), 0
}
