package passes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/streams"
)

// Sample is what a pass has found in some shards. Its size depends on the plan alone, unless that asks for everything.
type Sample struct {
	Tallies map[int]Tally // by shard
	Buckets []Bucket
	// Slots has Depth rows for each bucket, the best first; or all rows, in any order.
	Slots []uint32
	// Excesses is by bucket, if there are weights.
	Excesses []Excess
	// Seams sums, over the blocks, a hash of where each ends less that of where it starts.
	Seams uint64
}

// Tiles reports whether the blocks of a single shard had each place from 0 once. Just then do their seams
// cancel, but for a collision of 64-bit hashes. A list of their ranges could be as long as the input.
func (s *Sample) Tiles() bool { return s.Seams == seams(0, s.Tallies[0].Rows) }

func seams(from, to int) uint64 {
	const hash = random.Source(0)
	return hash.At(uint64(to)) - hash.At(uint64(from))
}

// Tally sums up a pass over one shard. Rows and Checksum show whether the shard has changed since the
// last.
type Tally struct {
	Rows, Missed int
	Checksum     uint64
}

// Bucket counts the missed rows that hash to it, among those of one vertex.
type Bucket struct {
	Missed uint32 // saturates
	Bar    uint32 // the complement of the largest key that can enter; so 0, until it is full, admits all
}

// Excess sums up the reduced weights of some rows: what they weigh beyond their prices.
type Excess struct {
	Most, Sum uint64 // the largest and the total, which saturates
}

// Plus joins two sets of rows.
func (a Excess) Plus(b Excess) Excess {
	return Excess{max(a.Most, b.Most), a.Sum + min(b.Sum, math.MaxUint64-a.Sum)}
}

const stripes = 16

// Sampler adds rows to a sample. Its methods Add and Read may be called at the same time.
type Sampler struct {
	layout
	*Sample
	// Each of the stripes guards a range of the buckets, and mutex the rest.
	stripes     [stripes]sync.Mutex
	stripeShift int
	mutex       sync.Mutex
	fetched     uint32 // keeps the loads of prefetchCopies alive
}

// NewSampler goes on with a sample, or with an empty one if that is nil.
func NewSampler(plan *Plan, sample *Sample) *Sampler {
	s := &Sampler{layout: newLayout(plan), Sample: sample}
	s.stripeShift = bits.Len(uint(s.buckets / len(s.stripes)))
	if sample != nil {
		if sample.Tallies == nil { // decoding leaves an empty map nil
			sample.Tallies = map[int]Tally{}
		}
		return s
	}
	s.Sample = &Sample{Tallies: map[int]Tally{}, Buckets: mem.Make[Bucket](s.buckets)}
	if !plan.Everything {
		s.Slots = mem.Make[uint32](s.buckets * plan.Depth * plan.Stride())
	}
	if plan.Weighted {
		s.Excesses = mem.Make[Excess](s.buckets)
	}
	return s
}

// Read adds the shards in a range, on all cores. Of several errors it returns the first shard's.
func (s *Sampler) Read(ctx context.Context, source streams.Source, from, to int) error {
	failures := make([]error, to-from)
	var failed atomic.Bool // shards start in order, so every earlier one still runs to its end
	par.EachWith(to-from, func(i int, scratch *Scratch) {
		if failed.Load() {
			return
		}
		place := 0
		failures[i] = source.Read(ctx, from+i, func(b streams.Block) error {
			first := place
			place += len(b.Cells) / s.Width
			return cmp.Or(ctx.Err(), s.Add(from+i, first, b, scratch))
		})
		if failures[i] != nil {
			failed.Store(true)
		}
	})
	return cmp.Or(failures...)
}

// Scratch is space that one caller of Add keeps from call to call.
type Scratch struct {
	rows       []uint32
	candidates [stripes][]candidate
	fetched    uint32
}

// candidate is a missed row on its way to one bucket. row is its offset in Scratch.rows.
type candidate struct {
	bucket   int
	row, key uint32
}

