// Package duals has the dual solutions that prove a bound on weight, as data that solver and formats
// share.
package duals

import "github.com/mis-solve/mis-solve/internal/wide"

// The kinds of certificate. docs/certificates.md says what each proves.
const (
	Prices = "prices"
	Split  = "split"
	Tolls  = "tolls"
)

// Certificate is a dual solution. Its numbers are integers in the units of gains: an element's gain is
// (weight × 10^Decimals + Bonus) × 2^Shift, with a cost as a negative weight. Bonus is a big-M offset
// that makes size count before weight, and Shift gives the duals binary places.
type Certificate struct {
	Kind     string
	Decimals int
	Bonus    wide.Int
	Shift    uint

	// For Prices: the dual variables of a matching, for vertices and for odd sets.
	Vertices []Vertex
	Blossoms []Blossom

	// For Split, a weight splitting: each element's share of its gain, by matroid. Matroid Rest has what
	// is left, and nil here. For Tolls: one list, with each element's dual multiplier.
	Shares [][]wide.Int
	Rest   int
}

// Vertex is a vertex of a graph, on side 0, or a class of one of two partitions.
type Vertex struct {
	Price        wide.Int
	Side, Number uint32
	Blossom      uint32 // the smallest that holds it, from 1; or 0
}

// Blossom is an odd set of vertices, with its dual variable. The blossoms are a laminar family.
type Blossom struct {
	Price  wide.Int
	Parent uint32 // the next larger one, from 1, which comes earlier in the list; or 0
}
