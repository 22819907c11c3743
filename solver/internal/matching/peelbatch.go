// One batch of the structured start, on all cores, in time linear in the lists of the vertices that it takes.
//
// Each vertex proposes from degrees that nobody is writing. One core settles conflicts in the order of the batch.
// Then each core lowers the degrees of its own range. The result is that of taking the vertices one by one, on any
// number of cores, as with Blelloch's deterministic reservations.

package matching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// proposal is a vertex of a batch, and the neighbour that it wants. Once settled, that is its mate or none.
type proposal struct {
	from, to uint32
	end      uint32 // of its options
}

// batchPart is what one core writes: first for a part of the batch, and then for a range of the vertices.
type batchPart struct {
	proposals []proposal
	options   []uint32 // the free neighbours of each proposal in turn
	looks     int

	fallen []uint32   // vertices whose degree has fallen to 2 or to 1
	low    lowDegrees // the same, in order

	scratch []uint32
	_       par.Gap
}

// match gives each vertex of the batch, in turn, its least crowded free neighbour.
func (p *karpSipser[D]) match(batch []uint32) {
	parts := p.expander.partsFor(len(batch))
	if parts != len(p.parts) {
		p.parts = slices.Grow(p.parts[:0], parts)[:parts]
	}
	if parts == 1 {
		p.propose(&p.parts[0], batch)
	} else {
		p.expander.team.Each(parts, func(i int) { p.propose(&p.parts[i], partOf(batch, i, parts)) })
	}
	p.stranded = p.stranded[:0]
	for i := range p.parts {
		p.settle(&p.parts[i])
	}
	p.meter.Charge(p.expander.expand(parts))
	for i := range p.parts {
		p.meter.Charge(p.parts[i].looks)
		p.queue.take(&p.parts[i].low)
	}
}

// crowding orders neighbours by degree, and then by number.
type crowding uint64

// unavailable is the least crowding of a matched vertex, whose degree of 0 wraps around.
const unavailable = crowding(none) << 32

func crowdingOf(v, degree uint32) crowding { return crowding(degree-1)<<32 | crowding(v) }

func (c crowding) vertex() uint32 {
	if c >= unavailable {
		return none
	}
	return uint32(c)
}

// propose finds the options of each vertex, and the least crowded of them.
func (p *karpSipser[D]) propose(part *batchPart, vertices []uint32) {
	part.proposals, part.options, part.looks = part.proposals[:0], part.options[:0], 0
	for len(vertices) > 0 {
		var taken int
		part.scratch, taken = p.lists.gather(part.scratch[:0], vertices, 2*visitBlock)
		part.looks += len(part.scratch)
		p.proposeAmong(part, vertices[:taken], part.scratch)
		vertices = vertices[taken:]
	}
}

// proposeAmong is propose for vertices whose lists are gathered.
func (p *karpSipser[D]) proposeAmong(part *batchPart, vertices, neighbours []uint32) {
	degree, count := p.degree, len(part.options)
	mem.Prefetch(degree, neighbours)
	options := slices.Grow(part.options, len(neighbours))[:count+len(neighbours)]
	for _, v := range vertices {
		best, length := unavailable, p.lists.degree(v)
		for _, w := range neighbours[:length] {
			d := uint32(degree[w])
			best = min(best, crowdingOf(w, d))
			options[count] = w
			count += fast.Int(d > 0)
		}
		neighbours = neighbours[length:]
		part.proposals = append(part.proposals, proposal{v, best.vertex(), uint32(count)})
	}
	part.options = options[:count]
}

// settle accepts proposals in order.
func (p *karpSipser[D]) settle(part *batchPart) {
	gone, accepted, start := p.gone, 0, uint32(0)
	for i, pair := range part.proposals {
		if pair.to == none || gone.Has(pair.from) || gone.Has(pair.to) {
			pair.to = p.chooseAgain(pair.from, part.options[start:pair.end])
			part.proposals[i] = pair
		}
		start = pair.end
		if pair.to != none {
			gone.Add(pair.from)
			gone.Add(pair.to)
			accepted++
		}
	}
	p.size += accepted
	p.live -= 2 * accepted
}

// chooseAgain is for a vertex that cannot have its choice. It returns none if v or all its options are gone.
func (p *karpSipser[D]) chooseAgain(v uint32, options []uint32) uint32 {
	if p.gone.Has(v) {
		return none
	}
	best := unavailable
	for _, w := range options {
		if !p.gone.Has(w) {
			best = min(best, crowdingOf(w, uint32(p.degree[w])))
		}
	}
	p.meter.Charge(len(options))
	if best == unavailable {
		p.gone.Add(v)
		p.live--
		p.stranded = append(p.stranded, v)
	}
	return best.vertex()
}

// frontier matches a part's accepted proposals. It returns the vertices that they chose, and their own options.
func (p *karpSipser[D]) frontier(i int) (chosen, options []uint32) {
	part, degree, mate := &p.parts[i], p.degree, p.mate
	ends := part.keepAccepted()
	chosen = ends[:0]
	for at := 0; at < len(ends); at += 2 {
		if at%visitBlock == 0 {
			block := ends[at:min(at+visitBlock, len(ends))]
			mem.PrefetchToWrite(degree, block)
			mem.PrefetchToWrite(mate, block)
		}
		v, w := ends[at], ends[at+1]
		degree[v], degree[w] = 0, 0
		mate[v], mate[w] = w, v
		chosen = append(chosen, w)
	}
	return chosen, part.options
}

// keepAccepted drops the options of the other proposals, and returns both ends of each accepted one.
func (part *batchPart) keepAccepted() []uint32 {
	ends, options := part.scratch[:0], part.options
	kept, unmoved, start := options[:0], uint32(0), uint32(0)
	for _, pair := range part.proposals {
		if pair.to != none {
			ends = append(ends, pair.from, pair.to)
		} else {
			kept, unmoved = append(kept, options[unmoved:start]...), pair.end
		}
		start = pair.end
	}
	if unmoved > 0 {
		part.options = append(kept, options[unmoved:]...)
	}
	part.scratch = ends
	return ends
}

// visit takes a matched vertex out of the degree of each neighbour. No branch depends on a degree.
func (p *karpSipser[D]) visit(i int, neighbours []uint32) {
	part, degree := &p.parts[i], p.degree
	mem.PrefetchToWrite(degree, neighbours)
	count := len(part.fallen)
	fallen := slices.Grow(part.fallen, len(neighbours))[:count+len(neighbours)]
	for _, w := range neighbours {
		d := degree[w]
		degree[w] = d - D(fast.Int(d > 0))
		fallen[count] = w
		count += fast.Int(d-2 < 2) // it was 2 or 3
	}
	part.fallen = fallen[:count]
}

// finish puts what a range has found in ascending order, which does not depend on the number of ranges.
func (p *karpSipser[D]) finish(i int) {
	part := &p.parts[i]
	if len(part.fallen) > 1 {
		part.fallen, part.scratch = sortVertices(part.fallen, part.scratch, p.Vertices)
	}
	last := uint32(none)
	for _, v := range part.fallen {
		if v != last {
			part.low.add(v, uint32(p.degree[v]))
		}
		last = v
	}
	part.fallen = part.fallen[:0]
}
