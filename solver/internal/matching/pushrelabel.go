package matching

import "github.com/mis-solve/mis-solve/internal/mem"

// pusher is first-in, first-out push-relabel for bipartite graphs, with global relabelling.
// A free left vertex takes its lowest right neighbour and displaces that one's mate, so the
// matching is valid, and no smaller, at every step.
type pusher struct {
	*Engine
	// height of a right vertex is at most the number of matched edges on an alternating path
	// from it to a free right vertex; none if there is no such path.
	height  []uint32
	queue   []uint32
	fetched uint32
}

// pushRelabel reports whether it ran until the matching was maximum.
func (m *Engine) pushRelabel(target int, limit int64) bool {
	p := &pusher{Engine: m, height: mem.Make[uint32](m.Vertices - int(m.Left))}
	var active, displaced []uint32
	for v, w := range m.Mates()[:m.Left] {
		if w == none {
			active = append(active, uint32(v))
		}
	}
	m.edges = nil
	relabelAt := m.meter.Calls
	for len(active) > 0 {
		for i, v := range active {
			if m.meter.Calls >= relabelAt {
				p.relabel()
				relabelAt = m.meter.Calls + int64(len(m.lists.Items))/4
			}
			if m.size >= target || m.meter.Spent(limit) {
				return false
			}
			if i%64 == 0 {
				p.fetched += m.lists.fetch(active[i:min(i+64, len(active))])
			}
			if w := p.push(v); w != none {
				displaced = append(displaced, w)
			}
		}
		active, displaced = displaced, active[:0]
	}
	return true
}

// push matches v if it can still reach a free vertex, and returns the vertex that it displaced.
func (p *pusher) push(v uint32) uint32 {
	best, lowest, second := uint32(none), uint32(none), uint32(none)
	p.meter.Charge(1 + len(p.lists.Of(v)))
	for _, w := range p.lists.Of(v) {
		if h := p.height[w-p.Left]; h < lowest {
			best, lowest, second = w, h, lowest
		} else {
			second = min(second, h)
		}
	}
	if best == none {
		return none
	}
	if second < uint32(len(p.height)) {
		p.height[best-p.Left] = second + 1
	} else {
		p.height[best-p.Left] = none
	}
	displaced := p.mate[best]
	p.mate[v], p.mate[best] = best, v
	if displaced == none {
		p.size++
	} else {
		p.mate[displaced] = none
	}
	return displaced
}

// relabel makes every height exact, by a search from the free right vertices.
func (p *pusher) relabel() {
	height, mate, left, queue := p.height, p.mate, p.Left, p.queue[:0]
	for i := range height {
		height[i] = none
		if w := left + uint32(i); mate[w] == none {
			height[i] = 0
			queue = append(queue, w)
		}
	}
	for done := 0; done < len(queue) && !p.meter.Stopped(); {
		batch := queue[done:min(done+64, len(queue))]
		done += len(batch)
		p.fetched += p.lists.fetch(batch)
		for _, w := range batch {
			p.meter.Charge(len(p.lists.Of(w)))
			for _, v := range p.lists.Of(w) {
				if x := mate[v]; x != none && height[x-left] == none {
					height[x-left] = height[w-left] + 1
					queue = append(queue, x)
				}
			}
		}
	}
	p.queue = queue
}
