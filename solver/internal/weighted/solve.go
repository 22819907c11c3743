// Package weighted is the driver for weights, and has the methods for matroids. Those for graphs and tables are in
// package weightedmatching, and package primaldual says what a gain is.
//
// This file is the driver: a plan for each objective, the choice of a method, and the answer.
package weighted

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
	"github.com/mis-solve/mis-solve/solver/internal/vector"
	"github.com/mis-solve/mis-solve/solver/internal/weightedmatching"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

const none = ids.None

const (
	// defaultBudget is the oracle calls for each element that a run without a gap may use, beside greedy's.
	defaultBudget = 400
	// defaultGap ends such a run.
	defaultGap = 0.009
	// SmallInstance is the number of elements up to which it aims at the optimum instead.
	SmallInstance = 10_000
)

// driver is one solve with weights.
type driver struct {
	*primaldual.Run
	ctx     context.Context
	began   time.Time
	shape   *shape.Shape
	request request.Request
	// sized has the bound on the size and its proof. It looks for a largest set only if size comes first.
	sized  *size.Run
	answer *answer.Answer
}

// Solve finds a heavy set, or the heaviest of the largest sets, from a feasible start.
func Solve(ctx context.Context, s *shape.Shape, req request.Request, start []uint32) (*answer.Answer, error) {
	if req.Objective == request.SizeFirst || req.Minimums.Exist() {
		req.Exact, req.Gap = true, 0
	}
	sized := size.NewRun(ctx, s, req, start)
	d := &driver{ctx: ctx, began: time.Now(), shape: s, request: req, sized: sized, answer: sized.Answer}
	d.Run = &primaldual.Run{Weights: req.Gains.All(), Meter: sized.Meter, Limit: work.Unlimited, Report: d.report, WantsProof: req.Certificate}
	if s.IsNumerical() {
		d.AcceptedPart = d.dropDependent
	}
	var err error
	switch {
	case req.Minimums.Exist():
		err = d.withMinimums(req.Objective == request.SizeFirst)
	case req.Objective == request.Weight:
		d.byWeight(start)
	default:
		d.bySizeFirst(start)
	}
	if err := cmp.Or(err, fast.Failure(s.Matroids)); err != nil {
		return nil, err
	}
	d.conclude()
	return d.answer, nil
}

func (d *driver) report(step string) {
	d.answer.AddStep(step)
	d.request.Report(request.Progress{Step: "search", Size: len(d.Elements), UpperBound: d.sized.Bound(), OracleCalls: d.Meter.Calls})
}

// byWeight is the plan for the heaviest set. Greedy runs wherever nothing else has proved its guarantee.
func (d *driver) byWeight(start []uint32) {
	d.ResetBound()
	d.UpdateIncumbent(start)
	d.setGoal()
	if d.request.Algorithm != request.Greedy || d.request.HasGap() {
		d.improve()
	}
	greedyRatio := 1 / float64(d.shape.Degree())
	cutShort := d.Meter.Stopped() && !d.ProvesGap(d.Gap)
	switch {
	case cutShort:
		d.UpdateIncumbent(d.sized.MakeMaximal(d.Elements))
	case d.ProvesGap(1 - greedyRatio):
	case d.shape.IsGeneralGraph():
		weightedmatching.MatchGreedily(d.Run, d.graph())
	default:
		intersectGreedily(d.Run, d.shape.Matroids)
	}
	d.tryWellConditionedSets()
	if d.request.Sparing {
		d.Elements = slices.DeleteFunc(d.Elements, func(e uint32) bool { return d.Weights[e] == 0 })
	}
	d.answer.SetGuarantee(greedyRatio)
	if d.request.HasGap() && d.ProvesGap(d.Gap) {
		d.answer.RaiseGuarantee(1 - d.Gap)
	}
	// Greedy has no guarantee if it was cut short, nor on a real matrix.
	if (d.Meter.Stopped() || d.shape.IsNumerical()) && d.Gain != d.Bound {
		d.answer.LimitGuarantee(d.Gain.Float() / d.Bound.Float())
	}
	d.answer.SetStopped(cutShort || d.Meter.Stopped() && !d.ProvesGap(d.Gap))
}

// setGoal takes the gap that was asked for, or else the default's gap and budget.
func (d *driver) setGoal() {
	d.Gap = d.request.Gap
	if d.request.HasGap() {
		return
	}
	d.Limit = defaultBudget * int64(d.shape.Len())
	if d.shape.Len() > SmallInstance {
		d.Gap = defaultGap
	}
}

// bySizeFirst finds a largest set first. Its proof then says which vertices or matroids take the big-M offset.
func (d *driver) bySizeFirst(start []uint32) {
	d.sized.FollowPlan()
	largest := d.sized.Finish()
	d.PutSizeFirst(d.sized.Bound())
	d.ResetBound()
	d.UpdateIncumbent(largest)
	d.UpdateIncumbent(start)
	if !d.Meter.Stopped() {
		d.improve()
	}
	d.tryWellConditionedSets()
	if d.Meter.Stopped() && d.Gain != d.Bound {
		ctx, cancel := context.WithTimeout(context.Background(), 2*primaldual.Grace)
		defer cancel()
		d.enlargePromising(ctx)
	}
	d.claimOnlyAnOptimum()
}

