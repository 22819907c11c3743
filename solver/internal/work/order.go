package work

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/par"
)

// KeepPicked filters a shuffle in place. Picking in the order of the data and then calling this
// is much cheaper than reading the data in shuffled order.
func KeepPicked(order []uint32, picked bitset.Set) []uint32 {
	return par.Filter(order, func(span []uint32) int {
		n := 0
		for _, e := range span {
			span[n] = e
			n += int(picked.Bit(e))
		}
		return n
	})
}
