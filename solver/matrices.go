package solver

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/flow"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// matrixEngine is the general engine for rounds, and factorisations for the rest.
type matrixEngine struct {
	matroidEngine
	problem *Problem
	meter   *work.Meter
}

// suitsElimination leaves small exact matrices to the general engine, which keeps to its budget.
func (p *Problem) suitsElimination() bool {
	return len(p.matroids) <= 2 && slices.ContainsFunc(p.matroids, func(m oracles.Matroid) bool {
		matrix, ok := m.(fast.Factorable)
		return ok && (len(p.matroids) == 1 || matrix.Tolerance() > 0 || p.Len() >= smallMatrix)
	})
}

func (p *Problem) isNumerical() bool {
	return slices.ContainsFunc(p.matroids, func(m oracles.Matroid) bool {
		matrix, ok := m.(fast.Factorable)
		return ok && matrix.Tolerance() > 0
	})
}

// relax returns a large set that is independent if each matrix is taken for its pattern. Most of such
// a set is independent in truth, and the pattern's bound holds for the matrix too.
func (m matrixEngine) relax() []uint32 {
	p := m.problem
	if len(p.matroids) == 1 {
		return mem.Identity(p.Len())
	}
	relaxed := flowEngine{matroidEngine: matroidEngine{intersect.New(p.matroids, m.meter, nil), 2}, meter: m.meter}
	for i, matroid := range p.matroids {
		switch matroid := matroid.(type) {
		case fast.Factorable:
			relaxed.networks[i] = matroid.Relaxation()
		case fast.Routable:
			relaxed.networks[i] = matroid.Network()
		default:
			return intersect.Basis(p.matroids[i], m.meter.Shuffle(p.Len()), p.Len(), m.meter)
		}
	}
	if !flow.Fits(relaxed.networks) {
		return nil
	}
	relaxed.Solve(0, m.meter.Calls+relaxationBudget*int64(p.Len()))
	m.Prove(relaxed.Bound(), relaxed.Split())
	return relaxed.Elements()
}

// byElimination is the plan for matrices: a start in bulk, and then one path at a time. Where many are
// missing and elimination is cheap, the general steps come between.
func (r *run) byElimination() {
	m := r.engine.(matrixEngine)
	fillsIn := m.StartByElimination(m.relax())
	r.report("elimination")
	gap, limit := r.Gap, int64(work.Unlimited)
	if !r.Exact && r.Gap == 0 && (fillsIn && m.Bound() > smallSet || !r.problem.isNumerical()) {
		gap, limit = fairGap, r.budget()
	}
	if !r.within(max(gap, wideGap)) {
		m.OfferRanks()
	}
	few := fewPaths
	if r.problem.isNumerical() {
		few = fewRealPaths
	}
	if !fillsIn && !r.within(max(gap, fairGap)) && m.Bound()-m.Size() > few && !r.meter.Stopped() {
		r.generalSteps()
	}
	if len(r.problem.matroids) == 2 && !r.within(gap) && (limit == work.Unlimited || !fillsIn || !r.within(wideGap)) {
		m.AugmentByPivots(gap, limit)
		r.report("search")
	}
	r.guarantee = max(r.guarantee, min(r.provedRatio(), 1/float64(r.problem.degree())))
	if r.provedRatio() < r.problem.ratioAfterRound() && r.rounds == 0 && !r.within(r.Gap) {
		r.complete()
		r.guarantee = 1 / float64(r.problem.degree())
		r.round(work.Unlimited)
	}
	r.creditRounds()
	r.creditGap()
	r.stopped = r.cutShort()
}

// generalSteps runs the usual plan, with the set so far as its start.
func (r *run) generalSteps() {
	r.Start = bitset.Members[int](bitset.Of(r.problem.Len(), r.engine.Elements()))
	if r.Exact || r.Gap > 0 {
		offline((*run).toGap)(r)
	} else {
		offline((*run).withinBudget)(r)
	}
	r.engine.(matrixEngine).DropDependent()
}
