package vector

// This file finds the best few of many values. The k-th greatest of some lanes' maxima is a threshold that at least
// k values reach, and seldom many more. So two quick passes replace a selection among all of them.

import (
	"math"
	"slices"
)

// Absent is the value of a place that must not be chosen.
var Absent = math.Inf(-1)

// Selector is the scratch space of one goroutine.
type Selector struct {
	values, sample []float64
	places         []uint32
}

// Values returns room for so many values, which is valid until the next call.
func (s *Selector) Values(count int) []float64 {
	s.values = slices.Grow(s.values[:0], count)[:count]
	return s.values
}

// Places is likewise, and is also valid only until the next call of Best.
func (s *Selector) Places(count int) []uint32 {
	s.places = slices.Grow(s.places[:0], count)[:count]
	return s.places
}

// Best returns the places of the greatest values: at least wanted of them, if there are so many, and at most twice
// that. No other value is above rest. Among ties it goes round from the place start, so that callers can spread
// their choices. The places are valid until the next call.
func (s *Selector) Best(values []float64, wanted, start int) (places []uint32, rest float64) {
	rest = s.threshold(values, wanted)
	s.places = appendAbove(s.places[:0], values, 0, rest, len(values))
	if len(s.places) > 2*wanted {
		s.sample = s.sample[:0]
		for _, place := range s.places {
			s.sample = append(s.sample, values[place])
		}
		rest = KthGreatest(s.sample, wanted)
		s.places = slices.DeleteFunc(s.places, func(place uint32) bool { return values[place] <= rest })
	}
	if rest != Absent {
		s.places = appendTies(s.places, values, start, rest, wanted)
		s.places = appendTies(s.places, values[:start], 0, rest, wanted)
	}
	return s.places, rest
}

// threshold is a value that at least wanted values reach, or Absent.
func (s *Selector) threshold(values []float64, wanted int) float64 {
	lanes := (wanted + wanted/2 + laneCount - 1) / laneCount * laneCount
	switch {
	case len(values) <= wanted:
		return Absent
	case len(values) < 2*lanes:
		s.sample = append(s.sample[:0], values...)
	default:
		s.sample = append(s.sample[:0], values[:lanes]...)
		for first := 0; first < lanes; first += laneCount {
			fold((*[laneCount]float64)(s.sample[first:]), values[lanes+first:], lanes)
		}
	}
	return KthGreatest(s.sample, wanted)
}

func appendAbove(places []uint32, values []float64, start int, floor float64, most int) []uint32 {
	for at := FirstAbove(values, start, floor); at < len(values) && len(places) < most; at = FirstAbove(values, at+1, floor) {
		places = append(places, uint32(at))
	}
	return places
}

func appendTies(places []uint32, values []float64, start int, tie float64, most int) []uint32 {
	justBelow := math.Nextafter(tie, Absent)
	for at := start; len(places) < most; at++ {
		at = FirstAbove(values, at, justBelow)
		if at == len(values) {
			break
		}
		if values[at] == tie {
			places = append(places, uint32(at))
		}
	}
	return places
}

// KthGreatest is Hoare's selection, with k from 1. It reorders the values.
func KthGreatest(values []float64, k int) float64 {
	for {
		a, b, c := values[0], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		above := moveToFront(values, pivot)
		if k <= above {
			values = values[:above]
			continue
		}
		ties := above + moveToFront(values[above:], math.Nextafter(pivot, Absent))
		if k <= ties || pivot == Absent {
			return pivot
		}
		values, k = values[ties:], k-ties
	}
}

// moveToFront puts the values above a floor first, and counts them. It has no branch to mispredict.
func moveToFront(values []float64, floor float64) (count int) {
	for i, value := range values {
		values[i], values[count] = values[count], value
		step := 0
		if value > floor {
			step = 1
		}
		count += step
	}
	return count
}
