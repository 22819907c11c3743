// Adjacency lists, built in O(V + E) by a parallel counting sort in two levels.

package matching

import (
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// adjacency lists each vertex's neighbours in the order of the edges, without loops. Parallel edges would hide
// leaves from the start, so they are dropped if a sample finds many. They are dropped from all lists or from none:
// the start's degrees are right only if v is in the list of w as often as w is in that of v.
type adjacency struct {
	group.Lists
	maxDegree uint32
}

func (a *adjacency) degree(v uint32) uint32 { return a.Start[v+1] - a.Start[v] }

// buckets is the half-built form: edge ends grouped by the high bits of their vertex. Sorting
// one bucket at a time keeps the scattered writes in the cache.
type buckets struct {
	shift      uint
	start      []uint32 // of each bucket in the two arrays below
	low        []uint16 // the vertex's low bits
	neighbours []uint32
}

// newAdjacency returns nil if stopped.
func newAdjacency(g *Graph, stopped func() bool) *adjacency {
	b := dealIntoBuckets(g, stopped)
	count := len(b.start) - 1
	a := &adjacency{Lists: group.Lists{Start: mem.Make[uint32](g.Vertices + 1), Items: b.neighbours}}
	startsOf := func(bucket int) []uint32 {
		return a.Start[bucket<<b.shift : min((bucket+1)<<b.shift, g.Vertices)]
	}
	samples, tops := make([]repeatSample, count), make([]uint32, count)
	par.EachWith(count, func(bucket int, s *sorter) {
		if !stopped() {
			tops[bucket] = s.sort(&b, bucket, startsOf(bucket))
			samples[bucket] = s.sampleRepeats(g.Vertices, b.neighbours, startsOf(bucket), b.start[bucket+1])
		}
	})
	ends := slices.Clone(b.start[1:])
	if manyRepeats(samples) {
		par.EachWith(count, func(bucket int, s *sorter) {
			if !stopped() {
				ends[bucket] = s.dropRepeats(g.Vertices, b.neighbours, startsOf(bucket), ends[bucket])
			}
		})
	}
	if stopped() {
		return nil
	}
	next := uint32(0)
	for bucket, end := range ends {
		if gap := b.start[bucket] - next; gap > 0 {
			copy(a.Items[next:], a.Items[b.start[bucket]:end])
			starts := startsOf(bucket)
			for i := range starts {
				starts[i] -= gap
			}
		}
		next += end - b.start[bucket]
		a.maxDegree = max(a.maxDegree, tops[bucket])
	}
	a.Start[g.Vertices] = next
	return a
}

func dealIntoBuckets(g *Graph, stopped func() bool) buckets {
	wanted := min(len(g.U)>>15+1, 256)
	shift := uint(min(bits.Len(uint(g.Vertices/wanted)), 16))
	count := (g.Vertices + 1<<shift - 1) >> shift
	spans := par.SpanCount(len(g.U))
	cursors := make([]uint32, spans*count)
	par.Spans(len(g.U), func(span, from, to int) {
		counts, vs, left, shift := cursors[span*count:][:count], g.V[from:to], g.Left, shift&31
		for i, u := range g.U[from:to] {
			if v := vs[i] + left; u != v {
				counts[u>>shift]++
				counts[v>>shift]++
			}
		}
	})
	b := buckets{shift: shift, start: make([]uint32, count+1)}
	for bucket := range count {
		next := b.start[bucket]
		for at := bucket; at < len(cursors); at += count {
			next, cursors[at] = next+cursors[at], next
		}
		b.start[bucket+1] = next
	}
	b.low, b.neighbours = mem.Make[uint16](int(b.start[count])+1), mem.Make[uint32](int(b.start[count])+1)
	par.Spans(len(g.U), func(span, from, to int) {
		if !stopped() {
			b.deal(g.U[from:to], g.V[from:to], g.Left, cursors[span*count:][:count])
		}
	})
	return b
}

func (b *buckets) deal(us, vs []uint32, left uint32, next []uint32) {
	low, neighbours, shift := b.low, b.neighbours[:len(b.low)], b.shift&31
	for i, u := range us {
		v := vs[i] + left
		if u == v {
			continue
		}
		at := next[u>>shift]
		next[u>>shift]++
		low[at], neighbours[at] = uint16(u), v
		at = next[v>>shift]
		next[v>>shift]++
		low[at], neighbours[at] = uint16(v), u
	}
}

// sorter is one worker's scratch space.
type sorter struct {
	unsorted, next []uint32
	seen           bitset.Set // empty between vertices
}

// sort orders a bucket by vertex, fills in its vertices' starts and returns their top degree.
func (s *sorter) sort(b *buckets, bucket int, starts []uint32) (top uint32) {
	from, to := b.start[bucket], b.start[bucket+1]
	s.unsorted = append(s.unsorted[:0], b.neighbours[from:to]...)
	s.next = slices.Grow(s.next[:0], len(starts))[:len(starts)]
	low, next, neighbours, mask := b.low[from:to], s.next, b.neighbours, uint16(1<<b.shift-1)
	clear(next)
	for _, v := range low {
		next[v&mask]++
	}
	for v, degree := range next {
		starts[v], next[v] = from, from
		from += degree
		top = max(top, degree)
	}
	for i, w := range s.unsorted {
		v := low[i] & mask
		neighbours[next[v]] = w
		next[v]++
	}
	return top
}

// repeatSample counts some lists of a bucket, and those of them that have a neighbour twice.
type repeatSample struct{ lists, repeating int }

// manyRepeats reports whether parallel edges are worth a pass over the lists.
func manyRepeats(samples []repeatSample) bool {
	const listsPerRepeat = 1024
	excess := 0
	for _, s := range samples {
		excess += listsPerRepeat*s.repeating - s.lists
	}
	return excess > 0
}

// listIn returns a list of a sorted bucket.
func listIn(neighbours, starts []uint32, end uint32, v int) []uint32 {
	if v+1 < len(starts) {
		end = starts[v+1]
	}
	return neighbours[starts[v]:end]
}

func (s *sorter) sampleRepeats(vertices int, neighbours, starts []uint32, end uint32) (sample repeatSample) {
	if s.seen == nil {
		s.seen = bitset.New(vertices)
	}
	for v, step := 0, 1+len(starts)/128; v < len(starts); v += step {
		list := listIn(neighbours, starts, end, v)
		s.unsorted = s.appendDistinct(s.unsorted[:0], list)
		sample.lists++
		if len(s.unsorted) < len(list) {
			sample.repeating++
		}
	}
	return sample
}

// dropRepeats removes repeated neighbours from a bucket's lists, and returns the bucket's new end.
func (s *sorter) dropRepeats(vertices int, neighbours, starts []uint32, end uint32) uint32 {
	if s.seen == nil {
		s.seen = bitset.New(vertices)
	}
	next := starts[0]
	for v := range starts {
		kept := s.appendDistinct(neighbours[next:next], listIn(neighbours, starts, end, v))
		starts[v] = next
		next += uint32(len(kept))
	}
	return next
}

func (s *sorter) appendDistinct(distinct, list []uint32) []uint32 {
	for _, w := range list {
		if !s.seen.Has(w) {
			s.seen.Add(w)
			distinct = append(distinct, w)
		}
	}
	for _, w := range distinct {
		s.seen.Remove(w)
	}
	return distinct
}
