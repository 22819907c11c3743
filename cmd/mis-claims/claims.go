package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/solver"
)

// scale is how hard the experiments try.
type scale struct {
	trials        int
	dense, sparse int // N, for families with N² elements and for those with a few N
}

func (s scale) claims() []claim {
	return slices.Concat(s.greedy(), s.hastiness(), s.sampling(), s.marking(), s.manyMatroids(), s.calls())
}

func (s scale) online(on subject, branch solver.Branch, share float64) estimate {
	return measure(s.trials, func(seed uint64) float64 {
		ratio, _ := on.online(branch, share, seed)
		return ratio
	})
}

func (s scale) greedy() (claims []claim) {
	for _, family := range []string{"thickz", "bomb"} {
		previous := 1.0
		for _, n := range []int{s.dense / 100, s.dense / 10, s.dense} {
			on := generate(family, n)
			measured := s.online(on, solver.GreedyBranch, 1)
			claims = append(claims, claim{"Greedy tends to 1/2", on.name, "falls to 0.5", 0.5, previous, measured})
			previous = measured.low()
		}
	}
	regular := generate("regular", s.sparse)
	return append(claims, atLeast("Greedy on regular graphs: 1 − 1/e", regular.name, 1-1/math.E, s.online(regular, solver.GreedyBranch, 1)))
}

func (s scale) hastiness() (claims []claim) {
	on := generate("thickz", s.dense)
	epsilon := s.online(on, solver.GreedyBranch, 1).mean - 0.5
	for _, f := range []float64{0.01, 0.05, 0.25} {
		name := fmt.Sprintf("Hastiness: G(%v), with ε = %.4f", f, epsilon)
		claims = append(claims, atLeast(name, on.name, 0.5-(1/f-2)*epsilon, s.online(on, solver.GreedyBranch, f)))
	}
	return claims
}

func (s scale) sampling() (claims []claim) {
	const p = 0.33
	n := s.dense / 5
	for _, k := range []int{2, 3} {
		for _, kind := range []string{"partition", "graphic", "linear"} {
			matroids := samplingInstance(kind, k, n)
			measured := measure(s.trials*s.trials, func(seed uint64) float64 { return sampledGreedy(matroids, n, p, seed) })
			claims = append(claims, atLeast(fmt.Sprintf("Sampling Lemma, k = %d, p = %v", k, p), fmt.Sprint(kind, " ", n), p/(1+p*float64(k-1)), measured))
		}
	}
	return claims
}

func (s scale) marking() []claim {
	thickZ, bomb := generate("thickz", s.dense), generate("bomb", s.dense)
	bipartite := measure(s.trials, func(seed uint64) float64 {
		o := solver.Options{Algorithm: solver.Online, Online: solver.OnlineOptions{Branch: solver.MarkingBranch}, Seed: seed}
		return float64(len(thickZ.solve(o).Elements)) / float64(thickZ.optimum)
	})
	return []claim{
		atLeast("Marking branch, bipartite", thickZ.name, 0.55, bipartite),
		atLeast("Marking branch, two matroids", thickZ.name, 0.53, s.online(thickZ, solver.MarkingBranch, 1)),
		s.beatsGreedy("Marking branch beats greedy, general graph", bomb),
	}
}

func (s scale) beatsGreedy(name string, on subject) claim {
	return atLeast(name, on.name, s.online(on, solver.GreedyBranch, 1).high(), s.online(on, solver.MarkingBranch, 1))
}

func (s scale) manyMatroids() []claim {
	const k, p = 3.0, 0.2
	// Below N = 600, greedy is not yet bad enough on the triples for the claim to apply.
	gadgets := decoyGadgets(s.dense / 10)
	return []claim{
		s.beatsGreedy("Marking branch beats greedy, three matroids", generate("triples", max(600, s.dense/2))),
		atLeast("Marking branch where greedy gets 1/3, three matroids", gadgets.name, (1-p)/k+p/(1+p*(k-1))*(k-1)/k, s.online(gadgets, solver.MarkingBranch, 1)),
	}
}

// calls compares each size with a tenth more than the smallest needs.
func (s scale) calls() (claims []claim) {
	for _, mode := range []string{"online marking branch", "one offline round"} {
		most := 0.0
		for _, n := range []int{s.sparse / 10, s.sparse, 10 * s.sparse} {
			on := generate("rainbow", n)
			measured := measure(max(3, s.trials/3), func(seed uint64) float64 {
				if mode == "one offline round" {
					return float64(on.solve(solver.Options{Shuffled: true, Rounds: 1, Seed: seed}).OracleCalls) / float64(on.matroids[0].Len())
				}
				_, calls := on.online(solver.MarkingBranch, 1, seed)
				return calls
			})
			if most == 0 {
				most = 1.1 * measured.mean
			}
			claims = append(claims, claim{"Calls an element, " + mode, on.name, "flat", math.Inf(-1), most, measured})
		}
	}
	return claims
}
