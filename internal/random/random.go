// Package random gives seeded randomness that is the same on every platform, Go release and
// thread count.
package random

import (
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// Source is a SplitMix64 generator. Any value is a valid seed.
type Source uint64

const golden = 0x9e3779b97f4a7c15

// At returns draw number i without advancing.
func (s Source) At(i uint64) uint64 {
	x := uint64(s) + (i+1)*golden
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Fork returns an unrelated source for each i.
func (s Source) Fork(i uint64) Source { return Source((^s).At(i)) }

// Next returns 64 random bits.
func (s *Source) Next() uint64 {
	x := s.At(0)
	*s += golden
	return x
}

// Below returns a number in [0, n).
func (s *Source) Below(n int) int {
	high, _ := bits.Mul64(s.Next(), uint64(n))
	return int(high)
}

// Float returns a number in [0, 1).
func (s *Source) Float() float64 { return unit(s.Next()) }

// Coin reports whether toss number i, with the given chance, comes up.
func (s Source) Coin(i uint64, chance float64) bool { return unit(s.At(i)) < chance }

func unit(x uint64) float64 { return float64(int64(x>>11)) / (1 << 53) }

// Shuffle permutes list uniformly.
func (s *Source) Shuffle(list []uint32) {
	for i := len(list) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}

// Permutation returns a uniform permutation of 0, …, n-1. Large ones are dealt into random
// buckets that fit the cache, and each bucket is shuffled alone.
func (s Source) Permutation(n int) []uint32 {
	if n <= par.SpanSize {
		list := mem.Identity(n)
		s.Shuffle(list)
		return list
	}
	const buckets = 256
	cursors := make([][buckets]uint32, par.SpanCount(n))
	par.Spans(n, func(span, from, to int) {
		counts := &cursors[span]
		for i := from; i < to; i++ {
			counts[uint8(s.At(uint64(i)))]++
		}
	})
	var starts [buckets + 1]uint32
	for bucket := range buckets {
		next := starts[bucket]
		for span := range cursors {
			next, cursors[span][bucket] = next+cursors[span][bucket], next
		}
		starts[bucket+1] = next
	}
	list := mem.Make[uint32](n)
	par.Spans(n, func(span, from, to int) {
		next := &cursors[span]
		for i := from; i < to; i++ {
			bucket := uint8(s.At(uint64(i)))
			list[next[bucket]] = uint32(i)
			next[bucket]++
		}
	})
	par.Each(buckets, func(bucket int) {
		own := s.Fork(uint64(bucket))
		own.Shuffle(list[starts[bucket]:starts[bucket+1]])
	})
	return list
}
