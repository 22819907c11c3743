package weightedmatching

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// blossomPlans reach every order of growth, also on graphs too small for a forest to stall.
var blossomPlans = map[string]func(n *network){
	"the whole plan": func(n *network) { Match(n.Run, n.Graph) },
	"after an auction": func(n *network) {
		n.buildLists()
		a := n.newAuction()
		a.run()
		n.newBlossoms(a).solve()
	},
	"together": func(n *network) { growGreedyStart(n, (*blossoms).growTogether) },
	"in turn":  func(n *network) { growGreedyStart(n, func(*blossoms) {}) },
}

func growGreedyStart(n *network, first func(*blossoms)) {
	n.buildLists()
	b := n.blossomsPricedBy(n.heaviestGain)
	b.matchTightEdges(nil)
	first(b)
	b.growInTurn()
	b.recordResult()
}

func networkOf(g *Graph, weights []int64, sizeFirst bool) *network {
	r := &primaldual.Run{Weights: weights, Meter: work.NewMeter(context.Background(), 1), Limit: work.Unlimited, Report: func(string) {}, WantsProof: true}
	if sizeFirst {
		r.PutSizeFirst(g.Vertices / 2)
	}
	r.ResetBound()
	g.FindRightCover = func() bitset.Set { return bitset.New(g.Vertices) }
	return &network{Run: r, Graph: g}
}

// drawGeneralGraph has loops and parallel edges. Short edges nest blossoms deeply, and hubs mix the degrees.
func drawGeneralGraph(random *rand.Rand, vertices int) (*Graph, []int64) {
	g := &Graph{Vertices: vertices}
	reach, hubs := 1+random.IntN(vertices)>>random.IntN(8), random.IntN(4)
	spread, isNearSum := int64(1)<<random.IntN(62), random.IntN(4) == 0
	var weights []int64
	for range random.IntN(6*vertices + 1) {
		u := random.IntN(vertices)
		v := (u + random.IntN(reach+2)) % vertices
		if hubs > 0 && random.IntN(4) == 0 {
			v = random.IntN(hubs) % vertices
		}
		weight := random.Int64N(3*spread) - spread
		if isNearSum {
			weight = int64(8*(u+v)) + weight%4
		}
		g.U, g.V, weights = append(g.U, uint32(u)), append(g.V, uint32(v)), append(weights, weight)
	}
	return g, weights
}

// checkMatchingAndBound holds the incumbent to being a matching, and the bound to what the auditor makes of its proof.
func checkMatchingAndBound(t rapid.TB, plan string, n *network) {
	covered := bitset.New(n.Vertices)
	for _, e := range n.Elements {
		if u, v := n.ends(e); u == v || covered.Has(u) || covered.Has(v) {
			t.Fatalf("%s: edge %d does not fit", plan, e)
		}
		covered.Add(n.U[e])
		covered.Add(n.V[e])
	}
	sides := [2]*audit.Side{{Class: n.U, Count: n.Vertices}, {Class: n.V, Count: n.Vertices}}
	audited := must.Get(audit.Gains{Weights: n.Weights, Certificate: n.Proof}.ByPrices(sides, true, 0))
	if n.Bound.Less(audited) || audited.Less(n.Gain) {
		t.Fatalf("%s: the gain is %v, the bound %v, and the audited one %v", plan, n.Gain, n.Bound, audited)
	}
}

// bestBySubsets is dynamic programming over the sets of vertices.
func bestBySubsets(n *network) wide.Int {
	best := make([]wide.Int, 1<<n.Vertices)
	for set := range uint(len(best)) {
		for e := range uint32(len(n.U)) {
			if ends := uint(1)<<n.U[e] | 1<<n.V[e]; bits.OnesCount(set&ends) == 2 {
				best[set] = wide.Max(best[set], best[set&^ends].Plus(n.GainAt(e)))
			}
		}
	}
	return best[len(best)-1]
}

func TestBlossomsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		g, weights := drawGeneralGraph(random, 1+random.IntN(12))
		sizeFirst := rapid.Bool().Draw(t, "size first")
		best := bestBySubsets(networkOf(g, weights, sizeFirst))
		for plan, solve := range blossomPlans {
			n := networkOf(g, weights, sizeFirst)
			solve(n)
			checkMatchingAndBound(t, plan, n)
			if n.Gain != best || n.Bound != best {
				t.Fatalf("%s: the gain is %v and the bound %v, not %v", plan, n.Gain, n.Bound, best)
			}
		}
	})
}

// A gain that meets its audited bound is optimal. A budget ends a run while its trees stand.
func TestBlossomsProveTheirBoundsAtAnyBudgetAndGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		g, weights := drawGeneralGraph(random, 1+random.IntN(800))
		sizeFirst, goal := rapid.Bool().Draw(t, "size first"), rapid.SampledFrom([]string{"exact", "gap", "budget"}).Draw(t, "goal")
		budget := random.Int64N(int64(1 + 40*len(weights)))
		for plan, solve := range blossomPlans {
			n := networkOf(g, weights, sizeFirst)
			if goal == "budget" {
				n.Limit = budget
			} else if goal == "gap" && !sizeFirst {
				n.Gap = 0.002
			}
			solve(n)
			checkMatchingAndBound(t, plan, n)
			if goal != "budget" && !n.ProvesGap(n.Gap) {
				t.Fatalf("%s: the gain is %v, and the bound %v", plan, n.Gain, n.Bound)
			}
		}
	})
}

// The trees of these triangles end in the order in which they reach the hub, so in one forest each would scan it.
func TestAHubCostsNoScanForEachTree(t *testing.T) {
	const triangles = 2000
	g := &Graph{Vertices: 1 + 3*triangles}
	var weights []int64
	for i := range uint32(triangles) {
		corner, side := 1+3*i, int64(100*triangles+10*i)
		g.U, g.V = append(g.U, 0, corner, corner, corner+1), append(g.V, corner, corner+1, corner+2, corner+2)
		weights = append(weights, int64(50*triangles+4*i), side, side, side)
	}
	n := networkOf(g, weights, false)
	n.buildLists()
	a := n.newAuction()
	a.run()
	before := n.Meter.Calls
	n.newBlossoms(a).solve()
	checkMatchingAndBound(t, "after an auction", n)
	if each := (n.Meter.Calls - before) / int64(len(weights)); n.Gain != n.Bound || each > 100 {
		t.Errorf("the gain is %v and the bound %v, after %d calls an edge", n.Gain, n.Bound, each)
	}
}
