// Package bidding is Bertsekas' forward and reverse auction with ε-scaling, for a heaviest b-matching of a bipartite
// graph whose vertices have minimums and capacities. It works in floating point, so its pairs and prices are only
// nearly optimal. An exact method finishes from them.
//
// An edge's value to one end is its gain less the other end's price. Invariant, ε-complementary slackness: a vertex's
// price is at most ε below the value of each edge that is not chosen, and at most ε above that of each that is. A
// vertex with more than its minimum has at least its floor as price. A phase ends when every vertex has its minimum,
// and every vertex that is priced above its floor is full.
//
// While one side bids, its prices fall and the other side's rise. So a bidder with many edges keeps a shortlist, and
// a bound on the value of the rest, and looks at all its edges only when the shortlist has run out.
//
// There are O(log C) phases for gains up to C. A bid costs the length of a shortlist, and the logarithm of a
// capacity. See Bertsekas and Castañon, "The auction algorithm for the transportation problem".
package bidding

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

const (
	// FinestEpsilon is that of the last phase, for whole gains.
	FinestEpsilon = 1.0 / 64
	// scaling is the ratio of one phase's ε to the next.
	scaling = 6
	// The first phase raises ε whenever it has made so many bids for each edge that it needs, by a factor that rises.
	bidsPerEdge, firstGrowth = 4, 2
	// resumedSettling is how far a resumed auction must bring its ε down before it counts as settled.
	resumedSettling = 0x1p-12
	// resolution is the least ratio of ε to a price. Below it a bid would be lost in rounding.
	resolution = 0x1p-44
)

// Problem is a graph whose minimums can be met.
type Problem struct {
	Edges     Edges
	EdgeCount int
	// Sides lists the vertices of each side.
	Sides [2][]uint32
	// Limits is asked once for each vertex.
	Limits func(v uint32) Limits
}

// Limits are those of one vertex.
type Limits struct {
	Minimum, Capacity, Degree uint32
	// Floor is the price at which it need not be full.
	Floor float64
}

// Pair is a chosen edge.
type Pair struct {
	Gain float64
	Ends [2]uint32
	Edge uint32
}

// Auction has the chosen edges and the prices.
type Auction struct {
	Prices   []float64
	Pairs    []Pair
	Previous []Pair // as the phase before left them
	Chosen   bitset.Set
	Epsilon  float64 // of the last phase

	edges    Edges
	meter    *work.Meter
	limit    int64
	sides    [2][]uint32 // those with edges; the first has less capacity, and bids first
	vertices []vertex
	holdings heap
	// growsAfter is the number of bids after which ε grows, while the first phase looks for the scale of the prices.
	growsAfter, bids int
	growth           float64
	// settlesBelow is an ε above which a quiet phase shows only that it is too coarse to tell the gains apart.
	settlesBelow float64
	hasRun       bool

	waiting, stale []uint32
	taken          []Offer
	selectors      []vector.Selector
	prefetched     float64 // keeps the compiler from dropping the loads of prefetch
}

type vertex struct {
	all []Offer // if listsAll is set
	// Otherwise shortlist has some edges that are not chosen, and no other such edge is worth more than rest.
	shortlist                heap
	rest, floor              float64
	count, minimum, capacity uint32
	degree, firstHeld        uint32
	side                     uint8
	listsAll, isWaiting      bool
}

// New has no pairs, and the price 0 for each vertex with an edge. Its phases stop at a limit on the meter's calls.
func New(p Problem, meter *work.Meter, limit int64) *Auction {
	count := len(p.Sides[0]) + len(p.Sides[1])
	a := &Auction{
		Prices: mem.Make[float64](count), Chosen: bitset.New(p.EdgeCount),
		edges: p.Edges, meter: meter, limit: limit, growth: firstGrowth, vertices: make([]vertex, count),
	}
	var capacities [2]int
	for side, vertices := range p.Sides {
		for _, v := range vertices {
			l := p.Limits(v)
			if l.Degree == 0 {
				a.Prices[v] = l.Floor
				continue
			}
			a.sides[side] = append(a.sides[side], v)
			a.vertices[v] = vertex{floor: l.Floor, minimum: l.Minimum, capacity: l.Capacity, degree: l.Degree, rest: unknown}
			if all, listsAll := p.Edges.All(v); listsAll {
				a.vertices[v].all, a.vertices[v].rest, a.vertices[v].listsAll = all, vector.Absent, true
			}
			capacities[side] += int(min(l.Capacity, l.Degree))
		}
	}
	if capacities[1] < capacities[0] {
		a.sides[0], a.sides[1] = a.sides[1], a.sides[0]
	}
	for _, v := range a.sides[1] {
		a.vertices[v].side = 1
	}
	return a
}