// Add samples a block of rows, the first of which is at place first in its shard.
func (s *Sampler) Add(shard, first int, b streams.Block, scratch *Scratch) error {
	if err := CheckBlock(b, s.Width, s.Constraints, s.Weighted); err != nil {
		return err
	}
	const rowsAtOnce = 2048
	for from, count := 0, len(b.Cells)/s.Width; from < count; from += rowsAtOnce {
		tally := s.collectMissed(uint64(shard)<<placeBits+uint64(first), b, from, min(count, from+rowsAtOnce), scratch)
		s.mutex.Lock()
		s.addTally(shard, tally)
		s.Seams += seams(first+from, first+from+tally.Rows)
		if s.Everything {
			s.Slots = append(s.Slots, scratch.rows...)
		}
		s.mutex.Unlock()
		for stripe, candidates := range scratch.candidates {
			s.stripes[stripe].Lock()
			scratch.fetched += s.admit(candidates, scratch.rows)
			s.stripes[stripe].Unlock()
			scratch.candidates[stripe] = candidates[:0]
		}
	}
	return nil
}

func (s *Sampler) addTally(shard int, t Tally) {
	old := s.Tallies[shard]
	s.Tallies[shard] = Tally{old.Rows + t.Rows, old.Missed + t.Missed, old.Checksum + t.Checksum}
}

// collectMissed copies the missed rows among [from, to) to the scratch space, with a candidate for each
// of their buckets. It takes no lock.
func (s *Sampler) collectMissed(firstID uint64, b streams.Block, from, to int, scratch *Scratch) Tally {
	rows, tally := scratch.rows[:0], Tally{Rows: to - from}
	for i := from; i < to; i++ {
		id, cells, weight := firstID+uint64(i), b.Cells[i*s.Width:][:s.Width], int64(0)
		if s.Weighted {
			weight = b.Weights[i]
		}
		sum := id + uint64(weight)<<1
		for _, cell := range cells {
			sum = (sum ^ sum>>29 + uint64(cell)) * 0x9e3779b97f4a7c15
		}
		tally.Checksum += sum ^ sum>>32
		if !s.Misses(cells, weight) {
			continue
		}
		tally.Missed++
		rows = append(rows, uint32((id+1)>>32), uint32(id+1))
		for _, cell := range cells { //nolint:staticcheck // for two or three cells, faster than a copy
			rows = append(rows, cell)
		}
		if s.Weighted {
			rows = append(rows, uint32(weight>>32), uint32(weight))
		}
	}
	scratch.rows = rows
	scratch.fetched += uint32(s.prefetchCrowding(rows, s.Stride()))
	for at, stride := 0, s.Stride(); at < len(rows); at += stride {
		r := Row(rows[at:])
		hash, key := s.hashAndKey(r.ID(), s.Cells(r), s.Weight(r))
		for c := range s.Constraints {
			for _, cell := range s.Constraints[c].Cells {
				bucket := s.bucketOf(c, r[idWords+cell], hash)
				candidates := &scratch.candidates[bucket>>s.stripeShift]
				*candidates = append(*candidates, candidate{bucket, uint32(at), key})
			}
		}
	}
	return tally
}

// prefetchCrowding loads what hashAndKey will read for some rows, so that the cache misses overlap.
func (s *Sampler) prefetchCrowding(rows []uint32, stride int) (fetched uint16) {
	for c := range s.Constraints {
		crowding := s.Marks[c].Crowding
		for _, cell := range s.Constraints[c].Cells {
			for at := idWords + cell; at < len(rows) && len(crowding) > 0; at += stride {
				fetched += crowding[rows[at]]
			}
		}
	}
	return fetched
}

