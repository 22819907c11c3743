// Package size is the driver for the largest set. It chooses an engine by the problem's shape, moves it through
// a plan of steps, and keeps the answer's guarantee true to what has run. docs/algorithm.md describes the plans.
package size

import (
	"context"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/marking"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Run is the state of one solve. The driver for weights builds on one, and shares its meter and its answer.
type Run struct {
	Meter  *work.Meter
	Answer *answer.Answer

	request request.Request
	shape   *shape.Shape
	given   []uint32 // the start
	// warm is true once the engine holds a set that a start must not lose.
	warm bool

	engine engine
	// The parts of the engine that only some plans use.
	general    *intersect.Engine // nil for a matching
	specialist specialist        // nil unless the problem is a flow or a branching
}

// Solve finds a large set, from a feasible start.
func Solve(ctx context.Context, s *shape.Shape, req request.Request, start []uint32) (*answer.Answer, error) {
	r := NewRun(ctx, s, req, start)
	r.FollowPlan()
	size := r.engine.Size()
	if m, ok := r.engine.(matchingEngine); ok {
		m.FreeSearches()
	}
	elements := r.Finish()
	if err := fast.Failure(s.Matroids); err != nil {
		return nil, err
	}
	// A step that was cut short lacks its guarantee, even if the run has reached its gap.
	if len(elements) < size || r.Meter.Stopped() {
		r.Answer.LimitGuarantee(r.provedRatio())
	}
	if req.Exact && r.cutShort() {
		r.Answer.SetStopped(true)
	}
	r.Conclude(elements)
	return r.Answer, nil
}

// NewRun holds the start, and has done no work yet.
func NewRun(ctx context.Context, s *shape.Shape, req request.Request, start []uint32) *Run {
	r := &Run{Meter: work.NewMeter(ctx, req.Seed), Answer: &answer.Answer{}, request: req, shape: s, given: start, warm: len(start) > 0}
	r.Meter.VaryMarks(start)
	r.chooseEngine(start)
	return r
}

// Finish returns the set, once it has passed the check that verification will make. Where a real matrix has failed
// it, the set may have become smaller than the start, which is then returned.
func (r *Run) Finish() []uint32 {
	elements := r.engine.Finish()
	if len(elements) < len(r.given) {
		r.engine.Adopt(r.given)
		return r.engine.Finish()
	}
	return elements
}

// Bound is the best bound on the size so far.
func (r *Run) Bound() int { return r.engine.Bound() }

// Certificate proves Bound.
func (r *Run) Certificate() *duals.SizeCertificate { return r.engine.Certificate() }

// MakeMaximal extends a feasible set by greedy, even if the run has stopped.
func (r *Run) MakeMaximal(elements []uint32) []uint32 {
	r.engine.Adopt(elements)
	r.complete()
	return r.engine.Elements()
}

// Conclude gives the answer its set, the bound on the size and the count of calls.
func (r *Run) Conclude(elements []uint32) {
	r.Answer.Choose(bitset.Members[int](bitset.Of(r.shape.Len(), elements)))
	r.Answer.AddCalls(r.Meter.Calls)
	bound := answer.SizeBound{Value: max(r.engine.Bound(), len(elements)), Caveat: r.engine.Caveat(), Borderline: r.engine.Borderline()}
	if r.request.Certificate {
		bound.Proof = r.engine.Certificate()
	}
	r.Answer.BoundSize(bound)
}

func (r *Run) provesGap(gap float64) bool {
	return r.engine.Size() >= gaps.Target(r.engine.Bound(), gap)
}

// reachedGoal reports whether the gap that was asked for is proved. Without one, that takes an optimum.
func (r *Run) reachedGoal() bool { return r.provesGap(r.request.Gap) }

// cutShort reports whether the run was told to stop before it reached its goal.
func (r *Run) cutShort() bool { return r.Meter.Stopped() && !r.reachedGoal() }

// largeAndClose reports whether one more search would cost a default run more than it can gain.
func (r *Run) largeAndClose() bool {
	return !r.shape.IsMatching() && r.shape.Len() > largeInstance && r.provesGap(largeGap)
}

// isSmallGraph reports whether a run that uses no structure may still search for its bound. Elsewhere that would
// double its time and memory.
func (r *Run) isSmallGraph() bool { return r.shape.IsMatching() && r.shape.Len() <= largeInstance }

func (r *Run) provedRatio() float64 {
	if r.engine.Bound() == 0 {
		return 1
	}
	return float64(r.engine.Size()) / float64(r.engine.Bound())
}

// greedyRatio is the guarantee of any maximal set.
func (r *Run) greedyRatio() float64 { return 1 / float64(r.shape.Degree()) }

// roundRatio is the guarantee of a maximal set after one marking round.
func (r *Run) roundRatio() float64 {
	switch {
	case r.shape.IsGeneralGraph():
		return marking.GeneralRatio
	case r.shape.Degree() == 2:
		return marking.TwoMatroidRatio
	}
	return r.greedyRatio()
}

// report records a step, and tells the caller of it.
func (r *Run) report(step string) {
	r.Answer.AddStep(step)
	if step != "start" && step != "round" {
		step = "search"
	}
	r.request.Report(request.Progress{Step: step, Round: r.Answer.Rounds(), Size: r.engine.Size(), UpperBound: r.engine.Bound(), OracleCalls: r.Meter.Calls})
}

func (r *Run) perElement(calls int) int64 { return int64(calls) * int64(r.shape.Len()) }

// budget is the limit on the calls of a run that has no gap to prove.
func (r *Run) budget() int64 { return r.perElement(defaultBudget - finishBudget) }

// choosesRounds reports whether the request leaves the number of marking rounds to the run.
func (r *Run) choosesRounds() bool {
	return r.request.Algorithm == request.Marking && r.request.Rounds == 0
}
