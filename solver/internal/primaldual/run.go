// Package primaldual has what the methods for weights share: the incumbent, the dual bound, and an order by value.
//
// A run maximises the total gain. An element's gain is its weight plus a big-M offset, which certificates call the
// bonus. The offset is 0 unless size comes first; it then outweighs any difference in weight.
//
// Approximate methods work in 64 bits or in floating point, and only suggest dual values. Every bound, and every
// exact method, works in 128 bits.
package primaldual

import (
	"slices"
	"time"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Run is what the methods share: the incumbent, which is the best set so far, and the best dual bound. The set is
// feasible and the bound is proved at all times, so a run may stop anywhere.
type Run struct {
	Weights []int64
	BigM    wide.Int
	Meter   *work.Meter
	// Gap and Limit say when to end: once that gap is proved, or the calls reach the limit.
	Gap   float64
	Limit int64
	// Report is called after each step, with its name.
	Report     func(step string)
	WantsProof bool
	// KeepsLosses is true where a set may need its elements of negative gain, to meet minimums.
	KeepsLosses bool
	// AcceptedPart cuts a set down to what verification accepts. It is nil unless some matroid is a real matrix.
	AcceptedPart func(elements []uint32) []uint32

	Elements []uint32 // the incumbent
	Gain     wide.Int // its total
	Bound    wide.Int
	Proof    *duals.Certificate // of Bound, if WantsProof

	// Promising is a common independent set that nearly optimal prices favour. It may be too small to be the incumbent.
	Promising []uint32
}

// GainOf returns what an element of that weight adds to a set's total.
func (r *Run) GainOf(weight int64) wide.Int { return wide.Of(weight).Plus(r.BigM) }

// GainAt returns the gain of an element.
func (r *Run) GainAt(e uint32) wide.Int { return r.GainOf(r.Weights[e]) }

// SizeFirst tells whether a larger set beats every smaller one, whatever the weights.
func (r *Run) SizeFirst() bool { return r.BigM.Positive() }

// ResetBound takes the trivial bound: the sum of all positive gains.
func (r *Run) ResetBound() {
	r.Bound = wide.Int{}
	for _, weight := range r.Weights {
		r.Bound = r.Bound.Plus(wide.Max(r.GainOf(weight), wide.Int{}))
	}
	r.Proof = &duals.Certificate{Kind: duals.Prices, Bonus: r.BigM}
}

// UpdateIncumbent takes a set that the growing sets accept, less its elements of negative gain, if that beats the
// incumbent.
func (r *Run) UpdateIncumbent(elements []uint32) {
	total, hasLosses := r.PositiveGain(elements)
	if !r.beatsIncumbent(total) {
		return
	}
	elements = slices.Clone(elements)
	if hasLosses {
		elements = slices.DeleteFunc(elements, func(e uint32) bool { return r.GainAt(e).Less(wide.Int{}) })
	}
	if r.AcceptedPart != nil {
		elements = r.AcceptedPart(elements)
		total, _ = r.PositiveGain(elements)
	}
	if r.beatsIncumbent(total) {
		r.Elements, r.Gain = elements, total
	}
}

// TakeAccepted is UpdateIncumbent for a set that has passed AcceptedPart, and has no losses.
func (r *Run) TakeAccepted(elements []uint32) {
	if total, _ := r.PositiveGain(elements); r.beatsIncumbent(total) {
		r.Elements, r.Gain = elements, total
	}
}

func (r *Run) beatsIncumbent(gain wide.Int) bool { return r.Gain.Less(gain) || r.Elements == nil }

// PositiveGain adds up the gains, but for the losses that can be dropped.
func (r *Run) PositiveGain(elements []uint32) (total wide.Int, hasLosses bool) {
	for _, e := range elements {
		gain := r.GainAt(e)
		if r.KeepsLosses {
			total = total.Plus(gain)
			continue
		}
		hasLosses = hasLosses || gain.Less(wide.Int{})
		total = total.Plus(wide.Max(gain, wide.Int{}))
	}
	return total, hasLosses
}

// UpdateBound takes a bound on gains × 2^shift, if it is better. Gains are whole, so it is rounded down.
func (r *Run) UpdateBound(bound wide.Int, shift uint, proof func() *duals.Certificate) {
	if !bound.Rsh(shift).Less(r.Bound) {
		return
	}
	r.Bound = bound.Rsh(shift)
	if r.WantsProof {
		r.Proof = proof()
		r.Proof.Bonus, r.Proof.Shift = r.BigM, shift
	}
}

// ProvesGap reports whether the incumbent is within a gap of the bound.
func (r *Run) ProvesGap(gap float64) bool { return gaps.WeightProves(r.Gain, r.Bound, gap) }

// Halted reports whether the run was stopped, or has spent its calls.
func (r *Run) Halted() bool { return r.Meter.Spent(r.Limit) }

// MostPromising is the incumbent, unless a set that prices have chosen is waiting to be made as large.
func (r *Run) MostPromising() []uint32 {
	if r.SizeFirst() && r.Meter.Stopped() && r.Promising != nil {
		return r.Promising
	}
	return r.Elements
}

// Grace is the time that a stopped run has for each of the few steps that save its work.
const Grace = 200 * time.Millisecond

// EvenIfStopped gives a step that grace, if the run has stopped.
func (r *Run) EvenIfStopped(step func()) {
	if r.Meter.Stopped() {
		r.Meter.Extend(Grace, step)
	} else {
		step()
	}
}

// Done reports whether no method need go on.
func (r *Run) Done() bool { return r.ProvesGap(r.Gap) || r.Halted() }

// Extremes returns the least and the greatest weight.
func (r *Run) Extremes() (least, most int64) { return gains.Of(r.Weights).Extremes() }

// PutSizeFirst sets the big-M offset, for sets of at most a size.
func (r *Run) PutSizeFirst(size int) { r.BigM = BigMFor(gains.Of(r.Weights), size) }

// BigMFor outweighs any difference between two sets of at most a size. It is a power of two, so that scaling keeps it
// exact.
func BigMFor(list gains.List, size int) wide.Int {
	largest := wide.Of(max(list.Magnitude(), 1))
	return wide.Of(1).Lsh(uint(largest.Times(2*size + 2).Bits()))
}
