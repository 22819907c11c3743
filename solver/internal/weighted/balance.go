// The exact phase for two matroids: it hands nearly optimal prices to package paths, and takes sets and bounds back.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/exchange"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/paths"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// solveByPaths goes on from a splitting whose shift is 0, until the gap is proved. network is the side of the matroid
// that is not the rest, if the splitting has its prices. The order of the elements breaks ties.
func (x *intersection) solveByPaths(s weightSplitting, network *paths.Network, order []uint32) {
	const mostAttempts = 3 // a matrix may miss an exchange, by chance or by rounding
	var networks [2]*paths.Network
	networks[1-x.rest] = network
	for attempt := 0; attempt < mostAttempts && !x.Done(); attempt++ {
		flow := x.newFlow(s, networks, nil, order)
		if flow == nil {
			break
		}
		flow.Balance(func() bool { return x.wouldProveGap(flow) }, x.Halted)
		chosen := flow.Feasible()
		s, order = x.splittingOf(flow.Prices(0), network != nil), putFirst(chosen, order, len(x.Weights))
		if network != nil {
			network.SetPrices(s.prices[1-x.rest])
		}
		mem.Release(len(x.Weights)) // the flow's arrays
		x.keep(chosen, order)
		x.EvenIfStopped(func() { x.boundBySplitting(s, order) })
	}
	x.Report("paths")
}

// wouldProveGap leaves the proof itself to boundBySplitting.
func (x *intersection) wouldProveGap(flow *paths.Flow) bool {
	if x.Gap == 0 {
		return false
	}
	gain, _ := x.PositiveGain(flow.Feasible())
	return gaps.WeightProves(wide.Max(gain, x.Gain), wide.Min(flow.Bound(), x.Bound), x.Gap)
}

// keep offers a common independent set as the incumbent. A matrix may have misjudged it, so there greedy checks it.
func (x *intersection) keep(chosen, order []uint32) {
	if order != nil && slices.ContainsFunc(x.matroids, intersect.IsMatrix) {
		x.EvenIfStopped(func() { chosen = greedy(x.matroids, slices.Clone(order), x.Meter, nil) })
	}
	x.UpdateIncumbent(chosen)
	x.Promising = chosen
}

// splittingOf takes the prices of the matroid that is not the rest: by node, or by element.
func (x *intersection) splittingOf(prices []wide.Int, byNode bool) weightSplitting {
	s := weightSplitting{of: func(_ int, e uint32) wide.Int { return prices[e] }, prices: make([][]wide.Int, 2)}
	if other := 1 - x.rest; byNode {
		s.prices[other] = prices
		s.of = func(_ int, e uint32) wide.Int { return prices[x.networks[other].Terminal[e]] }
	}
	return s
}

// newFlow gives each matroid without a network its best set, and chooses the elements that all of those have.
// Between two networks it chooses the preferred ones. Side 1 is the matroid rest. It returns nil if the run has stopped.
func (x *intersection) newFlow(s weightSplitting, networks [2]*paths.Network, preferred, order []uint32) *paths.Flow {
	n := len(x.Weights)
	var sides [2]paths.Side
	var members [2][]uint32
	x.eachMatroid(func(i int, meter *work.Meter) {
		if networks[i] != nil {
			return
		}
		value := func(e uint32) wide.Int { return x.splitWeight(s, i, e) }
		members[i] = slices.Clone(greedy(x.matroids[i:i+1], x.rankings[i].ByExactValue(order, value), meter, nil))
	})
	x.resetRankings()
	mem.Release(n)
	chosen := members[x.rest]
	if networks[x.rest] != nil {
		chosen = preferred
	}
	for side, i := range [2]int{1 - x.rest, x.rest} {
		if networks[i] != nil {
			sides[side] = networks[i]
			continue
		}
		sides[side] = paths.NewBasis(exchange.New(x.matroids[i], members[i], x.Meter), n, members[i], func(e uint32) wide.Int {
			if !x.GainAt(e).Positive() {
				return wide.Int{}
			}
			return x.splitWeight(s, i, e)
		})
		chosen = work.KeepPicked(slices.Clone(chosen), bitset.Of(n, members[i]))
	}
	if x.Meter.Stopped() {
		return nil
	}
	return paths.New(sides, n, x.all, chosen, x.GainAt, x.Meter)
}
