package main

import (
	"context"
	"fmt"

	"github.com/mis-solve/mis-solve/cmd/internal/gen"
	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// subject is an instance with a known optimum.
type subject struct {
	name     string
	optimum  int
	u, v     []uint32          // of a general graph
	matroids []oracles.Matroid // otherwise
}

func generate(family string, n int) subject {
	f, _ := gen.Find(family)
	made := must.Get(f.Make(n, 1, false))
	in := must.Get(made.Read())
	s := subject{name: fmt.Sprint(family, " ", n), optimum: made.Optimum}
	s.u, s.v = in.Edges()
	if in.Problem != formats.Matching {
		s.matroids = must.Get(in.Matroids())
	}
	return s
}

// decoyGadgets is the instance of docs/algorithm.md on which no marking helps three matroids.
func decoyGadgets(gadgets int) subject {
	var class [3][]uint32
	for gadget := range uint32(gadgets) {
		for element, copies := range [5]int{4000, 200, 1, 1, 1} {
			for range copies {
				for i, c := range [5][3]uint32{{0, 0, 0}, {0, 2, 2}, {0, 1, 1}, {1, 0, 2}, {2, 2, 0}}[element] {
					class[i] = append(class[i], 3*gadget+c)
				}
			}
		}
	}
	s := subject{name: fmt.Sprint(gadgets, " decoy gadgets"), optimum: 3 * gadgets}
	for _, c := range class {
		s.matroids = append(s.matroids, must.Get(oracles.Partition(c, nil)))
	}
	return s
}

func (s subject) problem() *solver.Problem {
	if s.matroids == nil {
		return must.Get(solver.Matching(s.u, s.v))
	}
	return must.Get(solver.Intersection(s.matroids...))
}

func (s subject) solve(o solver.Options) *solver.Result {
	return must.Get(solver.Solve(context.Background(), s.problem(), o))
}

// online offers the first share of a random order. It returns the ratio to the optimum, and the
// oracle calls for each element.
func (s subject) online(branch solver.Branch, share float64, seed uint64) (ratio, calls float64) {
	o, n := solver.OnlineOptions{Branch: branch}, len(s.u)
	var offer func(e uint32) (bool, error)
	var run interface{ OracleCalls() int64 }
	if s.matroids == nil {
		matching := must.Get(solver.NewOnlineMatching(n, seed, o))
		run, offer = matching, func(e uint32) (bool, error) { return matching.Offer(s.u[e], s.v[e]) }
	} else {
		n = s.matroids[0].Len()
		intersection := must.Get(solver.NewOnlineIntersection(n, seed, o, s.matroids...))
		run, offer = intersection, func(e uint32) (bool, error) { return intersection.Offer(int(e)) }
	}
	size := 0
	for _, e := range random.Source(seed).Fork(9).Permutation(n)[:int(share*float64(n))] {
		if must.Get(offer(e)) {
			size++
		}
	}
	return float64(size) / float64(s.optimum), float64(run.OracleCalls()) / float64(n)
}
