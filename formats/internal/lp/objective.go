package lp

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// setObjective always minimises: not every solver reads, or warm-starts, a maximisation alike.
func (m *program) setObjective(in *model.Instance) {
	const variables = "xN is 1 if element N is chosen; the objective is "
	if in.Objective == model.Size || in.Weights == nil {
		m.goal, m.sense, m.cost = "size", variables+"minus the size", func(int) string { return "-1" }
		return
	}
	weight := func(e int) *big.Rat {
		exact, _ := new(big.Rat).SetString(string(in.Weights.Append(nil, e)))
		return exact
	}
	m.goal, m.sense = "weight", variables+"minus the weight"
	if in.Objective == model.SizeCost {
		m.goal, m.sense = "cost", variables+"the cost"
	}
	bonus := new(big.Rat) // for each element; above any difference between two totals
	if in.Objective != model.Weight {
		for e := range m.elements {
			w := weight(e)
			bonus.Add(bonus, w.Abs(w))
		}
		whole := new(big.Int).Quo(bonus.Num(), bonus.Denom())
		bonus.SetInt(whole.Add(whole, big.NewInt(1)))
		m.sense += fmt.Sprintf(", less %s times the size", bonus.Num())
	}
	m.cost = func(e int) string {
		w := weight(e)
		if in.Objective != model.SizeCost {
			w.Neg(w)
		}
		decimals, _ := w.Sub(w, bonus).FloatPrec()
		return w.FloatString(decimals)
	}
}

// asTerm writes a coefficient as the LP format wants it before a variable.
func asTerm(number string) string {
	switch magnitude, negative := strings.CutPrefix(number, "-"); {
	case number == "-1":
		return "-"
	case negative:
		return "- " + magnitude
	}
	return "+ " + number
}
