// Package gains has what a run makes greatest: a whole number for each element.
package gains

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// List works each gain out from a weight when it is asked for, so that a dense table need not be copied. A gain is
// the weight's units, negated if it is a cost, plus an offset. That must fit an int64.
type List struct {
	// Whole has the units. If it is nil, they are those of Decimal at so many places.
	Whole   []int64
	Decimal []float64
	Places  int
	Largest float64 // the greatest magnitude among the decimals
	Negated bool
	Offset  int64
}

// Of takes the gains as they are.
func Of(gains []int64) List { return List{Whole: gains} }

// Len is the number of elements.
func (l List) Len() int { return len(l.Whole) + len(l.Decimal) }

// Units is an element's weight.
func (l List) Units(e int) int64 {
	if l.Decimal == nil {
		return l.Whole[e]
	}
	return decimal.Units(l.Decimal[e], l.Places)
}

// At is an element's gain.
func (l List) At(e int) int64 {
	if l.Negated {
		return l.Offset - l.Units(e)
	}
	return l.Offset + l.Units(e)
}

// All returns every gain, in a list that must not be changed.
func (l List) All() []int64 {
	if l.Decimal == nil && !l.Negated && l.Offset == 0 {
		return l.Whole
	}
	return fill(l.Len(), l.At)
}

// Pick returns the gains of some elements.
func (l List) Pick(elements []uint32) []int64 {
	return fill(len(elements), func(i int) int64 { return l.At(int(elements[i])) })
}

func fill(count int, at func(i int) int64) []int64 {
	list := mem.Make[int64](count)
	par.Spans(count, func(_, from, to int) {
		for i := from; i < to; i++ {
			list[i] = at(i)
		}
	})
	return list
}

// Total adds up the gains of some elements.
func Total[E int | uint32](l List, elements []E) (total wide.Int) {
	if l.Decimal == nil {
		for _, e := range elements { // with no call, so that its cache misses overlap
			total = total.Plus(wide.Of(l.Whole[e]))
		}
	} else {
		for _, e := range elements {
			total = total.Plus(wide.Of(l.Units(int(e))))
		}
	}
	if l.Negated {
		total = total.Negated()
	}
	return total.Plus(wide.Of(l.Offset).Times(len(elements)))
}

// Magnitude is the greatest among the weights' units.
func (l List) Magnitude() int64 {
	if l.Decimal != nil {
		return decimal.Units(l.Largest, l.Places)
	}
	least, greatest := extremes(l.Whole)
	return max(-least, greatest)
}

// Extremes returns the least and the greatest of the weights' units, or 0 if there are none.
func (l List) Extremes() (least, greatest int64) {
	if l.Decimal == nil {
		return extremes(l.Whole)
	}
	low, high := extremes(l.Decimal)
	return decimal.Units(low, l.Places), decimal.Units(high, l.Places)
}

func extremes[T int64 | float64](list []T) (least, greatest T) {
	if len(list) == 0 {
		return 0, 0
	}
	found := make([]T, 2*par.SpanCount(len(list)))
	par.Spans(len(list), func(span, from, to int) {
		low, high := list[from], list[from]
		for _, x := range list[from:to] {
			if x < low || x > high { // seldom, and cheaper than min and max, which look for NaN
				low, high = min(low, x), max(high, x)
			}
		}
		found[2*span], found[2*span+1] = low, high
	})
	return slices.Min(found), slices.Max(found)
}
