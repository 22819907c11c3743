package solver_test

import (
	"context"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// What release 37b6b51 offered through the aliases of the stream types, which apidiff cannot follow. It must compile.

type releasedSource interface {
	Shards() int
	Read(ctx context.Context, shard int, visit func(solver.Block) error) error
}

var (
	_ solver.Source  = releasedSource(nil)
	_ releasedSource = solver.Source(nil)

	_ = solver.Block{Cells: []uint32{}, Weights: []int64{}}
	_ = solver.Constraint{Kind: solver.GraphicConstraint, Cells: []int{}, Vertices: int(0), Capacity: []int{}}
	_ = formats.Stream{Rows: &solver.Stream{
		Source:      solver.Source(nil),
		Constraints: []solver.Constraint{{Kind: solver.MatchingConstraint}, {Kind: solver.PartitionConstraint}},
		Width:       int(0),
		Elements:    int(0),
		Decimals:    int(0),
		Rounded:     false,
		Memory:      int64(0),
	}}

	_ func(*solver.Stream) error           = (*solver.Stream).Check
	_ func(*solver.Constraint, uint32) int = (*solver.Constraint).CapacityOf
)
