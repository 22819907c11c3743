// A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan), for a search whose clock never runs back.
//
// Bucket i has the alarms whose time differs from the clock in bit i, counted from 1, and in no higher one. So bucket 0
// has those that are due. An alarm only moves to lower buckets: it costs O(log C) steps for times up to C.

package events

import (
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/wide"
)

// Alarm is the time at which a vertex must be looked at, and the edge that is the reason.
type Alarm struct {
	At                wide.Int
	Vertex, Neighbour uint32
	Weight            int64
}

// Calendar hands out alarms by time, and ties by arrival. Its clock starts at 0.
type Calendar struct {
	now     wide.Int
	buckets [128]bucket
	filled  [2]uint64 // a bit for each bucket that has alarms; that of bucket 0 is cleared late
	spare   *page
}

// bucket is a queue of pages. Buckets share their pages, since most alarms pass through many of them.
type bucket struct {
	first, last *page
	earliest    wide.Int
}

// page has the alarms from taken to added. It fills a kilobyte.
type page struct {
	next         *page
	taken, added int
	alarms       [31]Alarm
}

// Add takes an alarm that is not before the clock.
func (c *Calendar) Add(a Alarm) {
	i := uint(wide.DifferingBits(a.At, c.now))
	b := &c.buckets[i]
	switch {
	case b.first == nil:
		p := c.newPage()
		*b = bucket{p, p, a.At}
		c.filled[i/64] |= 1 << (i % 64)
	case b.last.added == len(b.last.alarms):
		b.last.next = c.newPage()
		b.last = b.last.next
	}
	b.earliest = wide.Min(b.earliest, a.At)
	b.last.alarms[b.last.added] = a
	b.last.added++
}

// HasDue reports whether some alarm is at the clock's time.
func (c *Calendar) HasDue() bool { return c.buckets[0].first != nil }

// Take removes the first alarm that is due.
func (c *Calendar) Take() Alarm {
	p := c.buckets[0].first
	a := p.alarms[p.taken]
	p.taken++
	if p.taken == p.added {
		c.buckets[0].first = c.recycle(p)
	}
	return a
}

// Advance moves the clock to the next alarm, and returns its time. There must be one, and none that is due.
func (c *Calendar) Advance() wide.Int {
	c.filled[0] &^= 1
	b := c.takeBucket()
	c.now = b.earliest
	for p := b.first; p != nil; p = c.recycle(p) {
		for _, a := range p.alarms[:p.added] {
			c.Add(a)
		}
	}
	return c.now
}

// Reset removes all alarms, visits their vertices, and puts the clock back to 0.
func (c *Calendar) Reset(visit func(vertex uint32)) {
	for c.filled != [2]uint64{} {
		for p := c.takeBucket().first; p != nil; p = c.recycle(p) {
			for _, a := range p.alarms[p.taken:p.added] {
				visit(a.Vertex)
			}
		}
	}
	c.now = wide.Int{}
}

// takeBucket removes the lowest bucket that is marked as filled.
func (c *Calendar) takeBucket() bucket {
	i := uint(bits.TrailingZeros64(c.filled[0]))
	if i == 64 {
		i += uint(bits.TrailingZeros64(c.filled[1]))
	}
	b := c.buckets[i]
	c.buckets[i] = bucket{}
	c.filled[i/64] &^= 1 << (i % 64)
	return b
}

func (c *Calendar) newPage() *page {
	p := c.spare
	if p == nil {
		return new(page)
	}
	c.spare = p.next
	p.next, p.taken, p.added = nil, 0, 0
	return p
}

// recycle keeps a page for reuse, and returns the one that came after it.
func (c *Calendar) recycle(p *page) (next *page) {
	next = p.next
	p.next, c.spare = c.spare, p
	return next
}
