package form

import (
	"context"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

func (u *union) Solve(ctx context.Context, req request.Request) (*answer.Answer, error) {
	inner := req
	inner.Exact, inner.Gap = true, 0
	needsAudit := req.Objective != request.Size && shape.IsNumerical(u.matroids)
	inner.Certificate = req.Certificate || needsAudit
	var err error
	inner.Start, err = u.partition(req.Start)
	if err != nil {
		return nil, infeasibleStart(err)
	}
	var raised []int64
	if req.Objective != request.Size {
		raised, err = u.raiseRequired(req.Gains.All())
		if err != nil {
			return nil, err
		}
		inner.Gains = gains.Of(slices.Repeat(raised, len(u.matroids)))
	}
	a, err := u.solvePairs(ctx, inner)
	if err != nil {
		return nil, err
	}
	if bound := a.SizeBound(); bound.Proof != nil {
		bound.Proof = u.nashWilliams(bound.Proof)
		if !req.Certificate {
			bound.Proof = nil
		}
		a.BoundSize(bound)
	}
	if u.lacksRequired(a.Elements()) { // only if the run has stopped, or rounding has misled it
		pairs, err := u.partition(u.required)
		if err != nil {
			return nil, err
		}
		u.choosePairs(a, pairs)
		return a, fallBack(a, u, req, a.Elements())
	}
	u.choosePairs(a, a.Elements())
	if req.Objective != request.Size {
		u.liftWeightBound(a, req.Gains, raised)
	}
	if needsAudit {
		if err := u.auditWeightBound(a, req); err != nil {
			return nil, err
		}
	}
	if req.Certificate && len(u.matroids) >= u.n {
		u.simplifyProofs(a, req)
	}
	return a, nil
}

// raiseRequired gives the required elements a gain above all others. A union is a matroid, so its best set then
// has them all.
func (u *union) raiseRequired(gains []int64) ([]int64, error) {
	if len(u.required) == 0 {
		return gains, nil
	}
	raised, greatest := slices.Clone(gains), max(0, slices.Max(gains))
	if greatest == math.MaxInt64 {
		return nil, answer.ErrTotalTooLarge
	}
	for _, e := range u.required {
		raised[e] = greatest + 1
	}
	return raised, nil
}

// elementOfPair lists the element of each pair.
func (u *union) elementOfPair() []uint32 { return slices.Repeat(mem.Identity(u.n), len(u.matroids)) }

// solvePairs finds a best set of pairs. If that is a largest one that lacks required elements, it finds another
// as large that has them.
func (u *union) solvePairs(ctx context.Context, req request.Request) (*answer.Answer, error) {
	eachOnce, err := oracles.Partition(u.elementOfPair(), nil)
	if err != nil {
		return nil, err
	}
	a, err := u.intersectSum(ctx, eachOnce, req)
	if err != nil || a.Stopped() || req.Objective != request.Size || !u.lacksRequired(a.Elements()) {
		return a, err
	}
	optional := max(0, len(a.Elements())-len(u.required))
	reserving, err := u.limitOptional(optional)
	if err != nil {
		return nil, err
	}
	req.Certificate, req.Start = false, u.keepOptional(a.Elements(), optional)
	again, err := u.intersectSum(ctx, reserving, req)
	if err != nil {
		return nil, err
	}
	a.Choose(again.Elements())
	a.AddCalls(again.Calls())
	a.SetStopped(again.Stopped())
	a.LimitGuaranteeToSize()
	return a, nil
}

func (u *union) intersectSum(ctx context.Context, other oracles.Matroid, req request.Request) (*answer.Answer, error) {
	pairs, err := Intersection(u.sum, other)
	if err != nil {
		return nil, err
	}
	return pairs.Solve(ctx, req)
}

// limitOptional is the matroid that takes each element once, and at most so many that are not required.
func (u *union) limitOptional(most int) (oracles.Matroid, error) {
	// Element e has the group e+1. Those of the optional elements lie within group 0.
	home, parent, capacity := u.elementOfPair(), make([]int, u.n+1), mem.Filled(u.n+1, 1)
	for pair := range home {
		home[pair]++
	}
	parent[0], capacity[0] = -1, most
	for _, e := range u.required {
		parent[e+1] = -1
	}
	return oracles.Laminar(home, parent, capacity)
}

// keepOptional returns the pairs of required elements, and the first so many others.
func (u *union) keepOptional(pairs []int, most int) (kept []int) {
	isRequired, _ := setOf(u.required, u.n)
	for _, pair := range pairs {
		if isRequired.Has(uint32(pair % u.n)) {
			kept = append(kept, pair)
		} else if most > 0 {
			kept = append(kept, pair)
			most--
		}
	}
	return kept
}

// lacksRequired reports whether some required element has no pair.
func (u *union) lacksRequired(pairs []int) bool {
	chosen := bitset.New(u.n)
	for _, pair := range pairs {
		chosen.Add(uint32(pair % u.n))
	}
	return slices.ContainsFunc(u.required, func(e int) bool { return !chosen.Has(uint32(e)) })
}

// choosePairs gives an answer the elements of some pairs, and the matroid of each.
func (u *union) choosePairs(a *answer.Answer, pairs []int) {
	copyOf := mem.Filled(u.n, -1)
	for _, pair := range pairs {
		copyOf[pair%u.n] = pair / u.n
	}
	elements, copies := make([]int, 0, len(pairs)), make([]int, 0, len(pairs))
	for e, matroid := range copyOf {
		if matroid >= 0 {
			elements, copies = append(elements, e), append(copies, matroid)
		}
	}
	a.Choose(elements)
	a.AssignCopies(copies)
}
