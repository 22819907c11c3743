package weighted

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// descent moves the split by subgradient steps: a share falls where its matroid chooses an element that the
// rest does not, and rises in the opposite case. The elements that are chosen most often make the set.
type descent struct {
	*intersection
	// owners is nil unless size comes first. The owner has an element's bonus, so only its weight is split.
	owners    []uint8
	sides     []side
	frequency []float32 // of being chosen, lately
	// Most steps look only at the active elements, which some matroid has chosen lately.
	active     []uint32
	lastChosen []int32
	steps      int32
}

// side has one matroid's shares: one for each class of a partition, which converges faster, and otherwise
// one for each element.
type side struct {
	classes      *fast.Side
	shares, mean []float32
	scale        []float32 // of a step
	pull         []float32 // the subgradient
	speed        []float32
	hasBonus     bitset.Set
	chosen       []uint32
}

func (s *side) index(e uint32) uint32 {
	if s.classes != nil {
		return s.classes.Class[e]
	}
	return e
}

const (
	// splitBits is the precision of a proof below one unit of weight.
	splitBits = 10
	// firstStep is the first size of a step, as a share of an element's weight.
	firstStep    = 0.12
	stepsInRound = 8
	momentum     = 0.5
	// memory is how many steps an element stays active after it was chosen.
	memory = 24
	// fading is the share of a frequency that each step replaces.
	fading = 0.1
	// spread is the scale of steps in standard deviations of the weights, if size comes first. Prices then add
	// up along chains of elements.
	spread = 64
)

func (x *intersection) newDescent(owners []uint8) *descent {
	n := len(x.Weights)
	d := &descent{
		intersection: x, owners: owners, sides: make([]side, len(x.matroids)),
		frequency: mem.Make[float32](n), lastChosen: mem.Make[int32](n),
	}
	for i := range d.sides {
		if i != x.rest {
			d.startSide(&d.sides[i], x.matroids[i])
		}
	}
	return d
}

// startSide gives a side an equal part of each weight, or of the heaviest in each class.
func (d *descent) startSide(s *side, m oracles.Matroid) {
	count := len(d.Weights)
	if partition, ok := m.(fast.Partition); ok {
		s.classes = partition.Classes()
		count = s.classes.Count
	}
	s.hasBonus = bitset.New(count)
	s.shares, s.mean = mem.Make[float32](count), mem.Make[float32](count)
	s.scale, s.pull, s.speed = mem.Make[float32](count), mem.Make[float32](count), mem.Make[float32](count)
	for _, e := range d.all {
		s.scale[s.index(e)] = max(s.scale[s.index(e)], float32(d.Weights[e]))
	}
	for i, scale := range s.scale {
		s.shares[i] = scale / float32(len(d.sides))
	}
	if d.owners == nil {
		return
	}
	mean, deviation := meanAndDeviation(d.Weights)
	d.giveBonuses(s)
	for i := range uint32(count) { // all of the mean goes with the bonus
		s.scale[i], s.shares[i] = spread*deviation, 0
		if s.classes == nil {
			s.shares[i] = (float32(d.Weights[i]) - mean) / 2
		}
		if s.hasBonus.Has(i) {
			s.shares[i] += mean
		}
	}
}

func meanAndDeviation(weights []int64) (mean, deviation float32) {
	var sum, squares float64
	for _, weight := range weights {
		sum += float64(weight)
	}
	for _, weight := range weights {
		squares += math.Pow(float64(weight)-sum/float64(len(weights)), 2)
	}
	return float32(sum / float64(len(weights))), float32(math.Sqrt(squares / float64(len(weights))))
}

// giveBonuses lets a class have the bonus of all its elements if it owns enough to fill it, and else of none.
func (d *descent) giveBonuses(s *side) {
	owned := make([]uint32, len(s.shares))
	for e, owner := range d.owners {
		at := s.index(uint32(e))
		owned[at] += uint32(fast.Int(int(owner) != d.rest))
		if owned[at] > 0 && (s.classes == nil || owned[at] >= s.classes.CapacityOf(at)) {
			s.hasBonus.Add(at)
		}
	}
	for e := range uint32(len(d.owners)) {
		d.owners[e] = uint8(d.rest ^ int(s.hasBonus.Bit(s.index(e))))
	}
}

// run takes rounds of steps, each smaller than the last. Before an exact method it goes on for longer.
func (d *descent) run(exactFollows bool) {
	decay, last := 0.8, 1e-3
	if d.owners != nil {
		decay, last = 0.9, 1e-5
	} else if exactFollows {
		last = 1e-4
	}
	for size := firstStep; !d.done(); size *= decay {
		estimate := d.round(size)
		final := size < last || d.Meter.Calls+d.roundCost() >= d.Limit
		promising := d.owners == nil && !exactFollows && size < firstStep/2
		if promising || final || d.Meter.Stopped() {
			d.OfferSet(greedy(d.matroids, d.byFrequency(), d.Meter, nil))
		}
		// A proof takes longer than a step, so it waits until it is needed, or was last made long ago.
		needed := final || estimate-d.Gain.Float() < max(1, d.Gap*estimate) || d.steps%(8*stepsInRound) == stepsInRound
		if d.owners == nil && needed {
			d.prove(d.roundedSplit(splitBits), d.all)
		}
		d.Report("split")
		if final {
			return
		}
	}
}

