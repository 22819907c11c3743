package scan

import (
	"fmt"

	"github.com/mis-solve/mis-solve/internal/ids"
)

// IndexRange checks numbers that should run from 1 to top. It lets 0 pass too, and notes both
// extremes, so that CheckNumbering can tell which base the file uses.
type IndexRange struct {
	What string
	Top  int64
}

// Parse reads one index.
func (r IndexRange) Parse(word []byte, b *Batch) (int64, error) {
	n, ok := ParseCount(word)
	switch {
	case !ok && !IsValue(word):
		return 0, fmt.Errorf("%s is not a %s number", Shown(word), r.What)
	case !ok || n > r.Top || r.Top == 0:
		return 0, fmt.Errorf("%s %s is out of range: the header allows 1 to %d", r.What, word[:min(len(word), 30)], r.Top)
	case n == 0:
		b.Note(SawZeroIndex)
	case n == r.Top:
		b.Note(SawTopIndex)
	}
	return n, nil
}

// QuickIndexes is the quick path for numbers that are neither extreme; nil if there are none.
func QuickIndexes(prefix byte, top int64) *Quick {
	if top < 2 {
		return nil
	}
	return &Quick{prefix: prefix, Separator: SpaceOrTab, Low: 1, High: uint32(min(top-1, ids.Limit))}
}

// NumberRange is the whole numbers from Low to High.
type NumberRange struct{ Low, High int64 }