// claimOnlyAnOptimum is for a plan that has no guarantee short of it.
func (d *driver) claimOnlyAnOptimum() {
	optimal := d.Gain == d.Bound
	d.answer.SetGuarantee(0)
	if optimal {
		d.answer.SetGuarantee(1)
	}
	d.answer.SetStopped(!optimal && d.Meter.Stopped())
}

// enlargePromising saves the work of a run that is stopped. The largest set that it began with ignores the weights,
// and a few augmenting paths make a far better one of a set that prices have chosen.
func (d *driver) enlargePromising(ctx context.Context) {
	if len(d.Promising) == 0 {
		return
	}
	_, largest := d.enlarge(ctx, d.Promising)
	d.EvenIfStopped(func() { d.UpdateIncumbent(largest) })
}

// enlarge looks for a largest set in a run of its own, whose calls count for this one.
func (d *driver) enlarge(ctx context.Context, start []uint32) (run *size.Run, largest []uint32) {
	run = size.NewRun(ctx, d.shape, request.Request{Exact: true, Seed: d.request.Seed}, start)
	run.FollowPlan()
	largest = run.Finish()
	d.Meter.Calls += run.Meter.Calls
	return run, largest
}

// isShortOfTime reports whether a deadline is so near that the next phase may not end.
func (d *driver) isShortOfTime() bool {
	const phasesLeft = 3 // each as long as all so far
	deadline, has := d.ctx.Deadline()
	return has && time.Until(deadline) < phasesLeft*time.Since(d.began)
}

// improve is the one place that chooses a method for weights.
func (d *driver) improve() {
	s := d.shape
	switch structure := s.Structure(); {
	case structure.Kind == shape.Branching:
		branch(d.Run, structure.Arcs.Tail, structure.Arcs.Head, structure.Arcs.Vertices, structure.Forest)
	case d.isGraph():
		weightedmatching.Match(d.Run, d.graph())
	case !d.intersectByRelaxation():
		d.intersectMatroids()
	}
}

// intersectMatroids takes a minimum-cost flow where the problem is one, and its numbers fit.
func (d *driver) intersectMatroids() {
	if d.suitsFlow() && d.intersectByFlow() {
		return
	}
	intersectAny(d.Run, d.shape.Matroids, d.owners(), len(d.shape.Matroids) == 2)
}

// suitsFlow reports whether the problem is two gammoids.
func (d *driver) suitsFlow() bool {
	return d.shape.Structure().Kind == shape.Flow && len(d.shape.Matroids) == 2
}

func (d *driver) intersectByFlow() bool {
	networks, _ := d.shape.Networks()
	return solveAsFlow(d.Run, networks)
}

// isGraph reports whether the problem is a matching or a b-matching whose vertices can be numbered together.
func (d *driver) isGraph() bool {
	s := d.shape
	return s.IsGeneralGraph() || s.HasSides() && s.Sides[0].Count+s.Sides[1].Count <= ids.Limit
}

// conclude takes the offset out of the totals, and fills in the answer.
func (d *driver) conclude() {
	gain := gains.Total(gains.Of(d.Weights), d.Elements)
	value, proof := d.Bound.Minus(d.BigM.Times(len(d.Elements))), d.Proof
	if d.SizeFirst() && d.Gain != d.Bound { // an offset that is left in the bound makes it worse than a simple one
		d.BigM = d.levellingOffset()
		d.ResetBound()
		d.Bound = d.Bound.Minus(d.BigM.Times(len(d.Elements)))
		if !value.Less(d.Bound) {
			value, proof = d.Bound, d.Proof
		}
	}
	bound := answer.WeightBound{Gain: gain, Value: wide.Max(gain, value)}
	if d.request.Certificate {
		bound.Proof = d.inCallersNumbers(proof)
	}
	d.answer.BoundWeight(bound)

	d.sized.Conclude(d.Elements)
	sizeBound := d.answer.SizeBound()
	sizeBound.Caveat = fast.StrongestCaveat(d.shape.Matroids) // the bound on the weight rests on all of them
	d.answer.BoundSize(sizeBound)
}

// levellingOffset makes as many gains positive as the incumbent has elements. The trivial bound is then the sum of so
// many of the greatest weights: for costs, of the least.
func (d *driver) levellingOffset() wide.Int {
	if len(d.Elements) == 0 {
		return wide.Int{}
	}
	approximate := mem.Make[float64](len(d.Weights)) // any offset gives a true bound
	for e, weight := range d.Weights {
		approximate[e] = float64(weight)
	}
	return wide.Max(wide.Round(-vector.KthGreatest(approximate, len(d.Elements))), wide.Int{})
}

func (d *driver) inCallersNumbers(proof *duals.Certificate) *duals.Certificate {
	for i, v := range proof.Vertices {
		if original := d.shape.Sides[v.Side].Original; original != nil {
			proof.Vertices[i].Number = original[v.Number]
		}
	}
	return proof
}
