package solver

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/matching"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// engine holds a feasible set and a true bound at all times, even when a step is cut short.
// A limit is a count of oracle calls, from the start of the run, that a step stays within.
type engine interface {
	Size() int
	Bound() int
	Elements() []uint32
	Adopt(elements []uint32)

	StartStructured()
	StartShuffled()
	// Complete is greedy in the order of the elements: the quickest way to a maximal set.
	Complete()
	Round(round int, limit int64) (completed bool)
	// Augment may call round, if it is not nil, where marking rounds pay better than paths.
	Augment(gap float64, limit int64, round func(limit int64) bool)
	Tighten(limit int64)
	TightenCost() int64

	Finish() []uint32
	Caveat() string
	Borderline() bool
	Certificate() *Certificate
}

// specialist is an engine with an exact method of its own, which needs no start and no rounds.
type specialist interface {
	// Method names the step.
	Method() string
	// Weight is the number of elements and arcs that the method works on.
	Weight() int
	// Solve improves the set and the bound until the gap is proved or the calls reach limit. The
	// set need not be maximal before that.
	Solve(gap float64, limit int64)
}

// newEngine is the one place that chooses an engine.
func (p *Problem) newEngine(meter *work.Meter, start []uint32) engine {
	if p.graph != nil {
		return matchingEngine{matching.New(p.graph, meter, start), p}
	}
	general := matroidEngine{intersect.New(p.matroids, meter, start), len(p.matroids)}
	if graph, forest := p.asBranching(); graph != nil {
		return &branchingEngine{matroidEngine: general, graph: graph, forest: forest, meter: meter}
	}
	if networks, ok := p.asNetworks(); ok {
		return flowEngine{general, networks, meter}
	}
	if p.suitsElimination() {
		return matrixEngine{general, p, meter}
	}
	return general
}

type matchingEngine struct {
	*matching.Engine
	problem *Problem
}

func (m matchingEngine) Finish() []uint32 { return m.Elements() }

func (matchingEngine) Caveat() string { return "" }

func (matchingEngine) Borderline() bool { return false }

func (m matchingEngine) Certificate() *Certificate {
	if !m.Bipartite {
		return &Certificate{Kind: TutteBerge, Sets: [][]int{m.problem.numbersOf(bitset.Members[uint32](m.Barrier()))}}
	}
	cover := m.Cover(m.Barrier())
	all, left := m.problem.numbersOf(bitset.Members[uint32](cover)), cover.CountBelow(m.Left)
	return &Certificate{Kind: VertexCover, Sets: [][]int{all[:left:left], all[left:]}}
}

type matroidEngine struct {
	*intersect.Engine
	matroids int
}

func (m matroidEngine) Finish() []uint32 {
	m.Recheck()
	return m.Elements()
}

func (m matroidEngine) Certificate() *Certificate {
	c := &Certificate{Kind: Edmonds, Sets: make([][]int, m.matroids), Rest: m.Split().Rest}
	for i, share := range m.Split().Shares {
		c.Sets[i] = bitset.Members[int](share)
	}
	return c
}
