package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// ranking sorts elements by a key of 32 bits, the largest first and ties in the order of arrival.
type ranking struct {
	items, spare []uint64
	order        []uint32
}

// floatKey keeps the order of numbers.
func floatKey(x float64) uint32 {
	key := math.Float32bits(float32(x))
	return key ^ (uint32(int32(key)>>31) | 1<<31)
}

func (k *ranking) reset(room int) {
	if cap(k.items) < room {
		k.items, k.spare, k.order = mem.Make[uint64](room), mem.Make[uint64](room), mem.Make[uint32](room)
	}
	k.items = k.items[:0]
}

func (k *ranking) add(e, key uint32) { k.items = append(k.items, uint64(^key)<<32|uint64(e)) }

// sorted returns a list that is valid until the next reset.
func (k *ranking) sorted() []uint32 {
	const digitBits, few = 11, 256
	if len(k.items) < few {
		slices.SortStableFunc(k.items, func(a, b uint64) int { return cmp.Compare(a>>32, b>>32) })
	}
	for shift := 32; shift < 64 && len(k.items) >= few; shift += digitBits {
		var next [1 << digitBits]uint32
		for _, item := range k.items {
			next[item>>shift%(1<<digitBits)]++
		}
		start := uint32(0)
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		spare := k.spare[:len(k.items)]
		for _, item := range k.items {
			digit := item >> shift % (1 << digitBits)
			spare[next[digit]] = item
			next[digit]++
		}
		k.items, k.spare = spare, k.items
	}
	k.order = k.order[:len(k.items)]
	for i, item := range k.items {
		k.order[i] = uint32(item)
	}
	return k.order
}

// exactly sorts those of some elements that have a positive value. Ties keep their order.
func (k *ranking) exactly(elements []uint32, value func(e uint32) wide.Int) []uint32 {
	k.reset(len(elements))
	for _, e := range elements {
		if x := value(e); x.Positive() {
			k.add(e, floatKey(x.Float()))
		}
	}
	order := k.sorted()
	descending := func(a, b uint32) int { return wide.Compare(value(b), value(a)) }
	for from, to := 0, 1; to <= len(order); to++ {
		if to < len(order) && k.items[to]>>32 == k.items[from]>>32 {
			continue
		}
		if run := order[from:to]; len(run) > 1 && !slices.IsSortedFunc(run, descending) {
			slices.SortStableFunc(run, descending)
		}
		from = to
	}
	return order
}
