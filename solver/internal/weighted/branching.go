// Maximum weight branching: the algorithm of Chu and Liu and of Edmonds, with mergeable heaps as in Tarjan's
// version. It takes O((V + E) log E). One oracle call is one look at one end of an arc.
//
// Each vertex has one more arc, of gain 0, from a root outside the graph. A node is a vertex or a contracted
// cycle. It takes its best entering arc, whose reduced gain becomes the node's dual variable and is subtracted
// from all arcs that enter it. So chosen arcs are tight, and no arc into a visited node has a positive reduced
// gain.

package weighted

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
)

// contraction holds the nodes, and for each a heap of its vertices by their best entering arcs.
type contraction struct {
	*primaldual.Run
	tail, head []uint32
	arcsInto   group.Lists
	left       []uint32    // by vertex: the size of its list of arcs as a binary heap; none until it is made one
	entries    []heapEntry // by vertex
	nodes      []contractedNode
	sets       unionfind.Forest
	nodeOf     []uint32 // by the root of a set
}

// heapEntry is a vertex in a skew heap. Its key is the reduced gain of its best entering arc.
type heapEntry struct {
	key, pending wide.Int // pending is still to be added to the keys below it
	arc          uint32   // none for the arc from the outside root
	below        [2]uint32
}

type contractedNode struct {
	gain         wide.Int // the dual variable: its arc's reduced gain when it was taken
	vertex, arc  uint32   // that arc, and the vertex that it enters
	parent, heap uint32   // the cycle that it is contracted into, and the top of its heap
	walk         uint32   // the first walk that came by, from 1
}

// branch finds the heaviest branching. forest is the index of the graphic matroid, for the certificate.
func branch(r *primaldual.Run, tail, head []uint32, vertices, forest int) {
	c := &contraction{
		Run: r, tail: tail, head: head,
		arcsInto: group.Indexes(vertices, head),
		left:     mem.Filled[uint32](vertices, none),
		entries:  mem.Make[heapEntry](vertices),
		nodes:    mem.Make[contractedNode](2 * vertices)[:vertices],
		sets:     unionfind.New(vertices),
		nodeOf:   mem.Identity(vertices),
	}
	for v := range uint32(vertices) {
		c.entries[v] = heapEntry{arc: none, below: [2]uint32{none, none}}
		c.nodes[v] = contractedNode{parent: none, heap: v}
	}
	r.Meter.Charge(2 * len(head))
	for e, v := range head {
		if best := &c.entries[v]; best.key.Less(r.GainAt(uint32(e))) && tail[e] != v {
			best.key, best.arc = r.GainAt(uint32(e)), uint32(e)
		}
	}
	var path []uint32
	for v := uint32(0); int(v) < vertices && !r.Meter.Stopped(); v++ {
		path = c.walkBack(v, path[:0])
	}
	if !r.Meter.Stopped() {
		c.expandCycles(forest)
	}
	r.Report("branching")
}

func (c *contraction) nodeAt(v uint32) uint32 { return c.nodeOf[c.sets.Find(v)] }

// walkBack follows best arcs against their direction, and contracts cycles, until it meets the root or an earlier walk.
func (c *contraction) walkBack(from uint32, path []uint32) []uint32 {
	for x, steps := c.nodeAt(from), 1; c.nodes[x].walk == 0 && (steps%1024 != 0 || !c.Meter.Stopped()); steps++ {
		c.nodes[x].walk, path = from+1, append(path, x)
		c.takeBestArc(x)
		if c.nodes[x].arc == none {
			break
		}
		x = c.nodeAt(c.tail[c.nodes[x].arc])
		if c.nodes[x].walk == from+1 {
			first := len(path) - 1
			for path[first] != x {
				first--
			}
			x, path = c.contract(path[first:]), path[:first]
		}
	}
	return path
}

// takeBestArc gives node x its best arc from outside, and subtracts that arc's reduced gain from all the others.
func (c *contraction) takeBestArc(x uint32) {
	n := &c.nodes[x]
	for c.entries[n.heap].arc != none && c.nodeAt(c.tail[c.entries[n.heap].arc]) == x {
		v := n.heap
		c.pushDown(v)
		n.heap = c.merge(c.entries[v].below[0], c.entries[v].below[1])
		c.advance(v, x)
		n.heap = c.merge(n.heap, v)
	}
	best := &c.entries[n.heap]
	n.gain, n.vertex, n.arc = best.key, n.heap, best.arc
	c.add(n.heap, best.key.Negated())
}

