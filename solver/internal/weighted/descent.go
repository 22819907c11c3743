// Nearly optimal weighted intersection of any number of matroids: Lagrangian relaxation, by subgradient steps with
// momentum on the weight splitting of matroids.go.
//
// In a step, each matroid finds its best set by greedy. An element's weight in a matroid then falls if that
// matroid chose it and the matroid rest did not, and rises in the opposite case. A gammoid needs no greedy: its
// weights are prices on its network (nodeprices.go). Greedy on the most often chosen elements gives the incumbent.
//
// Steps work in floating point, but every splitting gives a valid bound, which is computed exactly. A step takes a
// sort and O(n) oracle calls for each matroid, and the number of steps is at most a constant.

package weighted

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// subgradient holds the multipliers, and how often each element was chosen.
type subgradient struct {
	*intersection
	// owners is nil unless size comes first. It names the matroid that has an element's whole big-M offset, so
	// that only its weight is split.
	owners      []uint8
	spread      spread
	size        float64 // of the last step
	multipliers []multipliers
	frequency   []float32 // by element: a moving average of how many matroids chose it
	// Most steps look only at the active elements, which some matroid has chosen lately.
	active     []uint32
	roundsLeft []uint8 // rounds until an element is no longer active
	steps      int32
}

const (
	// splitBits is the precision of a proof below one unit of weight.
	splitBits = 10
	// firstStep is the first step size, as a fraction of an element's weight.
	firstStep    = 0.12
	stepsInRound = 8
	momentum     = 0.5
	// activeRounds is how many rounds an element stays active after it was chosen.
	activeRounds = 3
	// frequencyDecay is the fraction of a frequency that each step replaces.
	frequencyDecay = 0.1
)

func (x *intersection) newSubgradient(owners []uint8) *subgradient {
	n := len(x.Weights)
	d := &subgradient{
		intersection: x, owners: owners, multipliers: make([]multipliers, len(x.matroids)),
		frequency: mem.Make[float32](n), roundsLeft: mem.Make[uint8](n),
	}
	if owners != nil {
		d.spread = spreadOf(x.Weights, len(x.Elements))
	}
	for i := range d.multipliers {
		switch {
		case x.networks[i] != nil:
			d.initByNode(&d.multipliers[i], i)
		case i != x.rest:
			d.initByElement(&d.multipliers[i], i)
		}
	}
	return d
}

// run takes rounds of steps, with a geometrically falling step size. It goes on to smaller steps if an exact
// method follows, which then has less to do.
func (d *subgradient) run(exactFollows bool) {
	first, decay, last := firstStep, 0.8, 1e-3
	if d.owners != nil {
		first, decay, last = firstStep/4, 0.87, 3e-5
	} else if exactFollows {
		last = 1e-4
	}
	const hurry = 0.5
	before := math.Inf(1)
	for size := first; !d.Done(); size *= decay {
		estimate := d.round(size)
		// A round that gains less than one unit does by one step has nothing left to find at this size.
		if d.owners != nil && math.Abs(estimate-before) < size*float64(d.spread.scale) {
			size *= hurry
		}
		before = estimate
		final := size < last || d.Meter.Calls+d.roundCost() >= d.Limit
		promising := d.owners == nil && !exactFollows && size < firstStep/2
		if promising || final {
			d.UpdateIncumbent(greedy(d.matroids, d.byFrequency(), d.Meter, nil))
		}
		// An exact bound costs more than a step. It is computed at the end, when the estimate says that it
		// would close the gap, and every eighth round.
		needed := final || estimate-d.Gain.Float() < max(1, d.Gap*estimate) || d.steps%(8*stepsInRound) == stepsInRound
		if d.owners == nil && needed {
			d.boundBySplitting(d.roundedSplitting(splitBits), d.all)
		}
		d.Report("split")
		if final {
			return
		}
	}
}

// roundCost is the most calls that a round and its proof take.
func (d *subgradient) roundCost() int64 {
	return int64(2 * (stepsInRound + 2) * len(d.multipliers) * len(d.all))
}

// round takes steps on the active elements, and moves to the mean of those iterates. It returns an estimate of the
// bound there, from a last step on all elements.
func (d *subgradient) round(size float64) (estimate float64) {
	elements := d.active
	if d.steps == 0 {
		elements = d.all
	}
	for i := range d.multipliers {
		clear(d.multipliers[i].mean)
	}
	for range stepsInRound - 1 {
		d.solveRelaxation(elements)
		if d.Meter.Stopped() {
			return math.Inf(1)
		}
		d.updateDuals(elements, size)
	}
	d.takeMeans(elements)
	estimate = d.solveRelaxation(d.all)
	d.active = slices.Grow(d.active[:0], len(d.all))
	for _, e := range d.all {
		if d.roundsLeft[e] > 0 {
			d.active, d.roundsLeft[e] = append(d.active, e), d.roundsLeft[e]-1
		}
	}
	return estimate
}

