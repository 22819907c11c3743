// Maximum matching in any graph: Edmonds' blossom algorithm, with an alternating forest grown from all free
// vertices at once. Blossoms are kept in a union-find structure, and paths are rebuilt from Gabow's bridge labels.
//
// Each even vertex has an alternating path of even length to its root, so an edge between even vertices of two
// trees completes an augmenting path. An augmentation dissolves only those two trees. The others stay, so their
// dead ends are not walked again. When the forest cannot grow, its odd vertices are a tight barrier.
//
// It takes O(E log V) for each augmentation at worst, and O(VE log V) in all. Nothing recurses.

package matching

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
)

type label uint8

const (
	unreached label = iota
	odd
	even    // a root, or the mate of an odd vertex
	bridged // was odd, and became even in a blossom
)

// alternatingForest has one alternating tree for each free vertex.
type alternatingForest struct {
	*Engine
	label []label
	nodes []node
	// blossoms is nil until the first one forms, which is never in a bipartite graph.
	blossoms []blossom
	onPath   bitset.Set // scratch for commonBase
	queue    []uint32   // even vertices to scan, and unreached ones that may rejoin a tree
	stack    []uint32
}

type node struct {
	root   uint32
	parent uint32 // of an odd vertex: the even one that reached it
	next   uint32 // in the list of the tree's vertices, which starts at the root
}

type blossom struct {
	towardBase uint32    // one more than the union-find parent; 0 at a base
	bridge     [2]uint32 // of a bridged vertex: the edge that closed its blossom
}

func (m *Engine) newForest() *alternatingForest {
	if m.spareForest == nil {
		m.spareForest = &alternatingForest{Engine: m, label: mem.Make[label](m.Vertices), nodes: mem.Make[node](m.Vertices)}
	} else {
		clear(m.spareForest.label)
		clear(m.spareForest.blossoms)
	}
	f := m.spareForest
	f.queue = f.queue[:0]
	for v, w := range m.Mates() {
		if v := uint32(v); w == none && m.lists.degree(v) > 0 {
			f.label[v], f.nodes[v] = even, node{root: v, next: none}
			f.queue = append(f.queue, v)
		}
	}
	return f
}

// grow extends the forest until the matching has the target size or the calls reach limit. It reports whether the
// forest could grow no further; if it was augmenting, the matching is then maximum.
func (f *alternatingForest) grow(augmenting bool, target int, limit int64) (exhausted bool) {
	var level []uint32
	for len(f.queue) > 0 {
		level, f.queue = f.queue, level[:0]
		for i, v := range level {
			if i%prefetchBlock == 0 {
				if f.meter.Stopped() {
					return false
				}
				f.lists.prefetch(level[i:min(i+prefetchBlock, len(level))])
			}
			if f.size >= target || f.meter.Calls+int64(f.lists.degree(v)) > limit {
				return false
			}
			if f.label[v] >= even {
				f.scan(v, augmenting)
			} else if f.label[v] == unreached {
				f.rejoin(v)
			}
		}
	}
	return true
}

// scan follows the edges of an even vertex: each grows the tree, shrinks a blossom or augments.
func (f *alternatingForest) scan(v uint32, augmenting bool) {
	for _, w := range f.lists.Of(v) {
		f.meter.Calls++
		switch l := f.label[w]; {
		case l == odd:
		case l == unreached:
			f.attach(w, v)
		case f.nodes[w].root == f.nodes[v].root:
			f.shrink(v, w)
		case augmenting:
			f.augment(v, w)
			f.queue = append(f.queue, v) // its scan is unfinished
			return
		}
	}
}

// rejoin hangs a vertex of a dissolved tree on any even neighbour.
func (f *alternatingForest) rejoin(v uint32) {
	for _, w := range f.lists.Of(v) {
		f.meter.Calls++
		if f.label[w] >= even {
			f.attach(v, w)
			return
		}
	}
}

// attach adds the unreached vertex w and its mate to the tree of the even vertex v.
func (f *alternatingForest) attach(w, v uint32) {
	x, root := f.mate[w], f.nodes[v].root
	f.label[w], f.label[x] = odd, even
	f.nodes[w] = node{root: root, parent: v, next: x}
	f.nodes[x] = node{root: root, next: f.nodes[root].next}
	f.nodes[root].next = w
	f.queue = append(f.queue, x)
}

// base returns the base of the outermost blossom around v, and halves the path to it.
func (f *alternatingForest) base(v uint32) uint32 {
	if f.blossoms == nil {
		return v
	}
	for {
		up := f.blossoms[v].towardBase
		if up == 0 {
			return v
		}
		if above := f.blossoms[up-1].towardBase; above != 0 {
			f.blossoms[v].towardBase, up = above, above
		}
		v = up - 1
	}
}