// admit counts candidates in their buckets, and inserts those whose key is small enough. The caller
// holds their stripe's lock. The result only keeps the prefetching loads alive.
func (s *Sampler) admit(candidates []candidate, rows []uint32) (fetched uint32) {
	stride, passing := s.Stride(), candidates[:0]
	for _, o := range candidates {
		fetched += s.Buckets[o.bucket].Bar
	}
	for _, o := range candidates {
		bucket := &s.Buckets[o.bucket]
		bucket.Missed += min(1, math.MaxUint32-bucket.Missed)
		if s.Weighted {
			row := Row(rows[o.row:])
			excess := uint64(s.Excess(s.Cells(row), s.Weight(row)))
			s.Excesses[o.bucket] = s.Excesses[o.bucket].Plus(Excess{excess, excess})
		}
		if o.key <= ^bucket.Bar {
			passing = append(passing, o)
		}
	}
	if s.Everything {
		return fetched
	}
	for _, o := range passing {
		fetched += s.Slots[o.bucket*s.Depth*stride] + s.Slots[(o.bucket+1)*s.Depth*stride-1]
	}
	for _, o := range passing {
		fetched += uint32(s.prefetchCrowding(s.Slots[o.bucket*s.Depth*stride:][:s.Depth*stride], stride))
	}
	for _, o := range passing {
		s.insert(o.bucket, rows[o.row:][:stride], o.key)
	}
	return fetched
}

func (s *Sampler) slot(bucket, depth int) Row {
	stride := s.Stride()
	return s.Slots[(bucket*s.Depth+depth)*stride:][:stride]
}

func (s *Sampler) keyOf(r Row) uint32 {
	_, key := s.hashAndKey(r.ID(), s.Cells(r), s.Weight(r))
	return key
}

// insert keeps a bucket's rows in the order of key, cells and id.
func (s *Sampler) insert(bucket int, r Row, key uint32) {
	for depth := range s.Depth {
		slot := s.slot(bucket, depth)
		order := -1
		if !slot.isEmpty() {
			order = cmp.Or(cmp.Compare(key, s.keyOf(slot)), slices.Compare(s.Cells(r), s.Cells(slot)))
		}
		if order == 0 && s.distinct {
			if r.ID() < slot.ID() {
				copy(slot, r)
			}
			return
		}
		if order > 0 || order == 0 && r.ID() > slot.ID() {
			continue
		}
		for later := s.Depth - 1; later > depth; later-- {
			copy(s.slot(bucket, later), s.slot(bucket, later-1))
		}
		copy(slot, r)
		if last := s.slot(bucket, s.Depth-1); depth == s.Depth-1 {
			s.Buckets[bucket].Bar = ^key
		} else if !last.isEmpty() {
			s.Buckets[bucket].Bar = ^s.keyOf(last)
		}
		return
	}
}

// Merge adds a sample of other rows, under the same plan.
func (s *Sampler) Merge(other *Sample) error {
	if len(other.Buckets) != len(s.Buckets) || len(other.Excesses) != len(s.Excesses) || !s.Everything && len(other.Slots) != len(s.Slots) {
		return errors.New("a sample does not fit its plan")
	}
	for shard, tally := range other.Tallies {
		s.addTally(shard, tally)
	}
	s.Seams += other.Seams
	for i, excess := range other.Excesses {
		s.Excesses[i] = s.Excesses[i].Plus(excess)
	}
	if s.Everything {
		s.Slots = append(s.Slots, other.Slots...)
	}
	theirs := Sampler{layout: s.layout, Sample: other}
	for i, bucket := range other.Buckets {
		s.Buckets[i].Missed += min(bucket.Missed, math.MaxUint32-s.Buckets[i].Missed)
		for depth := 0; !s.Everything && depth < s.Depth && !theirs.slot(i, depth).isEmpty(); depth++ {
			s.insert(i, theirs.slot(i, depth), s.keyOf(theirs.slot(i, depth)))
		}
	}
	return nil
}

// MissedAt returns how many rows were missed at a vertex, and what they weigh beyond their prices.
func (s *Sampler) MissedAt(constraint int, v uint32) (count int, excess Excess) {
	first, buckets := s.bucketsOf(constraint, v)
	for i := first; i < first+buckets; i++ {
		count += int(s.Buckets[i].Missed)
		if s.Weighted {
			excess = excess.Plus(s.Excesses[i])
		}
	}
	return count, excess
}
