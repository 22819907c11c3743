package linear

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// maxRepairs bounds the attempts of Basis after the first.
const maxRepairs = 12

// Basis implements fast.BasisFinder.
//
// Over the reals, greedy can build a set so ill-conditioned that it must refuse columns that are
// in truth independent. The member with the largest coefficient is then to blame: it is nearly a
// combination of the others. Basis moves such members to the end and starts again.
func (m *Matrix) Basis(columns []uint32, enough int, stopped func() bool) (best []uint32, calls int) {
	var late []uint32
	for range 1 + maxRepairs {
		x := m.NewEchelon()
		early := slices.DeleteFunc(slices.Clone(columns), bitset.Of(m.Len(), late).Has)
		x.Plan(early)
		var basis []uint32
		blamed := bitset.Of(m.Len(), late)
		before := len(late)
		for _, col := range append(early, late...) {
			if len(basis) >= enough || stopped() {
				break
			}
			x.blamed = ids.None
			calls++
			if x.CanAdd(int(col)) {
				x.Add(int(col))
				basis, calls = append(basis, col), calls+1
			} else if x.blamed != ids.None && !blamed.Has(x.blamed) {
				blamed.Add(x.blamed)
				late = append(late, x.blamed)
			}
		}
		if len(basis) > len(best) {
			best = basis
		}
		if len(late) == before || len(best) >= min(enough, m.ceiling) || stopped() {
			break
		}
	}
	return best, calls
}
