// Maximum weight b-matching in a bipartite graph: the Hungarian method of Kuhn, as successive shortest paths.
//
// An edge's value to one end is its gain less the other end's price. Complementary slackness holds for edges: a
// vertex's price is at least the value of each edge that is not chosen, and at most that of each that is. The
// chosen edges are optimal when every vertex with a positive price is full.
//
// A search is Dijkstra's algorithm on reduced costs, in O(E log E). There is at most one for each unit of
// capacity, and far fewer after an auction.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/solver/internal/events"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// hungarian holds the chosen edges, the prices, and the search under way.
type hungarian struct {
	*network
	prices []wide.Int
	shift  uint // gains are times 2^shift
	chosen bitset.Set
	// Vertex v has the chosen edges held[slots[v]:][:count[v]]. One spare slot lets it take an edge
	// before it releases another.
	slots, count, held []uint32

	queue   events.Queue
	reached bitset.Set
	visits  []visit
}

// visit is a vertex that a search has reached, by an edge from an earlier visit.
type visit struct {
	at                 wide.Int
	vertex, edge, from uint32
}

func (n *network) newHungarian() *hungarian {
	t := &hungarian{
		network: n, prices: mem.Make[wide.Int](n.Vertices), chosen: bitset.New(len(n.U)), reached: bitset.New(n.Vertices),
		slots: mem.Make[uint32](n.Vertices + 1), count: mem.Make[uint32](n.Vertices),
	}
	for v := range uint32(n.Vertices) {
		t.slots[v+1] = t.slots[v] + min(t.capacity(v)+1, uint32(len(n.arcsOf(v))))
	}
	t.held = mem.Make[uint32](int(t.slots[n.Vertices]))
	return t
}

func (t *hungarian) capacity(v uint32) uint32 {
	if t.Capacity == nil {
		return 1
	}
	return t.Capacity[v]
}

func (t *hungarian) hasRoom(v uint32) bool { return t.count[v] < t.capacity(v) }

func (t *hungarian) heldBy(v uint32) []uint32 { return t.held[t.slots[v]:][:t.count[v]] }

func (t *hungarian) otherEnd(e, v uint32) uint32 {
	first, second := t.ends(e)
	return first ^ second ^ v
}

func (t *hungarian) value(weight int64, other uint32) wide.Int {
	return t.gainOf(weight).Lsh(t.shift).Minus(t.prices[other])
}

func (t *hungarian) heldValue(e, v uint32) wide.Int { return t.value(t.Weights[e], t.otherEnd(e, v)) }

func (t *hungarian) choose(e uint32) {
	t.chosen.Add(e)
	first, second := t.ends(e)
	for _, v := range [2]uint32{first, second} {
		t.held[t.slots[v]+t.count[v]] = e
		t.count[v]++
	}
}

func (t *hungarian) release(e uint32) {
	t.chosen.Remove(e)
	first, second := t.ends(e)
	for _, v := range [2]uint32{first, second} {
		held := t.heldBy(v)
		held[slices.Index(held, e)] = held[len(held)-1]
		t.count[v]--
	}
}

// warmStart starts from an auction's edges and its right side's prices.
func (t *hungarian) warmStart(a *auction) {
	for v, b := range a.sides[0] {
		t.prices[v] = a.unscaled(b.price)
		if b.mate != none && t.isLeft(uint32(v)) {
			t.choose(b.edge)
		}
	}
	a.sides = [2][]bidder{}
}

// priceLeft restores complementary slackness, to within margin, from the right side's prices. It prices each left
// vertex by its best edge that is not chosen, and releases the chosen edges that are worth less.
func (t *hungarian) priceLeft(margin wide.Int) {
	par.Spans(t.Vertices, func(_, from, to int) {
		for u := uint32(from); u < uint32(to); u++ {
			if t.isLeft(u) {
				best, _, _ := t.bestTwo(u)
				t.prices[u] = wide.Max(best.Minus(margin), wide.Int{})
			}
		}
	})
	t.Meter.Charge(len(t.arcs) / 2)
	for _, u := range bitset.Members[uint32](t.Left) {
		for _, e := range slices.Backward(t.heldBy(u)) {
			if t.heldValue(e, u).Less(t.prices[u]) {
				t.release(e)
			}
		}
		if !t.hasRoom(u) && t.count[u] > 0 { // a price in mid-range leaves few edges tight, so searches stay small
			least, _ := t.leastHeld(u)
			t.prices[u] = t.prices[u].Plus(least).Rsh(1)
		}
	}
}

// bestTwo returns the two highest values among v's edges that are not chosen, or 0 if that is more, and the best
// edge.
func (t *hungarian) bestTwo(v uint32) (best, second wide.Int, found arc) {
	for _, arc := range t.arcsOf(v) {
		switch value := t.value(arc.weight, arc.to); {
		case !second.Less(value) || t.chosen.Has(arc.edge):
		case best.Less(value):
			best, second, found = value, best, arc
		default:
			second = value
		}
	}
	return best, second, found
}

