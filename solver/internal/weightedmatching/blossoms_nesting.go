// Nested blossoms, kept so that no step walks through a large one.
//
// A blossom shares its group and its boundary with its largest child. Joining or splitting one therefore touches
// only the other children's vertices, and a vertex changes groups O(log V) times as blossoms form around it.
//
// The boundary of an outermost blossom lists its vertices that have an edge out of it. It may list others too, until
// a scan finds them out.

package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/wide"
)

// cycle is a blossom's odd cycle of children. The blossom's price is own + 2 × label × now.
type cycle struct {
	own         wide.Int
	boundary    []uint32
	child       uint32 // any one
	size, group uint32 // size is 0 once it is expanded
	poorest     uint32 // its vertex of least price, which stays so because their prices move together
}

func (b *blossoms) isBlossom(x uint32) bool { return x >= uint32(len(b.vertices)) }

func (b *blossoms) cycleOf(x uint32) *cycle { return &b.cycles[x-uint32(len(b.vertices))] }

func (b *blossoms) groupOf(x uint32) uint32 {
	if b.isBlossom(x) {
		return b.cycleOf(x).group
	}
	return x
}

func (b *blossoms) sizeOf(x uint32) uint32 {
	if b.isBlossom(x) {
		return b.cycleOf(x).size
	}
	return 1
}

func (b *blossoms) poorestOf(x uint32) uint32 {
	if b.isBlossom(x) {
		return b.cycleOf(x).poorest
	}
	return x
}

func (b *blossoms) appendBoundary(list []uint32, x uint32) []uint32 {
	if b.isBlossom(x) {
		return append(list, b.cycleOf(x).boundary...)
	}
	return append(list, x)
}

func (b *blossoms) appendChildren(list []uint32, x uint32) []uint32 {
	first := b.cycleOf(x).child
	list = append(list, first)
	for child := b.nodes[first].after; child != first; child = b.nodes[child].after {
		list = append(list, child)
	}
	return list
}

// verticesOf lists the vertices of a node. The next call overwrites the list.
func (b *blossoms) verticesOf(x uint32) []uint32 {
	list := append(b.members[:0], x)
	for i := 0; i < len(list); {
		if !b.isBlossom(list[i]) {
			i++
			continue
		}
		list = b.appendChildren(list, list[i])
		list[i], list = list[len(list)-1], list[:len(list)-1]
	}
	b.members = list
	return list
}

// newBlossom returns a number for join.
func (b *blossoms) newBlossom() uint32 {
	if len(b.unused) == 0 {
		b.nodes, b.cycles = append(b.nodes, node{}), append(b.cycles, cycle{})
		return uint32(len(b.nodes) - 1)
	}
	x := b.unused[len(b.unused)-1]
	b.unused = b.unused[:len(b.unused)-1]
	return x
}

func (b *blossoms) largestOf(children []uint32) uint32 {
	largest := children[0]
	for _, child := range children {
		if b.sizeOf(child) > b.sizeOf(largest) {
			largest = child
		}
	}
	return largest
}

func (b *blossoms) enterBoundary(c *cycle, v uint32) {
	b.vertices[v].place = uint32(len(c.boundary))
	c.boundary = append(c.boundary, v)
}

func (b *blossoms) leaveBoundary(c *cycle, v uint32) {
	place, last := b.vertices[v].place, c.boundary[len(c.boundary)-1]
	c.boundary[place], b.vertices[last].place = last, place
	c.boundary, b.vertices[v].place = c.boundary[:len(c.boundary)-1], none
}

// join makes unlabelled children the blossom x, of price 0. The first child is its base.
func (b *blossoms) join(x uint32, children []uint32, largest uint32) {
	c := b.cycleOf(x)
	*c = cycle{boundary: c.boundary[:0], child: children[0], group: b.groupOf(largest), poorest: b.poorestOf(largest)}
	if b.isBlossom(largest) {
		c.boundary, b.cycleOf(largest).boundary = b.cycleOf(largest).boundary, c.boundary
	} else {
		b.enterBoundary(c, largest)
	}
	for i, child := range children {
		b.nodes[child].parent, b.nodes[child].after = x, children[(i+1)%len(children)]
		c.size += b.sizeOf(child)
		if child == largest {
			continue
		}
		change := b.vertices[b.groupOf(child)].offset.Minus(b.vertices[c.group].offset)
		for _, v := range b.verticesOf(child) {
			moved := &b.vertices[v]
			moved.own, moved.group = moved.own.Plus(change), c.group
			if v == child || moved.place != none {
				b.enterBoundary(c, v)
			}
		}
		if poorest := b.poorestOf(child); b.vertices[poorest].own.Less(b.vertices[c.poorest].own) {
			c.poorest = poorest
		}
	}
	b.nodes[x].match, b.nodes[x].parent = b.nodes[children[0]].match, none
	b.vertices[c.group].top = x
}

// split makes the children of an unlabelled blossom outermost, and returns them.
func (b *blossoms) split(x uint32) []uint32 {
	c := b.cycleOf(x)
	b.children, b.touched = b.appendChildren(b.children[:0], x), b.touched[:0]
	for _, child := range b.children {
		g := b.groupOf(child)
		group := &b.vertices[g]
		group.offset, group.top, group.label = b.vertices[c.group].offset, child, unlabelled
		b.nodes[child].parent = none
		if g != c.group {
			b.touched = append(b.touched, b.regroup(child, c)...)
		}
	}
	if largest := b.top(c.group); b.isBlossom(largest) {
		c.boundary, b.cycleOf(largest).boundary = b.cycleOf(largest).boundary, c.boundary
	} else {
		b.vertices[largest].place = none
	}
	for _, v := range b.touched {
		b.expose(v, c.group)
	}
	*c, b.unused = cycle{boundary: c.boundary[:0]}, append(b.unused, x)
	return b.children
}

// regroup moves a child's vertices from the blossom around it to its own group, and returns them.
func (b *blossoms) regroup(child uint32, around *cycle) []uint32 {
	if b.isBlossom(child) {
		b.cycleOf(child).boundary = b.cycleOf(child).boundary[:0]
	}
	g, members := b.groupOf(child), b.verticesOf(child)
	for _, v := range members {
		b.vertices[v].group = g
		if b.vertices[v].place != none {
			b.leaveBoundary(around, v)
		}
	}
	return members
}

// expose mends the boundaries after v has left a group: it lists v's neighbours in that group, and v if need be.
func (b *blossoms) expose(v, former uint32) {
	isInterior := true
	b.Meter.Charge(len(b.arcsOf(v)))
	for _, arc := range b.arcsOf(v) {
		g := b.vertices[arc.to].group
		isInterior = isInterior && g == b.vertices[v].group
		if g == former {
			b.keepInBoundary(arc.to)
		}
	}
	if !isInterior {
		b.keepInBoundary(v)
	}
}

func (b *blossoms) keepInBoundary(v uint32) {
	if x := b.top(v); x != v && b.vertices[v].place == none {
		b.enterBoundary(b.cycleOf(x), v)
	}
}

// pairChildren gives blossom x's match to its child base, and matches the other children in pairs along the cycle.
// It returns the index of base.
func (b *blossoms) pairChildren(x uint32, children []uint32, base uint32) int {
	first := slices.Index(children, base)
	b.nodes[base].match = b.nodes[x].match
	for i := 1; i < len(children); i += 2 {
		one, other := &b.nodes[children[(first+i)%len(children)]], &b.nodes[children[(first+i+1)%len(children)]]
		one.match, other.match = one.next, one.next.reversed()
	}
	return first
}
