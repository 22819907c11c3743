// Weighted intersection of two gammoids, as a minimum-cost flow.
//
// The network is package flow's, with a ground node that feeds the supplies and takes the demands. An element's link
// costs minus its weight, and the others nothing.
//
// Invariant: any node prices, with the ground's at 0, give a weight splitting and a bound. An element's share in the
// first matroid is the price of its terminal there. The two best sets then gain no more than the dual value, which is
// the sum over the links of capacity × max(0, gain + price of head − price of tail). Optimal prices make that tight.
//
// If size comes first, a minimum cut stands for the big-M offset. Every largest set fills the links that cross it
// forwards and leaves empty those that cross it backwards, so they are fixed, and the offset is added to the prices on
// one side afterwards. It never enters the 64-bit arithmetic.
//
// Package mincost gives the cost of a phase, and a bound takes O(n + m) time. A scan of an arc of an element's link
// counts as one oracle call. See Ahuja, Magnanti and Orlin, "Network Flows".

package weighted

import (
	"errors"
	"math"
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/flow"
	"github.com/mis-solve/mis-solve/solver/internal/mincost"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
)

const (
	// priceShift is the binary places of prices that are not yet optimal. A certificate allows no more.
	priceShift = 16
	// mostBoundBits keeps the sum of two numbers within 128 bits.
	mostBoundBits = 125
)

// flowRun is a run on a joined network.
type flowRun struct {
	*primaldual.Run
	joined *flow.Joined
	ground uint32
	// beyondCut has the nodes on the demand side of a minimum cut. It is nil unless size comes first.
	beyondCut bitset.Set

	network mincost.Network // its counted links are elements
	linked  []uint32        // by counted link: its element
	forced  []uint32        // the elements that every largest set has
	solver  *mincost.Solver
	charged int64      // the scans that the meter has counted
	prices  []wide.Int // by node, × 2^shift and with the offset
	shift   uint
}

// solveAsFlow scales costs until the gap is proved, or without a gap until the prices are optimal. Each phase
// updates the incumbent and the bound. It does not serve if the numbers are too large for 64 bits.
func solveAsFlow(r *primaldual.Run, networks [2]*fast.Network) (served bool) {
	f := &flowRun{Run: r}
	if r.SizeFirst() {
		f.findCut(networks)
	} else {
		f.joined = flow.Join(networks)
	}
	if r.Halted() {
		return true
	}
	f.ground = uint32(f.joined.Nodes())
	f.buildNetwork()
	var err error
	if f.solver, err = mincost.New(f.network); err == nil {
		err = f.scale()
	}
	return err == nil || errors.Is(err, mincost.ErrStopped)
}

func (f *flowRun) findCut(networks [2]*fast.Network) {
	maximum := flow.New(networks, f.Meter)
	maximum.Run(f.Halted)
	f.joined, f.beyondCut = maximum.Joined, bitset.New(maximum.Nodes())
	for v := range uint32(maximum.Nodes()) {
		if !maximum.OnSupplySide(v) {
			f.beyondCut.Add(v)
		}
	}
}

// eachInnerLink visits the links that are no elements, including the ground's.
func (f *flowRun) eachInnerLink(visit func(tail, head, capacity uint32)) {
	for v, supply := range f.joined.Supplies[0] {
		if supply > 0 {
			visit(f.ground, uint32(v), supply)
		}
	}
	for v, demand := range f.joined.Supplies[1] {
		if demand > 0 {
			visit(f.joined.Offset+uint32(v), f.ground, demand)
		}
	}
	// No link needs more than a unit for each element, and spare capacity weakens the bound of inexact prices.
	enough := uint32(len(f.Weights))
	f.joined.InnerLinks(func(tail, head, capacity uint32) { visit(tail, head, min(capacity, enough)) })
}

// buildNetwork leaves out the elements that gain nothing.
func (f *flowRun) buildNetwork() {
	links := len(f.Weights)
	f.eachInnerLink(func(_, _, _ uint32) { links++ })
	f.network = mincost.Network{Balance: mem.Make[int64](int(f.ground) + 1), Links: mem.Make[mincost.Link](links)[:0]}
	for e, weight := range f.Weights {
		if !f.GainOf(weight).Positive() {
			continue
		}
		tail, head := f.joined.Ends(e)
		switch f.crossing(tail, head) {
		case inside:
			f.linked = append(f.linked, uint32(e))
		case forwards:
			f.forced = append(f.forced, uint32(e))
		}
		f.addLink(mincost.Link{Tail: tail, Head: head, Capacity: 1, Cost: -max(weight, -math.MaxInt64)})
	}
	f.network.Counted = len(f.linked)
	f.eachInnerLink(func(tail, head, capacity uint32) { f.addLink(mincost.Link{Tail: tail, Head: head, Capacity: capacity}) })
	if f.SizeFirst() {
		f.network.Prices = f.firstPrices()
	}
	f.Meter.Charge(2 * len(f.Weights))
}

// firstPrices takes the greatest weight off every element's. All largest sets lose the same, so only the weights'
// spread is left to scale.
func (f *flowRun) firstPrices() []int64 {
	_, most := f.Extremes()
	prices := mem.Make[int64](int(f.ground) + 1)
	for v := range f.ground {
		prices[v] = most * int64(f.offsets(v))
	}
	return prices
}

// offsets is how many times a node's price has a gain that all elements share: 1, 0 or −1. Beyond the cut the first
// matroid takes that gain, and before it the second.
func (f *flowRun) offsets(v uint32) int {
	return fast.Int(f.SizeFirst() && f.beyondCut.Has(v)) - fast.Int(v >= f.joined.Offset)
}

