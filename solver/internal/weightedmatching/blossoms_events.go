// The clock of the blossom algorithm, which finds the next edge to become tight and the next price to reach 0.
//
// An edge between two outermost nodes is closing if their labels add up to more than 0. Each vertex has one alarm at
// most, and these hold whenever the clock advances:
//
//   - A closing edge has an end whose alarm is no later than the time at which the edge becomes tight.
//   - An even node's poorest vertex has an alarm no later than the time at which its price is 0.
//   - An odd blossom's poorest vertex has an alarm no later than the time at which the blossom's price is 0.
//
// So a node is scanned only when its label rises. When it falls, some alarms ring early, and are set anew.

package weightedmatching

import (
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/events"
)

// batchSize is how many alarms or scans have their cache misses overlap.
const batchSize = 32

// never is later than any alarm.
var never = wide.Of(1).Lsh(125)

// degreeClassOf is the same for all small degrees, and grows with the logarithm of large ones. Its steps are 2, so
// that adding a label only breaks ties.
func degreeClassOf(degree int) int8 { return int8(2 * bits.Len(uint(degree/32))) }

// step takes alarms that are due, or else scans, or else advances the clock. Scans wait, because the alarms often
// make them needless. They are taken in order, so that a search among ties is breadth-first.
func (b *blossoms) step() {
	switch {
	case b.calendar.HasDue():
		b.ringBatch()
	case len(b.unscanned) > 0:
		b.scanBatch()
	default:
		b.now = b.calendar.Advance()
	}
}

func (b *blossoms) ringBatch() {
	alarms, live := b.alarms[:0], b.batch[:0]
	for len(alarms) < batchSize && b.calendar.HasDue() {
		alarms = append(alarms, b.calendar.Take())
	}
	for i := range alarms {
		if a := &alarms[i]; b.vertices[a.Vertex].due == a.At {
			live = append(live, a.Vertex)
		}
	}
	b.prefetch(live)
	for _, a := range alarms {
		b.ring(a)
	}
}

func (b *blossoms) scanBatch() {
	groups := b.batch[:0]
	for len(groups) < batchSize && len(b.unscanned) > 0 {
		groups = append(groups, b.takeUnscanned())
	}
	b.prefetch(groups)
	for _, g := range groups {
		b.scanGroup(g)
	}
}

// prefetch loads what the scans of these vertices will read.
func (b *blossoms) prefetch(vertices []uint32) {
	var sum uint32
	for _, v := range vertices {
		sum += b.start[v] + b.vertices[v].group + b.nodes[v].parent
	}
	for _, v := range vertices {
		sum += b.arcs[b.start[v]].to + b.arcs[b.start[v+1]].to
	}
	for _, v := range vertices {
		arcs := b.arcsOf(v)
		for i := range min(len(arcs), 16) {
			sum += b.vertices[arcs[i].to].group
		}
	}
	b.prefetched += sum
}

// resetClock drops all alarms and scans. There must be no trees.
func (b *blossoms) resetClock() {
	for len(b.unscanned) > 0 {
		b.vertices[b.takeUnscanned()].isUnscanned = false
	}
	b.calendar.Reset(func(v uint32) { b.vertices[v].due = never })
	b.now = wide.Int{}
}

// setAlarm replaces a vertex's alarm. The old one stays in the calendar, and is known by its time.
func (b *blossoms) setAlarm(a events.Alarm) {
	b.vertices[a.Vertex].due = a.At
	b.calendar.Add(a)
}

// ring acts on an alarm if its reason still holds, and sets the vertex's next one.
func (b *blossoms) ring(a events.Alarm) {
	v := a.Vertex
	if b.vertices[v].due != a.At {
		return
	}
	b.vertices[v].due = never
	if a.Neighbour != none && b.hasClosed(v, a.Neighbour, a.Weight) {
		b.follow(link{v, a.Neighbour})
	}
	if b.labelOf(v) == even && b.intercept(v) == b.now {
		b.augment(link{v, none})
	}
	switch x := b.top(v); {
	case b.trees == 0:
	case b.labelOf(v) != odd:
		b.scan(v)
	case b.isBlossom(x) && b.cycleOf(x).own == b.now.Lsh(1):
		b.expand(x)
	default:
		b.watchPrice(x)
	}
}

