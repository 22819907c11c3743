// Sets for real matrices. Independence within a tolerance is no matroid: a heavy column that is nearly parallel to
// another can shut out several good ones. So every set is checked as verification will check it, and where a gap
// is left, greedy runs again under ever higher floors on the least singular value.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// realMatrix returns nil for any other matroid.
func realMatrix(m oracles.Matroid) fast.Factorable {
	if matrix, ok := m.(fast.Factorable); ok && matrix.Tolerance() > 0 {
		return matrix
	}
	return nil
}

// dropDependent drops elements until every real matrix accepts the rest. A run that has stopped checks only its
// first set.
func (d *driver) dropDependent(elements []uint32) []uint32 {
	if d.Meter.Stopped() && len(d.Elements) > 0 {
		return nil
	}
	return d.keepIndependent(elements, func(m oracles.Matroid) bool { return realMatrix(m) != nil })
}

// independentPart drops elements until every matrix accepts the rest.
func (d *driver) independentPart(elements []uint32) []uint32 {
	return d.keepIndependent(slices.Clone(elements), intersect.IsMatrix)
}

// keepIndependent selects in some matrices in turn, until all have accepted the same set. It is never cut short, since
// that would lose the set.
func (d *driver) keepIndependent(elements []uint32, applies func(oracles.Matroid) bool) []uint32 {
	matroids, unstoppable := d.shape.Matroids, &work.Meter{}
	for i, accepted := 0, 0; accepted < len(matroids); i = (i + 1) % len(matroids) {
		before := len(elements)
		if applies(matroids[i]) {
			elements = intersect.Select(matroids[i].(fast.Factorable), elements, 0, unstoppable).Elements
		}
		if accepted++; len(elements) < before && realMatrix(matroids[i]) != nil {
			accepted = 0
		}
	}
	d.Meter.Calls += unstoppable.Calls
	return elements
}

// isCloseEnough reports whether a large problem with a real matrix is as near its bound as more work would bring it.
// The bound there ignores the conditioning that keeps any set from it.
func (d *driver) isCloseEnough() bool {
	const numericalGap = 5e-4
	offsets := d.BigM.Times(len(d.Elements))
	gap, weight := d.Bound.Minus(d.Gain).Float(), d.Gain.Minus(offsets).Float()
	return d.shape.IsNumerical() && d.shape.Len() > SmallInstance && gap <= numericalGap*max(weight, -weight)
}

// floors are least singular values to keep to, as multiples of the tolerance. The first is just safe.
var floors = []float64{2, 30, 1e3, 1e5, 1e7}

// tryWellConditionedSets takes the heaviest elements first, and then the incumbent's first, under each floor. It
// fills each set up under the lowest.
func (d *driver) tryWellConditionedSets() {
	if !d.shape.IsNumerical() || d.Done() || d.isCloseEnough() {
		return
	}
	x := newIntersection(d.Run, d.shape.Matroids)
	heaviest := slices.Clone(x.rankings[0].ByExactValue(x.all, x.GainAt))
	for _, order := range [][]uint32{heaviest, putFirst(d.Elements, heaviest, len(d.Weights))} {
		for _, floor := range floors {
			if d.Done() {
				return
			}
			chosen := x.greedyAbove(floor, slices.Clone(order))
			d.UpdateIncumbent(x.greedyAbove(floors[0], putFirst(chosen, heaviest, len(d.Weights))))
		}
	}
}

// putFirst returns an order with some of its elements moved to the front. All are below n.
func putFirst(some, order []uint32, n int) []uint32 {
	isFirst := bitset.Of(n, some)
	first := slices.DeleteFunc(slices.Clone(order), func(e uint32) bool { return !isFirst.Has(e) })
	return append(first, slices.DeleteFunc(slices.Clone(order), isFirst.Has)...)
}

// greedyAbove is greedy, with real matrices held to a multiple of their tolerance.
func (x *intersection) greedyAbove(floor float64, order []uint32) []uint32 {
	sets := make([]oracles.Set, len(x.matroids))
	for i, m := range x.matroids {
		if matrix := realMatrix(m); matrix != nil {
			sets[i] = matrix.NewSetAbove(floor * matrix.Tolerance())
		} else {
			sets[i] = m.NewSet()
		}
	}
	return growGreedily(sets, order, x.Meter, nil)
}
