// The dual certificate of a stream, and the bounds that it gives after a pass.
//
// For size it is a cover: closed classes or vertices, and groups of vertices that span their edges. For weight it
// is a price for each vertex. A pass counts the rows that it misses, and extending the certificate to those rows
// makes its bound hold for the whole stream. Each bound takes O(V) steps.

package core

import (
	"iter"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/streams"
)

// ClearCertificate resets the plan's cover and prices, and keeps its crowding levels.
func (c *Core) ClearCertificate() {
	for i, constraint := range c.Plan.Constraints {
		c.Plan.Marks[i] = passes.Marks{Closed: zeroCapacityClasses(constraint), Crowding: c.Plan.Marks[i].Crowding}
	}
}

// RecordCrowding records how many rows the pass missed at each vertex, so that the next sample favours vertices with
// few. It clears the certificate.
func (c *Core) RecordCrowding(sample *passes.Sampler) {
	c.ClearCertificate()
	for i, constraint := range c.Plan.Constraints {
		marks := &c.Plan.Marks[i]
		if marks.Crowding == nil && !c.Plan.Weighted {
			marks.Crowding = make([]uint16, constraint.Vertices)
		}
		for v := range marks.Crowding {
			missed, _ := sample.MissedAt(i, uint32(v))
			marks.Crowding[v] = passes.CrowdLevel(missed)
		}
	}
}

// Close marks classes, or vertices of a matching, as covering all their rows.
func (c *Core) Close(constraint int, vertices []int) {
	marks := &c.Plan.Marks[constraint]
	if marks.Closed == nil {
		marks.Closed = bitset.New(c.Plan.Constraints[constraint].Vertices)
	}
	for _, v := range vertices {
		marks.Closed.Add(uint32(v))
	}
}

// Span adds to the cover everything that the rows span in one constraint: the classes that they fill, or the
// components that they form. In a matching, rows with a closed end are left out.
func (c *Core) Span(constraint int, rows iter.Seq[int]) {
	k, marks := &c.Plan.Constraints[constraint], &c.Plan.Marks[constraint]
	first := c.Columns[k.Cells[0]]
	if k.Kind == streams.Partition {
		counts := make([]uint32, k.Vertices)
		c.Close(constraint, nil)
		for row := range rows {
			class := first[row]
			counts[class]++
			if int(counts[class]) >= k.CapacityOf(class) {
				marks.Closed.Add(class)
			}
		}
		return
	}
	trees, second := unionfind.New(k.Vertices), c.Columns[k.Cells[1]]
	for row := range rows {
		if u, v := first[row], second[row]; marks.Closed == nil || !marks.Closed.Has(u) && !marks.Closed.Has(v) {
			trees.Union(u, v)
		}
	}
	marks.Groups = mem.Make[uint32](k.Vertices)
	for v := range marks.Groups {
		marks.Groups[v] = trees.Find(uint32(v))
	}
}

// Bound returns an upper bound on the size for the whole stream, and its certificate. It extends each constraint's
// cover in turn to the rows that the pass missed, and keeps the best.
func (c *Core) Bound(sample *passes.Sampler) (bound int, extended []passes.Marks) {
	costs, total := make([]int, len(c.Plan.Marks)), 0
	for i, marks := range c.Plan.Marks {
		costs[i] = coverCost(&c.Plan.Constraints[i], marks)
		total += costs[i]
	}
	bound, extended = total, slices.Clone(c.Plan.Marks)
	for _, tally := range sample.Tallies {
		bound += tally.Missed
	}
	for i := range c.Plan.Marks {
		marks, uncovered := c.extendCover(sample, i)
		if widened := total - costs[i] + coverCost(&c.Plan.Constraints[i], marks) + uncovered; widened <= bound {
			bound, extended = widened, slices.Clone(c.Plan.Marks)
			extended[i] = marks
		}
	}
	return bound, extended
}

// coverCost is the most elements that a constraint allows among the rows that its marks cover. A closed class
// counts its capacity. A group of s vertices counts s − 1 in a forest, and ⌊s/2⌋ in a matching.
func coverCost(c *streams.Constraint, marks passes.Marks) (total int) {
	for v := uint32(0); marks.Closed != nil && int(v) < c.Vertices; v++ {
		total += int(marks.Closed.Bit(v)) * c.CapacityOf(v)
	}
	waiting := bitset.New(len(marks.Groups)) // groups whose next vertex adds an element
	for _, group := range marks.Groups {
		total += int(waiting.Bit(group))
		if c.Kind == streams.Matching && waiting.Has(group) {
			waiting.Remove(group)
		} else {
			waiting.Add(group)
		}
	}
	return total
}

