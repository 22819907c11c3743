package main

// This file solves a stream whose edges are computed and never stored.

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/solver"
)

// generated is a random bipartite graph. Its last edges, and no others, reach one right vertex in a hundred.
type generated struct{ edges int }

const generatedShards, generatedSide, generatedLate = 64, 1_000_000, 10_000

func (generated) Shards() int { return generatedShards }

func (g generated) edge(e int) (left, right uint32) {
	hash := random.Source(1).At(uint64(e))
	left, right = uint32(hash>>32*generatedSide>>32), uint32(hash%(1<<32)*(generatedSide-generatedLate)>>32)
	if late := g.edges - 1 - e; late < generatedLate {
		right = uint32(generatedSide - 1 - late)
	}
	return left, right
}

func (g generated) Read(_ context.Context, shard int, visit func(solver.Block) error) error {
	const blockRows = 1 << 14
	var cells []uint32
	for e, end := shard*g.edges/generatedShards, (shard+1)*g.edges/generatedShards; e < end; cells = cells[:0] {
		for last := min(end, e+blockRows); e < last; e++ {
			left, right := g.edge(e)
			cells = append(cells, left, right)
		}
		if err := visit(solver.Block{Cells: cells}); err != nil {
			return err
		}
	}
	return nil
}

// solveGenerated also checks that each chosen number is that of its edge.
func solveGenerated(edges int) {
	g := generated{edges}
	stream := &solver.Stream{Source: g, Width: 2, Elements: edges}
	for cell := range 2 {
		stream.Constraints = append(stream.Constraints, solver.Constraint{Kind: solver.PartitionConstraint, Cells: []int{cell}, Vertices: generatedSide})
	}
	debug.SetGCPercent(20)
	r := must.Get(solver.SolveStream(context.Background(), stream, solver.Options{}))
	for i, e := range r.Elements {
		if left, right := g.edge(e); left != r.Cells[2*i] || right != r.Cells[2*i+1] {
			log.Fatalf("element %d is not the edge that was chosen", e)
		}
	}
	fmt.Printf(`{"elements": %d, "size": %d, "upper_bound": %d, "passes": %d}`, edges, len(r.Elements), r.UpperBound, r.Passes)
}
