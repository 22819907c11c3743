// The order in which the structured start takes its vertices, and the size of its batches. It takes O(V) in all.
//
// Leaves go first, then vertices of degree 2, and the others only when there are neither. The guesses of one batch do
// not see each other, and may take all the neighbours of some vertex. So they are a small share of the live vertices.
// No size depends on the number of cores.

package matching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
)

const (
	// maxBatch keeps the data of a batch in the caches.
	maxBatch = 1 << 14
	// livePerGuess is the number of live vertices for each guess of a batch.
	livePerGuess = 256
	// livePerSeed is the same for the first batch that has no degree of 1 or 2 to go by.
	livePerSeed = 1 << 15
)

// lowDegrees has vertices whose degree was at most 1, or 2, when they were added.
type lowDegrees struct{ leaves, twos []uint32 }

func (l *lowDegrees) add(v, degree uint32) {
	if degree == 2 {
		l.twos = append(l.twos, v)
	} else {
		l.leaves = append(l.leaves, v)
	}
}

// take moves the vertices of another here.
func (l *lowDegrees) take(from *lowDegrees) {
	if len(from.leaves) > 0 {
		l.leaves, from.leaves = append(l.leaves, from.leaves...), from.leaves[:0]
	}
	if len(from.twos) > 0 {
		l.twos, from.twos = append(l.twos, from.twos...), from.twos[:0]
	}
}

// takeAll is take for many, with one allocation.
func (l *lowDegrees) takeAll(from []lowDegrees) {
	leaves, twos := 0, 0
	for _, part := range from {
		leaves += len(part.leaves)
		twos += len(part.twos)
	}
	l.leaves, l.twos = slices.Grow(l.leaves, leaves), slices.Grow(l.twos, twos)
	for i := range from {
		l.take(&from[i])
	}
}

// peelQueue hands out batches. A batch is valid until the next one. It has no vertex that is gone, but may have one
// twice.
type peelQueue struct {
	lowDegrees
	rest     []uint32        // the other vertices, by degree
	sortRest func() []uint32 // makes rest when that is first needed, and is nil from then on
	seeds    int             // the size of the last batch from rest
	batch    []uint32
}

// nextLeaves returns a batch without guesses.
func (q *peelQueue) nextLeaves(gone bitset.Set) []uint32 {
	q.batch = q.batch[:0]
	q.leaves = q.fillFrom(q.leaves, maxBatch, gone)
	return q.batch
}

// next returns a batch, which is empty at the end.
func (q *peelQueue) next(gone bitset.Set, live int) []uint32 {
	size := min(1+live/livePerGuess, maxBatch)
	q.nextLeaves(gone)
	q.twos = q.fillFrom(q.twos, size, gone)
	if len(q.batch) > 0 || live == 0 {
		return q.batch
	}
	if q.sortRest != nil {
		q.rest, q.sortRest = q.sortRest(), nil
	}
	// On a mesh each of these guesses starts a front, and fronts that meet leave vertices over. So their number grows
	// only as fronts die out.
	q.seeds = min(max(2*q.seeds, 1+live/livePerSeed), size)
	for len(q.batch) < q.seeds && len(q.rest) > 0 {
		count := min(len(q.rest), q.seeds-len(q.batch))
		q.add(q.rest[:count], gone)
		q.rest = q.rest[count:]
	}
	return q.batch
}

// fillFrom fills the batch up to a size from the top of a stack, and returns what is left of that.
func (q *peelQueue) fillFrom(stack []uint32, size int, gone bitset.Set) []uint32 {
	for len(q.batch) < size && len(stack) > 0 {
		keep := max(0, len(stack)-(size-len(q.batch)))
		q.add(stack[keep:], gone)
		stack = stack[:keep]
	}
	return stack
}

// add puts the vertices that are not gone into the batch, without a branch for each.
func (q *peelQueue) add(vertices []uint32, gone bitset.Set) {
	count := len(q.batch)
	batch := slices.Grow(q.batch, len(vertices))[:count+len(vertices)]
	for _, v := range vertices {
		batch[count] = v
		count += fast.Int(!gone.Has(v))
	}
	q.batch = batch[:count]
}