// hasClosed reports whether an edge is closing and tight.
func (b *blossoms) hasClosed(u, v uint32, weight int64) bool {
	b.Meter.Charge(1)
	isClosing := b.labelOf(u)+b.labelOf(v) > 0 && b.vertices[u].group != b.vertices[v].group
	return isClosing && b.price(u).Plus(b.price(v)) == b.GainOf(weight).Lsh(1)
}

// watchPrice sets the alarm for the price that falls in a labelled blossom. For a lone vertex, scan does that.
func (b *blossoms) watchPrice(x uint32) {
	if !b.isBlossom(x) {
		return
	}
	c := b.cycleOf(x)
	at := c.own.Rsh(1)
	if b.vertices[c.group].label == even {
		at = b.intercept(c.poorest)
	}
	if at.Less(b.vertices[c.poorest].due) {
		b.setAlarm(events.Alarm{At: at, Vertex: c.poorest, Neighbour: none})
	}
}

// scanLater queues an outermost node whose label has risen.
func (b *blossoms) scanLater(x uint32) {
	if g := b.groupOf(x); !b.vertices[g].isUnscanned {
		b.vertices[g].isUnscanned = true
		b.unscanned = append(b.unscanned, g)
	}
}

func (b *blossoms) takeUnscanned() (group uint32) {
	group = b.unscanned[b.nextScan]
	b.nextScan++
	if 2*b.nextScan >= len(b.unscanned) {
		b.unscanned, b.nextScan = append(b.unscanned[:0], b.unscanned[b.nextScan:]...), 0
	}
	return group
}

// scanGroup scans the boundary of a group, unless it has become odd or part of another since it was queued.
func (b *blossoms) scanGroup(g uint32) {
	group := &b.vertices[g]
	isWanted := group.isUnscanned && group.label != odd
	group.isUnscanned = false
	switch {
	case !isWanted:
	case b.isBlossom(group.top):
		c := b.cycleOf(group.top)
		for i := len(c.boundary) - 1; i >= 0; i-- { // backwards, since scan may remove its vertex
			if i%batchSize == batchSize-1 {
				b.prefetch(c.boundary[i+1-batchSize : i+1])
			}
			b.scan(c.boundary[i])
		}
	default:
		b.scan(g)
	}
}

// scan sets the alarms for the closing edges and the price of a vertex that is not odd.
//
// Each alarm that rings costs a scan, so an edge is left to its end of far lower degree. Among equals it is left to
// an unlabelled end, whose alarm then needs no scan: the edge makes it odd.
func (b *blossoms) scan(v uint32) {
	vertices, arcs := b.vertices, b.arcsOf(v)
	b.Meter.Charge(len(arcs))
	near := &vertices[v]
	g, label, intercept := near.group, b.labelOf(v), b.intercept(v)
	first := events.Alarm{At: never, Vertex: v, Neighbour: none}
	if label == even {
		first.At = intercept
	}
	intercept = intercept.Minus(b.BigM.Lsh(1))
	isInterior := true
	for i := range arcs {
		arc := &arcs[i]
		far := &vertices[arc.to]
		if far.group == g {
			continue
		}
		isInterior = false
		farGroup := &vertices[far.group]
		rate := label + farGroup.label
		if rate <= 0 {
			continue
		}
		at := intercept.Plus(far.own).Plus(farGroup.offset).Minus(wide.Of(arc.weight).Lsh(1))
		if rate == 2 {
			at = at.Rsh(1)
		}
		switch isLeftToFar := far.degreeClass+farGroup.label < near.degreeClass+label; {
		case isLeftToFar && at.Less(far.due):
			b.setAlarm(events.Alarm{At: at, Vertex: arc.to, Neighbour: v, Weight: arc.weight})
		case !isLeftToFar && at.Less(first.At):
			first.At, first.Neighbour, first.Weight = at, arc.to, arc.weight
		}
	}
	if first.At != never && first.At != near.due {
		b.calendar.Add(first)
	}
	near.due = first.At
	if isInterior && near.place != none {
		b.leaveBoundary(b.cycleOf(b.top(v)), v)
	}
}
