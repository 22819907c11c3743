// A dense table's entries in floating point: as the edges of an auction, and as a filter for exact pricing.

package weightedmatching

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/bidding"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
)

// entries gives each entry its gain beyond the base prices of its ends.
type entries struct {
	*table
	// scale turns a weight into a gain without its offset.
	scale float64
	// bigM is 0 if every entry has one end in the cover. Otherwise an entry gains it for none, and loses it for two.
	bigM float64
}

var _ bidding.Edges = (*entries)(nil)

// canApproximate reports whether one factor turns the weights into units.
func canApproximate(list gains.List) bool {
	const mostPlaces = 300
	return max(list.Places, -list.Places) <= mostPlaces
}

func newEntries(t *table) *entries {
	x := &entries{table: t, scale: math.Pow10(t.gains.Places)}
	if t.gains.Negated {
		x.scale = -x.scale
	}
	var covered [2]int
	for _, v := range bitset.Members[uint32](t.cover) {
		side, _ := t.sideOf(v)
		covered[side] += int(t.degrees[v])
	}
	if covered != [2]int{t.grid.Len(), 0} && covered != [2]int{0, t.grid.Len()} {
		x.bigM = t.BigM.Float()
	}
	return x
}

func (x *entries) approximate(e int) float64 {
	if x.gains.Decimal == nil {
		return float64(x.gains.Whole[e]) * x.scale
	}
	return max(-decimal.Limit, min(x.gains.Decimal[e]*x.scale, decimal.Limit))
}

func (x *entries) coverOffset(u, v uint32) float64 {
	return x.bigM * float64(1-int(x.cover.Bit(u)+x.cover.Bit(v)))
}

// All implements [bidding.Edges].
func (x *entries) All(v uint32) ([]bidding.Offer, bool) { return nil, x.degrees[v] == 0 }

// Spare keeps the shortlists to a small share of the table's memory.
func (x *entries) Spare(v uint32) int {
	degree := float64(x.degrees[v])
	if side, _ := x.sideOf(v); side == 1 { // a column is far slower to read
		return 2 + int(min(math.Sqrt(degree)/2+2*float64(x.capacity(v)), degree/32))
	}
	return 2 + int(math.Sqrt(degree)/4)
}

// Offer takes the number of an entry within its row, or the row of a column's entry.
func (x *entries) Offer(v, place uint32) bidding.Offer {
	var e int
	to := place
	if side, line := x.sideOf(v); side == 1 {
		e, _ = x.grid.Element(int(place), line)
	} else {
		e = x.grid.First(line) + int(place)
		to = x.Offset + x.columnAt(line, place)
	}
	return bidding.Offer{Gain: x.approximate(e) + x.coverOffset(v, to), To: to, Edge: uint32(e)}
}

func (x *entries) columnAt(row int, place uint32) uint32 {
	if x.grid.IsFull(row) {
		return place
	}
	_, column := x.grid.Cell(x.grid.First(row) + int(place))
	return uint32(column)
}

// Values implements [bidding.Edges].
func (x *entries) Values(v uint32, prices []float64, chosen bitset.Set, s *vector.Selector) []float64 {
	side, line := x.sideOf(v)
	if side == 1 {
		return x.columnValues(line, prices, chosen, s)
	}
	values, first := x.rowValues(line, prices[x.Offset:], s), x.grid.First(line)
	if x.bigM != 0 {
		x.grid.EachEntry(line, func(column, e int) { values[e-first] += x.coverOffset(v, x.Offset+uint32(column)) })
	}
	for at := first >> 6; chosen != nil && at<<6 < first+len(values); at++ {
		for word := chosen[at]; word != 0; word &= word - 1 {
			if place := at<<6 + bits.TrailingZeros64(word) - first; place >= 0 && place < len(values) {
				values[place] = vector.Absent
			}
		}
	}
	return values
}

// rowValues returns, for each entry of a row, its approximate gain less its column's price.
func (x *entries) rowValues(row int, prices []float64, s *vector.Selector) []float64 {
	first, values := x.grid.First(row), s.Values(int(x.degrees[row]))
	if !x.grid.IsFull(row) {
		x.grid.EachEntry(row, func(column, e int) { values[e-first] = prices[column] })
		prices = values
	}
	if x.gains.Decimal == nil {
		vector.ReduceWholes(values, x.gains.Whole[first:], x.scale, prices)
	} else {
		vector.ReduceDecimals(values, x.gains.Decimal[first:], x.scale, prices)
	}
	return values
}