// roundCost is the most calls that a round and its proof take.
func (d *descent) roundCost() int64 { return int64(2 * (stepsInRound + 2) * len(d.sides) * len(d.all)) }

// round ends at the mean of its steps, and returns about the bound of that.
func (d *descent) round(size float64) (estimate float64) {
	elements := d.active
	if d.steps == 0 {
		elements = d.all
	}
	for i := range d.sides {
		clear(d.sides[i].mean)
	}
	for range stepsInRound - 1 {
		d.choose(elements)
		d.move(elements, size)
	}
	d.takeMeans(elements)
	estimate = d.choose(d.all)
	d.active = d.active[:0]
	for _, e := range d.all {
		if last := d.lastChosen[e]; last > 0 && last > d.steps-memory {
			d.active = append(d.active, e)
		}
	}
	return estimate
}

func (d *descent) takeMeans(elements []uint32) {
	for i := range d.sides {
		s := &d.sides[i]
		s.each(elements, func(at uint32) { s.shares[at] = s.mean[at] / (stepsInRound - 1) })
	}
}

// each visits the shares that some elements have.
func (s *side) each(elements []uint32, visit func(at uint32)) {
	switch {
	case s.classes != nil:
		for class := range uint32(len(s.shares)) {
			visit(class)
		}
	case s.shares != nil:
		for _, e := range elements {
			visit(e)
		}
	}
}

func (d *descent) shareOf(matroid int, e uint32) float64 {
	if matroid != d.rest {
		return float64(d.sides[matroid].shares[e])
	}
	left := float64(d.Weights[e])
	for i := range d.sides {
		if s := &d.sides[i]; i != d.rest {
			left -= float64(s.shares[s.index(e)])
		}
	}
	return left
}

// choose has each matroid find its best set among some elements, and returns the sum of their shares.
func (d *descent) choose(elements []uint32) (total float64) {
	totals := make([]float64, len(d.sides))
	d.eachMatroid(func(i int, meter *work.Meter) {
		s, k := &d.sides[i], &d.rankings[i]
		if s.classes != nil {
			for class, share := range s.shares {
				totals[i] += float64(share) * float64(s.classes.CapacityOf(uint32(class)))
			}
			return
		}
		k.reset(len(d.all))
		for _, e := range elements {
			if share := d.shareOf(i, e); d.owners != nil && int(d.owners[e]) == i {
				k.add(e, floatKey(share)>>1|1<<31)
			} else if share > 0 {
				k.add(e, floatKey(share)>>1)
			}
		}
		s.chosen = greedy(d.matroids[i:i+1], k.sorted(), meter, nil)
		for _, e := range s.chosen {
			totals[i] += d.shareOf(i, e)
		}
	})
	d.steps++
	for i := range d.sides {
		for _, e := range d.sides[i].chosen {
			d.lastChosen[e] = d.steps
		}
	}
	return floats.Sum(totals)
}

func (d *descent) move(elements []uint32, size float64) {
	for _, e := range elements {
		d.frequency[e] *= 1 - fading
	}
	for i := range d.sides {
		s := &d.sides[i]
		for _, e := range s.chosen {
			d.frequency[e] += fading
		}
		if i == d.rest {
			continue
		}
		for _, e := range d.sides[d.rest].chosen {
			s.pull[s.index(e)]++
		}
		for _, e := range s.chosen {
			s.pull[e]--
		}
		s.each(elements, func(at uint32) {
			pull := s.pull[at]
			if s.classes != nil {
				capacity := float32(s.classes.CapacityOf(at))
				pull = min((pull-capacity)/max(1, capacity), 2)
			}
			s.pull[at], s.speed[at] = 0, momentum*s.speed[at]+pull
			s.shares[at] += float32(size) * s.scale[at] * s.speed[at]
			if d.owners == nil {
				s.shares[at] = max(0, min(s.shares[at], s.scale[at]))
			} else if s.classes != nil && !s.hasBonus.Has(at) {
				s.shares[at] = max(0, s.shares[at])
			}
			s.mean[at] += s.shares[at]
		})
	}
}

// byFrequency returns a new list of all elements, the most chosen first, and then the heaviest.
func (d *descent) byFrequency() []uint32 {
	k := &d.rankings[0]
	k.reset(len(d.all))
	for _, e := range d.all {
		key := floatKey(float64(d.Weights[e])) >> 8
		k.add(e, uint32(min(255, d.frequency[e]*128))<<24|key)
	}
	return slices.Clone(k.sorted())
}

func (d *descent) roundedSplit(shift uint) split {
	return split{shift: shift, of: func(i int, e uint32) wide.Int {
		share := wide.Round(float64(d.sides[i].shares[d.sides[i].index(e)]) * float64(int(1)<<shift))
		if d.owners != nil && int(d.owners[e]) == i {
			return share.Plus(d.Bonus.Up(shift))
		}
		return share
	}}
}
