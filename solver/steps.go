package solver

import (
	"slices"

	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// start finds a maximal set. With a given start, that is the larger of its extension and the
// structured start.
func (r *run) start() {
	given := len(r.Start) > 0
	if given || r.Shuffled {
		r.engine.StartShuffled()
	}
	worthAnother := r.Algorithm == Marking && !r.within(max(r.Gap, fairGap))
	if !r.Shuffled && (!given || worthAnother) {
		extended := slices.Clone(r.engine.Elements())
		r.engine.StartStructured()
		if given && r.engine.Size() <= len(extended) {
			r.engine.Adopt(extended)
		}
	}
	r.guarantee = 1 / float64(r.problem.degree())
	r.report("start")
}

// markingRounds runs the rounds that the options ask for, if any.
func (r *run) markingRounds() {
	switch {
	case r.Algorithm != Marking || r.Rounds < 0:
		return
	case r.Rounds > 0:
		r.countedRounds()
	case r.Exact && !r.Shuffled: // the search calls for rounds itself, where they pay
	default:
		r.roundsWhileTheyPay()
	}
	r.creditRounds()
}

// creditRounds claims a round's guarantee if one ran, or if the bound proves as much.
func (r *run) creditRounds() {
	if after := r.problem.ratioAfterRound(); r.rounds > 0 || r.provedRatio() >= after {
		r.guarantee = after
	}
}

func (r *run) creditGap() {
	if (r.Exact || r.Gap > 0) && r.within(r.Gap) {
		r.guarantee = max(r.guarantee, 1-r.Gap)
	}
}

// complete makes the set maximal. A run that was stopped gets a little more time for it.
func (r *run) complete() {
	if r.meter.Stopped() {
		r.meter.Extend(completionGrace, r.engine.Complete)
	} else {
		r.engine.Complete()
	}
}

// specialise has the engine's own method prove a gap. Making a set maximal can cost more than that
// method's last steps, so it aims at wideGap at least, and only a set that falls short is completed.
func (r *run) specialise(gap float64, limit int64) {
	if s := r.engine.(specialist); !r.within(gap) && !r.meter.Stopped() {
		s.Solve(min(gap, wideGap), limit)
		r.report(s.Method())
	}
	r.stopped = r.meter.Stopped() && !r.within(gap)
	if !r.within(wideGap) {
		r.complete()
	}
}

func (r *run) countedRounds() {
	for r.rounds < r.Rounds && !r.within(r.Gap) {
		if !r.round(work.Unlimited) {
			return
		}
	}
}

func (r *run) roundsWhileTheyPay() {
	limit, leastGain := r.budget(), fairGap
	searchFollows := !r.Shuffled && r.problem.degree() == 2
	if searchFollows {
		limit -= r.engine.TightenCost() + r.perElement(polishBudget)
		leastGain = gainBeforeSearch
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
		paid := float64(r.engine.Size()-before) >= leastGain*float64(before)
		if !paid && (searchFollows || before > smallSet) {
			return
		}
	}
}

func (r *run) round(limit int64) (completed bool) {
	if !r.engine.Round(r.rounds, limit) {
		return false
	}
	r.rounds++
	r.report("round")
	return true
}

func (r *run) augment(gap float64, limit int64) {
	if r.choosesRounds() {
		r.engine.Augment(gap, limit, r.round)
	} else {
		r.engine.Augment(gap, limit, nil)
	}
}

// reserveForBound is the calls that augmenting leaves for a last search. Matroids need none, since
// they have the bound of their ranks.
func (r *run) reserveForBound() int64 {
	if r.problem.graph == nil || r.within(wideGap) {
		return 0
	}
	return r.engine.TightenCost()
}

func (r *run) augmentToOptimum() {
	if !r.within(0) && !r.meter.Stopped() {
		r.augment(0, work.Unlimited)
		r.report("search")
	}
}

// augmentToGap stops to tighten the bound after stretches of doubling length, since that may prove
// the gap long before the optimum is found.
func (r *run) augmentToGap() {
	for stretch := r.perElement(firstStretch); !r.within(r.Gap) && !r.meter.Stopped(); stretch = min(2*stretch, work.Unlimited) {
		r.augment(r.Gap, r.meter.Calls+stretch)
		if !r.within(r.Gap) {
			r.engine.Tighten(r.meter.Calls + stretch)
		}
		r.report("search")
		if stretch == work.Unlimited {
			return
		}
	}
}

// approachGap does what can be done for three or more matroids: the best pair's bound, and rounds.
func (r *run) approachGap() {
	if !r.within(r.Gap) {
		r.engine.Tighten(work.Unlimited)
		r.report("search")
	}
	mark, fruitless := r.engine.Size(), 0
	for r.choosesRounds() && fruitless < stubbornRounds && !r.within(r.Gap) {
		if !r.round(work.Unlimited) {
			return
		}
		fruitless++
		if size := r.engine.Size(); float64(size-mark) > fairGap*float64(mark) {
			mark, fruitless = size, 0
		}
	}
}
