// The counting sorts of the structured start, in linear time.

package matching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// sortVertices is a radix sort of numbers below a limit. It returns both buffers, perhaps exchanged.
func sortVertices(list, scratch []uint32, limit int) (sorted, spare []uint32) {
	const short = 48
	if len(list) < short {
		slices.Sort(list)
		return list, scratch
	}
	scratch = slices.Grow(scratch[:0], len(list))[:len(list)]
	for shift := 0; (limit-1)>>shift > 0; shift += 8 {
		var next [256]uint32
		for _, v := range list {
			next[uint8(v>>(shift&31))]++
		}
		total := uint32(0)
		for digit, count := range &next {
			next[digit] = total
			total += count
		}
		for _, v := range list {
			digit := uint8(v >> (shift & 31))
			scratch[next[digit]] = v
			next[digit]++
		}
		list, scratch = scratch, list
	}
	return list, scratch
}

// sortByDegree orders the vertices of positive degree, ties by the shuffle. Large graphs shuffle runs of vertices,
// which keeps the locality of the input.
func sortByDegree[D degreeType](degree []D, maxDegree uint32, shuffle func(n int) []uint32) []uint32 {
	top := min(maxDegree, 1<<16) // higher degrees count as this
	run := 1 + len(degree)>>12
	runs := shuffle((len(degree) + run - 1) / run)
	parts := min(par.SpanCount(len(degree)), maxParts)
	cursors := make([][]uint32, parts)
	for part := range cursors {
		cursors[part] = make([]uint32, top+1, top+32) // the surplus keeps parts off each other's cache lines
	}
	eachRun := func(do func(next []uint32, first int, degrees []D)) {
		par.Each(parts, func(part int) {
			for _, r := range partOf(runs, part, parts) {
				first := int(r) * run
				do(cursors[part], first, degree[first:min(first+run, len(degree))])
			}
		})
	}
	eachRun(func(count []uint32, _ int, degrees []D) {
		for _, d := range degrees {
			count[min(uint32(d), top)]++
		}
	})
	total := uint32(0)
	for d := uint32(1); d <= top; d++ {
		for _, next := range cursors {
			total, next[d] = total+next[d], total
		}
	}
	sorted := mem.Make[uint32](int(total))
	eachRun(func(next []uint32, first int, degrees []D) {
		for i, d := range degrees {
			if d := min(uint32(d), top); d > 0 {
				sorted[next[d]] = uint32(first + i)
				next[d]++
			}
		}
	})
	return sorted
}
