package solver_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

var routableKinds = []string{"partition", "uniform", "laminar", "transversal", "gammoid"}

// checkSpecialist compares a problem's own method with the general engine, which is all that hidden matroids get.
func checkSpecialist(t *rapid.T, matroids ...oracles.Matroid) {
	var hidden []oracles.Matroid
	for _, m := range matroids {
		hidden = append(hidden, hide(m))
	}
	p, general := must.Get(solver.Intersection(matroids...)), must.Get(solver.Intersection(hidden...))
	best := must.Get(solver.Solve(context.Background(), general, solver.Options{Exact: true})).Elements
	o := drawOptions(t)
	if rapid.Bool().Draw(t, "from a start") {
		o.Start = must.Get(solver.Solve(context.Background(), general, solver.Options{Algorithm: solver.Greedy, Shuffled: true, Seed: o.Seed})).Elements
	}
	for _, o := range []solver.Options{{Exact: true, Start: o.Start}, {Start: o.Start}, o} {
		r := solveAndCertify(t, p, o)
		size := len(r.Elements)
		if r.UpperBound < len(best) || size < len(o.Start) || o.Exact && size != r.UpperBound || solver.Verify(general, r.Elements) != nil {
			t.Fatalf("%+v gives %+v, but the optimum is %d", o, r, len(best))
		}
	}
}

func TestFlowEqualsTheGeneralEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, n := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rapid.IntRange(0, 60).Draw(t, "elements")
		matroids := make([]oracles.Matroid, rapid.IntRange(1, 2).Draw(t, "matroids"))
		for i := range matroids {
			matroids[i], _ = testkit.Draw(rapid.SampledFrom(routableKinds).Draw(t, "kind"), n, 1+n/2, random)
		}
		checkSpecialist(t, matroids...)
	})
}

func TestBranchingEqualsTheGeneralEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 20, 40)
		heads := slices.Clone(rapid.SampledFrom([][]uint32{u, v}).Draw(t, "heads"))
		for e := range heads {
			heads[e] *= 3
		}
		matroids := []oracles.Matroid{must.Get(oracles.Graphic(u, v)), must.Get(oracles.Partition(heads, nil))}
		if rapid.Bool().Draw(t, "exchanged") {
			slices.Reverse(matroids)
		}
		checkSpecialist(t, matroids...)
	})
}

func TestTwoForestsEqualTheGeneralEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vertices, seed := rapid.IntRange(2, 60).Draw(t, "vertices"), rapid.Uint64().Draw(t, "seed")
		a, b := randomGraph(vertices, 3*vertices/2, seed), randomGraph(vertices, 3*vertices/2, seed+1)
		checkSpecialist(t, must.Get(oracles.Graphic(a.u, a.v)), must.Get(oracles.Graphic(b.u, b.v)))
	})
}

// A grid with wide arcs makes the sets mend their trees at once, and the flow run in circles.
func TestWideNetworks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const side = 5
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		grid := func() oracles.Matroid {
			network := oracles.Network{Source: random.Uint32N(side * side)}
			for at := range uint32(side * side) {
				for _, next := range []uint32{at + 1, at + side, at + side*side - 1, at + side*side - side} {
					network.Tail, network.Head = append(network.Tail, at), append(network.Head, next%(side*side))
					network.Capacity = append(network.Capacity, 7+random.IntN(20))
				}
			}
			terminals := make([]uint32, 150)
			for e := range terminals {
				terminals[e] = random.Uint32N(1 + random.Uint32N(side*side))
			}
			return must.Get(oracles.Gammoid(network, terminals))
		}
		checkSpecialist(t, grid(), grid())
	})
}