func (d *subgradient) takeMeans(elements []uint32) {
	for i := range d.multipliers {
		s := &d.multipliers[i]
		s.each(elements, func(at uint32) { s.splitWeights[at] = s.mean[at] / (stepsInRound - 1) })
	}
}

// weightIn is e's split weight in the matroid rest, or in one whose multipliers are by element.
func (d *subgradient) weightIn(matroid int, e uint32) float64 {
	if matroid != d.rest {
		return float64(d.multipliers[matroid].splitWeights[e])
	}
	left := float64(d.Weights[e])
	for i := range d.multipliers {
		if s := &d.multipliers[i]; i != d.rest {
			left -= float64(s.splitWeights[s.index(e)])
		}
	}
	return left
}

// solveRelaxation has each matroid find its best set among the elements, and returns the Lagrangian's value. A
// network contributes the value of its prices.
func (d *subgradient) solveRelaxation(elements []uint32) (total float64) {
	totals := make([]float64, len(d.multipliers))
	d.eachMatroid(func(i int, meter *work.Meter) {
		s, k := &d.multipliers[i], &d.rankings[i]
		if s.network != nil {
			totals[i] = s.network.estimate(s.splitWeights)
			return
		}
		order := k.Sorted(elements, func(elements, keys []uint32) { d.sortKeys(i, elements, keys) })
		s.chosen = greedy(d.matroids[i:i+1], order, meter, nil)
		for _, e := range s.chosen {
			totals[i] += d.weightIn(i, e)
		}
	})
	d.steps++
	for i := range d.multipliers {
		for _, e := range d.multipliers[i].chosen {
			d.roundsLeft[e] = activeRounds
		}
	}
	return floats.Sum(totals)
}

// sortKeys ranks elements by their split weight in a matroid, and leaves out those where it is not positive.
// Elements whose big-M offset the matroid has come before all others, whatever their weight.
func (d *subgradient) sortKeys(matroid int, elements, keys []uint32) {
	for i, e := range elements {
		weight := d.weightIn(matroid, e)
		keys[i] = primaldual.FloatKey(weight) >> 1 * uint32(fast.Int(weight > 0))
		if d.owners != nil && int(d.owners[e]) == matroid {
			keys[i] = primaldual.FloatKey(weight)>>1 | 1<<31
		}
	}
}

// updateDuals takes one projected subgradient step, and updates the frequencies.
func (d *subgradient) updateDuals(elements []uint32, size float64) {
	for _, e := range elements {
		d.frequency[e] *= 1 - frequencyDecay
	}
	for i := range d.multipliers {
		s := &d.multipliers[i]
		for _, e := range s.chosen {
			d.frequency[e] += frequencyDecay
		}
		if i == d.rest {
			continue
		}
		if wanted := d.multipliers[d.rest].chosen; s.network != nil {
			s.network.step(s, wanted, float32(size), 1)
		} else {
			d.stepByElement(s, elements, wanted, float32(size))
		}
		s.each(elements, func(at uint32) { s.mean[at] += s.splitWeights[at] })
	}
	d.size = size
}

// byFrequency lists all elements, the most chosen first, and then the heaviest. The next step overwrites the list.
func (d *subgradient) byFrequency() []uint32 {
	return d.rankings[d.rest].Sorted(d.all, func(elements, keys []uint32) {
		for i, e := range elements {
			keys[i] = uint32(min(255, d.frequency[e]*128))<<24 | primaldual.FloatKey(float64(d.Weights[e]))>>8 | 1
		}
	})
}

// roundedSplitting rounds the multipliers to multiples of 2^-shift, and adds each big-M offset to its owner's
// weight.
func (d *subgradient) roundedSplitting(shift uint) weightSplitting {
	prices := make([][]wide.Int, len(d.multipliers))
	for i := range d.multipliers {
		if s := &d.multipliers[i]; s.network != nil {
			prices[i] = mem.Make[wide.Int](len(s.splitWeights))
			s.each(nil, func(node uint32) { prices[i][node] = wide.Max(s.exact(node, d.BigM, shift), wide.Int{}) })
		}
	}
	return weightSplitting{shift: shift, prices: prices, of: func(i int, e uint32) wide.Int {
		s := &d.multipliers[i]
		if s.network != nil {
			return prices[i][s.network.Terminal[e]]
		}
		return s.exact(e, d.BigM, shift)
	}}
}

// handOver lets shortest paths go on from the multipliers.
func (d *subgradient) handOver() {
	order := slices.Clone(d.byFrequency())
	other := &d.multipliers[1-d.rest]
	if other.network == nil {
		d.solveByPaths(d.roundedSplitting(0), nil, order)
		return
	}
	const finalSweeps = 30 // to even the prices out
	other.network.step(other, d.multipliers[d.rest].chosen, float32(d.size), finalSweeps)
	s := d.roundedSplitting(0)
	d.solveByPaths(s, other.network.side(s.prices[1-d.rest]), order)
}
