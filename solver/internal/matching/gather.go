// Reading the lists of many vertices, so that their cache misses overlap. It takes time linear in their lengths.

package matching

import "github.com/mis-solve/mis-solve/internal/mem"

const (
	// prefetchBlock is the number of vertices whose lists are asked for together.
	prefetchBlock = 64
	// gatherBlock is fewer, since gather has three blocks under way.
	gatherBlock = 16
	// fewVertices have too few misses to overlap.
	fewVertices = 4
	// shortList is the length up to which a list is copied as a block of fixed size.
	shortList = 8
)

// prefetch starts to load the lists of up to prefetchBlock vertices.
func (a *adjacency) prefetch(vertices []uint32) {
	if len(vertices) >= fewVertices {
		mem.Prefetch(a.Start, vertices)
		a.prefetchItems(vertices)
	}
}

// prefetchItems is prefetch for vertices whose starts are in the cache.
func (a *adjacency) prefetchItems(vertices []uint32) {
	var places [2 * prefetchBlock]uint32
	start, last := a.Start, uint32(len(a.Items)-1)
	for i, v := range vertices {
		places[2*i] = start[v]
		places[2*i+1] = min(max(start[v]+shortList, start[v+1])-1, last)
	}
	mem.Prefetch(a.Items, places[:2*len(vertices)])
}

// gather appends the lists of vertices to flat until that has enough entries, and returns how many it took.
// One loop over flat avoids a mispredicted branch at the end of each list.
func (a *adjacency) gather(flat, vertices []uint32, enough int) (_ []uint32, taken int) {
	if len(vertices) < fewVertices {
		return a.concatenate(flat, vertices, enough)
	}
	block := func(from int) []uint32 {
		return vertices[min(from, len(vertices)):min(from+gatherBlock, len(vertices))]
	}
	mem.Prefetch(a.Start, block(gatherBlock))
	a.prefetch(block(0))
	for taken < len(vertices) && len(flat) < enough { // starts come two blocks ahead, and lists one
		a.prefetchItems(block(taken + gatherBlock))
		mem.Prefetch(a.Start, block(taken+2*gatherBlock))
		var count int
		flat, count = a.concatenate(flat, block(taken), enough)
		taken += count
	}
	return flat, taken
}

// concatenate is gather without the prefetching.
func (a *adjacency) concatenate(flat, vertices []uint32, enough int) (_ []uint32, taken int) {
	start, items := a.Start, a.Items
	for i, v := range vertices {
		if len(flat) >= enough {
			return flat, i
		}
		from, to := int(start[v]), int(start[v+1])
		if to-from > shortList || from+shortList > len(items) || len(flat)+shortList > cap(flat) {
			flat = append(flat, items[from:to]...)
			continue
		}
		// The surplus is cut off below. The compiler copies each half without a call.
		source, target := (*[shortList]uint32)(items[from:]), (*[shortList]uint32)(flat[len(flat):cap(flat)])
		*(*[4]uint32)(target[:]) = [4]uint32(source[:])
		*(*[4]uint32)(target[4:]) = [4]uint32(source[4:])
		flat = flat[:len(flat)+to-from]
	}
	return flat, len(vertices)
}
