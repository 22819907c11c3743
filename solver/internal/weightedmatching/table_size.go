// A largest set of a dense table, and a minimum cover. Greedy usually fills one side. If it does not, a few entries of
// each line make a sparse core, which the driver for sizes solves. The entries that its cover misses enter the core,
// until there are none.

package weightedmatching

import (
	"context"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
)

// mostSamples is where the core of a table with an intricate pattern stops doubling.
const mostSamples = 1 << 8

// findLargest leaves a largest set that meets the minimums as the incumbent, and as the core. It reports false if it
// found none. It takes little time, and so ignores a stop.
func (t *table) findLargest() bool {
	if t.Minimum == nil && t.fillGreedily() {
		t.coverScarceSide()
	} else if !t.findLargestOnCore() {
		return false
	}
	t.size.Value = len(t.incumbent)
	if t.request.Certificate {
		t.size.Proof = t.sizeProof()
	}
	clear(t.inCore)
	room := 4 * len(t.incumbent)
	t.elements, t.Weights, t.U, t.V = make([]uint32, 0, room), make([]int64, 0, room), make([]uint32, 0, room), make([]uint32, 0, room)
	for _, e := range t.incumbent {
		t.addToCore(e)
	}
	return true
}

// fillGreedily reports whether each vertex of the scarce side can take all that it may from the next ones with room.
// In most tables it can.
func (t *table) fillGreedily() bool {
	lines, others := t.lines(t.scarce), t.lines(1-t.scarce)
	room, other, looks := slices.Clone(t.Capacity[others.first:][:others.count]), 0, 0
	defer func() { t.Meter.Charge(looks) }()
	t.incumbent = make([]uint32, 0, t.mostEdges)
	for line := range lines.count {
		v := lines.first + uint32(line)
		for wanted, tried := min(t.capacity(v), t.degrees[v]), 0; wanted > 0; other = (other + 1) % others.count {
			if tried++; tried > others.count {
				return false
			}
			if e, exists := t.entryAt(t.scarce, line, other); exists && room[other] > 0 {
				t.incumbent = append(t.incumbent, e)
				room[other]--
				wanted--
			}
			looks++
		}
	}
	return true
}

// span is the vertices of one side.
type span struct {
	first uint32
	count int
}

func (t *table) lines(side int) span {
	return [2]span{{0, t.grid.Rows}, {t.Offset, t.grid.Columns}}[side]
}

// entryAt is the element where a line of a side meets one of the other.
func (t *table) entryAt(side, line, other int) (element uint32, exists bool) {
	cell := [2]int{other, other}
	cell[side] = line
	e, exists := t.grid.Element(cell[0], cell[1])
	return uint32(e), exists
}

func (t *table) findLargestOnCore() bool {
	t.cover = bitset.New(t.Vertices)
	for v, least := range t.Minimum {
		t.sample(uint32(v), int(least+min(least, 8)*2))
	}
	var run *size.Run
	var largest []uint32
	for samples := 4; t.sampleUncovered(samples) || run == nil; samples *= 2 {
		if samples > mostSamples {
			return false
		}
		run, largest = t.solveCoreBySize(largest)
	}
	if t.Minimum != nil {
		var err error
		largest, err = run.MeetMinimums(request.Minimums{t.Minimum[:t.Offset], t.Minimum[t.Offset:]}, largest)
		if err != nil || !t.hasEveryVertexWithAMinimum() {
			return false
		}
	}
	t.incumbent = mem.Pick(t.elements, largest)
	return true
}

// hasEveryVertexWithAMinimum is false if one of them is no line of the table.
func (t *table) hasEveryVertexWithAMinimum() bool {
	missing := 0
	for _, least := range slices.Concat(t.request.Minimums[:]...) {
		missing += int(least)
	}
	for _, least := range t.Minimum {
		missing -= int(least)
	}
	return missing == 0
}

