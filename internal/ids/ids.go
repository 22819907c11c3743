// Package ids renumbers identifiers, so that arrays indexed by them follow the size of the
// data and not the largest identifier.
package ids

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
)

// Limit is the most elements, and the most vertices, that an instance may have.
const Limit = math.MaxInt32

// ShardBits is the length of a shard's number in a stream, and MostShards the limit that follows.
const (
	ShardBits  = 23
	MostShards = 1 << ShardBits
)

// None is no identifier.
const None = math.MaxUint32

// Span returns one more than the largest identifier, or 0 if there is none.
func Span(columns ...[]uint32) int {
	span := 0
	for _, column := range columns {
		tops := make([]uint32, par.SpanCount(len(column)))
		par.Spans(len(column), func(i, from, to int) { tops[i] = largest(column[from:to]) })
		for _, top := range tops {
			span = max(span, int(top)+1)
		}
	}
	return span
}

// largest is slices.Max, with four independent maxima, which the processor computes in parallel.
func largest(list []uint32) uint32 {
	var a, b, c, d uint32
	for ; len(list) > 4; list = list[4:] {
		a, b, c, d = max(a, list[0]), max(b, list[1]), max(c, list[2]), max(d, list[3])
	}
	return max(a, b, c, d, slices.Max(list))
}

// Sparse reports whether an array of span items would be mostly waste for this many uses.
func Sparse(span, uses int) bool { return span > min(2*uses+1024, Limit) }

// Compact renumbers the columns in place from 0, without gaps and in the same order of size.
// It returns the old identifier of each new one.
func Compact(columns ...[]uint32) []uint32 {
	if old := compactRange(columns); old != nil {
		return old
	}
	// Identifiers are found by open addressing; a slot holds the old one, then the new one.
	table := newTable(1 << 10)
	var old []uint32
	for _, column := range columns {
		for _, id := range column {
			if slot := table.find(id); !slot.used {
				*slot = entry{old: id, used: true}
				old = append(old, id)
				if 2*len(old) > len(table) {
					table = newTable(4 * len(table)).fill(old)
				}
			}
		}
	}
	slices.Sort(old)
	table.fill(old)
	for _, column := range columns {
		par.Spans(len(column), func(_, from, to int) {
			for i := from; i < to; i++ {
				column[i] = table.find(column[i]).renumbered
			}
		})
	}
	return old
}

// compactRange is Compact with a bitmap, for identifiers that lie close together. It returns nil,
// and changes nothing, if they do not. Bit 31 counts as the lowest bit, so that a range at 0 and a
// range at 2^31 are close too.
func compactRange(columns [][]uint32) (old []uint32) {
	fold := func(id uint32) uint32 { return bits.RotateLeft32(id, 1) }
	uses, low, high := 0, uint32(None), uint32(0)
	for _, column := range columns {
		uses += len(column)
		for _, id := range column {
			low, high = min(low, fold(id)), max(high, fold(id))
		}
	}
	if uses == 0 || int(high-low) > 4*uses {
		return nil
	}
	used := bitset.New(int(high-low) + 1)
	for _, column := range columns {
		for _, id := range column {
			used.Add(fold(id) - low)
		}
	}
	places := bitset.Members[uint32](used)
	old = mem.Make[uint32](len(places))[:0]
	for highBit := range uint32(2) {
		for _, place := range places {
			if (place+low)&1 == highBit {
				old = append(old, bits.RotateLeft32(place+low, -1))
			}
		}
	}
	renumbered := mem.Make[uint32](int(high-low) + 1)
	for i, id := range old {
		renumbered[fold(id)-low] = uint32(i)
	}
	for _, column := range columns {
		par.Spans(len(column), func(_, from, to int) {
			for i := from; i < to; i++ {
				column[i] = renumbered[fold(column[i])-low]
			}
		})
	}
	return old
}

// Dense returns columns whose identifiers are below span and not sparse. If it had to
// renumber, the columns are copies and old is as for Compact; otherwise old is nil.
func Dense(columns ...[]uint32) (dense [][]uint32, span int, old []uint32) {
	uses := 0
	for _, column := range columns {
		uses += len(column)
	}
	span = Span(columns...)
	if !Sparse(span, uses) {
		return columns, span, nil
	}
	for _, column := range columns {
		dense = append(dense, slices.Clone(column))
	}
	old = Compact(dense...)
	return dense, len(old), old
}

type entry struct {
	old, renumbered uint32
	used            bool
}

type table []entry // the length is a power of two

func newTable(size int) table { return mem.Make[entry](size) }

func (t table) find(id uint32) *entry {
	mask := uint64(len(t) - 1)
	for i := uint64(id) * 0x9e3779b97f4a7c15 >> 30; ; i++ {
		if slot := &t[i&mask]; !slot.used || slot.old == id {
			return slot
		}
	}
}

func (t table) fill(old []uint32) table {
	for i, id := range old {
		*t.find(id) = entry{id, uint32(i), true}
	}
	return t
}
