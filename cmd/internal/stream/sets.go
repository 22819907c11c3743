package stream

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/unionfind"
)

// set is the state of one constraint. An element is given by its row.
type set struct {
	kind        passes.Kind
	first, last int        // the cells that it looks at; the same for a partition
	full        bitset.Set // vertices or classes with no room left
	room        []int32    // nil if every capacity is 1
	trees       unionfind.Forest
}

type sets []*set

func ceilingOf(c passes.Constraint) int {
	switch {
	case c.Kind == passes.Matching:
		return c.Vertices / 2
	case c.Capacity == nil:
		return c.Vertices
	}
	total := 0
	for _, room := range c.Capacity {
		total += room
	}
	return total
}

func newSet(c passes.Constraint) *set {
	s := &set{kind: c.Kind, first: c.Cells[0], last: c.Cells[len(c.Cells)-1]}
	if c.Kind == passes.Graphic {
		s.trees = unionfind.New(c.Vertices)
		return s
	}
	s.full = bitset.New(c.Vertices)
	if c.Capacity != nil {
		s.room = make([]int32, c.Vertices)
	}
	for class, room := range c.Capacity {
		s.room[class] = int32(room)
		if room == 0 {
			s.full.Add(uint32(class))
		}
	}
	return s
}

func (s *solver) newSets() (all sets) {
	for _, c := range s.Constraints {
		all = append(all, newSet(c))
	}
	return all
}

// ends returns the vertices, or trees, that an element would use, and whether it can be added.
func (s *set) ends(cells []uint32) (u, v uint32, addable bool) {
	u, v = cells[s.first], cells[s.last]
	if s.kind == passes.Graphic {
		u, v = s.trees.Find(u), s.trees.Find(v)
		return u, v, u != v
	}
	return u, v, s.full.Bit(u)|s.full.Bit(v) == 0 && (u != v || s.kind == passes.Partition)
}

func (s *set) add(cells []uint32) {
	u, v := cells[s.first], cells[s.last]
	if s.kind == passes.Graphic {
		s.trees.Union(u, v)
		return
	}
	if s.room != nil {
		s.room[u]--
		if s.room[u] > 0 {
			return
		}
	}
	s.full.Add(u)
	s.full.Add(v)
}

func (s *set) clone() *set {
	return &set{s.kind, s.first, s.last, slices.Clone(s.full), slices.Clone(s.room), slices.Clone(s.trees)}
}

// calls is what one question costs: a matching looks at both ends.
func (s *set) calls() int64 {
	if s.kind == passes.Matching {
		return 2
	}
	return 1
}

func (s *solver) canAdd(to *set, cells []uint32) bool {
	s.OracleCalls += to.calls()
	_, _, addable := to.ends(cells)
	return addable
}

func (s *solver) add(all sets, cells []uint32) {
	for _, to := range all {
		s.OracleCalls++
		to.add(cells)
	}
}

func (s *solver) tryAdd(all sets, cells []uint32) bool {
	for _, to := range all {
		if !s.canAdd(to, cells) {
			return false
		}
	}
	s.add(all, cells)
	return true
}

func (s *solver) offer(all sets, list, into *rows) {
	for i := range list.len() {
		if e, cells := list.at(i); s.tryAdd(all, cells) {
			into.add(e, cells)
		}
	}
}