func (x *entries) columnValues(column int, prices []float64, chosen bitset.Set, s *vector.Selector) []float64 {
	values, elements := s.Values(x.grid.Rows), x.grid.ColumnElements(column, s.Places(x.grid.Rows))
	if x.gains.Decimal == nil {
		gather(values, x.gains.Whole, elements)
	} else {
		gather(values, x.gains.Decimal, elements)
	}
	if x.gains.Decimal == nil {
		for row := range values {
			values[row] = float64(values[row]*x.scale) - prices[row]
		}
	} else {
		vector.ReduceDecimals(values, values, x.scale, prices)
	}
	for row, e := range elements {
		if e == none || chosen != nil && chosen.Has(e) {
			values[row] = vector.Absent
		}
	}
	for row := 0; row < len(values) && x.bigM != 0; row++ {
		values[row] += x.coverOffset(uint32(row), x.Offset+uint32(column))
	}
	return values
}

// gather has no branch and does nothing else, so that many of its cache misses overlap. A missing entry reads as the
// last.
func gather[T int64 | float64](into []float64, weights []T, elements []uint32) {
	last := uint32(len(weights) - 1)
	for i, e := range elements {
		into[i] = float64(weights[min(e, last)])
	}
}

// price finds the entries outside the core that gain more than their ends' prices. It returns up to so many of each
// row's, those with the greatest surplus, and the total surplus of all.
func (t *table) price(prices []wide.Int, perRow int) (entering []uint32, surplus wide.Int) {
	p := &pricing{entries: newEntries(t), prices: prices, base: t.basePrices(), perRow: perRow}
	p.setFilters()
	rowsPerTask := max(1, par.SpanSize/t.grid.Columns)
	found := make([]priced, (t.grid.Rows+rowsPerTask-1)/rowsPerTask)
	par.EachWith(len(found), func(task int, s *vector.Selector) {
		for row := task * rowsPerTask; row < min(t.grid.Rows, (task+1)*rowsPerTask); row++ {
			p.priceRow(row, s, &found[task])
		}
	})
	t.Meter.Charge(t.grid.Len())
	for _, part := range found {
		entering, surplus = append(entering, part.entering...), surplus.Plus(part.surplus)
	}
	return entering, surplus
}

type pricing struct {
	*entries
	prices, base []wide.Int
	perRow       int
	// filters has the columns' prices, rounded down, as the rows outside the cover and inside it see them.
	filters [2][]float64
}

type priced struct {
	entering []uint32
	surplus  wide.Int
}

// roundedDown is below a price by more than the rounding of any sum that it is a large part of.
func roundedDown(price wide.Int) float64 { return price.Float() - 0x1p-48*math.Abs(price.Float()) }

func (p *pricing) setFilters() {
	for row := range p.Offset {
		if filter := &p.filters[p.cover.Bit(row)]; *filter == nil {
			offset := p.GainOf(p.gains.Offset).Minus(p.base[row])
			for _, price := range p.prices[p.Offset:] {
				*filter = append(*filter, roundedDown(price.Minus(offset)))
			}
		}
	}
}

// priceRow works exactly on the few entries that pass the filter. A surplus is at least 1, and rounding a decimal to
// its units adds at most a half.
func (p *pricing) priceRow(row int, s *vector.Selector, found *priced) {
	const leastValue = 0.25
	values := p.rowValues(row, p.filters[p.cover.Bit(uint32(row))], s)
	floor, first := roundedDown(p.prices[row].Minus(p.base[row]))+leastValue, p.grid.First(row)
	var violators []uint32
	for place := vector.FirstAbove(values, 0, floor); place < len(values); place = vector.FirstAbove(values, place+1, floor) {
		e := uint32(first + place)
		if p.inCore.Has(e) {
			continue
		}
		column := p.Offset + p.columnAt(row, uint32(place))
		if surplus := p.GainOf(p.gains.At(int(e))).Minus(p.prices[row]).Minus(p.prices[column]); surplus.Positive() {
			values[len(violators)] = surplus.Float() // over a value that has been read
			violators, found.surplus = append(violators, e), found.surplus.Plus(surplus)
		}
	}
	if len(violators) == 0 {
		return
	}
	places, _ := s.Best(values[:len(violators)], p.perRow, bidding.Scattered(uint32(row), len(violators)))
	slices.Sort(places)
	for _, place := range places {
		found.entering = append(found.entering, violators[place])
	}
}
