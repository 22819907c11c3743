package solver

import "github.com/mis-solve/mis-solve/solver/internal/work"

// A plan is one mode of Solve, as docs/algorithm.md describes it.
type plan func(*run)

func (r *run) plan() plan {
	o := r.Options
	_, special := r.engine.(specialist)
	_, matrices := r.engine.(matrixEngine)
	switch {
	case o.Algorithm == Online:
		return (*run).online
	case special && r.choosesRounds() && !o.Shuffled:
		return (*run).bySpecialist
	case matrices && r.choosesRounds() && !o.Shuffled:
		return (*run).byElimination
	case o.Exact || o.Gap > 0:
		return offline((*run).toGap)
	case o.Shuffled:
		return offline((*run).withoutStructure)
	case o.Algorithm == Greedy || o.Rounds != 0:
		return offline((*run).withoutPaths)
	}
	return offline((*run).withinBudget)
}

// offline is a start, marking rounds, and then a last step.
func offline(last plan) plan {
	return func(r *run) {
		r.start()
		if r.cutShort() {
			r.stopped = true
			r.complete()
		} else {
			r.markingRounds()
			last(r)
			r.stopped = r.cutShort()
		}
	}
}

// bySpecialist leaves it to an engine's own method. Marking-Greedy follows only if that runs out of
// budget before it has proved what a round would guarantee.
func (r *run) bySpecialist() {
	switch {
	case r.Exact || r.Gap > 0 || r.problem.degree() == 1:
		r.specialise(r.Gap, work.Unlimited)
	case r.engine.(specialist).Weight() > largeInstance:
		r.specialise(largeGap, r.budget()-r.perElement(maximalBudget))
	default:
		r.specialise(0, r.budget()-r.perElement(maximalBudget))
	}
	r.guarantee = 1 / float64(r.problem.degree())
	if r.provedRatio() < r.problem.ratioAfterRound() && !r.within(r.Gap) && !r.stopped {
		r.round(work.Unlimited)
	}
	r.creditRounds()
	r.creditGap()
}

// withinBudget spends what is left of the default budget on augmenting paths and on the bound.
func (r *run) withinBudget() {
	if r.within(closeGap) || r.largeAndClose() {
		return
	}
	limit := r.budget()
	for _, gap := range []float64{fairGap, closeGap} {
		if r.within(fairGap) {
			limit = min(limit, r.meter.Calls+r.perElement(polishBudget))
		}
		if !r.within(gap) {
			r.augment(gap, limit-r.reserveForBound())
		}
		if !r.within(fairGap) {
			r.engine.Tighten(limit)
			break
		}
	}
	r.report("search")
}

// withoutPaths leaves the set as the rounds made it, and looks only for a better bound.
func (r *run) withoutPaths() {
	if r.within(fairGap) {
		return
	}
	limit := r.budget()
	if r.Rounds > 0 || r.Algorithm == Greedy {
		limit = r.meter.Calls + boundSearches*r.engine.TightenCost()
	}
	r.engine.Tighten(limit)
	r.report("search")
}

// withoutStructure searches for a bound only where that would not double its time and memory.
func (r *run) withoutStructure() {
	if r.problem.isSmallGraph() {
		r.withoutPaths()
	}
}

// toGap goes on until the gap is proved, which for an exact answer is 0.
func (r *run) toGap() {
	switch _, special := r.engine.(specialist); {
	case special:
		r.specialise(r.Gap, work.Unlimited)
	case r.problem.degree() > 2:
		r.approachGap()
	case r.Gap == 0:
		r.augmentToOptimum()
	default:
		r.augmentToGap()
	}
	if m, ok := r.engine.(matrixEngine); ok && r.problem.isNumerical() && r.problem.degree() == 2 {
		m.DropDependent()
		m.AugmentByPivots(r.Gap, work.Unlimited)
	}
	r.creditGap()
}