// leastHeld returns v's chosen edge of least value.
func (t *hungarian) leastHeld(v uint32) (least wide.Int, edge uint32) {
	for i, e := range t.heldBy(v) {
		if value := t.heldValue(e, v); i == 0 || value.Less(least) {
			least, edge = value, e
		}
	}
	return least, edge
}

// solve searches from each vertex that has a positive price and spare capacity.
func (t *hungarian) solve() {
	t.priceLeft(wide.Int{})
	for v := range uint32(t.Vertices) { // one pass is enough, since no search makes a new such vertex
		for t.prices[v].Positive() && t.hasRoom(v) && !t.halted() {
			t.search(v)
		}
	}
	t.recordResult(true)
	t.Report("paths")
}

// search finds a shortest path from the root to a vertex with spare capacity, or to one whose price can fall to 0.
// Its dual update lowers the prices on the root's side and raises the others, and it then flips the path.
func (t *hungarian) search(root uint32) {
	t.queue.Reset()
	t.visits = append(t.visits[:0], visit{vertex: root, edge: none, from: none})
	end := visit{at: t.prices[root], vertex: root, edge: none, from: none}
	for next := uint32(0); int(next) < len(t.visits); next++ {
		t.expand(next, t.isLeft(t.visits[next].vertex) == t.isLeft(root), &end)
		for t.queue.HasBefore(end.at) && int(next) == len(t.visits)-1 {
			e := t.queue.Pop()
			if v := t.otherEnd(e.To, t.visits[e.From].vertex); !t.reached.Has(v) {
				t.visits = append(t.visits, visit{e.At, v, e.To, e.From})
			}
		}
	}
	for _, v := range t.visits {
		t.reached.Remove(v.vertex)
		change := end.at.Minus(v.at)
		if t.isLeft(v.vertex) == t.isLeft(root) {
			change = change.Negated()
		}
		t.prices[v.vertex] = t.prices[v.vertex].Plus(change)
	}
	for v := end; v.edge != none; v = t.visits[v.from] {
		if t.chosen.Has(v.edge) {
			t.release(v.edge)
		} else {
			t.choose(v.edge)
		}
	}
}

// expand queues the edges that lead on from a visit, and keeps the nearest end. On the root's side, where the
// price falls, those are the edges that are not chosen; on the other side, the chosen ones.
func (t *hungarian) expand(index uint32, falls bool, end *visit) {
	here := t.visits[index]
	v, price := here.vertex, t.prices[here.vertex]
	t.reached.Add(v)
	if !falls {
		t.Meter.Charge(int(t.count[v]))
		for _, e := range t.heldBy(v) {
			if at := here.at.Plus(t.heldValue(e, v)).Minus(price); at.Less(end.at) && !t.reached.Has(t.otherEnd(e, v)) {
				t.queue.Push(at, index, e)
			}
		}
		return
	}
	if free := here.at.Plus(price); free.Less(end.at) {
		*end = visit{free, v, here.edge, here.from}
	}
	t.Meter.Charge(len(t.arcsOf(v)))
	for _, arc := range t.arcsOf(v) {
		switch at := here.at.Plus(price).Minus(t.value(arc.weight, arc.to)); {
		case !at.Less(end.at) || t.chosen.Has(arc.edge) || t.reached.Has(arc.to):
		case t.hasRoom(arc.to):
			*end = visit{at, arc.to, arc.edge, index}
		default:
			t.queue.Push(at, index, arc.edge)
		}
	}
}

// recordResult updates the incumbent and the bound. The bound is the dual objective: prices times capacities, plus
// what each edge gains beyond its ends' prices. If the prices are exact, only chosen edges add anything.
func (t *hungarian) recordResult(exact bool) {
	edges := bitset.Members[uint32](t.chosen)
	t.UpdateIncumbent(edges)
	var bound wide.Int
	for v, price := range t.prices {
		bound = bound.Plus(price.Times(int(t.capacity(uint32(v)))))
	}
	if !exact {
		edges = mem.Identity(len(t.U))
		t.Meter.Charge(len(edges))
	}
	for _, e := range edges {
		u, _ := t.ends(e)
		surplus := wide.Max(t.heldValue(e, u).Minus(t.prices[u]), wide.Int{})
		bound = bound.Plus(surplus)
		if exact && t.capacity(u) == 1 {
			t.prices[u] = t.prices[u].Plus(surplus)
		}
	}
	t.updateBound(bound, t.shift, func() *duals.Certificate {
		return t.pricesProof(func(v uint32) (wide.Int, uint32) { return t.prices[v], 0 })
	})
}