// sampleUncovered adds to the core some entries that have no end in the cover, and reports whether there were any.
func (t *table) sampleUncovered(samples int) bool {
	before := len(t.elements)
	for v := range uint32(t.Vertices) {
		if side, _ := t.sideOf(v); side == t.scarce && !t.cover.Has(v) {
			t.sample(v, int(min(t.capacity(v), t.degrees[v]))*samples)
		}
	}
	return len(t.elements) > before
}

// sample adds to the core so many more of a vertex's entries, whose other ends are not in the cover. Random ones make
// an expander. If those are hard to find, it takes the next in order.
func (t *table) sample(v uint32, count int) {
	side, line := t.sideOf(v)
	others, firstOther := t.lines(1-side).count, t.lines(1-side).first
	coins, guesses := t.Meter.Marks(-1).Fork(uint64(len(t.elements))), min(others, 8*count)
	other, looks := 0, 0
	for ; looks < guesses+others && count > 0; looks++ {
		other++
		if looks < guesses {
			other = int(coins.At(uint64(looks)) % uint64(others))
		} else if other == others {
			other = 0
		}
		if t.cover.Has(firstOther + uint32(other)) {
			continue
		}
		if e, exists := t.entryAt(side, line, other); exists && !t.inCore.Has(e) {
			t.addToCore(e)
			count--
		}
	}
	t.Meter.Charge(looks)
}

// solveCoreBySize also renews the cover.
func (t *table) solveCoreBySize(start []uint32) (run *size.Run, largest []uint32) {
	capacities := make([]int, t.Vertices)
	for v, capacity := range t.Capacity {
		capacities[v] = int(capacity)
	}
	core := shape.OfMatroids([]oracles.Matroid{
		must.Get(oracles.Partition(t.U, capacities[:t.Offset])), must.Get(oracles.Partition(t.V, capacities[t.Offset:])),
	})
	run = size.NewRun(context.Background(), core, request.Request{Exact: true, Seed: t.request.Seed}, start)
	run.FollowPlan()
	largest = run.Finish()
	t.Meter.Calls += run.Meter.Calls
	if len(largest) == t.mostEdges {
		t.coverScarceSide()
	} else {
		t.RightCover = RightCoverOfSides(core, run, t.Graph)
		t.cover = t.wholeCover()
	}
	return run, largest
}

// coverScarceSide is for a set that gives that side all that it can take. A vertex with fewer entries than its
// capacity is in no cover.
func (t *table) coverScarceSide() {
	t.cover, t.RightCover = bitset.New(t.Vertices), bitset.New(t.Vertices)
	for v := range uint32(t.Vertices) {
		if side, _ := t.sideOf(v); side == t.scarce && t.degrees[v] >= t.capacity(v) {
			t.cover.Add(v)
			if side == 1 {
				t.RightCover.Add(v)
			}
		}
	}
}

// sizeProof is the cover. With capacities, it charges each entry to its column if that is covered.
func (t *table) sizeProof() *duals.SizeCertificate {
	proof := &duals.SizeCertificate{Kind: duals.VertexCover, Sets: make([][]int, 2)}
	takesSeveral := func(capacity int) bool { return capacity > 1 }
	if !slices.ContainsFunc(slices.Concat(t.sides[0].Capacity, t.sides[1].Capacity), takesSeveral) {
		for _, v := range bitset.Members[uint32](t.cover) {
			side, line := t.sideOf(v)
			proof.Sets[side] = append(proof.Sets[side], int(t.sides[side].Axis.Classes[line]))
		}
		return proof
	}
	proof.Kind = duals.Edmonds
	covered := 0
	for _, v := range bitset.Members[uint32](t.RightCover) {
		covered += int(t.degrees[v])
	}
	if 2*covered > t.grid.Len() {
		proof.Rest = 1
	}
	for row := 0; row < t.grid.Rows && covered > 0 && covered < t.grid.Len(); row++ {
		t.grid.EachEntry(row, func(column, e int) {
			if owner := int(t.RightCover.Bit(t.Offset + uint32(column))); owner != proof.Rest {
				proof.Sets[owner] = append(proof.Sets[owner], e)
			}
		})
	}
	return proof
}
