// The transportation problem: a heaviest b-matching of a bipartite graph with capacities and minimums.
//
// Package bidding finds nearly optimal edges and prices, price refinement makes the prices exact, and the Hungarian
// method mends what is left. The auction works in floating point, on each edge's reduced gain: what it gains beyond
// its ends' exact prices so far. So the big-M offset costs it no precision, and where one auction's digits are too
// few, a second goes on from the first one's prices.

package weightedmatching

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/bidding"
)

const (
	// priceWarCalls is the most oracle calls of the auctions, for each edge.
	priceWarCalls = 2000
	// mostAuctions is enough for any weights, since each gains at least a dozen bits.
	mostAuctions = 6
	// fewSearches is a number of searches that cost less than another auction.
	fewSearches = 200
)

func (n *network) transport() {
	t := n.newHungarian()
	t.prices = n.coverPrices()
	if epsilon := t.bid(0); !t.Done() {
		t.finish(epsilon)
		t.recordResult(true)
		t.Report("paths")
	}
}

// finish makes the edges and the prices optimal, from any that are within about epsilon of that.
func (t *hungarian) finish(epsilon float64) {
	for auctions := 1; ; auctions++ {
		t.refinePrices(wide.Round(math.Ceil(refinementMargin * epsilon)))
		violators, largest := t.violations()
		if epsilon <= bidding.FinestEpsilon || auctions == mostAuctions || violators <= fewSearches || t.Halted() {
			t.priceLeft()
			t.searchFromShortVertices()
			return
		}
		epsilon = t.bid(largest.Float())
	}
}

// violations counts the chosen edges that priceLeft would release, and returns the most by which complementary
// slackness fails.
func (t *hungarian) violations() (count int, largest wide.Int) {
	for _, u := range bitset.Members[uint32](t.Left) {
		price := t.bestValue(u, t.prices[u])
		largest = wide.Max(largest, price.Minus(t.prices[u]))
		if price.Positive() && t.hasRoom(u) {
			count++
		}
		for _, e := range t.heldBy(u) {
			if value := t.heldValue(e, u); value.Less(price) {
				count, largest = count+1, wide.Max(largest, t.prices[u].Minus(value))
			}
		}
	}
	t.Meter.Charge(len(t.arcs) / 2)
	return count, largest
}

func (n *network) reducedGain(prices []wide.Int, u, v uint32, weight int64) float64 {
	return n.GainOf(weight).Minus(prices[u]).Minus(prices[v]).Float()
}

// lendLists turns the arcs into an auction's offers, in the same memory. They are no arcs until takeListsBack.
func (n *network) lendLists(prices []wide.Int) bidding.Lists {
	offers := mem.Reuse[bidding.Offer](n.arcs)
	par.Spans(n.Vertices, func(_, from, to int) {
		for v := uint32(from); v < uint32(to); v++ {
			for i := n.start[v]; i < n.start[v+1]; i++ {
				a := n.arcs[i]
				offers[i] = bidding.Offer{Gain: n.reducedGain(prices, v, a.to, a.weight), To: a.to, Edge: a.edge}
			}
		}
	})
	n.Meter.Charge(len(n.arcs))
	return bidding.Lists{Start: n.start, Offers: offers}
}

func (n *network) takeListsBack(lists bidding.Lists) {
	par.Spans(int(n.start[n.Vertices]), func(_, from, to int) {
		for i := from; i < to; i++ {
			offer := lists.Offers[i]
			n.arcs[i] = arc{offer.To, offer.Edge, n.Weights[offer.Edge]}
		}
	})
	n.Meter.Charge(len(n.arcs))
}

// newBidding sets up an auction whose prices are on top of some exact ones.
func (n *network) newBidding(edges bidding.Edges, count int, degree func(v uint32) uint32, base []wide.Int) *bidding.Auction {
	p := bidding.Problem{Edges: edges, EdgeCount: count}
	p.Sides[0] = bitset.Members[uint32](n.Left)
	p.Sides[1] = slices.DeleteFunc(mem.Identity(n.Vertices), n.isLeft)
	p.Limits = func(v uint32) bidding.Limits {
		return bidding.Limits{Minimum: n.minimum(v), Capacity: n.capacity(v), Degree: degree(v), Floor: base[v].Negated().Float()}
	}
	return bidding.New(p, n.Meter, min(n.Limit, n.Meter.Calls+priceWarCalls*int64(count)))
}

// bid runs an auction until it has settled or proved the gap, and returns its last ε. With an epsilon above 0 it
// goes on from the chosen edges.
func (t *hungarian) bid(epsilon float64) float64 {
	base := slices.Clone(t.prices)
	lists := t.lendLists(base)
	defer t.takeListsBack(lists)
	a := t.newBidding(lists, len(t.U), func(v uint32) uint32 { return lists.Start[v+1] - lists.Start[v] }, base)
	if epsilon > 0 {
		a.Resume(t.pairs(), epsilon)
	}
	for {
		settled := a.Phase()
		if t.Halted() && t.Minimum == nil { // perhaps in the middle of a phase
			t.UpdateIncumbent(elementsOf(a.Previous))
		}
		if t.Gap > 0 || t.Halted() {
			t.adopt(a, base, fractionBits)
			t.recordResult(false)
		}
		if settled || a.IsOver() || t.Done() {
			break
		}
	}
	t.adopt(a, base, 0)
	t.Report("auction")
	return a.Epsilon
}

func (t *hungarian) pairs() (pairs []bidding.Pair) {
	for _, e := range bitset.Members[uint32](t.chosen) {
		u, v := t.ends(e)
		pairs = append(pairs, bidding.Pair{Gain: t.reducedGain(t.prices, u, v, t.Weights[e]), Ends: [2]uint32{u, v}, Edge: e})
	}
	return pairs
}

// adopt takes an auction's edges, and its prices with so many binary places.
func (t *hungarian) adopt(a *bidding.Auction, base []wide.Int, shift uint) {
	clear(t.count)
	clear(t.chosen)
	for _, p := range a.Pairs {
		t.choose(p.Edge)
	}
	t.shift = shift
	t.adoptPrices(a.Prices, base)
}

func (t *hungarian) adoptPrices(prices []float64, base []wide.Int) {
	for v, price := range prices {
		t.prices[v] = base[v].Lsh(t.shift).Plus(wide.Round(price * float64(int(1)<<t.shift)))
		if price == base[v].Negated().Float() { // the floor, which may have been rounded
			t.prices[v] = wide.Int{}
		}
		t.prices[v] = wide.Max(t.prices[v], t.leastPrice(uint32(v)))
	}
}
