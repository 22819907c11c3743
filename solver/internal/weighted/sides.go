package weighted

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

// side has one matroid's shares: one for each class of a partition, which converges faster, and otherwise
// one for each element.
type side struct {
	classes      *fast.Side
	shares, mean []float32
	speed        []float32
	// By class: the size of a step, and the subgradient. An element's step goes by its weight.
	scale, pull []float32
	hasBonus    bitset.Set
	chosen      []uint32
}

func (s *side) index(e uint32) uint32 {
	if s.classes != nil {
		return s.classes.Class[e]
	}
	return e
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

// accelerate adds the subgradient to the speed, given what the rest has chosen.
func (s *side) accelerate(elements, wanted []uint32) {
	if s.classes == nil {
		for _, e := range elements {
			s.speed[e] *= momentum
		}
		for _, e := range wanted {
			s.speed[e]++
		}
		for _, e := range s.chosen {
			s.speed[e]--
		}
		return
	}
	for _, e := range wanted {
		s.pull[s.classes.Class[e]]++
	}
	for class, pull := range s.pull {
		capacity := float32(s.classes.CapacityOf(uint32(class)))
		s.pull[class], s.speed[class] = 0, momentum*s.speed[class]+min((pull-capacity)/max(1, capacity), 2)
	}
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
	s.speed = mem.Make[float32](count)
	if s.classes != nil {
		s.scale, s.pull = mem.Make[float32](count), mem.Make[float32](count)
		for _, e := range d.all {
			s.scale[s.index(e)] = max(s.scale[s.index(e)], float32(d.Weights[e]))
		}
	}
	s.each(d.all, func(at uint32) { s.shares[at] = d.scaleOf(s, at) / float32(len(d.sides)) })
	if d.owners == nil {
		return
	}
	mean, deviation := meanAndDeviation(d.Weights)
	d.evenScale = spread * deviation
	d.giveBonuses(s)
	for i := range uint32(count) { // all of the mean goes with the bonus
		s.shares[i] = 0
		if s.classes == nil {
			s.shares[i] = (float32(d.Weights[i]) - mean) / 2
		}
		if s.hasBonus.Has(i) {
			s.shares[i] += mean
		}
	}
}

func (d *descent) scaleOf(s *side, at uint32) float32 {
	switch {
	case d.owners != nil:
		return d.evenScale
	case s.classes != nil:
		return s.scale[at]
	}
	return float32(d.Weights[at])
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
