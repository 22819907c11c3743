package size

// This file moves the edges of a largest b-matching until each vertex has its minimum.
//
// A path that alternates between other edges and chosen ones moves one edge from its last vertex to its first, and
// leaves every other vertex as many as it had. So each side is one maximum flow, from the vertices that are short to
// those that have some to spare. If it fails, the vertices that it reaches violate Hall's condition.

import (
	"context"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/preflow"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

var errStoppedShort = errors.New("the run was stopped before it had found a set that meets the minimums")

// SolveWithMinimums is Solve for two partitions with minimums. It is always exact.
func SolveWithMinimums(ctx context.Context, s *shape.Shape, req request.Request, start []uint32) (*answer.Answer, error) {
	req.Exact, req.Gap = true, 0
	r := NewRun(ctx, s, req, start)
	r.FollowPlan()
	elements, err := r.MeetMinimums(req.Minimums, r.Finish())
	if err != nil {
		return nil, err
	}
	r.Conclude(elements)
	r.Answer.SetStopped(len(elements) < r.Bound())
	r.Answer.SetGuarantee(r.provedRatio())
	return r.Answer, nil
}

// MeetMinimums returns a set of the same size as a largest one, or an *answer.Shortage.
func (r *Run) MeetMinimums(minimums request.Minimums, largest []uint32) ([]uint32, error) {
	chosen := bitset.Of(r.shape.Len(), largest)
	for side := range minimums {
		m := &mover{Run: r, side: side, own: r.shape.Sides[side], other: r.shape.Sides[1-side], chosen: chosen}
		if err := m.setMinimums(minimums[side]); err != nil {
			return nil, err
		}
		if err := m.move(); err != nil {
			return nil, err
		}
	}
	return bitset.Members[uint32](chosen), nil
}

// mover serves one side. The nodes of its network are that side's vertices, and then the other's.
type mover struct {
	*Run
	side       int
	own, other *fast.Side
	minimum    []uint32
	chosen     bitset.Set
}

// setMinimums takes them by the caller's numbers.
func (m *mover) setMinimums(minimums []uint32) error {
	m.minimum = make([]uint32, m.own.Count)
	for number, least := range minimums {
		v, exists := m.own.ClassOf(number)
		capacity := uint32(0)
		if exists {
			m.minimum[v], capacity = least, m.own.CapacityOf(v)
		}
		if least > capacity {
			return &answer.Shortage{Side: m.side, Vertices: []int{number}, Needed: int(least), Available: int(capacity)}
		}
	}
	return nil
}

func (m *mover) links(visit func(from, to, capacity uint32)) {
	for e, v := range m.own.Class {
		visit(v, uint32(m.own.Count)+m.other.Class[e], 1)
	}
}

func (m *mover) move() error {
	lacking := make([]int64, m.own.Count)
	for v, least := range m.minimum {
		lacking[v] = int64(least)
	}
	for _, e := range bitset.Members[uint32](m.chosen) {
		lacking[m.own.Class[e]]--
	}
	if !slices.ContainsFunc(lacking, func(edges int64) bool { return edges > 0 }) {
		return nil
	}
	g := preflow.New(m.own.Count+m.other.Count, m.links, nil)
	copy(g.Balance, lacking)
	g.EachMarked(m.links, func(e int, arc uint32) { g.Send(arc, uint32(m.chosen.Bit(uint32(e)))) })
	finished := g.Push(m.Meter.Stopped)
	m.Meter.Calls += g.Scans
	m.report("minimums")
	stranded := slices.IndexFunc(g.Balance, func(excess int64) bool { return excess > 0 })
	switch {
	case stranded >= 0 && (!finished || m.chosen.Count() < m.Bound()):
		return errStoppedShort
	case stranded >= 0:
		return m.shortage(reachable(g, uint32(stranded)))
	}
	clear(m.chosen)
	g.EachMarked(m.links, func(e int, arc uint32) {
		if g.Arcs[arc].Residual == 0 {
			m.chosen.Add(uint32(e))
		}
	})
	return nil
}

func reachable(g *preflow.Graph, from uint32) bitset.Set {
	reached := bitset.Of(g.Nodes(), []uint32{from})
	for queue := []uint32{from}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range g.Of(queue[0]) {
			if arc.Residual > 0 && !reached.Has(arc.To) {
				reached.Add(arc.To)
				queue = append(queue, arc.To)
			}
		}
	}
	return reached
}

// shortage counts what the reached vertices with a minimum need, and the most that their neighbours can give them.
func (m *mover) shortage(reached bitset.Set) *answer.Shortage {
	s := &answer.Shortage{Side: m.side}
	isShort := func(v uint32) bool { return reached.Has(v) && m.minimum[v] > 0 }
	for v := range uint32(m.own.Count) {
		if isShort(v) {
			s.Vertices, s.Needed = append(s.Vertices, m.own.NumberOf(v)), s.Needed+int(m.minimum[v])
		}
	}
	edges := make([]uint32, m.other.Count)
	for e, v := range m.own.Class {
		if isShort(v) {
			edges[m.other.Class[e]]++
		}
	}
	for v := range uint32(m.other.Count) {
		if given := min(edges[v], m.other.CapacityOf(v)); given > 0 {
			s.Neighbours, s.Available = append(s.Neighbours, m.other.NumberOf(v)), s.Available+int(given)
		}
	}
	return s
}
