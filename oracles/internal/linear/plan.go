package linear

import (
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/ids"
)

func (x *Echelon) expect(columns []uint32) {
	clear(x.demand)
	for _, col := range columns {
		for _, row := range x.columns.Of(col) {
			x.demand[row]++
		}
	}
}

// Plan implements fast.Planner. First come columns that are alone in some row, once those before
// them are gone: they cause no fill-in. The rest follow, the sparser first.
func (x *Echelon) Plan(columns []uint32) {
	x.expect(columns)
	count := append([]uint32{}, x.demand...)
	positions := make([]uint32, x.rows) // the exclusive or of those of each row's columns
	for i, col := range columns {
		for _, row := range x.columns.Of(col) {
			positions[row] ^= uint32(i)
		}
	}
	var lonely, ordered []uint32
	for row, c := range count {
		if c == 1 {
			lonely = append(lonely, uint32(row))
		}
	}
	placed := bitset.New(len(columns))
	for next := 0; next < len(lonely); next++ {
		if count[lonely[next]] != 1 {
			continue
		}
		i := positions[lonely[next]]
		placed.Add(i)
		ordered = append(ordered, columns[i])
		for _, row := range x.columns.Of(columns[i]) {
			positions[row] ^= i
			if count[row]--; count[row] == 1 {
				lonely = append(lonely, row)
			}
		}
	}
	// Coarse classes keep most of the given order, which in a banded matrix is already good.
	rest := group.Build(33, func(put func(key, item uint32)) {
		for i, col := range columns {
			if !placed.Has(uint32(i)) {
				put(uint32(bits.Len(uint(len(x.columns.Of(col))))), col)
			}
		}
	})
	copy(columns[copy(columns, ordered):], rest.Items)
}

// Crowding implements fast.Crowder. It counts the live columns in each row that has no pivot.
func (x *Echelon) Crowding(live []uint32, level []uint8) {
	x.expect(live)
	for i, col := range live {
		fewest := uint32(ids.None)
		for _, row := range x.columns.Of(col) {
			if x.vectorAt[row] == ids.None {
				fewest = min(fewest, x.demand[row])
			}
		}
		level[i] = fast.Level(fewest)
	}
}
