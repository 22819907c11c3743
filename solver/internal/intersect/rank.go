package intersect

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Basis returns a largest independent subset of the elements, or one of enough. It is incomplete
// if the run stops. It may reorder and overwrite the elements.
func Basis(m oracles.Matroid, elements []uint32, enough int, meter *work.Meter) []uint32 {
	if finder, ok := m.(fast.BasisFinder); ok && isNumerical(m) {
		basis, calls := finder.Basis(elements, enough, meter.Stopped)
		meter.Charge(calls)
		return basis
	}
	set, basis := NewSet(m, elements), elements[:0]
	for i, e := range elements {
		if len(basis) >= enough || i%stopCheckEvery == 0 && meter.Stopped() {
			break
		}
		if i%prefetchBlock == 0 {
			prefetch([]oracles.Set{set}, elements[i:min(i+prefetchBlock, len(elements))])
		}
		meter.Calls++
		if set.CanAdd(int(e)) {
			meter.Calls++
			set.Add(int(e))
			basis = append(basis, e)
		}
	}
	return basis
}

func isNumerical(m oracles.Matroid) bool {
	inexact, ok := m.(fast.Inexact)
	return ok && inexact.Caveat() == fast.Numerical
}

// Sorted returns a copy of the elements in the order that verification uses.
func Sorted(n int, elements []uint32) []uint32 { return bitset.Members[uint32](bitset.Of(n, elements)) }

// Recheck offers the members afresh, as verification will, and keeps those that pass. Only a
// tolerance can make one fail: it may depend on the order of additions.
func (x *Engine) Recheck() {
	x.bound = x.Bound()
	for before := -1; before != len(x.members) && slices.ContainsFunc(x.matroids, isNumerical); {
		before = len(x.members)
		passed := make([][]uint32, len(x.matroids))
		x.eachMatroid(func(i int, meter *work.Meter) {
			passed[i] = x.members
			if isNumerical(x.matroids[i]) {
				unstoppable := work.Meter{}
				passed[i] = Basis(x.matroids[i], Sorted(x.n, x.members), before, &unstoppable)
				meter.Calls += unstoppable.Calls
			}
		})
		x.Adopt(slices.MinFunc(passed, func(a, b []uint32) int { return len(a) - len(b) }))
	}
}
