// The alternating trees of the blossom algorithm, and the four steps that change them: grow, shrink, expand and
// augment. A tree is made of outermost nodes. Its root and the mates of its odd nodes are even.

package weightedmatching

import "slices"

// plantIfRoot starts a tree, at time 0.
func (b *blossoms) plantIfRoot(v uint32) {
	x := b.top(v)
	if n := &b.nodes[x]; n.match == (link{v, none}) && b.price(v).Positive() {
		n.root, n.before, n.after = v, x, x
		b.trees++
		b.makeEven(x)
	}
}

// enterTree adds x to the tree that has member.
func (b *blossoms) enterTree(member, x uint32) {
	m, n := &b.nodes[member], &b.nodes[x]
	n.root, n.before, n.after = m.root, member, m.after
	b.nodes[m.after].before = x
	m.after = x
}

func (b *blossoms) leaveTree(x uint32) {
	n := &b.nodes[x]
	b.nodes[n.before].after, b.nodes[n.after].before = n.after, n.before
}

func (b *blossoms) makeEven(x uint32) {
	b.setLabel(x, even)
	b.watchPrice(x)
	b.scanLater(x)
}

func (b *blossoms) makeOdd(x uint32, toParent link) {
	b.nodes[x].next = toParent
	b.setLabel(x, odd)
	b.watchPrice(x)
}

// follow takes the step that a closing edge calls for when it is tight.
func (b *blossoms) follow(l link) {
	if b.labelOf(l.inner) != even {
		l = l.reversed()
	}
	near, far := b.top(l.inner), b.top(l.outer)
	switch isEven := b.labelOf(l.outer) == even; {
	case isEven && b.nodes[near].root == b.nodes[far].root:
		b.shrink(l)
	case isEven:
		b.augment(l)
		b.augment(l.reversed())
	case b.isFree(far):
		b.freeSum = b.freeSum.Minus(b.intercept(b.nodes[far].match.inner))
		b.nodes[far].match = l.reversed()
		b.augment(l)
	default:
		b.grow(near, far, l.reversed(), b.top(b.nodes[far].match.outer))
	}
}

// grow adds x, as odd, and its mate to the tree that has member.
func (b *blossoms) grow(member, x uint32, toParent link, mate uint32) {
	b.enterTree(member, x)
	b.makeOdd(x, toParent)
	b.enterTree(member, mate)
	b.makeEven(mate)
}

// upward is the link from a node of a tree to its parent.
func (b *blossoms) upward(x uint32) link {
	if l := b.nodes[x].match; b.labelOf(l.inner) == even {
		return l
	}
	return b.nodes[x].next
}

// commonAncestor climbs from two nodes in turn, and returns the first that both reach.
func (b *blossoms) commonAncestor(x, y uint32) uint32 {
	b.stamp++
	for ; x == none || b.nodes[x].stamp != b.stamp; x, y = y, x {
		if x == none {
			continue
		}
		b.nodes[x].stamp = b.stamp
		x = b.upward(x).outer
		if x != none {
			x = b.top(x)
		}
	}
	return x
}

// cycleClosedBy lists the cycle that a link between two even nodes closes in their tree, from its base on, and
// links each node to the next.
func (b *blossoms) cycleClosedBy(l link) []uint32 {
	base := b.commonAncestor(b.top(l.inner), b.top(l.outer))
	children := b.children[:0]
	for x, onward := b.top(l.inner), l; ; {
		up := b.upward(x)
		b.nodes[x].next, children = onward, append(children, x)
		if x == base {
			break
		}
		x, onward = b.top(up.outer), up.reversed()
	}
	slices.Reverse(children)
	for x := b.top(l.outer); x != base; x = b.top(b.nodes[x].next.outer) {
		b.nodes[x].next, children = b.upward(x), append(children, x)
	}
	b.children = children
	return children
}

// shrink makes an even blossom of the cycle that a link closes. Only the children that were odd or unscanned need
// a scan; if the largest is one of them, the whole blossom is queued for it.
func (b *blossoms) shrink(l link) {
	children := b.cycleClosedBy(l)
	x, largest := b.newBlossom(), b.largestOf(children)
	b.enterTree(children[0], x)
	b.touched = b.touched[:0]
	for _, child := range children {
		switch group := &b.vertices[b.groupOf(child)]; {
		case group.label == even && !group.isUnscanned:
		case child == largest:
			b.scanLater(child)
		default:
			b.touched, group.isUnscanned = b.appendBoundary(b.touched, child), false
		}
		b.leaveTree(child)
		b.setLabel(child, unlabelled)
	}
	b.join(x, children, largest)
	b.setLabel(x, even)
	b.watchPrice(x)
	if !b.vertices[b.groupOf(x)].isUnscanned {
		for _, v := range b.touched {
			b.scan(v)
		}
	}
}

// expand takes apart an odd blossom whose price is 0. The path of even length through its cycle stays in the tree,
// and the other children leave it.
func (b *blossoms) expand(x uint32) {
	b.setLabel(x, unlabelled)
	children, toParent := b.split(x), b.nodes[x].next
	count, base := len(children), b.pairChildren(x, children, b.top(b.nodes[x].match.inner))
	at, step := slices.Index(children, b.top(toParent.inner)), 1
	if (at-base+count)%count%2 == 0 {
		step = count - 1
	}
	for ; at != base; at = (at + 2*step) % count {
		middle, far := children[(at+step)%count], children[(at+2*step)%count]
		onward := b.nodes[far].next
		if step == 1 {
			onward = b.nodes[middle].next.reversed()
		}
		b.grow(x, children[at], toParent, middle)
		toParent = onward
	}
	b.enterTree(x, children[base])
	b.makeOdd(children[base], toParent)
	b.leaveTree(x)
	for _, child := range children {
		if b.vertices[b.groupOf(child)].label == unlabelled {
			b.scanLater(child)
		}
	}
}

// augment matches an even node by a link, or frees it if the link has no outer vertex. It flips the path from there
// to the root, and dissolves the tree.
func (b *blossoms) augment(l link) {
	first := b.top(l.inner)
	for {
		near := &b.nodes[b.top(l.inner)]
		above := near.match.outer
		near.match = l
		if above == none {
			break
		}
		far := &b.nodes[b.top(above)]
		far.match, l = far.next, far.next.reversed()
	}
	b.dissolve(first)
}

// dissolve unlabels the tree that has a node. Its blossoms stay.
func (b *blossoms) dissolve(first uint32) {
	b.trees--
	b.freeSum = b.freeSum.Minus(b.intercept(b.nodes[first].root))
	for x := first; ; {
		if b.vertices[b.groupOf(x)].label == odd {
			b.scanLater(x)
		}
		b.setLabel(x, unlabelled)
		if x = b.nodes[x].after; x == first {
			return
		}
	}
}
