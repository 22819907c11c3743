package bidding

// This file is how an auction sees its edges, and makes the shortlists of the vertices that have many.

import (
	"math"
	"runtime"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
)

// Offer is an edge, as one of its ends sees it.
type Offer struct {
	Gain     float64
	To, Edge uint32
}

// Edges is a graph, in lists or as a table. Its methods may be called from many goroutines at once.
type Edges interface {
	// All returns the edges of a vertex that has too few for a shortlist.
	All(v uint32) (offers []Offer, areFew bool)
	// Values returns a value for each place that may have an edge of v, in the selector's room. It is vector.Absent
	// where there is none, and for a chosen edge. chosen is nil if v has no chosen edge.
	Values(v uint32, prices []float64, chosen bitset.Set, s *vector.Selector) []float64
	// Offer returns the edge at one of those places.
	Offer(v, place uint32) Offer
	// Spare is how many more edges than v can take belong on its shortlist.
	Spare(v uint32) int
}

// unknown is the bound on the rest of a vertex that has no shortlist.
var unknown = math.Inf(1)

// refresh makes new shortlists, on all cores if that is worth waking them. Each depends only on the prices.
func (a *Auction) refresh(vertices []uint32) {
	const parallelLooks = 1 << 16
	looks := 0
	for _, v := range vertices {
		if x := &a.vertices[v]; !x.listsAll {
			looks += int(x.degree)
		}
	}
	if looks == 0 {
		return
	}
	a.meter.Charge(looks)
	if a.selectors == nil {
		a.selectors = make([]vector.Selector, runtime.GOMAXPROCS(0))
	}
	parts := min(len(a.selectors), len(vertices), 1+looks/parallelLooks)
	par.Each(parts, func(part int) {
		for _, v := range vertices[part*len(vertices)/parts : (part+1)*len(vertices)/parts] {
			a.shortlist(v, &a.selectors[part])
		}
	})
}

func (a *Auction) shortlist(v uint32, s *vector.Selector) {
	x := &a.vertices[v]
	if x.listsAll {
		return
	}
	var chosen bitset.Set
	if x.count > 0 {
		chosen = a.Chosen
	}
	values := a.edges.Values(v, a.Prices, chosen, s)
	wanted := int(min(x.capacity, x.degree)-x.count) + a.edges.Spare(v)
	var places []uint32
	places, x.rest = s.Best(values, wanted, Scattered(v, len(values)))
	if cap(x.shortlist) < len(places) {
		x.shortlist = make(heap, 0, len(places)+1+len(places)/4)
	}
	x.shortlist = x.shortlist[:0]
	for _, place := range places {
		x.shortlist = append(x.shortlist, entry{Offer: a.edges.Offer(v, place)})
	}
	x.shortlist.rebuild(a.Prices, bestFirst)
	if len(places) > 0 { // the two may round differently, and a new list must allow a bid
		x.rest = min(x.rest, -x.shortlist[0].key)
	}
}

// Scattered is a place of a vertex's own among so many, from which it looks at ties.
func Scattered(v uint32, places int) int {
	const goldenRatio = 0x9e3779b9
	return int(uint64(v*goldenRatio) * uint64(places) >> 32)
}

// allowForFalls keeps the other side's shortlists true, after a side has lowered its prices.
func (a *Auction) allowForFalls(side int, before []float64) {
	fall := 0.0
	for i, v := range a.sides[side] {
		fall = max(fall, before[i]-a.Prices[v])
	}
	for _, v := range a.sides[1-side] {
		if x := &a.vertices[v]; !x.listsAll {
			x.rest += fall
			x.shortlist = slices.DeleteFunc(x.shortlist, func(listed entry) bool { return a.Chosen.Has(listed.Edge) })
			x.shortlist.rebuild(a.Prices, bestFirst)
			a.meter.Charge(len(x.shortlist))
		}
	}
}

// EachOffer visits the edges of the shortlists whose gain is at most a slack below their ends' prices.
func (a *Auction) EachOffer(slack float64, visit func(edge uint32)) {
	for v := range a.vertices {
		for _, offer := range a.vertices[v].shortlist {
			if a.Prices[v]+a.Prices[offer.To]-offer.Gain <= slack {
				visit(offer.Edge)
			}
		}
	}
}

// Lists is a sparse graph: vertex v has the edges Offers[Start[v]:Start[v+1]].
type Lists struct {
	Start  []uint32
	Offers []Offer
}

var _ Edges = Lists{}

func (l Lists) of(v uint32) []Offer { return l.Offers[l.Start[v]:l.Start[v+1]] }

// All implements [Edges].
func (l Lists) All(v uint32) ([]Offer, bool) {
	const few = 48
	return l.of(v), len(l.of(v)) <= few
}

// Values implements [Edges].
func (l Lists) Values(v uint32, prices []float64, chosen bitset.Set, s *vector.Selector) []float64 {
	values := s.Values(len(l.of(v)))
	for i, offer := range l.of(v) {
		values[i] = offer.Gain - prices[offer.To]
		if chosen != nil && chosen.Has(offer.Edge) {
			values[i] = vector.Absent
		}
	}
	return values
}

// Offer implements [Edges].
func (l Lists) Offer(v, place uint32) Offer { return l.of(v)[place] }

// Spare implements [Edges].
func (l Lists) Spare(v uint32) int { return 8 + len(l.of(v))/16 }
