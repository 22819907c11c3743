// Package streams describes an instance that need not fit in memory: rows of numbers that can be read again and again,
// and the constraints on them. formats.OpenStream makes a [Stream] from files, and solver.SolveStream solves one.
package streams

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/ids"
)

// Kind is a kind of constraint.
type Kind int

// The kinds. Matching is the only constraint of its instance.
const (
	Matching Kind = iota
	Partition
	Graphic
)

// Constraint is a matroid, or the rule of a matching, over some cells of each row.
type Constraint struct {
	Kind     Kind
	Cells    []int // the places in a row of the class, or of an edge's two ends
	Vertices int   // those cells are below it
	Capacity []int // by class; nil if all are 1
}

// CapacityOf returns how many elements a class or a vertex takes.
func (c *Constraint) CapacityOf(v uint32) int {
	if c.Capacity == nil {
		return 1
	}
	return min(c.Capacity[v], ids.Limit)
}

// Block is some rows, one after another.
type Block struct {
	Cells   []uint32
	Weights []int64 // one for each row, if the objective needs them
}

// Source is an instance that can be read again and again. Its elements are the rows of its shards, in order.
type Source interface {
	Shards() int
	// Read calls visit with the rows of a shard, the same each time, and returns any error of visit. A block
	// is valid until visit returns. Different shards are read at the same time.
	Read(ctx context.Context, shard int, visit func(Block) error) error
}

// Stream is an instance that need not fit in memory.
type Stream struct {
	Source      Source
	Constraints []Constraint
	Width       int // cells in a row
	Elements    int
	// Decimals says that weights count in units of 10^-Decimals, and Rounded that each may be off by one.
	Decimals int
	Rounded  bool
	// Memory, if above 0, is the bytes that a run may take. By default that is 64 a vertex, plus 100 MB.
	Memory int64
}

// Check reports whether the description makes sense.
func (s *Stream) Check() error {
	if s == nil || s.Source == nil || len(s.Constraints) == 0 || s.Elements < 0 {
		return errors.New("a stream needs a source and a constraint")
	}
	if s.Source.Shards() > ids.MostShards {
		return fmt.Errorf("%d shards are more than the limit of %d", s.Source.Shards(), ids.MostShards)
	}
	for i, c := range s.Constraints {
		outside := func(n int) bool { return n < 0 || n >= s.Width }
		cells := 2
		if c.Kind == Partition {
			cells = 1
		}
		switch {
		case c.Kind < Matching || c.Kind > Graphic || c.Kind == Matching && len(s.Constraints) > 1:
			return fmt.Errorf("constraint %d is of no kind, or is a matching beside another", i)
		case len(c.Cells) != cells || slices.ContainsFunc(c.Cells, outside):
			return fmt.Errorf("constraint %d needs one cell of a row for a class, or two for an edge", i)
		case c.Vertices < 0 || c.Vertices > ids.Limit:
			return fmt.Errorf("constraint %d must have from 0 to %d vertices", i, ids.Limit)
		case c.Capacity != nil && (c.Kind != Partition || len(c.Capacity) != c.Vertices || slices.ContainsFunc(c.Capacity, func(n int) bool { return n < 0 })):
			return fmt.Errorf("constraint %d must be a partition to have capacities, one for each class and none negative", i)
		}
	}
	return nil
}
