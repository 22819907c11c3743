// Weighted matroid intersection: greedy, the bound of a weight splitting, and the choice of method.
//
// A weight splitting writes each element's gain as a sum of one weight for each matroid. No common independent set
// gains more than the sum of each matroid's best set under its own weights, which greedy finds. For two matroids
// some splitting is tight (Frank). A bound takes a sort and O(n) oracle calls for each matroid.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// intersection is a run on matroids.
type intersection struct {
	*primaldual.Run
	matroids []oracles.Matroid
	rest     int      // the matroid whose split weights are what the others leave of the gains
	all      []uint32 // the elements that gain something
	rankings []primaldual.Ranking
	// networks has those of the gammoids, but for the matroid rest.
	networks []*fast.Network
}

func newIntersection(r *primaldual.Run, matroids []oracles.Matroid) *intersection {
	x := &intersection{Run: r, matroids: matroids}
	x.resetRankings()
	x.all = slices.DeleteFunc(mem.Identity(len(r.Weights)), func(e uint32) bool { return !r.GainAt(e).Positive() })
	for i, m := range matroids {
		if needForGreedy(m) >= needForGreedy(matroids[x.rest]) {
			x.rest = i
		}
	}
	return x
}

// needForGreedy is least for the matroids that do best with prices on their nodes.
func needForGreedy(m oracles.Matroid) int {
	switch m.(type) {
	case fast.Partition:
		return 0
	case fast.Gammoid:
		return 1
	}
	return 2
}

func (x *intersection) findNetworks() {
	x.networks = make([]*fast.Network, len(x.matroids))
	for i, m := range x.matroids {
		if gammoid, ok := m.(fast.Gammoid); ok && i != x.rest {
			x.networks[i] = trimmed(gammoid.Network())
		}
	}
}

// resetRankings also frees their buffers.
func (x *intersection) resetRankings() {
	x.rankings = slices.Repeat([]primaldual.Ranking{{Meter: x.Meter}}, len(x.matroids))
}

// eachMatroid gives each call a meter of its own, so that built-in matroids can work at once.
func (x *intersection) eachMatroid(do func(i int, meter *work.Meter)) {
	builtin := !slices.ContainsFunc(x.matroids, func(m oracles.Matroid) bool { _, ok := m.(fast.Builtin); return !ok })
	x.Meter.Each(len(x.matroids), builtin && len(x.all) >= 1<<10, do)
}

// greedy goes through order, which it overwrites, and returns the elements that all the matroids accept. If
// refused is not nil, it is called with each other element and a matroid in which the chosen ones span it.
func greedy(matroids []oracles.Matroid, order []uint32, meter *work.Meter, refused func(e uint32, matroid int)) []uint32 {
	sets := make([]oracles.Set, len(matroids))
	for i, m := range matroids {
		sets[i] = m.NewSet()
	}
	return growGreedily(sets, order, meter, refused)
}

