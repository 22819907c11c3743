package solver

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/form"
)

// Amount is an exact decimal: a total of weights, or a bound on one.
type Amount struct {
	units    wide.Int
	decimals int
}

// String has no exponent, and no point if the amount is whole.
func (a Amount) String() string {
	text := a.Rat().FloatString(max(0, a.decimals))
	if a.decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Rat returns the exact value.
func (a Amount) Rat() *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(a.decimals, -a.decimals))), nil)
	if a.decimals < 0 {
		return new(big.Rat).SetInt(power.Mul(power, a.units.Big(new(big.Int))))
	}
	return new(big.Rat).SetFrac(a.units.Big(new(big.Int)), power)
}

// Float64 returns the nearest float64.
func (a Amount) Float64() float64 {
	x, _ := a.Rat().Float64()
	return x
}

// Weighing is what is known about the weight of a set.
type Weighing struct {
	// Weight is the set's total. Bound is the most that any set can have, or for SizeThenWeight any that is
	// at least as large; for SizeThenCost it is the least. For Cost it is the least total of cost − limit that any
	// set has, plus the limit for each element of this one.
	Weight, Bound Amount
	// Tolerance is 0 unless decimals were rounded. Weight is then within it of the truth, and Bound, which
	// allows for it, is still true.
	Tolerance Amount
	// Tight is true if Weight is Bound, but for a tolerance of at most a millionth of the chosen weights.
	Tight bool
	// Caveat is as in [Result].
	Caveat string
}

// WeightCertificate proves a bound on weight: by prices for vertices and blossoms, or by a split of the
// weights among the matroids. It is the same type as formats.WeightCertificate. Only pass it on: its fields
// may change.
type WeightCertificate = duals.Certificate

// scale says what the whole gains of a run stand for.
type scale struct {
	decimals int  // a gain counts units of 10^-decimals
	isWhole  bool // the weights were whole numbers to begin with
	// tolerance is the units by which rounding may have changed any total: one for each element, or none.
	tolerance int
	// magnitude is the sum of the chosen gains without their signs, if there is a tolerance.
	magnitude float64
	// limit is the cost limit in units, which is part of each gain, and size the number of chosen elements.
	limit int64
	size  int
}

// negligible is the largest share of the chosen weights that the tolerance of an optimal set may be.
const negligible = 1e-6

func (s scale) isNegligible() bool { return float64(s.tolerance) <= negligible*s.magnitude }

// limits is the part of the chosen gains that is the cost limit.
func (s scale) limits() wide.Int { return wide.Of(s.limit).Times(s.size) }

// checkTotal holds whole weights to their limit. Totals of decimals have none.
func (s scale) checkTotal(a *answer.Answer) error {
	if _, fits := a.WeightBound().Gain.Minus(s.limits()).Int64(); !fits && s.isWhole {
		return ErrTotalTooLarge
	}
	return nil
}

// limitGuarantee takes back what the rounded weights have promised and the true ones may not keep.
func (s scale) limitGuarantee(objective Objective, a *answer.Answer) {
	switch w, tolerance := a.WeightBound(), float64(s.tolerance); {
	case s.isNegligible():
	case objective == Weight:
		a.LimitGuarantee(max(0, w.Gain.Float()-tolerance) / max(1, w.Value.Float()+tolerance))
	default:
		a.SetGuarantee(0)
	}
}

// weighing turns gains back into weights or costs, and widens the bound by what rounding may hide.
func (s scale) weighing(objective Objective, w answer.WeightBound, matroids []oracles.Matroid) *Weighing {
	tolerance := wide.Of(int64(s.tolerance))
	total, bound := w.Gain, w.Value.Plus(tolerance)
	if objective.isCost() {
		total, bound = s.limits().Minus(total), s.limits().Minus(bound)
	}
	return &Weighing{
		Weight:    Amount{total, s.decimals},
		Bound:     Amount{bound, s.decimals},
		Tolerance: Amount{tolerance, s.decimals},
		Tight:     w.IsTight() && s.isNegligible(),
		Caveat:    fast.StrongestCaveat(matroids),
	}
}

// proofFor checks that a certificate is for this scale and objective. For nil it returns the trivial one.
func (s scale) proofFor(objective Objective, c *WeightCertificate) (*WeightCertificate, error) {
	switch {
	case c == nil:
		return form.TrivialProof(), nil
	case c.Decimals != s.decimals:
		return nil, fmt.Errorf("the certificate is for weights with %d decimals, and these have %d", c.Decimals, s.decimals)
	case objective == Weight && c.Bonus != (wide.Int{}):
		return nil, errors.New("the certificate is for an objective that puts size first")
	case objective == Cost && c.Bonus != wide.Of(s.limit):
		return nil, errors.New("the certificate is for another cost limit")
	case objective == Cost: // the gains have the limit already
		plain := *c
		plain.Bonus = wide.Int{}
		return &plain, nil
	}
	return c, nil
}
