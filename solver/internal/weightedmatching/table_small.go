// A small assignment, by the Hungarian method in floating point, as in Jonker and Volgenant's shortest augmenting
// paths. It stands in for the auction, whose shortlists and phases take several times as long at this size. Trackers
// solve such tables by the thousand.
//
// Each search is Dijkstra's algorithm on a full table, in O(n²) at worst and a few rows in the mean.

package weightedmatching

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
)

// smallTable is the most entries for which this method is the quicker.
const smallTable = 1 << 16

// isSmallAssignment reports whether the table is small and full, and each line of its scarce side takes one entry.
func (t *table) isSmallAssignment() bool {
	isFull := t.grid.Len() == t.grid.Rows*t.grid.Columns && t.grid.Len() > 0
	return isFull && t.grid.Len() <= smallTable && t.SizeFirst() && t.Minimum == nil && slices.Max(t.Capacity) == 1
}

// augmenter matches the lines of the scarce side, which are its roots, with the others.
type augmenter struct {
	*entries
	roots, others span
	prices        []float64 // by vertex
	mateOf        []uint32  // by root: the place of its other
	// The rest is by the place of an other.
	owner     []uint32  // its root, or none
	from      []uint64  // the root that it was reached from
	closeness []float64 // minus its distance
	settled   []settledOther
	selector  vector.Selector
}

// settledOther has its final distance. Until the search ends its price is infinite, which hides it.
type settledOther struct {
	place           uint32
	distance, price float64
}

// augment is as bid.
func (t *table) augment() (_ *hungarian, epsilon float64) {
	roots, others := t.lines(t.scarce), t.lines(1-t.scarce)
	a := &augmenter{
		entries: newEntries(t), roots: roots, others: others, prices: make([]float64, t.Vertices), mateOf: make([]uint32, roots.count),
		owner: mem.Filled[uint32](others.count, none), from: make([]uint64, others.count), closeness: make([]float64, others.count),
	}
	for root := range uint32(roots.count) {
		a.flipPath(root, a.search(root))
	}
	const roundingError = 0x1p-49
	epsilon = roundingError * max(slices.Max(a.prices), -slices.Min(a.prices))
	chosen := a.fillCore(nearlyTight * epsilon)
	h := t.hungarianOnCore(chosen)
	h.adoptPrices(a.prices, t.basePrices())
	return h, epsilon
}

// valuesAt are those of a root's entries.
func (a *augmenter) valuesAt(root uint32) []float64 {
	a.Meter.Charge(a.others.count)
	return a.Values(a.roots.first+root, a.prices, nil, &a.selector)
}

// search finds the nearest other that is free, and makes the path to it tight.
func (a *augmenter) search(root uint32) (free uint32) {
	otherPrices, rootPrices := a.prices[a.others.first:], a.prices[a.roots.first:]
	for place := range a.closeness {
		a.closeness[place] = vector.Absent
	}
	a.settled = a.settled[:0]
	nearest := a.relax(root, 0)
	for a.owner[nearest] != none {
		distance, next := -a.closeness[nearest], a.owner[nearest]
		a.settled = append(a.settled, settledOther{nearest, distance, otherPrices[nearest]})
		a.closeness[nearest], otherPrices[nearest] = vector.Absent, math.Inf(1)
		nearest = a.relax(next, distance+rootPrices[next])
	}
	length := -a.closeness[nearest]
	rootPrices[root] = -length
	for _, s := range a.settled {
		otherPrices[s.place] = s.price + (length - s.distance)
		rootPrices[a.owner[s.place]] -= length - s.distance
	}
	return nearest
}

// relax goes on from a root whose distance and price add up to an offset. It returns the nearest other: among ties, the
// first that is free.
func (a *augmenter) relax(root uint32, offset float64) uint32 {
	greatest := vector.Raise(a.closeness, a.from, a.valuesAt(root), -offset, uint64(root))
	justBelow := math.Nextafter(greatest, vector.Absent)
	first := vector.FirstAbove(a.closeness, 0, justBelow)
	for place := first; place < len(a.closeness); place = vector.FirstAbove(a.closeness, place+1, justBelow) {
		if a.owner[place] == none {
			return uint32(place)
		}
	}
	return uint32(first)
}

func (a *augmenter) flipPath(root, free uint32) {
	for other := free; ; {
		from := uint32(a.from[other])
		a.owner[other] = from
		a.mateOf[from], other = other, a.mateOf[from]
		if from == root {
			return
		}
	}
}

// fillCore adds the matched entries, which it returns, and those within a slack of being tight.
func (a *augmenter) fillCore(slack float64) bitset.Set {
	chosen := bitset.New(a.grid.Len())
	for root, mate := range a.mateOf {
		e, _ := a.entryAt(a.scarce, root, int(mate))
		chosen.Add(e)
		a.addToCore(e)
		values, floor := a.valuesAt(uint32(root)), a.prices[int(a.roots.first)+root]-slack
		for place := vector.FirstAbove(values, 0, floor); place < len(values); place = vector.FirstAbove(values, place+1, floor) {
			e, _ := a.entryAt(a.scarce, root, place)
			a.addToCore(e)
		}
	}
	return chosen
}
