package feed

import (
	"math"
	"math/big"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// ValueCells carries values through Rows: two cells hold a float64. A value that needs
// exact arithmetic travels as text instead, and then its cells are exactMark and an index.
type ValueCells struct {
	*model.Matrix
	exact []*big.Rat
}

const exactMark = 0x7ff80001 // the high half of a NaN

// Parse adds the two cells of a value.
func (v *ValueCells) Parse(word []byte, b *scan.Batch) error {
	value, exact, err := v.ParseEntry(word)
	if exact != nil {
		b.Cells = append(b.Cells, exactMark)
		b.AddText(word)
	} else {
		v.Add(value, b)
	}
	return err
}

// Add is Parse for a value that is known.
func (v *ValueCells) Add(value float64, b *scan.Batch) {
	b.Cells = append(b.Cells, uint32(math.Float64bits(value)>>32), uint32(math.Float64bits(value)))
}

// Resolve is the resolve function of [scan.Rows].
func (v *ValueCells) Resolve(_ int, word []byte) (uint32, error) {
	_, exact, err := v.ParseEntry(word)
	v.exact = append(v.exact, exact)
	return uint32(len(v.exact) - 1), err
}

// Decode returns the value in the first two cells.
func (v *ValueCells) Decode(cells []uint32) (float64, *big.Rat) {
	if cells[0] != exactMark {
		return math.Float64frombits(uint64(cells[0])<<32 | uint64(cells[1])), nil
	}
	value, _ := v.exact[cells[1]].Float64()
	return value, v.exact[cells[1]]
}
