package solver

// A cost limit is added to each gain, so it has to share the scale of the costs.

import (
	"fmt"
	"math"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// WithLimit returns the same costs, with the limit of the objective [Cost]. Like a decimal weight, the limit stands
// for the shortest decimal that rounds to it.
func (w *Weights) WithLimit(limit float64) (*Weights, error) {
	if w == nil || math.IsNaN(limit) || math.IsInf(limit, 0) {
		return nil, fmt.Errorf("a cost limit needs costs, and must be finite; this one is %v", limit)
	}
	limited := *w
	limited.limit = limit
	if !w.isWhole() {
		return limited.onCommonScale()
	}
	if !limited.roundsLimit(0) && limited.limitFits(0) {
		return &limited, limited.checkWholeGains()
	}
	decimals := mem.Make[float64](w.list.Len())
	for e, cost := range w.list.Whole {
		decimals[e] = float64(cost)
	}
	asDecimals, err := keepDecimals(decimals)
	if err != nil {
		return nil, err
	}
	return asDecimals.WithLimit(limit)
}

func (w *Weights) checkWholeGains() error {
	least, greatest := w.list.Extremes()
	for _, cost := range []int64{least, greatest} {
		if wide.Of(w.limitAt(0)).Minus(wide.Of(cost)).Bits() > 63 {
			return ErrTotalTooLarge
		}
	}
	return nil
}

// onCommonScale gives decimal costs the places that the limit needs too, as far as both fit.
func (w *Weights) onCommonScale() (*Weights, error) {
	const mostDigitsLost = 9
	var ofLimit decimal.Scale
	ofLimit.Add(w.limit)
	common := w.summary.With(decimal.Scale{Needed: ofLimit.Needed, Used: true})
	ideal, _ := common.Places()
	places := ideal
	for !w.limitFits(places) {
		places--
	}
	w.list.Places, w.rounded = places, common.Rounds(places)
	w.canRescale = w.rounded
	if w.rounded && places < ideal && places < decimal.PlacesFor(w.summary.Largest)-mostDigitsLost {
		return nil, fmt.Errorf("the cost limit %v is too large to count beside these costs; without one, use the objective size,cost", w.limit)
	}
	return w, nil
}

// under drops the limit for an objective that has none, so that it does not hold back their scale.
func (w *Weights) under(objective Objective) *Weights {
	plain := *w
	if objective != Cost {
		plain.limit = 0
	}
	return &plain
}

func (w *Weights) limitAt(places int) int64 { return decimal.Units(w.limit, places) }

// limitFits reports whether the limit leaves room for a clamped cost beside it.
func (w *Weights) limitFits(places int) bool {
	return math.Abs(decimal.Shift(w.limit, places)) < decimal.Limit/2
}

func (w *Weights) roundsLimit(places int) bool {
	var s decimal.Scale
	s.Add(w.limit)
	return s.Rounds(places)
}
