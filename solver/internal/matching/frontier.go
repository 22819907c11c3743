// Visiting the neighbours of a frontier on all cores, without locks.
//
// The frontier is cut into parts, and the vertices into as many ranges. Each part groups its neighbours by range.
// Then each range visits its own, so that only one core writes to a vertex. The order of the visits depends on the
// number of parts, so a result must not depend on that order. A neighbour costs O(log parts).

package matching

import (
	"runtime"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/par"
)

const (
	// maxParts limits the parts of a frontier, since each has something for each range.
	maxParts = 32
	// leastPart is the fewest vertices for which a core is worth waiting for.
	leastPart = 128
	// entriesAtOnce is about the most neighbours that a part gathers, so that they stay in its cache.
	entriesAtOnce = 1 << 15
	// visitBlock is the most neighbours in one visit.
	visitBlock = 256
)

// visitor is what an expander works for. Calls for different parts run at the same time.
type visitor interface {
	// frontier returns the vertices of a part, and any further neighbours that it knows. No visit has begun yet.
	frontier(part int) (vertices, known []uint32)
	// visit takes some neighbours in one range, with repeats. Ranges share no word of a bitset.
	visit(part int, neighbours []uint32)
	// finish follows the last visit of a range.
	finish(part int)
}

// interval is the vertices from first up to end.
type interval struct{ first, end uint32 }

func (i interval) len() int { return int(i.end - i.first) }

// expander visits the neighbours of one frontier after another.
type expander struct {
	lists   *adjacency
	team    *par.Team
	within  interval // has every neighbour
	visitor visitor
	parts   []expansion
}

// expansion is the state of one part.
type expansion struct {
	pending    []uint32 // vertices whose lists are not read yet
	neighbours []uint32
	start      [maxParts + 1]uint32 // of each range in neighbours
	_          par.Gap
}

func newExpander(lists *adjacency, within interval, v visitor) *expander {
	return &expander{lists, par.NewTeam(), within, v, make([]expansion, min(runtime.GOMAXPROCS(0), maxParts))}
}

// partsFor returns the number of parts for a frontier: one for each core, if it is large enough.
func (x *expander) partsFor(vertices int) int {
	return max(1, min(vertices/leastPart, len(x.parts)))
}

// partOf returns one of some nearly equal parts of a list.
func partOf(list []uint32, part, parts int) []uint32 {
	size := (len(list) + parts - 1) / parts
	return list[min(part*size, len(list)):min((part+1)*size, len(list))]
}

// expand visits the neighbours of a frontier, and returns their number.
func (x *expander) expand(parts int) (looks int) {
	if parts == 1 {
		return x.expandAlone()
	}
	all := x.parts[:parts]
	x.team.Each(parts, func(part int) {
		x.begin(part)
		x.group(&all[part], parts)
	})
	for {
		isLast := true
		for i := range all {
			looks += len(all[i].neighbours)
			isLast = isLast && len(all[i].pending) == 0
		}
		x.team.Each(parts, func(part int) {
			for i := range all {
				from := &all[i]
				x.visit(part, from.neighbours[from.start[part]:from.start[part+1]])
			}
			if isLast {
				x.visitor.finish(part)
			}
		})
		if isLast {
			return looks
		}
		x.team.Each(parts, func(part int) {
			x.gather(&all[part], nil)
			x.group(&all[part], parts)
		})
	}
}

// expandAlone is expand for one part, which has nothing to group or to wait for.
func (x *expander) expandAlone() (looks int) {
	e := &x.parts[0]
	for x.begin(0); ; x.gather(e, nil) {
		looks += len(e.neighbours)
		x.visit(0, e.neighbours)
		if len(e.pending) == 0 {
			x.visitor.finish(0)
			return looks
		}
	}
}

func (x *expander) begin(part int) {
	e := &x.parts[part]
	var known []uint32
	e.pending, known = x.visitor.frontier(part)
	x.gather(e, known)
}

// gather replaces a part's neighbours by the known ones and those of some pending vertices.
func (x *expander) gather(e *expansion, known []uint32) {
	var taken int
	e.neighbours, taken = x.lists.gather(append(e.neighbours[:0], known...), e.pending, len(known)+entriesAtOnce)
	e.pending = e.pending[taken:]
}

func (x *expander) visit(part int, neighbours []uint32) {
	for at := 0; at < len(neighbours); at += visitBlock {
		x.visitor.visit(part, neighbours[at:min(at+visitBlock, len(neighbours))])
	}
}

// group orders a part's neighbours by range.
func (x *expander) group(e *expansion, ranges int) {
	e.start[ranges] = uint32(len(e.neighbours))
	x.halve(e, 0, ranges, ranges)
}

// halve is group for the ranges from low up to high, whose outer ends are known.
func (x *expander) halve(e *expansion, low, high, ranges int) {
	if high-low == 1 {
		return
	}
	middle := (low + high) / 2
	pivot := (x.within.first + uint32(uint64(x.within.len())*uint64(middle)/uint64(ranges))) &^ 63
	e.start[middle] = e.start[low] + partition(e.neighbours[e.start[low]:e.start[high]], pivot)
	x.halve(e, low, middle, ranges)
	x.halve(e, middle, high, ranges)
}

// partition moves the items below the pivot to the front, and returns their number. No branch depends on an item.
func partition(list []uint32, pivot uint32) uint32 {
	below := 0
	for i, v := range list {
		list[i] = list[below]
		list[below] = v
		below += fast.Int(v < pivot)
	}
	return uint32(below)
}
