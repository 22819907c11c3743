package solver

import (
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
)

// Result is a feasible set and what is known about it.
type Result struct {
	Elements   []int // ascending
	UpperBound int   // no feasible set is larger
	// Copies is nil unless the problem is a [Union]. It has the matroid that each of the elements goes to.
	Copies []int
	// Caveat is empty if UpperBound is certain. It is "probabilistic" or "numerical" if the
	// bound rests on the rank of a linear matroid.
	Caveat string
	// Borderline is true if a real matrix has singular values so near its tolerance that a slightly
	// different one would give another size or bound.
	Borderline bool
	// Guarantee is the worst-case expected ratio to the optimum of what ran.
	Guarantee   float64
	OracleCalls int64
	Rounds      int
	// Steps names what ran, in order and once each: such as "start", "round", "search", "flow" or "auction".
	Steps []string
	// Stopped is true if the context ended the run early. The set and the bound still hold.
	Stopped     bool
	Certificate *Certificate
	// Weighing is nil if the objective is Size.
	Weighing          *Weighing
	WeightCertificate *WeightCertificate

	objective Objective
}

// Optimal reports whether the bounds prove the set optimal for the objective.
func (r *Result) Optimal() bool {
	return (r.objective == Weight || r.objective == Cost || len(r.Elements) == r.UpperBound) && (r.Weighing == nil || r.Weighing.Tight)
}

// newResult makes every Result. The scale is that of the weights, if the objective has any. The matroids are
// those that a bound on the weight rests on.
func newResult(a *answer.Answer, objective Objective, scale scale, matroids []oracles.Matroid) *Result {
	scale.limitGuarantee(objective, a)
	size := a.SizeBound()
	r := &Result{
		Elements:    a.Elements(),
		UpperBound:  size.Value,
		Copies:      a.Copies(),
		Caveat:      size.Caveat,
		Borderline:  size.Borderline,
		Guarantee:   a.Guarantee(),
		OracleCalls: a.Calls(),
		Rounds:      a.Rounds(),
		Steps:       a.Steps(),
		Stopped:     a.Stopped(),
		Certificate: (*Certificate)(size.Proof),
		objective:   objective,
	}
	if objective == Size {
		return r
	}
	weight := a.WeightBound()
	r.Weighing = scale.weighing(objective, weight, matroids)
	if weight.Proof != nil {
		r.WeightCertificate = weight.Proof
		r.WeightCertificate.Decimals = scale.decimals
		r.WeightCertificate.Bonus = weight.Proof.Bonus.Plus(wide.Of(scale.limit))
	}
	return r
}
