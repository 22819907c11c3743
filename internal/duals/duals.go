// Package duals is the proof of a bound on weight, as data that solver and formats both know.
package duals

import "github.com/mis-solve/mis-solve/internal/wide"

// The kinds of certificate. docs/weights.md says what each proves.
const (
	Prices = "prices"
	Split  = "split"
	Tolls  = "tolls"
)

// Certificate speaks of gains: an element's is (weight × 10^Decimals + Bonus) × 2^Shift, with a cost
// as a negative weight.
type Certificate struct {
	Kind     string
	Decimals int
	Bonus    wide.Int
	Shift    uint

	// For Prices.
	Vertices []Vertex
	Blossoms []Blossom

	// For Split: each element's share, by matroid. Matroid Rest has what is left, and nil here.
	// For Tolls: one list, with each element's toll.
	Shares [][]wide.Int
	Rest   int
}

// Vertex is a vertex of a graph, on side 0, or a class of one of two partitions.
type Vertex struct {
	Price        wide.Int
	Side, Number uint32
	Blossom      uint32 // the smallest that holds it, from 1; or 0
}

// Blossom is a set of vertices.
type Blossom struct {
	Price  wide.Int
	Parent uint32 // the next larger one, from 1, which comes earlier in the list; or 0
}
