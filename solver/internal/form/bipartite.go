package form

// This file has what the forms of two partitions share.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

// root is the form that any minimums and conditions were added to.
func root(f Form) Form {
	switch f := f.(type) {
	case lowerBounded:
		return root(f.Form)
	case *minor:
		return f.base
	}
	return f
}

func isBipartite(f Form) bool {
	switch f := root(f).(type) {
	case table:
		return true
	case intersection:
		return f.shape.HasSides()
	}
	return false
}

// Ends returns the caller's numbers for an element's two vertices. ok is false if the form has none.
func Ends(f Form, e int) (u, v int, ok bool) {
	var sides [2]*fast.Side
	switch f := root(f).(type) {
	case table:
		return int(f.sides[0].Axis.At(e)), int(f.sides[1].Axis.At(e)), true
	case intersection:
		sides = f.shape.Sides
	case graph:
		sides = f.shape.Sides
	}
	if sides[0] == nil {
		return 0, 0, false
	}
	return sides[0].NumberOf(sides[0].Class[e]), sides[1].NumberOf(sides[1].Class[e]), true
}

// vertexNumbers returns a function from an element of a partition to the caller's number for its class.
func vertexNumbers(partition oracles.Matroid) func(e int) int {
	if lines, ok := partition.(*grid.Partition); ok {
		return func(e int) int { return int(lines.Axis.At(e)) }
	}
	side := partition.(fast.Partition).Classes()
	return func(e int) int { return side.NumberOf(side.Class[e]) }
}

// WithCapacities replaces those of each side for which it has a list.
func WithCapacities(f Form, capacities [2][]int) (Form, error) {
	switch f := f.(type) {
	case lowerBounded:
		inner, err := WithCapacities(f.Form, capacities)
		return lowerBounded{inner, f.minimums}, err
	case *minor:
		return nil, errors.New("set the capacities before any elements are required or excluded")
	}
	if !isBipartite(f) {
		return nil, errors.New("only a bipartite problem, of two partition matroids, has capacities")
	}
	partitions := slices.Clone(f.Matroids())
	for side, capacity := range capacities {
		if capacity == nil {
			continue
		}
		var err error
		partitions[side], err = withCapacity(partitions[side], slices.Clone(capacity))
		if err != nil {
			return nil, fmt.Errorf("side %d: %w", side, err)
		}
	}
	return Intersection(partitions...)
}

func withCapacity(partition oracles.Matroid, capacity []int) (oracles.Matroid, error) {
	if lines, ok := partition.(*grid.Partition); ok {
		used := slices.DeleteFunc(slices.Clone(lines.Axis.Classes), func(class uint32) bool { return class == ids.None })
		_, err := oracles.Partition(used, capacity) // for its checks
		return grid.NewPartition(lines.Axis, capacity), err
	}
	side := partition.(fast.Partition).Classes()
	if side.Original != nil {
		return oracles.Partition(mem.Pick(side.Original, side.Class), capacity)
	}
	return oracles.Partition(side.Class, capacity)
}
