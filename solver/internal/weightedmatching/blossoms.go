// Maximum weight matching in a general graph: Edmonds' primal-dual blossom algorithm, with lazy dual updates.
// This file has the state, and the order in which trees are grown.
//
// Gains are doubled, so that prices stay whole. Each edge's gain is at most the prices of its ends and of the
// blossoms that hold both, and the edge is tight if it is matched or links a blossom. The matching is optimal when
// every free vertex has price 0.
//
// A root is a free vertex with a positive price. Alternating trees grow from many roots at once, on one clock: in a
// unit of time the prices of even vertices fall by 1, and those of odd ones rise by 1. A tree is dissolved once its
// root is matched or has price 0, and the others go on. The roots' prices have one parity, so an edge between two
// even vertices becomes tight at a whole time.
//
// At most V trees are dissolved. Between two of them there are O(V) changes of labels, and each costs O(E) oracle
// calls at worst. On meshes and random graphs, halving the number of trees takes 1 to 2 calls an edge.

package weightedmatching

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/events"
)

const (
	// halvingCalls says when a forest has stalled: halving the number of its trees takes more oracle calls than all
	// earlier halvings, by this many for each arc. Its trees then take turns to grow over one large tight subgraph,
	// or over a hub.
	halvingCalls = 5
	// pollCalls is the number of oracle calls between two looks at the stop signal and the budgets.
	pollCalls = 4096
)

// blossoms holds the matching, the nested blossoms, the prices and the alternating trees.
//
// A node is a vertex, or a blossom with a number from Vertices on. Only outermost nodes have a valid match; the
// matches inside a blossom are worked out from that when they are needed.
type blossoms struct {
	*network
	vertices []vertex
	nodes    []node
	cycles   []cycle  // by blossom
	unused   []uint32 // numbers of expanded blossoms, for reuse

	now       wide.Int
	calendar  events.Calendar
	unscanned []uint32 // a queue of groups, from nextScan on
	nextScan  int
	trees     int
	freeSum   wide.Int // of the free vertices' intercepts
	enough    wide.Int // the duality gap that ends the run
	stamp     uint32   // of the last search for a common ancestor

	// Scratch space.
	children, members, touched []uint32
	alarms                     [batchSize]events.Alarm
	batch                      [batchSize]uint32
	prefetched                 uint32 // keeps the compiler from dropping the loads of prefetch
}

// link is an edge out of a node. A free node has only an inner vertex.
type link struct{ inner, outer uint32 }

func (l link) reversed() link { return link{l.outer, l.inner} }

// A node's label in its tree is also the rate at which its vertices' prices fall.
const (
	odd, unlabelled, even = -1, 0, 1
)

// vertex stores a price lazily, as own + offset − label × now, with the offset and label of its group. It fills one
// cache line.
//
// A group is the vertices of an outermost node. It has the number of one of them, which holds the group's fields.
type vertex struct {
	own         wide.Int
	due         wide.Int // the time of its alarm, or never
	group       uint32
	place       uint32 // in its blossom's boundary, or none
	degreeClass int8

	// The group's fields.
	label       int8
	isUnscanned bool
	top         uint32 // the outermost node
	offset      wide.Int
}

type node struct {
	match  link
	next   link   // of an odd node, to its parent in the tree; of a child, to the next in the cycle
	parent uint32 // the blossom around it, or none
	// before and after join the nodes of a tree in a ring. Of a child, after is the next in the cycle.
	before, after uint32
	root          uint32 // of its tree
	stamp         uint32
}

// top returns the outermost node that holds v.
func (b *blossoms) top(v uint32) uint32 { return b.vertices[b.vertices[v].group].top }

func (b *blossoms) labelOf(v uint32) int8 { return b.vertices[b.vertices[v].group].label }

func (b *blossoms) isFree(x uint32) bool { return b.nodes[x].match.outer == none }

// dualChange is label × now: how far the time so far lowers the price of a vertex with that label.
func (b *blossoms) dualChange(label int8) wide.Int {
	switch label {
	case even:
		return b.now
	case odd:
		return b.now.Negated()
	}
	return wide.Int{}
}

// intercept is v's price, traced back to time 0 at its present rate. An even vertex's price is 0 at that time.
func (b *blossoms) intercept(v uint32) wide.Int {
	return b.vertices[v].own.Plus(b.vertices[b.vertices[v].group].offset)
}

func (b *blossoms) price(v uint32) wide.Int { return b.intercept(v).Minus(b.dualChange(b.labelOf(v))) }

// setLabel relabels an outermost node, and adjusts its offsets so that no price changes.
func (b *blossoms) setLabel(x uint32, label int8) {
	group := &b.vertices[b.groupOf(x)]
	change := b.dualChange(label).Minus(b.dualChange(group.label))
	group.offset, group.label = group.offset.Plus(change), label
	if b.isBlossom(x) {
		b.cycleOf(x).own = b.cycleOf(x).own.Minus(change.Lsh(1))
	}
}

// dualityGap is the sum of the free vertices' prices.
func (b *blossoms) dualityGap() wide.Int { return b.freeSum.Minus(b.now.Times(b.trees)) }

func (b *blossoms) provesGap() bool { return !b.enough.Less(b.dualityGap()) }

// solveFromScratch tries one forest from a greedy start, which is quickest unless the forest stalls.
func (n *network) solveFromScratch() {
	b := n.blossomsPricedBy(n.heaviestGain)
	b.matchTightEdges(nil)
	b.growTogether()
	b.recordResult()
}

// solve grows one forest until the gap is proved. If that stalls, single trees finish.
func (b *blossoms) solve() {
	b.enough = wide.Round(math.Floor(b.Gap * b.Gain.Float())).Lsh(1)
	b.growTogether()
	b.growInTurn()
	b.recordResult()
}

// growTogether grows trees from all roots at once, until the gap is proved or the forest stalls.
func (b *blossoms) growTogether() {
	for v := range uint32(b.Vertices) {
		b.plantIfRoot(v)
	}
	began := b.Meter.Calls
	for halved := true; halved && b.trees > 0; {
		spent := b.Meter.Calls - began
		halved = b.growUntil(b.trees/2, b.Meter.Calls+spent+halvingCalls*int64(len(b.arcs)))
	}
	b.clearForest()
}

// growInTurn grows one tree at a time. The trees get larger, but the odd nodes of a dissolved one need no scan.
func (b *blossoms) growInTurn() {
	for v := uint32(0); int(v) < b.Vertices && !b.provesGap(); v++ {
		b.plantIfRoot(v)
		if !b.growUntil(0, b.Limit) {
			break
		}
		b.resetClock()
	}
	b.clearForest()
}

// growUntil reports whether the trees have become so few before the calls reached a limit, the run was halted, or
// the gap was proved.
func (b *blossoms) growUntil(trees int, limit int64) bool {
	for poll := int64(0); b.trees > trees; b.step() {
		if b.provesGap() {
			return false
		}
		if b.Meter.Calls >= poll {
			if b.Halted() || b.Meter.Calls >= limit {
				return false
			}
			poll = b.Meter.Calls + pollCalls
		}
	}
	return true
}

// clearForest removes the trees that are left. The prices are dual feasible at any time.
func (b *blossoms) clearForest() {
	for v := range uint32(b.Vertices) {
		if group := &b.vertices[v]; group.group == v && group.label != unlabelled {
			b.setLabel(group.top, unlabelled)
		}
	}
	b.freeSum, b.trees = b.dualityGap(), 0
	b.resetClock()
}
