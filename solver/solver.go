// Package solver finds large common independent sets of matroids, and large matchings, and
// proves how close to the optimum they are.
//
// Make a [Problem] with [Intersection], [Matching] or [Union] and pass it to [Solve]. Elements and
// vertices count from 0.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
)

// Algorithm says how Solve finds its set.
type Algorithm int

const (
	// Marking is offline Marking-Greedy: a maximal start, then marking rounds.
	Marking Algorithm = iota
	// Greedy is the maximal start alone.
	Greedy
	// Online is the paper's one irrevocable pass, over the shuffle.
	Online
)

// Choices lists the names of the values of the option "algorithm", "branch" or "objective", by value. It is nil
// for any other.
func Choices(option string) []string {
	switch option {
	case "algorithm":
		return []string{Marking: "marking", Greedy: "greedy", Online: "online"}
	case "objective":
		return []string{Size: "size", Weight: "weight", SizeThenWeight: "size,weight", SizeThenCost: "size,cost"}
	case "branch":
		return []string{"coin", "greedy", "marking"}
	}
	return nil
}

// NoRounds is the value of Options.Rounds that allows no marking round.
const NoRounds = -1

// Options tune Solve. The zero value is the default.
type Options struct {
	Algorithm Algorithm
	// Shuffled starts from plain greedy on the shuffle, with no use of structure.
	Shuffled bool
	// Rounds, if not 0, is the most marking rounds to run. By default they run while they pay,
	// and the search for a bound takes the augmenting paths that it meets, all within 40 oracle
	// calls an element.
	Rounds int
	// Seed fixes every random choice. The number of threads has no effect on the result.
	Seed uint64
	// Gap, if above 0, goes on until the size is at least (1 − Gap) times the upper bound.
	// With three or more matroids that may be out of reach.
	Gap float64
	// Exact goes on until the size is the upper bound. It is refused for three or more matroids.
	Exact bool
	// Start is a feasible set to go on from. The result is never smaller.
	Start []int
	// Online tunes the algorithm of that name.
	Online OnlineOptions
	// Objective, if it is not Size, needs Weights. Gap, Exact, Start and the guarantee then speak of it.
	Objective Objective
	Weights   *Weights
	// Certificate asks for Result.Certificate, and with weights for Result.WeightCertificate too.
	Certificate bool
	// Progress, if not nil, is called after each step, on the goroutine that called Solve.
	Progress func(Progress)
}

// Progress is the state after a step.
type Progress struct {
	Step        string // "start", "round" or "search"; the last stands for any of Result.Steps after those
	Round       int    // marking rounds so far
	Size        int
	UpperBound  int
	OracleCalls int64
}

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
	return (r.objective == Weight || len(r.Elements) == r.UpperBound) && (r.Weighing == nil || r.Weighing.Tight)
}

// ErrExactIsHard is the error for Options.Exact with three or more matroids.
var ErrExactIsHard = errors.New("an exact answer for three or more matroids is NP-hard; ask for a gap instead")

// Solve returns a feasible set and an upper bound. When ctx ends it returns promptly with the
// best set so far and no error. It does not change the problem, which may be shared.
func Solve(ctx context.Context, p *Problem, o Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if err := o.check(p); err != nil {
		return nil, err
	}
	if p.derived != nil {
		return p.derived.solve(ctx, p, o)
	}
	start, err := p.feasible(o.Start)
	if err != nil {
		return nil, fmt.Errorf("the start is infeasible: %w", err)
	}
	if o.Exact {
		o.Gap = 0
	}
	if o.Objective != Size {
		return solveWeighted(ctx, p, o, start)
	}
	r := newRun(ctx, p, o, start)
	r.plan()(r)
	size := r.engine.Size()
	elements := r.engine.Finish()
	if err := p.failure(); err != nil {
		return nil, err
	}
	// A step that was cut short lacks its guarantee, even if the run has reached its gap.
	if len(elements) < size || r.meter.Stopped() {
		r.guarantee = min(r.guarantee, r.provedRatio())
	}
	r.stopped = r.stopped || r.Exact && r.cutShort()
	return r.result(elements), nil
}

func (o *Options) check(p *Problem) error {
	switch {
	case o.Algorithm < Marking || o.Algorithm > Online:
		return fmt.Errorf("unknown algorithm %d", o.Algorithm)
	case math.IsNaN(o.Gap) || o.Gap < 0 || o.Gap > 1:
		return fmt.Errorf("the gap must be between 0 and 1, not %v", o.Gap)
	case o.Exact && p.isHard():
		return ErrExactIsHard
	case o.Algorithm == Online && (o.Exact || o.Gap > 0 || len(o.Start) > 0):
		return errors.New("the online algorithm's choices are final: it takes no start, gap or exact answer")
	}
	return cmp.Or(o.checkObjective(p), o.Online.check())
}

func (o *Options) checkObjective(p *Problem) error {
	switch {
	case o.Objective == Size:
		return nil
	case o.Objective < Size || o.Objective > SizeThenCost:
		return fmt.Errorf("unknown objective %d", o.Objective)
	case o.Algorithm == Online:
		return errors.New("the online algorithm takes no weights")
	case o.Shuffled || o.Rounds != 0:
		return errors.New("marking rounds and the shuffle take no weights")
	case o.Objective != Weight && p.isHard():
		return ErrExactIsHard
	}
	return o.Weights.check(p)
}
