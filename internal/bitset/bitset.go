// Package bitset is a fixed-size set of small integers whose methods inline into hot loops.
package bitset

import (
	"math/bits"

	"github.com/mis-solve/mis-solve/internal/mem"
)

// Set holds bit i in word i/64.
type Set []uint64

// New returns an empty set with room for the integers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Of returns a set with room for the integers below n that holds the members.
func Of(n int, members []uint32) Set {
	s := New(n)
	for _, i := range members {
		s.Add(i)
	}
	return s
}

// Has reports whether i is a member.
func (s Set) Has(i uint32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Bit is Has as 0 or 1, for code without branches.
func (s Set) Bit(i uint32) uint64 { return s[i>>6] >> (i & 63) & 1 }

// Add makes i a member.
func (s Set) Add(i uint32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Set) Remove(i uint32) { s[i>>6] &^= 1 << (i & 63) }

// Count returns the number of members.
func (s Set) Count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// CountBelow returns the number of members less than limit.
func (s Set) CountBelow(limit uint32) int {
	n := s[:limit>>6].Count()
	if limit&63 != 0 {
		n += bits.OnesCount64(s[limit>>6] << (64 - limit&63))
	}
	return n
}

// Members lists the set in ascending order.
func Members[T int | uint32](s Set) []T {
	list := mem.Make[T](s.Count())[:0]
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, T(i<<6+bits.TrailingZeros64(word)))
		}
	}
	return list
}
