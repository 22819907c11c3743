package primaldual

import (
	"cmp"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Ranking is a stable radix sort of elements by a key of 32 bits, the largest first. It deals them into buckets by
// the key's high bits, and sorts each of those in the cache, so it needs no second copy of them all.
type Ranking struct {
	Meter        *work.Meter // only for its stop
	order, keys  []uint32    // keys are complemented
	items, spare []uint64    // of one bucket
}

// LeftOut is the key of an element that is not to be ranked.
const LeftOut = 0

const (
	lowBits, digitBits = 20, 10
	// few is the size of bucket below which a comparison sort is faster.
	few = 128
)

// FloatKey maps a number to a key, such that a larger number never has a smaller key.
func FloatKey(x float64) uint32 {
	key := math.Float32bits(float32(x))
	return key ^ (uint32(int32(key)>>31) | 1<<31)
}

// Sorted returns the elements by descending key, in a list that is valid until the next call. It calls keysOf
// twice for each block of elements. The list is empty if the run has stopped.
func (k *Ranking) Sorted(elements []uint32, keysOf func(elements, keys []uint32)) []uint32 {
	if cap(k.order) < len(elements) {
		k.order, k.keys = mem.Make[uint32](len(elements)), mem.Make[uint32](len(elements))
	}
	var next [1 << (32 - lowBits)]uint32
	shift := lowBits
	if len(elements) < 8*few {
		shift = 32
	}
	ends, buffer := next[:1<<(32-shift)], make([]uint32, min(len(elements), 1024))
	for block := range slices.Chunk(elements, 1024) {
		if k.Meter.Stopped() {
			return nil
		}
		keysOf(block, buffer)
		for _, key := range buffer[:len(block)] {
			if key != LeftOut {
				ends[^key>>shift]++
			}
		}
	}
	total := countsToStarts(ends)
	order, keys := k.order[:total], k.keys[:total]
	for block := range slices.Chunk(elements, 1024) {
		if k.Meter.Stopped() {
			return nil
		}
		keysOf(block, buffer)
		for i, key := range buffer[:len(block)] {
			if end := &ends[^key>>shift]; key != LeftOut {
				order[*end], keys[*end] = block[i], ^key
				*end++
			}
		}
	}
	from := uint32(0)
	for _, to := range ends {
		if !slices.IsSorted(keys[from:to]) {
			if k.Meter.Stopped() {
				return nil
			}
			k.sortBucket(order[from:to], keys[from:to], shift)
		}
		from = to
	}
	return order
}

func countsToStarts(counts []uint32) (total uint32) {
	for i, count := range counts {
		counts[i], total = total, total+count
	}
	return total
}

// sortBucket sorts one bucket, whose keys differ only in the given number of low bits.
func (k *Ranking) sortBucket(order, keys []uint32, bits int) {
	items, spare := slices.Grow(k.items[:0], len(keys))[:len(keys)], slices.Grow(k.spare[:0], len(keys))[:len(keys)]
	for i, key := range keys {
		items[i] = uint64(key)<<32 | uint64(order[i])
	}
	if len(items) < few {
		slices.SortStableFunc(items, func(a, b uint64) int { return cmp.Compare(a>>32, b>>32) })
	}
	for shift := 32; shift < 32+bits && len(items) >= few; shift += digitBits {
		var next [1 << digitBits]uint32
		for _, item := range items {
			next[item>>(shift&63)%(1<<digitBits)]++
		}
		countsToStarts(next[:])
		for _, item := range items {
			digit := item >> (shift & 63) % (1 << digitBits)
			spare[next[digit]] = item
			next[digit]++
		}
		items, spare = spare, items
	}
	for i, item := range items {
		order[i], keys[i] = uint32(item), uint32(item>>32)
	}
	k.items, k.spare = items, spare
}

// ByExactValue returns the elements of positive value, the largest first and ties in order. It sorts by rounded
// keys, and then each run of equal keys by exact value.
func (k *Ranking) ByExactValue(elements []uint32, value func(e uint32) wide.Int) []uint32 {
	order := k.Sorted(elements, func(elements, keys []uint32) {
		for i, e := range elements {
			keys[i] = LeftOut
			if x := value(e); x.Positive() {
				keys[i] = FloatKey(x.Float())
			}
		}
	})
	descending := func(a, b uint32) int { return wide.Compare(value(b), value(a)) }
	for from, to := 0, 1; to <= len(order); to++ {
		if to < len(order) && k.keys[to] == k.keys[from] {
			continue
		}
		if run := order[from:to]; len(run) > 1 && !slices.IsSortedFunc(run, descending) {
			if k.Meter.Stopped() {
				return nil
			}
			slices.SortStableFunc(run, descending)
		}
		from = to
	}
	return order
}
