package audit

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/streams"
)

// Size works out a bound on the size from rows that come one at a time, in order.
type Size struct {
	parts []part
	// owners is nil for flats. Otherwise it has the elements that are not the rest's, ascending.
	owners []owner
	rest   int
	bound  int
	// FirstUncovered is the first element that no flat spans, or -1.
	FirstUncovered int
}

type owner struct{ element, matroid int }

// part is a set that grows in one constraint.
type part struct {
	streams.Constraint
	taken []int32
	trees unionfind.Forest
}

func newSize(constraints []streams.Constraint, sets [][]int) (*Size, error) {
	if len(sets) > len(constraints) {
		return nil, errors.New("the certificate names a matroid that the problem lacks")
	}
	s := &Size{FirstUncovered: -1}
	for _, c := range constraints {
		p := part{Constraint: c}
		if c.Kind != streams.Graphic {
			p.taken = make([]int32, c.Vertices)
		}
		if c.Kind != streams.Partition {
			p.trees = unionfind.New(c.Vertices)
		}
		s.parts = append(s.parts, p)
	}
	return s, nil
}

// ByOwners is for Edmonds' certificate. It adds up the ranks of what each matroid is charged.
func ByOwners(constraints []streams.Constraint, sets [][]int, rest int) (*Size, error) {
	s, err := newSize(constraints, sets)
	if err != nil || rest < 0 || rest >= len(constraints) {
		return nil, cmp.Or(err, errRange)
	}
	s.rest, s.owners = rest, []owner{{math.MaxInt, 0}}
	for matroid, set := range sets {
		for _, e := range set {
			s.owners = append(s.owners, owner{e, matroid})
		}
	}
	slices.SortFunc(s.owners, func(a, b owner) int { return cmp.Compare(a.element, b.element) })
	return s, nil
}

// ByFlats adds up the capacities of listed classes, the rank of listed pairs of vertices, and the elements that
// neither spans. In a matching, the listed vertices are Tutte and Berge's.
func ByFlats(constraints []streams.Constraint, sets [][]int) (*Size, error) {
	s, err := newSize(constraints, sets)
	if err != nil {
		return nil, err
	}
	for i, set := range sets {
		p := &s.parts[i]
		if slices.ContainsFunc(set, func(v int) bool { return v < 0 || v >= p.Vertices }) || p.Kind == streams.Graphic && len(set)%2 != 0 {
			return nil, errRange
		}
		for j, v := range set {
			if p.Kind != streams.Graphic {
				s.bound += p.CapacityOf(uint32(v)) - int(p.taken[v])
				p.taken[v] = int32(p.CapacityOf(uint32(v)))
			} else if j%2 == 1 && p.trees.Union(uint32(set[j-1]), uint32(v)) {
				s.bound++
			}
		}
	}
	return s, nil
}

func (p *part) ends(cells []uint32) (u, v uint32) {
	return cells[p.Cells[0]], cells[p.Cells[len(p.Cells)-1]]
}

func (p *part) spans(cells []uint32) bool {
	u, v := p.ends(cells)
	if p.Kind == streams.Graphic {
		return p.trees.Find(u) == p.trees.Find(v)
	}
	return int(max(p.taken[u], p.taken[v])) >= p.CapacityOf(u)
}

// Add takes the next element.
func (s *Size) Add(e int, cells []uint32) {
	if s.owners != nil {
		s.charge(e, cells)
		return
	}
	for i := range s.parts {
		if s.parts[i].spans(cells) {
			return
		}
	}
	if p := &s.parts[0]; p.Kind == streams.Matching {
		p.trees.Union(p.ends(cells))
		return
	}
	s.bound++
	if s.FirstUncovered < 0 {
		s.FirstUncovered = e
	}
}

func (s *Size) charge(e int, cells []uint32) {
	p := &s.parts[s.rest]
	for ; s.owners[0].element <= e; s.owners = s.owners[1:] {
		p = &s.parts[s.owners[0].matroid]
	}
	if p.spans(cells) {
		return
	}
	s.bound++
	if u, v := p.ends(cells); p.Kind == streams.Graphic {
		p.trees.Union(u, v)
	} else {
		p.taken[u]++
	}
}

// Bound is valid once all elements have been added.
func (s *Size) Bound() int {
	if s.parts[0].Kind == streams.Matching {
		return s.bound + pairsWithin(s.parts[0].trees)
	}
	return s.bound
}
