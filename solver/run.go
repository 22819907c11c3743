package solver

import (
	"slices"
	"time"

	"github.com/mis-solve/mis-solve/internal/marking"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

const (
	// callsPerElement is the default budget. Only a start on many matroids can need more.
	callsPerElement = 40
	// closeGap ends the default run. Within fairGap it spends little more, and runs no round.
	closeGap, fairGap = 1e-4, 1e-3
	// On a large instance that is no matching, one search costs as much as all the steps before
	// it, so the default settles for largeGap.
	largeInstance, largeGap = 1 << 20, 5e-3
	// completionGrace is the time in which a start that was stopped may still be made maximal.
	completionGrace = 250 * time.Millisecond
	// stubbornRounds is how many fruitless rounds in a row end a run for a gap that no search can close.
	stubbornRounds = 32
)

// run is the policy of one call of Solve: which steps the engine takes, and when it stops.
type run struct {
	Options
	problem *Problem
	meter   *work.Meter
	engine  engine
	rounds  int
	stopped bool
}

// degree is the most members of an optimum that one element can block.
func (p *Problem) degree() int {
	if p.matroids == nil {
		return 2
	}
	return len(p.matroids)
}

// isSmallGraph is where a run that uses no structure may still search for its bound. Elsewhere
// that would double its time and memory.
func (p *Problem) isSmallGraph() bool { return p.graph != nil && p.Len() <= largeInstance }

func (p *Problem) ratioAfterRound() float64 {
	switch len(p.matroids) {
	case 0:
		return marking.GeneralRatio
	case 2:
		return marking.TwoMatroidRatio
	}
	return 1 / float64(p.degree())
}

func (r *run) proves() bool { return r.Exact || r.Gap > 0 }

func (r *run) within(gap float64) bool { return r.engine.Size() >= work.Target(r.engine.Bound(), gap) }

func (r *run) largeAndClose() bool {
	return r.problem.graph == nil && r.problem.Len() > largeInstance && r.within(largeGap)
}

func (r *run) provedRatio() float64 {
	if r.engine.Bound() == 0 {
		return 1
	}
	return float64(r.engine.Size()) / float64(r.engine.Bound())
}

func (r *run) report(step string) {
	if r.Progress != nil {
		r.Progress(Progress{step, r.rounds, r.engine.Size(), r.engine.Bound(), r.meter.Calls})
	}
}

// solve returns the guarantee of what it ran.
func (r *run) solve() float64 {
	if r.Algorithm == Online {
		return r.solveOnline()
	}
	if r.Exact {
		r.Gap = 0
	}
	// Two calls an element are kept for Finish.
	limit := int64(callsPerElement-2) * int64(r.problem.Len())
	r.start()
	r.stopped = r.meter.Stopped() && !r.within(r.Gap)
	if r.stopped {
		r.meter.Extend(completionGrace, r.engine.Complete)
		return min(1/float64(r.problem.degree()), r.provedRatio())
	}
	guarantee := 1 / float64(r.problem.degree())
	if r.Algorithm == Marking && r.Rounds >= 0 {
		r.runRounds(limit)
		if after := r.problem.ratioAfterRound(); r.rounds > 0 || r.provedRatio() >= after {
			guarantee = after
		}
	}
	switch {
	case r.proves():
		r.prove()
		if r.within(r.Gap) {
			guarantee = max(guarantee, 1-r.Gap)
		}
	case r.Shuffled && !r.problem.isSmallGraph():
	case r.Algorithm == Marking && r.Rounds == 0 && !r.Shuffled:
		r.searchWithin(limit)
	case !r.within(fairGap):
		if r.Rounds > 0 || r.Algorithm == Greedy {
			limit = r.meter.Calls + 3*r.engine.TightenCost()
		}
		r.engine.Tighten(limit)
		r.report("search")
	}
	r.stopped = r.meter.Stopped() && !r.within(r.Gap)
	if r.stopped {
		return min(guarantee, r.provedRatio())
	}
	return guarantee
}

func (r *run) start() {
	given := len(r.Start) > 0
	if given || r.Shuffled {
		r.engine.StartShuffled()
	}
	if !r.Shuffled && (!given || r.Algorithm == Marking && !r.within(max(r.Gap, fairGap))) {
		extended := slices.Clone(r.engine.Elements())
		r.engine.StartStructured()
		if given && r.engine.Size() <= len(extended) {
			r.engine.Adopt(extended)
		}
	}
	r.report("start")
}

func (r *run) runRounds(limit int64) {
	if r.Rounds > 0 {
		for r.rounds < r.Rounds && !r.within(r.Gap) && r.round(work.Unlimited) {
		}
		return
	}
	// Where a search follows, it does more with the calls than a slow round would.
	leastGain := fairGap
	if !r.Shuffled && r.problem.degree() == 2 {
		limit -= r.engine.TightenCost() + 6*int64(r.problem.Len())
		leastGain = 4 * fairGap
	} else if r.problem.isSmallGraph() {
		limit -= r.engine.TightenCost()
	}
	for !r.within(max(r.Gap, fairGap)) && !r.largeAndClose() {
		before, roundLimit := r.engine.Size(), limit
		if r.rounds == 0 && r.provedRatio() < r.problem.ratioAfterRound() {
			roundLimit = work.Unlimited // the guarantee needs this round
		}
		if !r.round(roundLimit) {
			return
		}
		// On a small instance one unlucky round says little.
		if gain := r.engine.Size() - before; float64(gain) < leastGain*float64(before) && (before > 1000 || leastGain > fairGap) {
			return
		}
	}
}

func (r *run) round(limit int64) bool {
	if !r.engine.Round(r.rounds, limit) {
		return false
	}
	r.rounds++
	r.report("round")
	return true
}

func (r *run) augment(gap float64, limit int64) {
	if r.Algorithm == Marking && r.Rounds == 0 {
		r.engine.Augment(gap, limit, r.round)
	} else {
		r.engine.Augment(gap, limit, nil)
	}
}

// searchWithin spends what is left of the default budget on the bound and on augmenting paths.
func (r *run) searchWithin(limit int64) {
	if r.within(closeGap) || r.largeAndClose() {
		return
	}
	if r.within(fairGap) {
		limit = min(limit, r.meter.Calls+6*int64(r.problem.Len()))
	}
	for _, gap := range []float64{fairGap, closeGap} {
		stage := limit
		if !r.within(10*fairGap) && r.problem.graph != nil { // matroids have the bound of their ranks
			stage -= r.engine.TightenCost()
		}
		if !r.within(gap) {
			r.augment(gap, stage)
		}
		if !r.within(fairGap) {
			break
		}
		limit = min(limit, r.meter.Calls+6*int64(r.problem.Len()))
	}
	if !r.within(fairGap) {
		r.engine.Tighten(limit)
	}
	r.report("search")
}

// prove goes on until the gap is proved. For a gap above 0 it stops to tighten the bound after
// stretches of doubling length, since that may prove the gap long before the optimum is found.
func (r *run) prove() {
	if r.problem.degree() > 2 {
		r.approachGap()
		return
	}
	stretch := 16 * int64(r.problem.Len())
	if r.Gap == 0 {
		stretch = work.Unlimited
	}
	for !r.within(r.Gap) && !r.meter.Stopped() {
		calls := r.meter.Calls
		r.augment(r.Gap, calls+stretch)
		if !r.within(r.Gap) && r.Gap > 0 {
			r.engine.Tighten(r.meter.Calls + stretch)
		}
		r.report("search")
		if stretch == work.Unlimited {
			return
		}
		stretch = min(2*stretch, work.Unlimited)
	}
}

// approachGap does what can be done for three or more matroids: the best pair's bound, and rounds.
func (r *run) approachGap() {
	if !r.within(r.Gap) {
		r.engine.Tighten(work.Unlimited)
		r.report("search")
	}
	if r.Algorithm != Marking || r.Rounds != 0 {
		return
	}
	for mark, fruitless := r.engine.Size(), 0; fruitless < stubbornRounds && !r.within(r.Gap) && r.round(work.Unlimited); fruitless++ {
		if size := r.engine.Size(); float64(size-mark) > fairGap*float64(mark) {
			mark, fruitless = size, -1
		}
	}
}
