package stream

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/marking"
	"github.com/mis-solve/mis-solve/internal/passes"
)

// round is a marking round on the maximal set chosen. If it fails, chosen is as it was.
func (s *solver) round() error {
	next := s.newRows()
	var nextSets sets
	var err error
	if s.Constraints[0].Kind == passes.Matching {
		nextSets, err = s.matchingRound(&next)
	} else {
		nextSets, err = s.matroidRound(&next)
	}
	if err == nil {
		err = s.complete(nextSets, &next)
	}
	if err == nil {
		s.chosen, s.sets = next, nextSets
	}
	return err
}

// mark puts the members that stay into kept, and returns sets that hold them and the others.
func (s *solver) mark(members, kept *rows) (holdingKept sets, marked *rows) {
	coins := s.coins.Fork(maxWaves + uint64(s.Result.Rounds))
	holdingKept, marked = s.newSets(), &rows{stride: members.stride}
	for i := range members.len() {
		if e, cells := members.at(i); coins.Coin(uint64(e), marking.Chance) {
			marked.add(e, cells)
		} else {
			kept.add(e, cells)
			s.add(holdingKept, cells)
		}
	}
	return holdingKept, marked
}

// matroidRound follows intersect.Engine.Round, which gives the invariant.
func (s *solver) matroidRound(next *rows) (sets, error) {
	own, marked := s.mark(&s.chosen, next)
	kept, isMember := next.len(), s.membership(&s.chosen)
	others := make(sets, len(s.sets))
	for i, set := range s.sets {
		others[i] = set.clone()
	}
	judges := make([]sets, len(s.sets))
	for i := range judges {
		judges[i] = slices.Clone(others)
		judges[i][i] = own[i]
	}
	typeOf := func(cells []uint32) int {
		return slices.IndexFunc(s.sets, func(set *set) bool { return !s.canAdd(set, cells) })
	}
	err := s.pass(func(e uint32, cells []uint32) {
		if isMember(e) {
			return
		}
		if i := typeOf(cells); i >= 0 && s.tryAdd(judges[i], cells) {
			next.add(e, cells)
		}
	})
	for at := kept; at < next.len(); at++ {
		_, cells := next.at(at)
		i := typeOf(cells)
		s.add(own[:i], cells)
		s.add(own[i+1:], cells)
	}
	s.offer(own, marked, next)
	return own, err
}

// matchingRound follows matching.Engine.Round: a bipartite round on the edges that have one
// matched end.
func (s *solver) matchingRound(next *rows) (sets, error) {
	crosses := func(border *set, cells []uint32) bool {
		s.OracleCalls += 2
		return border.full.Has(cells[border.first]) != border.full.Has(cells[border.last])
	}
	inner, innerSets := s.newRows(), s.newSets()
	err := s.pass(func(e uint32, cells []uint32) {
		if crosses(s.sets[0], cells) && s.tryAdd(innerSets, cells) {
			inner.add(e, cells)
		}
	})
	if err != nil {
		return nil, err
	}
	nextSets, marked := s.mark(&inner, next)
	err = s.pass(func(e uint32, cells []uint32) {
		if crosses(s.sets[0], cells) && crosses(innerSets[0], cells) && s.tryAdd(nextSets, cells) {
			next.add(e, cells)
		}
	})
	s.offer(nextSets, marked, next)
	s.offer(nextSets, &s.chosen, next)
	return nextSets, err
}
