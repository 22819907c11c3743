package solver

import (
	"github.com/mis-solve/mis-solve/internal/wide"
)

// A minor and a union both turn another problem's result into their own. These are the steps that they share.

// exactGains are weights whose greatest total is what an objective asks for, and that add no tolerance.
func exactGains(o Options, gains []int64) (Objective, *Weights) {
	return min(o.Objective, SizeThenWeight), &Weights{units: gains, decimals: o.Weights.decimals}
}

// weighAgain gives a result the weight of its elements in p, with a bound on their gain.
func (r *Result) weighAgain(p *Problem, o Options, gains []int64, bound wide.Int) error {
	gain := totalOf(gains, r.Elements)
	if err := checkTotal(gain, o.Weights.decimals); err != nil {
		return err
	}
	r.Weighing, r.objective = o.Weights.weighing(p, o.Objective, gain, wide.Max(gain, bound)), o.Objective
	return nil
}

// settleFor replaces a result's set by a worse one, and takes back what no longer holds.
func (r *Result) settleFor(p *Problem, o Options, elements []int) (err error) {
	r.Elements, r.objective = elements, o.Objective
	r.Guarantee = min(r.Guarantee, float64(len(elements))/float64(max(1, r.UpperBound)))
	if o.Objective == Size {
		return nil
	}
	proof := noProof(o.Weights.decimals)
	if o.Certificate {
		r.WeightCertificate = proof
	}
	r.Guarantee = 0
	r.Weighing, err = p.weigh(o.Objective, o.Weights, elements, proof)
	return err
}
