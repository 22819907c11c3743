package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/request"
)

// Objective says what Solve makes best.
type Objective int

const (
	// Size is the number of elements.
	Size Objective = iota
	// Weight is the greatest total weight, of any size.
	Weight
	// SizeThenWeight is the greatest total among the largest sets. It is always solved exactly.
	SizeThenWeight
	// SizeThenCost is the least total among the largest sets. It is always solved exactly.
	SizeThenCost
	// Cost is the least total of cost − limit, of any size: an element is chosen only where that saves something.
	// The limit is that of [Weights.WithLimit], or 0. It is always solved exactly.
	Cost
)

func (o Objective) isCost() bool { return o == SizeThenCost || o == Cost }

func (o Objective) inRequest() request.Objective {
	switch o {
	case Size:
		return request.Size
	case Weight, Cost:
		return request.Weight
	}
	return request.SizeFirst
}

// Weights has a weight or a cost for each element.
type Weights struct {
	list    gains.List // as weights, with no offset
	rounded bool       // a unit may be off by one
	// canRescale is true if they came as decimals with no exact scale. They may then be rounded anew.
	canRescale bool
	summary    decimal.Scale // of decimals
	limit      float64
	// infinities says whether a forbidden pair was given as -Inf, and as +Inf.
	infinities [2]bool
}

// WholeWeights are exact. It keeps the slice, which must not change.
func WholeWeights(weights []int64) *Weights { return &Weights{list: gains.Of(weights)} }

// DecimalWeights takes each number for the shortest decimal that rounds to it. They are exact if they all fit
// one scale of 15 digits. Otherwise they are rounded, and Weighing.Tolerance says what that may cost. A huge weight
// that the best set does not have, such as a cost of 1e20 for a forbidden pair, takes no digits from the others.
func DecimalWeights(weights []float64) (*Weights, error) {
	return keepDecimals(append(mem.Make[float64](len(weights))[:0], weights...))
}

// keepDecimals is DecimalWeights for a slice that will not change.
func keepDecimals(weights []float64) (*Weights, error) {
	summary, notFinite := decimal.Summarise(weights)
	if notFinite >= 0 {
		return nil, fmt.Errorf("the weight of element %d is %v", notFinite, weights[notFinite])
	}
	w := &Weights{list: gains.List{Decimal: weights, Largest: summary.Largest}, summary: summary}
	w.list.Places, w.rounded = summary.Places()
	w.canRescale = w.rounded
	return w, nil
}

func (w *Weights) isWhole() bool { return w.list.Decimal == nil }

// decimals says that a unit is 10^-decimals.
func (w *Weights) decimals() int { return w.list.Places }

// gains returns what is to be made greatest: the weights, or the costs negated.
func (w *Weights) gains(objective Objective) gains.List {
	list := w.list
	list.Negated = objective.isCost()
	if objective == Cost {
		list.Offset = w.limitAt(w.decimals())
	}
	return list
}

func (w *Weights) check(objective Objective, elements int) error {
	switch {
	case w == nil:
		return errors.New("the objective needs weights")
	case w.list.Len() != elements:
		return fmt.Errorf("there are %d weights for %d elements", w.list.Len(), elements)
	case w.infinities[0] && objective.isCost():
		return errors.New("a cost of -Inf would beat all others; for a forbidden pair, use +Inf or NaN")
	case w.infinities[1] && !objective.isCost():
		return errors.New("a weight of +Inf would beat all others; for a forbidden pair, use -Inf or NaN")
	case !w.isWhole():
		return nil
	}
	if least, _ := w.list.Extremes(); least == math.MinInt64 {
		return ErrTotalTooLarge
	}
	return nil
}

// scale describes the weights, as a set has them.
func (w *Weights) scale(objective Objective, elements []int) scale {
	s := scale{decimals: w.decimals(), isWhole: w.isWhole(), limit: w.gains(objective).Offset, size: len(elements)}
	if !w.rounded {
		return s
	}
	s.tolerance = w.list.Len()
	if objective == Cost && w.roundsLimit(w.decimals()) {
		s.tolerance *= 2
	}
	s.magnitude = math.Abs(float64(s.limit))
	for _, e := range elements {
		s.magnitude += math.Abs(float64(w.list.Units(e)))
	}
	return s
}

// ErrTotalTooLarge is the error for whole weights whose total in the solution reaches 2^63.
var ErrTotalTooLarge = answer.ErrTotalTooLarge
