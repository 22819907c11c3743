// Maximum weight b-matching in a bipartite graph: the Hungarian method of Kuhn, as successive shortest paths.
//
// An edge's value to one end is its gain less the other end's price. Complementary slackness holds for edges: a
// vertex's price is at least the value of each edge that is not chosen, and at most that of each that is. The
// chosen edges are optimal when every vertex has its minimum, and every one with a positive price is full. Only a
// vertex that has no more than its minimum may have a negative price.
//
// A search is Dijkstra's algorithm on reduced costs, in O(E log E). There is at most one for each unit of
// capacity, and far fewer after an auction.

package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/events"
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

// beyondAll is above any price and any distance.
var beyondAll = wide.Of(1).Lsh(120)

// newHungarian has chosen no edge.
func (n *network) newHungarian() *hungarian {
	t := &hungarian{
		network: n, prices: mem.Make[wide.Int](n.Vertices), chosen: bitset.New(len(n.U)), reached: bitset.New(n.Vertices),
		slots: mem.Make[uint32](n.Vertices + 1), count: mem.Make[uint32](n.Vertices),
	}
	for v := range uint32(n.Vertices) {
		t.slots[v+1] = t.slots[v] + min(t.capacity(v)+1, n.start[v+1]-n.start[v])
	}
	t.held = mem.Make[uint32](int(t.slots[n.Vertices]))
	return t
}

func (g *Graph) capacity(v uint32) uint32 {
	if g.Capacity == nil {
		return 1
	}
	return g.Capacity[v]
}

func (g *Graph) minimum(v uint32) uint32 {
	if g.Minimum == nil {
		return 0
	}
	return g.Minimum[v]
}

// leastPrice is the lowest that a vertex may have with its present edges.
func (t *hungarian) leastPrice(v uint32) wide.Int {
	if least := t.minimum(v); least > 0 && t.count[v] <= least {
		return beyondAll.Negated()
	}
	return wide.Int{}
}

// isShort reports whether a vertex lacks an edge that its minimum, or its price, calls for.
func (t *hungarian) isShort(v uint32) bool {
	return t.count[v] < t.minimum(v) || t.prices[v].Positive() && t.hasRoom(v)
}

// accepts reports whether a vertex can take another edge at its present price.
func (t *hungarian) accepts(v uint32) bool {
	return t.hasRoom(v) && (t.count[v] < t.minimum(v) || !t.prices[v].Less(wide.Int{}))
}

func (t *hungarian) hasRoom(v uint32) bool { return t.count[v] < t.capacity(v) }

func (t *hungarian) heldBy(v uint32) []uint32 { return t.held[t.slots[v]:][:t.count[v]] }

func (t *hungarian) otherEnd(e, v uint32) uint32 {
	first, second := t.ends(e)
	return first ^ second ^ v
}

func (t *hungarian) value(weight int64, other uint32) wide.Int {
	return t.GainOf(weight).Lsh(t.shift).Minus(t.prices[other])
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

// priceLeft restores complementary slackness from the right side's prices. It prices each left vertex by its best
// edge that is not chosen, and releases the chosen edges that are worth less.
func (t *hungarian) priceLeft() {
	par.Spans(t.Vertices, func(_, from, to int) {
		for u := uint32(from); u < uint32(to); u++ {
			if t.isLeft(u) {
				t.prices[u] = t.bestValue(u, t.leastPrice(u))
			}
		}
	})
	t.Meter.Charge(len(t.arcs) / 2)
	for _, u := range bitset.Members[uint32](t.Left) {
		if t.prices[u] == beyondAll.Negated() { // it has all its edges
			t.prices[u] = wide.Min(t.leastHeld(u), wide.Int{})
		}
		for _, e := range slices.Backward(t.heldBy(u)) {
			if t.heldValue(e, u).Less(t.prices[u]) {
				t.release(e)
			}
		}
		if !t.hasRoom(u) && t.count[u] > 0 { // a price in mid-range leaves few edges tight, so searches stay small
			t.prices[u] = t.prices[u].Plus(t.leastHeld(u)).Rsh(1)
		}
	}
}

// raiseLeft gives each left vertex the highest price that keeps complementary slackness. Edges that the graph lacks
// are then least likely to gain more than their ends' prices.
func (t *hungarian) raiseLeft() {
	for _, u := range bitset.Members[uint32](t.Left) {
		if t.count[u] > 0 {
			t.prices[u] = wide.Max(t.prices[u], t.clampPrice(u, t.leastHeld(u)))
		}
	}
}

// bestValue is the highest value among v's edges that are not chosen, or a floor if that is more.
func (t *hungarian) bestValue(v uint32, floor wide.Int) wide.Int {
	for _, arc := range t.arcsOf(v) {
		if value := t.value(arc.weight, arc.to); floor.Less(value) && !t.chosen.Has(arc.edge) {
			floor = value
		}
	}
	return floor
}

// leastHeld is the least value among v's chosen edges.
func (t *hungarian) leastHeld(v uint32) wide.Int {
	least := beyondAll
	for _, e := range t.heldBy(v) {
		least = wide.Min(least, t.heldValue(e, v))
	}
	return least
}

// solve finishes from any chosen edges, and any prices of the right side that suit their number.
func (t *hungarian) solve() {
	t.priceLeft()
	t.searchFromShortVertices()
	t.recordResult(true)
	t.Report("paths")
}

// searchFromShortVertices needs one pass, since no search makes another vertex short.
func (t *hungarian) searchFromShortVertices() {
	for v := range uint32(t.Vertices) {
		for t.isShort(v) && !t.Halted() {
			t.search(v)
		}
	}
}

// search finds a shortest path from the root to a vertex that can take an edge, or to one whose price can fall to 0
// and that can do without one. Its dual update lowers the prices on the root's side and raises the others, and it
// then flips the path.
func (t *hungarian) search(root uint32) {
	t.queue.Reset()
	t.visits = append(t.visits[:0], visit{vertex: root, edge: none, from: none})
	end := visit{at: t.prices[root], vertex: root, edge: none, from: none}
	if t.count[root] < t.minimum(root) {
		end.at = beyondAll
	}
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
		if opens := here.at.Minus(price); t.hasRoom(v) && opens.Less(end.at) { // its negative price reaches 0
			*end = visit{opens, v, here.edge, here.from}
		}
		t.Meter.Charge(int(t.count[v]))
		for _, e := range t.heldBy(v) {
			if at := here.at.Plus(t.heldValue(e, v)).Minus(price); at.Less(end.at) && !t.reached.Has(t.otherEnd(e, v)) {
				t.queue.Push(at, index, e)
			}
		}
		return
	}
	if free := here.at.Plus(price); free.Less(end.at) && t.count[v] > t.minimum(v) {
		*end = visit{free, v, here.edge, here.from}
	}
	t.Meter.Charge(len(t.arcsOf(v)))
	for _, arc := range t.arcsOf(v) {
		switch at := here.at.Plus(price).Minus(t.value(arc.weight, arc.to)); {
		case !at.Less(end.at) || t.chosen.Has(arc.edge) || t.reached.Has(arc.to):
		case t.accepts(arc.to):
			*end = visit{at, arc.to, arc.edge, index}
		default:
			t.queue.Push(at, index, arc.edge)
		}
	}
}