// addLink adds a link to the network, or fixes its flow if it crosses the cut.
func (f *flowRun) addLink(link mincost.Link) {
	switch f.crossing(link.Tail, link.Head) {
	case inside:
		f.network.Links = append(f.network.Links, link)
	case forwards:
		f.network.Balance[link.Tail] -= int64(link.Capacity)
		f.network.Balance[link.Head] += int64(link.Capacity)
	}
}

// crossing is how a link lies to the cut.
type crossing int

const (
	inside crossing = iota
	forwards
	backwards
)

// crossing takes the ground to be before the cut as a tail, and beyond it as a head.
func (f *flowRun) crossing(tail, head uint32) crossing {
	if f.beyondCut == nil {
		return inside
	}
	tailBeyond := tail != f.ground && f.beyondCut.Has(tail)
	headBeyond := head == f.ground || f.beyondCut.Has(head)
	switch {
	case tailBeyond == headBeyond:
		return inside
	case headBeyond:
		return forwards
	default:
		return backwards
	}
}

// scale runs the phases.
func (f *flowRun) scale() (err error) {
	var chosen []uint32
	isProved := false
	for !f.solver.Optimal() && (f.Gap == 0 || !f.ProvesGap(f.Gap)) {
		err = f.solver.Phase(f.scaleFactor(), f.chargeAndPoll)
		f.chargeAndPoll()
		if err != nil {
			f.boundByPrices()
			break
		}
		chosen = f.chosen()
		f.UpdateIncumbent(chosen)
		isProved = f.provesOptimal(chosen)
		f.Report("cost-scaling")
	}
	if f.solver.Optimal() && !isProved { // the offset outweighs the narrowest prices, but not all optimal ones
		err = f.solver.NarrowPrices(f.chargeAndPoll)
		f.boundByPrices()
	}
	return err
}

// scaleFactor is what the next phase divides ε by. The gap falls about as ε does, so the last step towards one is made
// as long as it needs to be.
func (f *flowRun) scaleFactor() int64 {
	const margin = 1.25
	if f.Gap == 0 {
		return f.solver.Factor()
	}
	needed := margin * f.Bound.Minus(f.Gain).Float() / (f.Gap * f.Gain.Float())
	return int64(math.Ceil(min(needed, mincost.LargestFactor)))
}

// chargeAndPoll brings the meter up to date, and reports whether the run must end.
func (f *flowRun) chargeAndPoll() bool {
	f.Meter.Calls += f.solver.Scans - f.charged
	f.charged = f.solver.Scans
	return f.Halted()
}

// chosen returns the elements that carry a flow.
func (f *flowRun) chosen() []uint32 {
	elements := append([]uint32{}, f.forced...)
	for link, e := range f.linked {
		if f.solver.Flow(link) > 0 {
			elements = append(elements, e)
		}
	}
	return elements
}

// provesOptimal updates the bound, and reports whether the prices are whole and tight for a set.
func (f *flowRun) provesOptimal(elements []uint32) bool {
	gain, _ := f.PositiveGain(elements)
	return f.boundByPrices() == gain && f.shift == 0
}

// boundByPrices updates the bound from the solver's prices, and returns their dual value.
func (f *flowRun) boundByPrices() wide.Int {
	f.readPrices()
	var value wide.Int
	fits := true
	addLink := func(tail, head, capacity uint32, gain wide.Int) {
		if profit := gain.Plus(f.prices[head]).Minus(f.prices[tail]); profit.Positive() {
			fits = fits && max(value.Bits(), profit.Bits()+bits.Len32(capacity)) <= mostBoundBits
			value = value.Plus(profit.Times(int(capacity)))
		}
	}
	for e, weight := range f.Weights {
		if gain := f.GainOf(weight); gain.Positive() {
			tail, head := f.joined.Ends(e)
			addLink(tail, head, 1, gain.Lsh(f.shift))
		}
	}
	f.eachInnerLink(func(tail, head, capacity uint32) { addLink(tail, head, capacity, wide.Int{}) })
	f.Meter.Charge(len(f.Weights))
	if fits {
		f.UpdateBound(value, f.shift, func() *duals.Certificate {
			return &duals.Certificate{Kind: duals.Split, Rest: 1, Shares: [][]wide.Int{f.shares(), nil}}
		})
	}
	return value
}

// readPrices puts the ground's price at 0, and adds the offset.
func (f *flowRun) readPrices() {
	if f.prices == nil {
		f.prices = mem.Make[wide.Int](int(f.ground) + 1)
	}
	f.shift = priceShift
	if f.solver.Optimal() {
		f.shift = 0
	}
	groundPrice, offset := f.solver.Price(f.ground, f.shift), f.BigM.Lsh(f.shift)
	for v := range f.ground {
		price := f.solver.Price(v, f.shift).Minus(groundPrice)
		switch f.offsets(v) {
		case 1:
			price = price.Plus(offset)
		case -1:
			price = price.Minus(offset)
		}
		f.prices[v] = price
	}
}

// shares returns each element's gain × 2^shift in matroid 0. An element that gains nothing has no share.
func (f *flowRun) shares() []wide.Int {
	shares := mem.Make[wide.Int](len(f.Weights))
	for e, weight := range f.Weights {
		gain := f.GainOf(weight)
		if !gain.Positive() {
			continue
		}
		terminal, _ := f.joined.Ends(e)
		shares[e] = f.prices[terminal]
		if f.joined.Source != 0 {
			shares[e] = gain.Lsh(f.shift).Minus(shares[e])
		}
	}
	return shares
}