// Resume takes pairs that are optimal to within about epsilon at prices of 0. Their ends may be in either order.
func (a *Auction) Resume(pairs []Pair, epsilon float64) {
	a.Pairs, a.Epsilon, a.hasRun = pairs, epsilon*scaling, true
	a.settlesBelow = epsilon * resumedSettling
	for i, p := range pairs {
		if a.vertices[p.Ends[0]].side == 1 {
			pairs[i].Ends = [2]uint32{p.Ends[1], p.Ends[0]}
		}
		a.Chosen.Add(p.Edge)
		a.vertices[p.Ends[0]].count++
		a.vertices[p.Ends[1]].count++
	}
}

// Phase runs the next phase. It reports whether that has settled: the total gain is that of the phase before, and so
// is probably the optimum.
func (a *Auction) Phase() (settled bool) {
	a.Previous = append(a.Previous[:0], a.Pairs...)
	isFirst := !a.hasRun
	if isFirst {
		a.begin()
	} else {
		a.Epsilon, a.growsAfter = max(a.Epsilon/scaling, FinestEpsilon), math.MaxInt
	}
	a.restoreSlackness()
	a.bidUntilAssigned(0)
	a.bidUntilAssigned(1)
	return !isFirst && a.hasSettled()
}

// IsOver reports whether no further phase can run: ε is as fine as it can be, or the calls are spent.
func (a *Auction) IsOver() bool {
	if a.meter.Spent(a.limit) || a.Epsilon <= FinestEpsilon {
		return true
	}
	return slices.ContainsFunc(a.Pairs, func(p Pair) bool {
		return a.Epsilon/scaling < resolution*max(math.Abs(a.Prices[p.Ends[0]]), math.Abs(a.Prices[p.Ends[1]]))
	})
}

// hasSettled compares only the pairs that differ, so that large gains of the others do not hide the difference.
func (a *Auction) hasSettled() bool {
	const manyTies = 32 // so many other pairs have the same total only at an optimum
	var change, magnitude float64
	others := 0
	for _, p := range a.Previous {
		if a.Chosen.Has(p.Edge) {
			a.Chosen.Remove(p.Edge) // for a moment, so that only the new pairs are left
		} else {
			change, magnitude = change-p.Gain, magnitude+math.Abs(p.Gain)
		}
	}
	for _, p := range a.Pairs {
		if a.Chosen.Has(p.Edge) {
			change, magnitude = change+p.Gain, magnitude+math.Abs(p.Gain)
			others++
		}
		a.Chosen.Add(p.Edge)
	}
	return math.Abs(change) <= resolution*magnitude && (others >= manyTies || a.Epsilon < a.settlesBelow)
}

// begin starts ε at a fraction of the usual difference between a bidder's best edge and one that it misses, which
// a few huge gains do not move. The first phase raises it for as long as its bids do not end.
func (a *Auction) begin() {
	const sampleSize, fraction = 64, 1.0 / 64
	bidders := a.sides[0]
	a.refresh(bidders)
	differences := []float64{}
	for i := 0; i < len(bidders); i += 1 + len(bidders)/sampleSize {
		x := &a.vertices[bidders[i]]
		if gains := x.gains(); len(gains) > 1 {
			best, outside := slices.Max(gains), vector.KthGreatest(gains, min(int(x.capacity)+3, len(gains)))
			differences = append(differences, best-outside)
		}
	}
	a.Epsilon, a.hasRun = FinestEpsilon, true
	if len(differences) > 0 {
		a.Epsilon = max(FinestEpsilon, vector.KthGreatest(differences, 1+len(differences)/2)*fraction)
	}
	a.settlesBelow = a.Epsilon / 2
	for _, v := range bidders {
		a.Prices[v] = a.vertices[v].floor
		a.growsAfter += bidsPerEdge * int(min(a.vertices[v].capacity, a.vertices[v].degree))
	}
}

func (x *vertex) gains() (gains []float64) {
	for _, offer := range x.all {
		gains = append(gains, offer.Gain)
	}
	for _, listed := range x.shortlist {
		gains = append(gains, listed.Gain)
	}
	return gains
}

// restoreSlackness raises the prices of the first side to suit a smaller ε, and releases the pairs that then cost
// too much.
func (a *Auction) restoreSlackness() {
	a.refresh(slices.DeleteFunc(slices.Clone(a.sides[0]), func(v uint32) bool {
		return a.vertices[v].rest-a.Epsilon <= a.Prices[v]
	}))
	for _, v := range a.sides[0] {
		x := &a.vertices[v]
		best, _, _ := a.bestTwo(x, x.count > 0)
		a.Prices[v] = max(a.Prices[v], max(best, a.bestOnShortlist(x), x.rest)-a.Epsilon)
	}
	a.Pairs = slices.DeleteFunc(a.Pairs, func(p Pair) bool {
		isTooDear := a.Prices[p.Ends[0]]+a.Prices[p.Ends[1]] > p.Gain+a.Epsilon
		if isTooDear {
			a.release(p.Ends[0], Offer{p.Gain, p.Ends[1], p.Edge})
		}
		return isTooDear
	})
}
