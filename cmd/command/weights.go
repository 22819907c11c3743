package command

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

func putsSizeFirst(objective solver.Objective) bool {
	return objective == solver.SizeThenWeight || objective == solver.SizeThenCost
}

func isCost(objective solver.Objective) bool {
	return objective == solver.SizeThenCost || objective == solver.Cost
}

// jsonWeights are the keys that an objective with weights adds.
type jsonWeights struct {
	Objective string      `json:"objective"`
	Weight    json.Number `json:"weight,omitempty"`
	Bound     json.Number `json:"weight_bound,omitempty"`
	Tolerance json.Number `json:"weight_tolerance,omitempty"`
}

func newJSONWeights(objective solver.Objective, w *solver.Weighing) jsonWeights {
	keys := jsonWeights{Objective: solver.Choices("objective")[objective]}
	if w != nil {
		keys.Weight, keys.Bound = json.Number(w.Weight.String()), json.Number(w.Bound.String())
	}
	if w != nil && w.Tolerance.Rat().Sign() != 0 {
		keys.Tolerance = json.Number(w.Tolerance.String())
	}
	return keys
}

// weightWords returns what the total is called, and its bound.
func weightWords(objective solver.Objective) (total, bound string) {
	if isCost(objective) {
		return "cost", "lower bound"
	}
	return "weight", "upper bound"
}

// goalWithWeights rewords the goal of the greatest size.
func goalWithWeights(goal string, objective solver.Objective) string {
	goal = strings.Replace(goal, " (for a matrix, its structural rank)", "", 1)
	switch objective {
	case solver.SizeThenWeight:
		return "the heaviest " + goal
	case solver.SizeThenCost:
		return "the cheapest " + goal
	case solver.Cost:
		return "the cheapest " + strings.TrimPrefix(goal, "maximum ") + " under the cost limit,"
	}
	return "maximum-weight " + strings.TrimPrefix(goal, "maximum ")
}

// weightRatio is the proved share of the greatest weight, in millionths and rounded down.
func weightRatio(w *solver.Weighing) int {
	if w.Tight {
		return 1e6
	}
	if w.Weight.Rat().Sign() <= 0 { // required elements can make it negative
		return 0
	}
	ratio := new(big.Rat).Quo(w.Weight.Rat(), w.Bound.Rat())
	return int(new(big.Int).Quo(new(big.Int).Mul(ratio.Num(), big.NewInt(1e6)), ratio.Denom()).Int64())
}

func (o *outcome) weightFigures() string {
	r := o.result
	total, bound := weightWords(o.objective)
	figures := fmt.Sprintf("%s %v, %s %v", total, r.Weighing.Weight, bound, r.Weighing.Bound)
	if o.objective == solver.Weight {
		figures += ", proved ratio " + provedRatio(weightRatio(r.Weighing), 1e6)
	}
	if r.Optimal() {
		figures += ", optimal"
	}
	if !putsSizeFirst(o.objective) {
		return fmt.Sprintf("%s; size %d", figures, len(r.Elements))
	}
	return fmt.Sprintf("size %d, upper bound %d; %s", len(r.Elements), r.UpperBound, figures)
}

func toleranceInWords(w *solver.Weighing) string {
	if w == nil || w.Tolerance.Rat().Sign() == 0 {
		return ""
	}
	return fmt.Sprintf("the weights were rounded: the total is right within %.2g, and its bound allows for that", w.Tolerance.Float64())
}

// judgeWeight checks the w line of a feasible solution.
func (s *session) judgeWeight(solution *formats.Solution, w *solver.Weighing, v *verdict) error {
	proved := solution.WeightCertificate != nil
	if err := cmp.Or(s.checkTotal(solution.Weight, w), s.checkWeightBound(solution.WeightBound, w, proved)); err != nil {
		return err
	}
	v.jsonWeights, v.objective, v.weighing = newJSONWeights(s.solving.Objective, w), s.solving.Objective, w
	v.Optimal = proved && w.Tight && (v.Optimal || !putsSizeFirst(s.solving.Objective))
	v.WeightBoundChecked, v.BoundChecked = proved, proved && !v.unprovedSize
	if proved {
		v.Caveat = cmp.Or(w.Caveat, v.Caveat)
	} else {
		v.Bound = ""
	}
	return nil
}

// excess is how far a stated number lies past an amount, on the side of a weaker bound.
func (s *session) excess(stated string, amount solver.Amount) (*big.Rat, error) {
	difference, ok := new(big.Rat).SetString(stated)
	if !ok {
		return nil, fmt.Errorf("feasible, but %s in its w line is not a finite number", stated)
	}
	difference.Sub(difference, amount.Rat())
	if isCost(s.solving.Objective) {
		difference.Neg(difference)
	}
	return difference, nil
}

func (s *session) checkTotal(stated string, w *solver.Weighing) error {
	if stated == "" {
		return nil
	}
	miss, err := s.excess(stated, w.Weight)
	if err == nil && miss.Abs(miss).Cmp(w.Tolerance.Rat()) > 0 {
		total, _ := weightWords(s.solving.Objective)
		return fmt.Errorf("feasible, but its %s is %v, not %s", total, w.Weight, stated)
	}
	return err
}

func (s *session) checkWeightBound(stated string, w *solver.Weighing, hasCertificate bool) error {
	if stated == "" {
		return nil
	}
	total, _ := weightWords(s.solving.Objective)
	pastTheSet, err := s.excess(stated, w.Weight)
	if err != nil {
		return err
	}
	if pastTheSet.Add(pastTheSet, w.Tolerance.Rat()).Sign() < 0 {
		return fmt.Errorf("the bound %s is false: the set itself has the %s %v", stated, total, w.Weight)
	}
	if pastTheProof, _ := s.excess(stated, w.Bound); hasCertificate && pastTheProof.Sign() < 0 {
		return fmt.Errorf("feasible, but the bound on the %s is not proved: the certificate gives %v, not %s", total, w.Bound, stated)
	}
	return nil
}

func (v verdict) withWeight() string {
	total, bound := weightWords(v.objective)
	text := fmt.Sprintf("feasible: size %d, %s %s; ", v.Size, total, v.Weight)
	if !v.WeightBoundChecked {
		text += "the bound was not checked, since the solution has no certificate for it"
		if v.SizeBoundChecked {
			text += fmt.Sprintf("; only that on the size, %d, is proved", *v.UpperBound)
		}
		return text
	}
	text += fmt.Sprintf("the certificate proves the %s %s", bound, v.Bound)
	switch {
	case v.objective == solver.Cost:
		text += ", with the limit charged for each element fewer and credited for each one more"
	case putsSizeFirst(v.objective):
		text += " for sets as large"
	}
	if v.Optimal {
		text += ", so it is optimal"
	}
	if v.unprovedSize {
		text += "; the bound on the size was not checked, since the solution has no certificate for it"
	}
	for _, remark := range []string{caveatInWords(v.Caveat), toleranceInWords(v.weighing)} {
		if remark != "" {
			text += "; " + remark
		}
	}
	return text
}
