package solver

// Decimal weights that share no exact scale are rounded to 15 digits of the largest. But the largest is often a
// stand-in for "forbidden", such as 1e20, which would leave the others no digits. So once a solve has shown which
// weights matter, it is repeated on their scale, with the far larger ones clamped.
//
// A clamped loss counts for less than it is, so every bound stays true. A clamped gain is sound only where the bound
// itself shows that no feasible set has it. A set with a clamped element has no known total, and is never returned.

import (
	"context"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/solver/internal/request"
)

// solveWeighted returns an answer, and the weights on whose scale it is.
func solveWeighted(ctx context.Context, f form.Form, req request.Request, objective Objective, w *Weights) (*answer.Answer, *Weights, error) {
	req.Gains = w.gains(objective)
	a, err := f.Solve(ctx, req)
	for err == nil && !a.Stopped() {
		finer := w.finerFor(objective, a.Elements())
		if finer == nil {
			break
		}
		req.Gains, req.Start = finer.gains(objective), a.Elements()
		again, err := f.WithCopies(a.Elements(), a.Copies()).Solve(ctx, req)
		if err != nil {
			return nil, nil, err
		}
		if !finer.clampsSoundly(objective, again.Elements(), again.WeightBound()) {
			a.AddCalls(again.Calls())
			a.SetStopped(again.Stopped())
			break
		}
		again.AddCalls(a.Calls())
		a, w = again, finer
	}
	return a, w, err
}

// finerFor returns the weights on the scale of those that a set has. It returns nil if they have lost too few
// digits for that to be worth a solve.
func (w *Weights) finerFor(objective Objective, elements []int) *Weights {
	if !w.rounded {
		return nil
	}
	given := w.list.Decimal
	largest, total := 0.0, 0.0
	for _, e := range elements {
		largest, total = max(largest, math.Abs(given[e])), total+math.Abs(given[e])
	}
	if decimal.Shift(largest, w.decimals()) < 1 {
		for e, weight := range given {
			if w.list.Units(e) == 0 { // it may belong in the set, for all that this scale can tell
				largest = max(largest, math.Abs(weight))
			}
		}
	}
	places := decimal.PlacesFor(largest)
	// A clamped loss must outweigh the whole set, and a clamped gain all losses too.
	total += w.lossesBesideClampedGains(objective, places)
	for places > w.decimals() && (decimal.Shift(total, places) > decimal.Limit/4 || !w.limitFits(places)) {
		places--
	}
	enough := w.decimals() + decimal.SpareDigits
	if places <= w.decimals() || places < enough && w.scale(objective, elements).isNegligible() {
		return nil
	}
	finer, unclamped := w.at(places)
	if !finer.rounded {
		if plainer, _ := w.at(unclamped.Needed); !plainer.rounded {
			return plainer
		}
	}
	return finer
}

// lossesBesideClampedGains adds up the losses, if some gain would be clamped at so many places. Otherwise it is 0.
func (w *Weights) lossesBesideClampedGains(objective Objective, places int) float64 {
	if decimal.Units(w.summary.Largest, places) < decimal.Limit {
		return 0
	}
	losses, greatest := 0.0, 0.0
	for _, gain := range w.list.Decimal {
		if objective.isCost() {
			gain = -gain
		}
		losses, greatest = losses+max(0, -gain), max(greatest, gain)
	}
	if decimal.Units(greatest, places) < decimal.Limit {
		return 0
	}
	return losses
}

// at returns the weights in units of another place, and a summary of the limit and of those that it leaves unclamped.
func (w *Weights) at(places int) (_ *Weights, unclamped decimal.Scale) {
	for _, weight := range w.list.Decimal {
		if math.Abs(decimal.Shift(weight, places)) < decimal.Limit {
			unclamped.Add(weight)
		}
	}
	unclamped.Add(w.limit)
	other := *w
	other.list.Places, other.rounded = places, unclamped.Rounds(places)
	return &other, unclamped
}

func isClamped(units int64) bool { return units == decimal.Limit || units == -decimal.Limit }

// clampsSoundly reports whether a set's gain, and its bound, hold for the weights as they were given.
func (w *Weights) clampsSoundly(objective Objective, elements []int, bound answer.WeightBound) bool {
	if !w.canRescale {
		return true
	}
	if slices.ContainsFunc(elements, func(e int) bool { return isClamped(w.list.Units(e)) }) {
		return false
	}
	list := w.gains(objective)
	low, greatest := list.Extremes()
	if list.Negated {
		greatest = -low
	}
	if greatest < decimal.Limit {
		return true
	}
	least := wide.Of(decimal.Limit + list.Offset) // that a set with a clamped gain has
	for e := range list.Len() {
		least = least.Plus(wide.Of(min(0, list.At(e))))
	}
	return bound.Value.Less(least)
}