// extendCover extends one constraint's cover to the missed rows: it closes the classes that they would fill, or
// merges all groups that they touch. It also returns how many stay uncovered.
func (c *Core) extendCover(sample *passes.Sampler, constraint int) (_ passes.Marks, uncovered int) {
	k, old := &c.Plan.Constraints[constraint], &c.Plan.Marks[constraint]
	touched := bitset.New(k.Vertices)
	for v := range uint32(k.Vertices) {
		switch missed, _ := sample.MissedAt(constraint, v); {
		case k.Kind == streams.Partition && missed < k.CapacityOf(v) && (old.Closed == nil || !old.Closed.Has(v)):
			uncovered += missed
		case k.Kind == streams.Partition:
			touched.Add(v)
		case missed > 0:
			touched.Add(old.Group(v))
		}
	}
	if k.Kind == streams.Partition {
		return passes.Marks{Closed: touched}, uncovered
	}
	groups, joined := mem.Make[uint32](k.Vertices), uint32(ids.None)
	for v := range groups {
		groups[v] = old.Group(uint32(v))
		if touched.Has(groups[v]) {
			if joined == ids.None {
				joined = groups[v]
			}
			groups[v] = joined
		}
	}
	return passes.Marks{Closed: old.Closed, Groups: groups}, 0
}

// WeightBound returns an upper bound on the weight for the whole stream, and the prices that prove it. It makes
// the plan's prices dual feasible by raising those of one constraint, the cheapest, to cover the missed rows.
func (c *Core) WeightBound(sample *passes.Sampler) (bound wide.Int, price func(constraint int, v uint32) wide.Int) {
	// raise returns how far a vertex's price must rise, and what that adds to the bound. Where it is cheaper,
	// the price stays and the bound pays each missed row's excess.
	raise := func(constraint int, v uint32) (by, adds wide.Int) {
		_, excess := sample.MissedAt(constraint, v)
		by = wide.Of(int64(excess.Most))
		if c.Plan.Constraints[constraint].Kind == streams.Matching { // the other end does the same
			by = by.Plus(wide.Of(1)).Rsh(1)
		}
		adds = by.Times(c.Plan.Constraints[constraint].CapacityOf(v))
		if sum := wide.Of(int64(excess.Sum)); excess.Sum <= math.MaxInt64 && sum.Less(adds) {
			return wide.Int{}, sum
		}
		return by, adds
	}
	var least wide.Int
	raised := 0
	for i, k := range c.Plan.Constraints {
		var extra wide.Int
		for v := range uint32(k.Vertices) {
			_, adds := raise(i, v)
			extra = extra.Plus(adds)
			bound = bound.Plus(wide.Of(c.Plan.Marks[i].Price(v)).Times(k.CapacityOf(v)))
		}
		if i == 0 || extra.Less(least) {
			least, raised = extra, i
		}
	}
	return bound.Plus(least), func(constraint int, v uint32) wide.Int {
		price := wide.Of(c.Plan.Marks[constraint].Price(v))
		if c.Plan.Constraints[constraint].CapacityOf(v) == 0 { // it takes no row, so it needs no price
			return wide.Int{}
		}
		if by, _ := raise(constraint, v); constraint == raised {
			return price.Plus(by)
		}
		return price
	}
}

// IsUneven reports whether crowding varies widely: whether its 90th percentile over a sample of the vertices is
// more than twice its 10th.
func (c *Core) IsUneven() bool {
	const probes = 1000
	for _, marks := range c.Plan.Marks {
		var levels []uint16
		for v := 0; v < len(marks.Crowding); v += 1 + len(marks.Crowding)/probes {
			levels = append(levels, marks.Crowding[v])
		}
		slices.Sort(levels)
		if len(levels) > 0 && levels[len(levels)*9/10]-levels[len(levels)/10] > passes.CrowdLevel(2) {
			return true
		}
	}
	return false
}
