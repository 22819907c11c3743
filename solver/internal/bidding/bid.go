package bidding

// This file is one side's turn: its bids.

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
)

const (
	// blockSize is how many bidders have their cache misses overlap, and their shortlists made at once.
	blockSize = 32
	// longestStep is the most by which a bid moves a price, in units of ε. A bidder with no second choice would
	// otherwise send it far beyond all others.
	longestStep = 64
)

// demand is how many more edges a vertex asks for, and the price below which it would rather do without.
func (a *Auction) demand(v uint32) (edges int, floor float64) {
	switch x := &a.vertices[v]; {
	case a.Prices[v] > x.floor && x.count < x.capacity:
		return int(x.capacity - x.count), x.floor
	case x.count < x.minimum:
		return int(x.minimum - x.count), vector.Absent
	}
	return 0, 0
}

func (a *Auction) waitIfShort(v uint32) {
	if edges, _ := a.demand(v); edges > 0 && !a.vertices[v].isWaiting {
		a.vertices[v].isWaiting = true
		a.waiting = append(a.waiting, v)
	}
}

// bidUntilAssigned lets one side bid until none of its vertices asks for more. No vertex of the other side ends
// with fewer edges than it had.
func (a *Auction) bidUntilAssigned(side int) {
	for _, v := range a.sides[side] {
		a.waitIfShort(v)
	}
	if len(a.waiting) == 0 {
		return
	}
	a.groupPairsByTaker(side)
	before := mem.Pick(a.Prices, a.sides[side])
	var round []uint32
	for len(a.waiting) > 0 && !a.meter.Spent(a.limit) {
		round, a.waiting = a.waiting, round[:0]
		for block := range slices.Chunk(round, blockSize) {
			if len(round) > blockSize && a.meter.Spent(a.limit) {
				break
			}
			a.bidInBlock(block)
		}
	}
	a.listPairs(side)
	a.allowForFalls(side, before)
}

func (a *Auction) bidInBlock(block []uint32) {
	a.prefetch(block)
	a.stale = a.stale[:0]
	for _, v := range block {
		if !a.bid(v) {
			a.stale = append(a.stale, v)
		}
	}
	a.refresh(a.stale)
	for _, v := range a.stale {
		a.bid(v)
	}
	for _, v := range block {
		a.vertices[v].isWaiting = false
		a.waitIfShort(v)
	}
	if a.bids > a.growsAfter {
		a.Epsilon, a.growth, a.bids = a.Epsilon*a.growth, a.growth+1, 0
	}
}

// prefetch loads what these vertices' bids will read first.
func (a *Auction) prefetch(block []uint32) {
	var sum float64
	for _, v := range block {
		sum += a.Prices[v] + a.vertices[v].rest
	}
	for _, v := range block {
		if x := &a.vertices[v]; len(x.all) > 0 {
			sum += x.all[0].Gain + x.all[len(x.all)-1].Gain
		} else if len(x.shortlist) > 0 {
			sum += x.shortlist[0].key
		}
	}
	a.prefetched += sum
}

// bid takes the best edges that a vertex asks for, and lowers its price to ε below the value of the next. It reports
// false if the shortlist has run out.
func (a *Auction) bid(v uint32) bool {
	wanted, floor := a.demand(v)
	if wanted == 0 {
		return true
	}
	x := &a.vertices[v]
	worthless := floor + a.Epsilon                               // an edge of up to this value need not be taken
	outdone := math.Nextafter(x.rest-a.Epsilon/2, vector.Absent) // and one of up to this may be far from the best
	last, next := a.chooseBest(x, wanted, max(worthless, outdone))
	switch {
	case len(a.taken) < wanted && x.rest <= worthless && floor != vector.Absent:
		a.Prices[v] = floor
	case len(a.taken) == 0:
		return false
	default:
		a.Epsilon = max(a.Epsilon, resolution*math.Abs(min(last, a.Prices[v]))/scaling)
		price := max(next, x.rest) - a.Epsilon
		if len(a.taken) == wanted && !slices.ContainsFunc(a.taken, a.hasRival) {
			price = min(last, price+a.Epsilon) // such a bid is exact, and so outlasts the phase
		}
		a.Prices[v] = min(a.Prices[v], max(price, last-longestStep*a.Epsilon, floor))
	}
	a.bids += len(a.taken)
	for _, offer := range a.taken {
		a.take(v, offer)
	}
	return true
}

// chooseBest chooses up to so many of the best offers that are worth more than a threshold, and lists them in a.taken.
// It returns the least value among them, and the greatest among the others.
func (a *Auction) chooseBest(x *vertex, wanted int, threshold float64) (last, next float64) {
	a.taken = a.taken[:0]
	for len(a.taken) < wanted {
		var best float64
		var offer Offer
		if x.listsAll {
			best, next, offer = a.bestTwo(x, x.count > 0 || len(a.taken) > 0)
		} else if best = a.bestOnShortlist(x); best > threshold {
			offer = x.shortlist[0].Offer
			x.shortlist = x.shortlist.pop()
			next = a.bestOnShortlist(x)
		}
		if best <= threshold {
			return last, best
		}
		a.Chosen.Add(offer.Edge)
		a.taken, last = append(a.taken, offer), best
	}
	return last, next
}

func (a *Auction) bestOnShortlist(x *vertex) float64 {
	if len(x.shortlist) == 0 {
		return vector.Absent
	}
	value, looks := x.shortlist.firstValue(a.Prices, bestFirst)
	a.meter.Charge(looks)
	return value
}

// bestTwo returns the two greatest values among all a vertex's edges that are not chosen, and the best edge.
func (a *Auction) bestTwo(x *vertex, holdsSome bool) (best, second float64, found Offer) {
	a.meter.Charge(len(x.all))
	best, second = vector.Absent, vector.Absent
	prices := a.Prices
	for _, offer := range x.all {
		switch value := offer.Gain - prices[offer.To]; {
		case value <= second || holdsSome && a.Chosen.Has(offer.Edge):
		case value > best:
			best, second, found = value, best, offer
		default:
			second = value
		}
	}
	return best, second, found
}