// advance gives a vertex of node x its best arc from outside that node.
func (c *contraction) advance(v, x uint32) {
	arcs, own := c.arcsInto.Of(v), &c.entries[v]
	if c.left[v] == none {
		c.left[v] = uint32(len(arcs))
		c.Meter.Charge(len(arcs))
		for i := len(arcs)/2 - 1; i >= 0; i-- {
			c.siftDown(arcs, i)
		}
	}
	arcs = arcs[:c.left[v]]
	for len(arcs) > 0 && c.nodeAt(c.tail[arcs[0]]) == x {
		c.Meter.Calls++
		arcs[0], arcs = arcs[len(arcs)-1], arcs[:len(arcs)-1]
		c.siftDown(arcs, 0)
	}
	c.left[v] = uint32(len(arcs))
	*own = heapEntry{key: own.key.Minus(c.GainAt(own.arc)), arc: none, below: [2]uint32{none, none}}
	if len(arcs) > 0 && c.GainAt(arcs[0]).Positive() {
		own.key, own.arc = own.key.Plus(c.GainAt(arcs[0])), arcs[0]
	}
}

func (c *contraction) siftDown(arcs []uint32, i int) {
	for child := 2*i + 1; child < len(arcs); i, child = child, 2*child+1 {
		if child+1 < len(arcs) && c.Weights[arcs[child+1]] > c.Weights[arcs[child]] {
			child++
		}
		if c.Weights[arcs[child]] <= c.Weights[arcs[i]] {
			return
		}
		arcs[i], arcs[child] = arcs[child], arcs[i]
	}
}

// add changes every key of a heap, lazily.
func (c *contraction) add(heap uint32, change wide.Int) {
	if heap != none {
		top := &c.entries[heap]
		top.key, top.pending = top.key.Plus(change), top.pending.Plus(change)
	}
}

func (c *contraction) pushDown(v uint32) {
	top := &c.entries[v]
	c.add(top.below[0], top.pending)
	c.add(top.below[1], top.pending)
	top.pending = wide.Int{}
}

// merge melds two skew heaps, top down.
func (c *contraction) merge(a, b uint32) (heap uint32) {
	hook := &heap
	for a != none && b != none {
		if c.entries[a].key.Less(c.entries[b].key) {
			a, b = b, a
		}
		c.pushDown(a)
		below := &c.entries[a].below
		*hook, hook = a, &below[0]
		a, below[1] = below[1], below[0]
	}
	*hook = min(a, b)
	return heap
}

func (c *contraction) contract(cycle []uint32) uint32 {
	x, joined := uint32(len(c.nodes)), contractedNode{parent: none, heap: none}
	first := c.nodes[cycle[0]].vertex
	for _, child := range cycle {
		c.nodes[child].parent = x
		joined.heap = c.merge(joined.heap, c.nodes[child].heap)
		c.sets.Union(first, c.nodes[child].vertex)
	}
	c.nodes = append(c.nodes, joined)
	c.nodeOf[c.sets.Find(first)] = x
	return x
}

// expandCycles expands the cycles from the outside in, and records the branching and its weight splitting. An
// arc's weight in the partition matroid is the sum of the dual variables of the nodes around its head.
func (c *contraction) expandCycles(forest int) {
	var arcs []uint32
	var bound wide.Int
	entered := bitset.New(len(c.nodes))
	for x := uint32(len(c.nodes)) - 1; x != none; x-- {
		n := &c.nodes[x]
		bound = bound.Plus(n.gain)
		if n.parent != none {
			n.gain = n.gain.Plus(c.nodes[n.parent].gain)
		}
		if entered.Has(x) {
			continue
		}
		if n.arc != none {
			arcs = mem.Append(arcs, n.arc)
		}
		for inner := n.vertex; inner != x; inner = c.nodes[inner].parent {
			entered.Add(inner)
		}
	}
	c.UpdateIncumbent(arcs)
	c.UpdateBound(bound, 0, func() *duals.Certificate {
		proof := &duals.Certificate{Kind: duals.Split, Shares: make([][]wide.Int, 2), Rest: forest}
		proof.Shares[1-forest] = mem.Make[wide.Int](len(c.head))
		for e, v := range c.head {
			proof.Shares[1-forest][e] = c.nodes[v].gain
		}
		return proof
	})
}
