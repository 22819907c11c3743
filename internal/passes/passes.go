// Package passes has the input and the output of one pass over a streamed instance, on the cores of one
// machine or on a cluster. Package formats reads the rows, one for each element, and package solver
// makes the plans.
//
// The scheme is constraint generation. A [Plan] has a candidate dual solution, or certificate. A row
// whose dual constraint holds is covered, and any other is missed. A pass counts the missed rows, and
// returns a [Sample] with a few of them for each vertex, on which the solver works in memory.
//
// Invariant: a bucket of the sample has the rows of least key, and a key depends only on the row and the
// plan. That is bottom-k sampling, so samples of shards merge, in any order, to the same one. For a
// given plan a pass takes O(1) time for each row, and memory in proportion to the buckets.
package passes

import (
	"context"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/streams"
)

// Remote is a source whose passes run elsewhere, such as on a cluster.
type Remote interface {
	Pass(ctx context.Context, plan *Plan) (*Sample, error)
}

// ErrChanged is the error of a source that gives other rows than before.
var ErrChanged = errors.New("the input changed between passes")

// CheckBlock refuses rows that do not fit the constraints.
func CheckBlock(b streams.Block, width int, constraints []streams.Constraint, weighted bool) error {
	if len(b.Cells)%width != 0 || weighted && len(b.Weights) != len(b.Cells)/width {
		return errors.New("a block must have whole rows, each with a weight if the objective needs one")
	}
	for _, c := range constraints {
		for _, cell := range c.Cells {
			largest := -1
			for at := cell; at < len(b.Cells); at += width {
				largest = max(largest, int(b.Cells[at]))
			}
			if largest >= c.Vertices {
				return fmt.Errorf("a row has vertex %d, of %d", largest, c.Vertices)
			}
		}
	}
	return nil
}

// An element's id has its place in its shard in the low placeBits bits, and the shard's number above them.
const placeBits = 63 - ids.ShardBits

// Place returns the shard of an id, and its place in that shard.
func Place(id uint64) (shard, place int) { return int(id >> placeBits), int(id % (1 << placeBits)) }
