// Package core holds the core of a stream: the few rows that are solved in memory, and the dual certificate that
// says which rows to look for next.
//
// This is column generation. Each pass over the stream samples the missed rows, which are those that the
// certificate does not cover, and they join the core. The core always holds the current solution, and at most
// MaxRows rows. Memory is O(V + MaxRows) for V vertices or classes, however long the stream is.
package core

import (
	"cmp"
	"math"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/streams"
)

// Core stores its rows column by column. Chosen has the indexes of those in the current solution.
type Core struct {
	IDs     []uint64
	Columns [][]uint32 // by place in a row
	Weights []int64    // nil unless the objective needs them
	Chosen  []int
	// MaxRows is the most rows that it keeps.
	MaxRows int
	// Plan is that of the next pass.
	Plan *passes.Plan
}

// The model of a run's memory, in bytes. By default a run may take bytesPerVertex for each vertex, plus spareBytes.
const (
	bytesPerVertex = 64
	// weightedBytesPerVertex is larger, since prices and the weighted solver would leave too little for rows.
	weightedBytesPerVertex = 200
	spareBytes             = 100e6
	// fixedBytes is for the program and the buffers of its readers.
	fixedBytes = 70e6
	// The in-memory solver's bytes for each row.
	matchingBytes, matroidBytes, weightedBytes = 38, 54, 70
	// The certificate's bytes for each vertex, without and with weights.
	markBytes, priceBytes = 6, 56
	// A sample's bytes for each bucket, and what weights add to them.
	bucketBytes, excessBytes = 8, 16
)

// Ceiling is a bound on the size that needs no pass.
func Ceiling(c streams.Constraint) (total int) {
	if c.Kind == streams.Matching {
		return c.Vertices / 2
	}
	for v := range uint32(c.Vertices) {
		total += c.CapacityOf(v)
	}
	return total
}

// New returns an empty core, sized so that its rows and a pass's sample fit the stream's memory limit. It exceeds
// the limit only where a solution alone would not fit.
func New(s *streams.Stream, weighted bool) *Core {
	plan := &passes.Plan{Constraints: s.Constraints, Width: s.Width, Weighted: weighted, Marks: make([]passes.Marks, len(s.Constraints)), Spread: 1, Depth: 2}
	vertices, solverBytes := 0, matchingBytes
	fewest := math.MaxInt // vertices in one constraint
	largest := s.Elements // a bound on the size of a solution
	for i, c := range s.Constraints {
		vertices += c.Vertices
		fewest = min(fewest, c.Vertices)
		largest = min(largest, Ceiling(c))
		plan.Marks[i].Closed = zeroCapacityClasses(c)
		if c.Kind == streams.Graphic || c.Capacity != nil || i > 1 {
			solverBytes = matroidBytes
		}
	}
	allowed, taken := bytesPerVertex, markBytes
	if weighted {
		solverBytes, allowed, taken = weightedBytes, weightedBytesPerVertex, priceBytes
	}
	budget := cmp.Or(int(s.Memory), allowed*vertices+spareBytes) - fixedBytes - taken*vertices
	rowBytes := 4 * plan.Stride()
	minRows := largest + max(largest/2, vertices/2, 8) // a solution, and new rows to improve it with
	room := min(max(budget/(rowBytes+solverBytes), minRows), ids.Limit)
	plan.Everything = s.Elements <= room/4
	plan.Widest = 1 + 2*largest/max(1, fewest)
	if !plan.Everything {
		eachBucket := bucketBytes + plan.Depth*rowBytes
		if weighted {
			eachBucket += excessBytes
		}
		affordable := min((budget-room*rowBytes)/eachBucket, room)
		if 8*affordable < 7*plan.Buckets() && 2*plan.Buckets() > fewSlots {
			plan.Depth = 1
		}
		plan.Spread = max(1, min(affordable, room/plan.Depth)/max(1, plan.Buckets()))
	}
	return &Core{MaxRows: min(room, s.Elements), Plan: plan, Columns: make([][]uint32, s.Width)}
}

// fewSlots is a number of sampled rows whose memory is too small to be worth saving.
const fewSlots = 1 << 16

// zeroCapacityClasses returns the classes of capacity 0, or nil. A certificate covers their rows at no cost.
func zeroCapacityClasses(c streams.Constraint) (closed bitset.Set) {
	for class, capacity := range c.Capacity {
		if capacity == 0 && closed == nil {
			closed = bitset.New(c.Vertices)
		}
		if capacity == 0 {
			closed.Add(uint32(class))
		}
	}
	return closed
}

// Cells copies the cells of a row into a buffer.
func (c *Core) Cells(buffer []uint32, row int) []uint32 {
	for _, column := range c.Columns {
		buffer = append(buffer, column[row])
	}
	return buffer
}

func (c *Core) weight(row int) int64 {
	if c.Weights == nil {
		return 0
	}
	return c.Weights[row]
}

// Absorb adds the new rows of a sample, and returns their number. It makes room for them if it must.
func (c *Core) Absorb(sample *passes.Sampler) (added int) {
	var cells []uint32
	for row, id := range c.IDs {
		cells = c.Cells(cells[:0], row)
		if c.Plan.Misses(cells, c.weight(row)) { // an uncovered row of the core may have been sampled again
			sample.Exclude(id, cells)
		}
	}
	wanted := 0
	for range sample.Rows() {
		wanted++
		if len(c.IDs) == 0 || 2*wanted >= c.MaxRows {
			break
		}
	}
	// New rows take half of the room beside the solution, or more if that is free.
	c.shrinkTo(c.MaxRows - min(wanted, (c.MaxRows-len(c.Chosen)+1)/2))
	c.reserve()
	for r := range sample.Rows() {
		if len(c.IDs) == c.MaxRows {
			break
		}
		added++
		c.IDs = append(c.IDs, r.ID())
		for i, cell := range c.Plan.Cells(r) {
			c.Columns[i] = append(c.Columns[i], cell)
		}
		if c.Plan.Weighted {
			c.Weights = append(c.Weights, c.Plan.Weight(r))
		}
	}
	return added
}

// reserve allocates MaxRows rows at once, so that no column is copied as it grows. Unwritten pages cost nothing.
func (c *Core) reserve() {
	if cap(c.IDs) >= c.MaxRows && c.IDs != nil {
		return
	}
	c.IDs = append(mem.Make[uint64](c.MaxRows)[:0], c.IDs...)
	for i, column := range c.Columns {
		c.Columns[i] = append(mem.Make[uint32](c.MaxRows)[:0], column...)
	}
	if c.Plan.Weighted {
		c.Weights = append(mem.Make[int64](c.MaxRows)[:0], c.Weights...)
	}
}
