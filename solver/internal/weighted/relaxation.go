// Two matroids of which some is a matrix, by way of its pattern.
//
// A matrix's relaxation is the transversal matroid of its entries. That has all its independent sets, and unless entries
// cancel it has no others. So the relaxed problem, which needs no elimination, gives a bound, and prices and a set that
// are optimal or nearly so (Murota's combinatorial relaxation). Shortest paths on the matrix itself mend the rest.

package weighted

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/derive"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/paths"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

// relaxedShape returns nil unless the problem is two matroids, and some is a sparse matrix. Beside a real matrix an
// exact one stays as it is, for the relaxed problem to relax in turn.
func (d *driver) relaxedShape() *shape.Shape {
	if len(d.shape.Matroids) != 2 || d.shape.HasDenseMatrix() || !slices.ContainsFunc(d.shape.Matroids, intersect.IsMatrix) {
		return nil
	}
	relaxed := slices.Clone(d.shape.Matroids)
	for i, m := range relaxed {
		if matrix, ok := m.(fast.Factorable); ok && (matrix.Tolerance() > 0) == d.shape.IsNumerical() {
			var err error
			if relaxed[i], err = derive.Relaxation(matrix); err != nil {
				return nil
			}
		}
	}
	return shape.OfMatroids(relaxed)
}

// solveRelaxed takes the bound of the relaxed problem, and returns that run.
func (d *driver) solveRelaxed(relaxed *shape.Shape) *primaldual.Run {
	// Real entries seldom cancel, so the relaxed answer is usually the last. Otherwise shortest paths follow, and
	// they mend rough prices far more slowly than the relaxation refines them.
	gap := 0.3 * d.Gap
	if d.shape.IsNumerical() {
		gap = 0.9 * d.Gap
	}
	inner := &driver{ctx: d.ctx, began: d.began, shape: relaxed, request: d.request}
	inner.Run = &primaldual.Run{Weights: d.Weights, BigM: d.BigM, Meter: d.Meter, Gap: gap, Limit: d.Limit, Report: d.Report, WantsProof: true}
	inner.ResetBound()
	inner.UpdateIncumbent(d.Elements)
	if !inner.intersectByRelaxation() {
		inner.intersectMatroids()
	}
	if inner.Bound.Less(d.Bound) {
		d.Bound, d.Proof = inner.Bound, inner.Proof
	}
	return inner.Run
}

// intersectByRelaxation reports whether that has settled the problem, or come as near as any method would.
func (d *driver) intersectByRelaxation() bool {
	relaxed := d.relaxedShape()
	if relaxed == nil {
		return false
	}
	inner := d.solveRelaxed(relaxed)
	kept := d.independentPart(inner.MostPromising())
	d.TakeAccepted(kept)
	d.Promising = kept
	// Beyond this share of dependent elements, the relaxed prices are a poor start.
	const mostLost = 0.1
	if d.Done() || inner.Proof.Kind != duals.Split || float64(len(kept)) < (1-mostLost)*float64(len(inner.Elements)) {
		return d.Done()
	}
	if d.SizeFirst() && d.isShortOfTime() { // with a matrix, that takes longer than a stopped run may
		d.enlargePromising(d.ctx)
	}
	if d.shape.IsNumerical() {
		d.avoidDependent(relaxed, inner, kept)
	}
	if !d.Done() && !d.isCloseEnough() {
		x := newIntersection(d.Run, d.shape.Matroids)
		s, networks := x.startFrom(inner, false)
		x.solveByPaths(s, networks[1-x.rest], putFirst(inner.Elements, x.all, len(d.Weights)))
	}
	return true
}

// startFrom turns the best splitting of a run into one with a shift of 0, and into a side for each gammoid. The matroid
// rest gets one only if asked.
func (x *intersection) startFrom(earlier *primaldual.Run, alsoRest bool) (s weightSplitting, networks [2]*paths.Network) {
	x.findNetworks()
	proof, other := earlier.Proof, 1-x.rest
	shares := mem.Make[wide.Int](len(x.Weights))
	for _, e := range x.all {
		shares[e] = proof.Shares[1-proof.Rest][e].Rsh(proof.Shift)
		if proof.Rest == other {
			shares[e] = x.GainAt(e).Minus(shares[e])
		}
	}
	s = x.splittingOf(shares, false)
	if network := x.networks[other]; network != nil {
		var prices []wide.Int
		networks[other], prices = x.routeAndPrice(network, earlier.Elements, func(e uint32) wide.Int { return shares[e] })
		s = x.splittingOf(prices, true)
	}
	if gammoid, ok := x.matroids[x.rest].(fast.Gammoid); ok && alsoRest {
		networks[x.rest], _ = x.routeAndPrice(trimmed(gammoid.Network()), earlier.Elements, func(e uint32) wide.Int { return x.splitWeight(s, x.rest, e) })
	}
	return s, networks
}

// routeAndPrice routes an independent set, under the highest prices at which each of its elements is worth its unit.
func (x *intersection) routeAndPrice(network *fast.Network, chosen []uint32, worth func(e uint32) wide.Int) (*paths.Network, []wide.Int) {
	_, most := x.Extremes()
	highest := x.GainOf(most)
	for _, e := range chosen {
		highest = wide.Max(highest, worth(e))
	}
	prices := mem.Filled(len(network.Supply), highest)
	for _, e := range chosen {
		terminal := network.Terminal[e]
		prices[terminal] = wide.Max(wide.Min(prices[terminal], worth(e)), wide.Int{})
	}
	x.Meter.Charge(len(chosen))
	side := paths.Route(network, chosen, x.Meter.Stopped)
	side.SetPrices(prices)
	return side, prices
}

// avoidDependent is for real matrices, whose best pattern may be too ill-conditioned. No prices can see that. So it bans
// the elements that were dropped, lets shortest paths on the relaxation replace them, and checks again.
func (d *driver) avoidDependent(relaxed *shape.Shape, inner *primaldual.Run, kept []uint32) {
	const mostRounds = 12
	x := newIntersection(d.Run, relaxed.Matroids)
	s, networks := x.startFrom(inner, true)
	flow := x.newFlow(s, networks, inner.Elements, putFirst(inner.Elements, x.all, len(d.Weights)))
	chosen := inner.Elements
	for round := 0; round < mostRounds && flow != nil && len(kept) < len(chosen) && !d.Done(); round++ {
		isKept := bitset.Of(len(d.Weights), kept)
		for _, e := range chosen {
			if !isKept.Has(e) {
				flow.Ban(e)
			}
		}
		flow.Balance(func() bool { return false }, d.Halted)
		chosen = flow.Feasible()
		kept = d.independentPart(chosen)
		d.TakeAccepted(kept)
	}
	d.Report("paths")
}
