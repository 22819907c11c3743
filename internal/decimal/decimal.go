// Package decimal turns float64 weights into whole numbers of one unit, a power of ten. Each weight stands for the
// shortest decimal that rounds to it.
package decimal

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/par"
)

// Scale sums up a list of numbers, to choose their unit.
type Scale struct {
	// Largest is the greatest magnitude, and Greatest the greatest number that is positive, or 0.
	Largest, Greatest float64
	// Needed is the most places that a number has after its point, or inexact.
	Needed int
	// Used is false if all numbers came as int64, which need no scale.
	Used bool
}

const (
	// digits is how many a float64 holds of any decimal.
	digits = 15
	// inexact is past the powers of ten that a float64 holds exactly.
	inexact = 23
	// floatPlaces is the most places whose power of ten a float64 holds at all, in round figures.
	floatPlaces = 300
	// MostPlaces takes every number but 0 to the Limit.
	MostPlaces = 345
	// Limit is the most units that a number gets. One that would have more is clamped.
	Limit = 1 << 62
	// SpareDigits is how many digits a larger number may cost the ones that matter, before it is clamped.
	SpareDigits = 4
)

// Shift is x × 10^places, as nearly as floating point gives it.
func Shift(x float64, places int) float64 {
	switch {
	case places > floatPlaces:
		return x * math.Pow10(floatPlaces) * math.Pow10(places-floatPlaces)
	case places < 0: // only a positive power is exact
		return x / math.Pow10(-places)
	}
	return x * math.Pow10(places)
}

// Add takes a finite number.
func (s *Scale) Add(x float64) {
	s.Largest, s.Greatest, s.Used = max(s.Largest, math.Abs(x)), max(s.Greatest, x), true
	for s.Needed < inexact && Shift(math.Round(Shift(x, s.Needed)), -s.Needed) != x && !isWhole(x) {
		s.Needed++
	}
}

// Summarise is Add for each of a list, on all cores. It also returns the place of the first number that is not
// finite, or -1.
func Summarise(list []float64) (total Scale, notFinite int) {
	scales, places := make([]Scale, par.SpanCount(len(list))), make([]int, par.SpanCount(len(list)))
	par.Spans(len(list), func(span, from, to int) { scales[span], places[span] = summarise(list[from:to]) })
	for span, s := range scales {
		if places[span] >= 0 {
			return total, span*par.SpanSize + places[span]
		}
		total = total.With(s)
	}
	return total, -1
}

// summarise calls Add only for a number that may change the scale.
func summarise(list []float64) (s Scale, notFinite int) {
	const roundsToWhole = 3 << 51 // adding it leaves no bits for a fraction
	power := 1.0
	for i, x := range list {
		isInRange := x <= s.Greatest && -x <= s.Largest && s.Used
		if isInRange && (s.Needed == inexact || float64(float64(x*power)+roundsToWhole-roundsToWhole)/power == x) {
			continue
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return s, i
		}
		s.Add(x)
		power = math.Pow10(s.Needed)
	}
	return s, -1
}

// AddWholes takes numbers that came as int64. They matter only beside decimals.
func (s *Scale) AddWholes(list []int64) {
	if len(list) > 0 {
		s.Greatest = max(s.Greatest, float64(slices.Max(list)))
		s.Largest = max(s.Largest, s.Greatest, -float64(slices.Min(list)))
	}
}

// isWhole reports whether a number is too large to have a fraction. Shifting it may overflow.
func isWhole(x float64) bool { return math.Abs(x) >= 1<<53 }

// With sums up two lists.
func (s Scale) With(other Scale) Scale {
	return Scale{max(s.Largest, other.Largest), max(s.Greatest, other.Greatest), max(s.Needed, other.Needed), s.Used || other.Used}
}

// Rounds reports whether some number has more than so many places. Its [Units] are then off by one at most.
func (s Scale) Rounds(places int) bool { return places < s.Needed || s.Needed == inexact }

// Places returns how many decimal places to keep so that no number has more than 15 digits, and whether that rounds.
func (s Scale) Places() (places int, rounded bool) {
	if !s.Used {
		return 0, false
	}
	places = PlacesFor(s.Largest)
	if s.Needed < inexact {
		places = min(places, s.Needed)
	}
	return places, s.Rounds(places)
}

// PlacesForGains is Places where no negative number is ever chosen, so that a huge one may be clamped.
func (s Scale) PlacesForGains() (places int, rounded bool) {
	places, rounded = s.Places()
	if rounded && PlacesFor(s.Greatest) >= places+SpareDigits {
		s.Largest = s.Greatest
		return s.Places()
	}
	return places, rounded
}

// PlacesFor returns the places that give a magnitude 15 digits. For 0 that is MostPlaces.
func PlacesFor(magnitude float64) int {
	places := MostPlaces
	for Shift(magnitude, places) >= math.Pow10(digits) {
		places--
	}
	return places
}

// Units is a number in units of its last place, rounded, and clamped to ±Limit.
func Units(x float64, places int) int64 {
	shifted := Shift(x, places)
	switch magnitude := math.Abs(shifted); {
	case magnitude >= Limit:
		return int64(math.Copysign(Limit, x))
	case magnitude >= math.Pow10(digits) || places > floatPlaces: // floating point could be off by more than a unit
		return max(-Limit, min(unitsByDigits(x, places), Limit))
	}
	return int64(math.Round(shifted))
}

// Whole is the decimal that a whole number below 2^63 stands for.
func Whole(x float64) int64 {
	if isWhole(x) {
		return unitsByDigits(x, 0)
	}
	return int64(x)
}

// unitsByDigits works on the digits of the shortest decimal. The result must fit.
func unitsByDigits(x float64, places int) int64 {
	var buffer [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64), []byte("e"))
	zeros, _ := strconv.Atoi(string(exponent))
	zeros += places + 1
	var units int64
	for _, digit := range mantissa {
		if digit != '.' {
			units, zeros = 10*units+int64(digit-'0'), zeros-1
		}
	}
	for ; zeros > 0; zeros-- {
		units *= 10
	}
	units = Coarsen(units, -zeros)
	if x < 0 {
		return -units
	}
	return units
}

// Coarsen rounds some places off a number of units.
func Coarsen(units int64, places int) int64 {
	if places <= 0 {
		return units
	}
	for ; places > 1 && units != 0; places-- {
		units /= 10
	}
	return units/10 + units%10/5
}
