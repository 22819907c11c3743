package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/solver/internal/matching"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Blocks says why a matching is not larger. For a bipartite graph it is the decomposition of Dulmage and Mendelsohn,
// with the rows as side 0 and the columns as side 1. For any other it is that of Gallai and Edmonds, with all
// vertices on side 0. It is the same for every maximum matching.
type Blocks struct {
	problem *Problem
	found   *matching.Blocks
}

// Decompose takes a [Matching], two partitions whose classes take one element each, or a minor of either. A maximum
// matching saves it the time to find one; any other may be passed, or nil. When ctx ends, it returns that error.
func Decompose(ctx context.Context, p *Problem, matched []int) (*Blocks, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if m, ok := p.derived.(*minor); ok && m.base.graph != nil {
		return m.decompose(ctx, matched)
	}
	if p.graph == nil {
		return nil, errors.New("only a matching has blocks")
	}
	if len(matched) == 0 {
		r, err := Solve(ctx, p, Options{Exact: true})
		if err != nil {
			return nil, err
		}
		matched = r.Elements
	}
	start, err := p.feasible(matched)
	if err != nil {
		return nil, fmt.Errorf("the matching is infeasible: %w", err)
	}
	found := matching.New(p.graph, work.NewMeter(ctx, 0), start).Decompose()
	if found == nil {
		return nil, ctx.Err()
	}
	return &Blocks{p, found}, nil
}

// decompose keeps the required edges, each with no other at its ends.
func (m *minor) decompose(ctx context.Context, matched []int) (*Blocks, error) {
	if err := Verify(m.base, matched); err != nil {
		return nil, fmt.Errorf("the matching is infeasible: %w", err)
	}
	whole := &minor{kept: bitset.Members[uint32](bitset.Of(m.len(), slices.Concat(m.kept, m.contracted)))}
	p, err := m.base.reduced(whole.kept, nil)
	if err != nil {
		return nil, err
	}
	return Decompose(ctx, p, whole.toInner(matched))
}

var (
	generalParts   = [...]string{matching.Missable: "D", matching.Contested: "A", matching.Settled: "C"}
	bipartiteParts = [2][3]string{
		{matching.Missable: "over", matching.Contested: "under", matching.Settled: "square"},
		{matching.Missable: "under", matching.Contested: "over", matching.Settled: "square"},
	}
)

// Of returns a vertex's part and block. A number that the graph lacks is a vertex without edges.
//
// In a bipartite graph the part is "over", which has more rows than columns, "square" or "under". The blocks of the square
// part count from 1, and no row has an entry in a column of an earlier one. The other parts have the block 0.
//
// In any other graph the part is "D" if some maximum matching misses the vertex, "A" for the other neighbours of those, or "C".
// The blocks are the components without A, from 1. A, and a vertex without edges, have the block 0.
func (b *Blocks) Of(side, vertex int) (part string, block int) {
	place := matching.Missable
	if v, known := b.problem.vertexOf(side, vertex); known {
		place, block = b.found.Part[v], int(b.found.Block[v])
	}
	if b.problem.graph.Bipartite {
		return bipartiteParts[side&1][place], block
	}
	return generalParts[place], block
}

// Bottleneck returns the smallest obstacle that was found on a side: some vertices with edges, all their other
// neighbours, and how many of the vertices every matching leaves free. That is 0 if there is none.
func (b *Blocks) Bottleneck(side int) (vertices, neighbours []int, unmatched int) {
	if side != 0 && side != 1 || b.found.Bottlenecks[side] == nil {
		return nil, nil, 0
	}
	found := b.found.Bottlenecks[side]
	return b.problem.numbersOf(found.Vertices), b.problem.numbersOf(found.Neighbours), found.Unmatched
}