// growGreedily is greedy, with the sets given.
func growGreedily(sets []oracles.Set, order []uint32, meter *work.Meter, refused func(e uint32, matroid int)) []uint32 {
	const block = 64
	chosen := order[:0]
	for elements := range slices.Chunk(order, block) {
		if meter.Stopped() {
			break
		}
		for _, set := range sets {
			if p, ok := set.(fast.Prefetcher); ok {
				p.Prefetch(elements)
			}
		}
		for _, e := range elements {
			passed := 0
			for passed < len(sets) && sets[passed].CanAdd(int(e)) {
				passed++
			}
			if passed < len(sets) {
				meter.Charge(passed + 1)
				if refused != nil {
					refused(e, passed)
				}
				continue
			}
			meter.Charge(2 * len(sets))
			for _, set := range sets {
				set.Add(int(e))
			}
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// weightSplitting gives each matroid's part of an element's gain × 2^shift. of is never called for the matroid
// rest.
type weightSplitting struct {
	of    func(matroid int, e uint32) wide.Int
	shift uint
	// prices is nil, or has for some gammoids the prices of their nodes, which their weights then are.
	prices [][]wide.Int
}

// table lists the split weights by matroid. Those of the matroid rest are nil.
func (x *intersection) table(s weightSplitting) [][]wide.Int {
	splitWeights := make([][]wide.Int, len(x.matroids))
	for i := range splitWeights {
		if i == x.rest {
			continue
		}
		splitWeights[i] = mem.Make[wide.Int](len(x.Weights))
		for _, e := range x.all {
			splitWeights[i][e] = s.of(i, e)
		}
	}
	return splitWeights
}

// splitWeight is e's weight in any matroid, including rest.
func (x *intersection) splitWeight(s weightSplitting, matroid int, e uint32) wide.Int {
	if matroid != x.rest {
		return s.of(matroid, e)
	}
	left := x.GainAt(e).Lsh(s.shift)
	for i := range x.matroids {
		if i != x.rest {
			left = left.Minus(s.of(i, e))
		}
	}
	return left
}

// boundBySplitting updates the bound from a splitting. order breaks ties.
func (x *intersection) boundBySplitting(s weightSplitting, order []uint32) {
	totals := make([]wide.Int, len(x.matroids))
	x.eachMatroid(func(i int, meter *work.Meter) {
		if s.prices != nil && s.prices[i] != nil {
			totals[i] = valueOf(x.networks[i], s.prices[i])
			return
		}
		value := func(e uint32) wide.Int { return x.splitWeight(s, i, e) }
		var raising []uint32
		if matrix := realMatrix(x.matroids[i]); matrix != nil { // greedy proves nothing there
			meter.Charge(2 * len(x.all))
			raising = matrix.RankProfile(x.rankings[i].ByExactValue(x.all, value), meter.Stopped)
		} else {
			raising = greedy(x.matroids[i:i+1], x.rankings[i].ByExactValue(order, value), meter, nil)
		}
		for _, e := range raising {
			totals[i] = totals[i].Plus(value(e))
		}
	})
	var bound wide.Int
	for _, total := range totals {
		bound = bound.Plus(total)
	}
	if !x.Meter.Stopped() {
		x.UpdateBound(bound, s.shift, func() *duals.Certificate {
			return &duals.Certificate{Kind: duals.Split, Rest: x.rest, Shares: x.table(s)}
		})
	}
}

// takeHeaviestFirst is greedy, which finds 1/k of the optimum. If proves is set, it also computes the bound that
// shows this, by giving each element's whole gain to a matroid that refused it.
func (x *intersection) takeHeaviestFirst(proves bool) {
	owner := make([]uint32, len(x.Weights))
	order := x.rankings[x.rest].ByExactValue(x.all, x.GainAt)
	x.UpdateIncumbent(greedy(x.matroids, order, x.Meter, func(e uint32, matroid int) { owner[e] = uint32(matroid) }))
	if len(x.matroids) == 1 && realMatrix(x.matroids[0]) == nil && !x.Meter.Stopped() {
		x.UpdateBound(x.Gain, 0, func() *duals.Certificate { return &duals.Certificate{Kind: duals.Split, Shares: make([][]wide.Int, 1)} })
	} else if proves || len(x.matroids) == 1 {
		allToOwner := func(i int, e uint32) wide.Int {
			if owner[e] == uint32(i) {
				return x.GainAt(e)
			}
			return wide.Int{}
		}
		x.boundBySplitting(weightSplitting{of: allToOwner}, x.all)
	}
	x.Report("greedy")
}

// intersectGreedily is optimal for one matroid.
func intersectGreedily(r *primaldual.Run, matroids []oracles.Matroid) {
	newIntersection(r, matroids).takeHeaviestFirst(true)
}

// intersectAny runs greedy, then subgradient steps, and then shortest paths if paths is set, which needs two
// matroids. If size comes first, owners has each element's matroid in Edmonds' certificate of the size.
func intersectAny(r *primaldual.Run, matroids []oracles.Matroid, owners []uint8, paths bool) {
	x := newIntersection(r, matroids)
	if len(matroids) == 1 || !r.SizeFirst() {
		x.takeHeaviestFirst(false)
	}
	if r.Done() || len(matroids) == 1 {
		return
	}
	x.findNetworks()
	d := x.newSubgradient(owners)
	d.run(paths && r.Gap == 0 && r.Limit == work.Unlimited)
	if paths && !r.Done() {
		d.handOver()
	} else if r.Meter.Stopped() {
		r.EvenIfStopped(func() {
			x.boundBySplitting(d.roundedSplitting(splitBits), x.all)
			x.keep(greedy(matroids, d.byFrequency(), r.Meter, nil), nil)
		})
	}
}
