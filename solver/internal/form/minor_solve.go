package form

import (
	"context"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

func (m *minor) Solve(ctx context.Context, req request.Request) (*answer.Answer, error) {
	if err := m.base.Verify(req.Start); err != nil {
		return nil, infeasibleStart(err)
	}
	a, err := m.inner.Solve(ctx, m.innerRequest(req))
	if err != nil {
		return nil, err
	}
	a.AddCalls(m.calls)
	chosen := m.toBase(a.Elements())
	a.Choose(m.withContracted(chosen))
	m.liftSizeBound(a)
	if req.Objective != request.Size {
		m.liftWeightBound(a, req)
	}
	if len(m.contracted) == 0 || !shape.IsNumerical(m.Matroids()) {
		return a, nil
	}
	return a, m.keepAccepted(ctx, req, a, chosen)
}

// keepAccepted is for real matrices: what is independent in their minors may be just within the tolerance of the
// matrices themselves, and the other way round. It then falls back on the best set that it knows to be accepted.
func (m *minor) keepAccepted(ctx context.Context, req request.Request, a *answer.Answer, chosen []int) error {
	accepted := m.acceptedPart(nil, chosen, a)
	best := m.withContracted(accepted)
	if isBetter(req, req.Start, best) && m.Verify(req.Start) == nil {
		best = slices.Sorted(slices.Values(req.Start))
	} else if len(accepted) == len(chosen) {
		return nil
	}
	bound := a.SizeBound()
	bound.Borderline, bound.Value = true, max(bound.Value, len(best))
	a.BoundSize(bound)
	if req.Objective == request.SizeFirst {
		largest, err := m.Solve(ctx, request.Request{Seed: req.Seed, Start: req.Start, Exact: true})
		if err != nil {
			return err
		}
		a.AddCalls(largest.Calls())
		if isBetter(req, largest.Elements(), best) {
			best = largest.Elements()
		}
	}
	return fallBack(a, m, req, best)
}

// isBetter compares two feasible sets by the objective.
func isBetter(req request.Request, set, other []int) bool {
	if req.Objective == request.Size || req.Objective == request.SizeFirst && len(set) != len(other) {
		return len(set) > len(other)
	}
	return gains.Total(req.Gains, other).Less(gains.Total(req.Gains, set))
}

func (m *minor) innerRequest(req request.Request) request.Request {
	inner := req
	inner.Start = m.feasiblePart(m.toInner(req.Start))
	inner.Minimums = lessTaken(req.Minimums, m.Matroids(), m.contracted)
	if req.Objective != request.Size {
		inner.Gains = gains.Of(req.Gains.Pick(m.kept))
		// Where the required elements lower the total, a gap in the rest would be a wider one in the whole.
		if req.Gap > 0 && m.requiresALoss(req) && !m.Traits()[conflict.ManyMatroids] {
			inner.Exact, inner.Gap = true, 0
		}
	}
	if req.Progress != nil {
		inner.Progress = func(step request.Progress) {
			step.Size += len(m.contracted)
			step.UpperBound += len(m.contracted)
			req.Progress(step)
		}
	}
	return inner
}

func (m *minor) requiresALoss(req request.Request) bool {
	return gains.Total(req.Gains, m.contracted).Less(wide.Int{})
}

// feasiblePart is what is left of a start beside the contracted elements. In a matching that is all of it, since
// only edges that fit beside them are open.
func (m *minor) feasiblePart(start []int) []int {
	if len(start) == 0 || len(m.contracted) == 0 {
		return start
	}
	set, _ := setOf(start, m.inner.Len())
	part := bitset.Members[uint32](set)
	for _, matroid := range m.inner.Matroids() {
		part = intersect.Basis(matroid, part, len(part), &work.Meter{})
	}
	return bitset.Members[int](bitset.Of(m.inner.Len(), part))
}

func (m *minor) withContracted(chosen []int) []int {
	all := bitset.Of(m.Len(), m.contracted)
	for _, e := range chosen {
		all.Add(uint32(e))
	}
	return bitset.Members[int](all)
}

func (m *minor) liftSizeBound(a *answer.Answer) {
	bound := a.SizeBound()
	bound.Value += len(m.contracted)
	bound.Caveat = m.caveat(bound.Caveat)
	if bound.Proof != nil && duals.ListsElements(bound.Proof.Kind) {
		for _, set := range bound.Proof.Sets {
			m.toBase(set)
		}
	}
	a.BoundSize(bound)
}

func (m *minor) liftWeightBound(a *answer.Answer, req request.Request) {
	inner := a.WeightBound()
	if inner.Proof != nil {
		for i, shares := range inner.Proof.Shares {
			inner.Proof.Shares[i] = m.liftShares(shares)
		}
	}
	bound := inner.Value.Plus(gains.Total(req.Gains, m.contracted))
	reweigh(a, req.Gains, bound, inner.Proof)
	if whole := a.WeightBound(); req.Objective == request.Weight && m.requiresALoss(req) && !whole.IsTight() {
		a.LimitGuarantee(max(0, whole.Gain.Float()) / max(1, bound.Float()))
	}
}

func (m *minor) liftShares(shares []wide.Int) []wide.Int {
	if shares == nil {
		return nil
	}
	lifted := make([]wide.Int, m.Len())
	for e, share := range shares {
		lifted[m.kept[e]] = share
	}
	return lifted
}

// acceptedPart extends an accepted list, by bisection, with as many more elements as verification will take. It
// charges its calls to the answer.
func (m *minor) acceptedPart(accepted, more []int, a *answer.Answer) []int {
	all := slices.Concat(accepted, more)
	a.AddCalls(int64(2 * len(m.Matroids()) * (len(all) + len(m.contracted))))
	switch half := len(more) / 2; {
	case m.base.Verify(m.withContracted(all)) == nil:
		return all
	case half == 0:
		return accepted
	default:
		return m.acceptedPart(m.acceptedPart(accepted, more[:half], a), more[half:], a)
	}
}
