package bidding

// This file is how the other side takes bids. During a turn, each of its vertices holds its chosen edges in a heap.

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/mem"
)

// held is the heap of a vertex that takes bids. It has room for one edge more.
func (a *Auction) held(taker *vertex) heap { return a.holdings[taker.firstHeld:][:taker.count] }

// groupPairsByTaker makes the heaps for a side's turn.
func (a *Auction) groupPairsByTaker(bidding int) {
	slots := uint32(0)
	for _, v := range a.sides[1-bidding] {
		x := &a.vertices[v]
		x.firstHeld, x.count = slots, 0
		slots += min(x.capacity+1, x.degree)
	}
	if int(slots) > len(a.holdings) {
		a.holdings = mem.Make[entry](int(slots))
	}
	for _, p := range a.Pairs {
		bidder, taker := p.Ends[bidding], &a.vertices[p.Ends[1-bidding]]
		a.held(taker).push(entry{p.Gain - a.Prices[bidder], Offer{p.Gain, bidder, p.Edge}})
		taker.count++
	}
}

// listPairs is the inverse of groupPairsByTaker.
func (a *Auction) listPairs(bidding int) {
	a.Pairs = a.Pairs[:0]
	for _, taker := range a.sides[1-bidding] {
		for _, held := range a.held(&a.vertices[taker]) {
			p := Pair{Gain: held.Gain, Edge: held.Edge}
			p.Ends[bidding], p.Ends[1-bidding] = held.To, taker
			a.Pairs = mem.Append(a.Pairs, p)
		}
	}
}

// hasRival reports whether taking an offer may cost another bidder its edge.
func (a *Auction) hasRival(offer Offer) bool {
	taker := &a.vertices[offer.To]
	return taker.count >= taker.capacity || a.Prices[offer.To] < taker.floor
}

// take gives a chosen edge to its other end. If that is one too many there, the lowest bid loses. A vertex that wants
// no more at its price raises that towards its lowest bid.
func (a *Auction) take(bidder uint32, offer Offer) {
	v, taker := offer.To, &a.vertices[offer.To]
	a.held(taker).push(entry{offer.Gain - a.Prices[bidder], Offer{offer.Gain, bidder, offer.Edge}})
	taker.count++
	a.vertices[bidder].count++

	price := a.Prices[v]
	if taker.count > taker.capacity || taker.count > taker.minimum && price < taker.floor && a.lowestBid(taker) < taker.floor {
		price = max(price, a.rejectLowest(v))
	}
	if taker.count > taker.minimum {
		price = max(price, taker.floor)
	}
	ceiling := price
	switch taker.count {
	case 0:
	case taker.capacity:
		ceiling = math.Inf(1)
	case taker.minimum:
		ceiling = taker.floor
	}
	if price < ceiling {
		price = max(price, min(a.lowestBid(taker), price+longestStep*a.Epsilon, ceiling))
	}
	a.Prices[v] = price
}

// lowestBid is the least value, to a vertex that takes bids, of an edge that it holds.
func (a *Auction) lowestBid(taker *vertex) float64 {
	value, looks := a.held(taker).firstValue(a.Prices, worstFirst)
	a.meter.Charge(looks)
	return value
}

// rejectLowest releases that edge, and returns its value.
func (a *Auction) rejectLowest(v uint32) float64 {
	value, held := a.lowestBid(&a.vertices[v]), a.held(&a.vertices[v])
	lost := held[0]
	held.pop()
	a.release(lost.To, Offer{lost.Gain, v, lost.Edge})
	a.waitIfShort(lost.To)
	return value
}

// release makes a chosen edge an offer to its bidder again. To its other end it is one of the rest.
func (a *Auction) release(bidder uint32, offer Offer) {
	x, taker := &a.vertices[bidder], &a.vertices[offer.To]
	a.Chosen.Remove(offer.Edge)
	x.count--
	taker.count--
	if !x.listsAll {
		x.shortlist = x.shortlist.push(entry{a.Prices[offer.To] - offer.Gain, offer})
	}
	if !taker.listsAll {
		taker.rest = max(taker.rest, offer.Gain-a.Prices[bidder])
	}
}