// baseAbove returns the base of the blossom above base b, or none at the root.
func (f *alternatingForest) baseAbove(b uint32) uint32 {
	if f.mate[b] == none {
		return none
	}
	return f.base(f.nodes[f.mate[b]].parent)
}

// commonBase returns the nearest common ancestor of two bases. It climbs from both in turn, so its cost is
// proportional to the blossom found.
func (f *alternatingForest) commonBase(a, b uint32) uint32 {
	path := f.stack[:0]
	for a == none || !f.onPath.Has(a) {
		if a != none {
			f.onPath.Add(a)
			path = append(path, a)
			a = f.baseAbove(a)
		}
		a, b = b, a
	}
	for _, v := range path {
		f.onPath.Remove(v)
	}
	f.stack = path
	return a
}

// shrink forms the blossom that the edge between even vertices v and w closes.
func (f *alternatingForest) shrink(v, w uint32) {
	a, b := f.base(v), f.base(w)
	if a == b {
		return
	}
	if f.blossoms == nil {
		f.blossoms, f.onPath = mem.Make[blossom](f.Vertices), bitset.New(f.Vertices)
	}
	top := f.commonBase(a, b)
	for _, at := range [2]uint32{a, b} {
		for at != top {
			inner := f.mate[at]
			f.label[inner] = bridged
			f.blossoms[inner] = blossom{top + 1, [2]uint32{v, w}}
			f.blossoms[at].towardBase = top + 1
			f.queue = append(f.queue, inner)
			at = f.baseAbove(at)
		}
	}
}

// augment flips the path through the edge between v and w, which joins two trees.
func (f *alternatingForest) augment(v, w uint32) {
	roots := [2]uint32{f.nodes[v].root, f.nodes[w].root}
	pending := append(f.stack[:0], v, w, w, v) // pairs of an even vertex and its new mate
	for len(pending) > 0 {
		x, partner := pending[len(pending)-2], pending[len(pending)-1]
		pending = pending[:len(pending)-2]
		old := f.mate[x]
		f.mate[x] = partner
		switch {
		case old == none || f.mate[old] != x:
		case f.label[x] == even:
			f.mate[old] = f.nodes[old].parent
			pending = append(pending, f.mate[old], old)
		default:
			bridge := f.blossoms[x].bridge
			pending = append(pending, bridge[1], bridge[0], bridge[0], bridge[1])
		}
	}
	f.stack = pending
	f.size++
	f.edges = nil
	for _, x := range roots {
		for ; x != none; x = f.nodes[x].next {
			// Even vertices of other trees skipped this one while it was odd, so it must look for them.
			if f.label[x] == odd || f.label[x] == bridged {
				f.queue = append(f.queue, x)
			}
			f.label[x] = unreached
			if f.blossoms != nil {
				f.blossoms[x].towardBase = 0
			}
		}
	}
}

// oddVertices is a tight barrier once an augmenting search has run out.
func (f *alternatingForest) oddVertices() bitset.Set {
	barrier := bitset.New(f.Vertices)
	for v, l := range f.label {
		if l == odd {
			barrier.Add(uint32(v))
		}
	}
	return barrier
}

// deadEndBarrier returns a barrier after a search that did not augment: the odd vertices below which no augmenting
// path can pass. It starts with all odd vertices. One leaves if the blossom below it has an edge to another tree's
// even vertex, or to a vertex that has left.
func (f *alternatingForest) deadEndBarrier() bitset.Set {
	barrier := f.oddVertices()
	var left []uint32
	open := func(v uint32) {
		if guard := f.mate[f.base(v)]; guard != none && barrier.Has(guard) {
			barrier.Remove(guard)
			left = append(left, guard)
		}
	}
	for v := range uint32(f.Vertices) {
		if v%4096 == 0 && f.meter.Stopped() {
			return barrier
		}
		if f.label[v] < even {
			continue
		}
		for _, w := range f.lists.Of(v) {
			f.meter.Calls++
			if f.label[w] >= even && f.nodes[w].root != f.nodes[v].root {
				open(v)
				break
			}
		}
	}
	for len(left) > 0 && !f.meter.Stopped() {
		guard := left[len(left)-1]
		left = left[:len(left)-1]
		f.meter.Charge(len(f.lists.Of(guard)))
		for _, w := range f.lists.Of(guard) {
			if f.label[w] >= even {
				open(w)
			}
		}
	}
	return barrier
}
