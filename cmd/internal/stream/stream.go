// Package stream solves matching, partition and graphic instances in a bounded number of passes,
// with state for each vertex and for the solution only.
//
// The start works in waves. In a pass each vertex counts its live elements and remembers one,
// at random but favouring uncrowded partners; then the least crowded vertices get theirs. A
// greedy pass makes the set maximal, and marking rounds follow, as in memory.
package stream

import (
	"context"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/marking"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/random"
)

// Options tune Solve.
type Options struct {
	Seed uint64
	// Plain starts from greedy in the order of the rows.
	Plain bool
	// Rounds is the most marking rounds; negative for as many as pay, up to maxRounds.
	Rounds   int
	Progress func(step string, round, size, bound int)
}

// Result is a feasible set and a proved bound.
type Result struct {
	Elements    []int    // ascending
	Cells       []uint32 // their rows
	UpperBound  int
	Guarantee   float64
	OracleCalls int64
	Rounds      int
	Passes      int
	Stopped     bool
}

const (
	maxWaves, maxRounds = 14, 4
)

// rows is a list of elements, each as its number and then its cells.
type rows struct {
	stride int
	data   []uint32
}

func (r *rows) len() int { return len(r.data) / r.stride }

func (r *rows) at(i int) (e uint32, cells []uint32) {
	return r.data[i*r.stride], r.data[i*r.stride+1 : (i+1)*r.stride]
}

func (r *rows) add(e uint32, cells []uint32) { r.data = append(append(r.data, e), cells...) }

type solver struct {
	passes.Source
	Options
	Result
	ctx     context.Context
	coins   random.Source
	chosen  rows
	sets    sets   // hold chosen
	fetched uint32 // keeps prefetching loads alive
}

var errStopped = errors.New("stopped")

// Solve returns the best set so far, and no error, when ctx ends.
func Solve(ctx context.Context, source passes.Source, elements int, o Options) (*Result, error) {
	s := &solver{Source: source, Options: o, ctx: ctx, coins: random.Source(o.Seed)}
	s.UpperBound = elements
	for _, c := range source.Constraints {
		s.UpperBound = min(s.UpperBound, ceilingOf(c))
	}
	s.chosen, s.sets = s.newRows(), s.newSets()
	err := s.solve()
	s.Stopped = errors.Is(err, errStopped)
	if err != nil && !s.Stopped {
		return nil, err
	}
	if s.Stopped {
		s.Guarantee = min(s.Guarantee, s.ratio())
	}
	order := mem.Identity(s.chosen.len())
	slices.SortFunc(order, func(a, b uint32) int {
		return int(s.chosen.data[int(a)*s.chosen.stride]) - int(s.chosen.data[int(b)*s.chosen.stride])
	})
	s.Elements, s.Cells = make([]int, 0, len(order)), make([]uint32, 0, len(order)*s.Width)
	for _, i := range order {
		e, cells := s.chosen.at(int(i))
		s.Elements, s.Cells = append(s.Elements, int(e)), append(s.Cells, cells...)
	}
	result := s.Result
	return &result, nil
}

// newRows has room for any solution, so that it is never copied to grow.
func (s *solver) newRows() rows {
	return rows{s.Width + 1, make([]uint32, 0, s.UpperBound*(s.Width+1))}
}

func (s *solver) ratio() float64 { return float64(s.chosen.len()) / float64(max(1, s.UpperBound)) }

func (s *solver) within(gap float64) bool {
	return s.chosen.len() >= gaps.Target(s.UpperBound, gap)
}

func (s *solver) report(step string) {
	if s.Progress != nil {
		s.Progress(step, s.Result.Rounds, s.chosen.len(), s.UpperBound)
	}
}

// degree is the most members of an optimum that one element can block.
func (s *solver) degree() int {
	if s.Constraints[0].Kind == passes.Matching {
		return 2
	}
	return len(s.Constraints)
}

func (s *solver) solve() error {
	if !s.Plain && s.degree() > 1 {
		if err := s.runWaves(); err != nil {
			return err
		}
	}
	if !s.within(0) {
		if err := s.complete(s.sets, &s.chosen); err != nil {
			return err
		}
	}
	s.UpperBound, s.Guarantee = min(s.UpperBound, s.degree()*s.chosen.len()), 1/float64(s.degree())
	s.report("start")
	automatic, limit := s.Options.Rounds < 0, s.Options.Rounds
	if automatic {
		limit = maxRounds
	}
	for s.Result.Rounds < limit && !s.within(0) && (!automatic || !s.within(0.02)) {
		before := s.chosen.len()
		if err := s.round(); err != nil {
			return err
		}
		s.Result.Rounds++
		s.report("round")
		if automatic && before > 1000 && s.chosen.len()-before < before/500 {
			break
		}
	}
	if limit > 0 && s.degree() == 2 { // a round ran, or the bound proves more than a round would
		s.Guarantee = marking.TwoMatroidRatio
		if s.Constraints[0].Kind == passes.Matching {
			s.Guarantee = marking.GeneralRatio
		}
	}
	return nil
}

// passBlocks visits blocks of rows, with the number of each block's first element.
func (s *solver) passBlocks(visit func(first uint32, cells []uint32)) error {
	s.Passes++
	next := uint32(0)
	err := s.Pass(func(cells []uint32) bool {
		visit(next, cells)
		next += uint32(len(cells) / s.Width)
		return s.ctx.Err() == nil
	})
	if err == nil && s.ctx.Err() != nil {
		return errStopped
	}
	return err
}

func (s *solver) pass(visit func(e uint32, cells []uint32)) error {
	return s.passBlocks(func(e uint32, cells []uint32) {
		for ; len(cells) > 0; e, cells = e+1, cells[s.Width:] {
			visit(e, cells[:s.Width])
		}
	})
}

// complete is a greedy pass. A member is refused by a matching or a graph, but a class with room
// to spare would take it again, so members are skipped by number.
func (s *solver) complete(all sets, into *rows) error {
	isMember := s.membership(into)
	return s.pass(func(e uint32, cells []uint32) {
		if !isMember(e) && s.tryAdd(all, cells) {
			into.add(e, cells)
		}
	})
}

// membership returns a test that must be asked about ascending element numbers.
func (s *solver) membership(list *rows) func(e uint32) bool {
	if !slices.ContainsFunc(s.Constraints, func(c passes.Constraint) bool { return c.Capacity != nil }) {
		return func(uint32) bool { return false }
	}
	members := make([]uint32, list.len())
	for i := range members {
		members[i], _ = list.at(i)
	}
	slices.Sort(members)
	return func(e uint32) bool {
		for len(members) > 0 && members[0] < e {
			members = members[1:]
		}
		return len(members) > 0 && members[0] == e
	}
}
