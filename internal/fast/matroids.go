package fast

import (
	"math"
	"slices"
)

// Builtin is a matroid whose different sets may be used by different goroutines at the same time.
type Builtin interface {
	// RankCeiling is an upper bound on the rank that costs no queries.
	RankCeiling() int
}

// Partition is a partition matroid, with any capacities.
type Partition interface {
	// Classes returns the class of each element, and the capacities.
	Classes() *Side
}

// Side is one side of a bipartite graph: element e ends at vertex Class[e], below Count.
type Side struct {
	Class    []uint32
	Count    int
	Capacity []uint32 // by class; nil if all are 1
	Original []uint32 // the caller's number for each class; nil if they are the same
	Nameless bool     // the matroid is uniform: its one class has no name for a certificate to use
}

// CapacityOf returns how many elements a class takes.
func (s *Side) CapacityOf(class uint32) uint32 {
	if s.Capacity == nil {
		return 1
	}
	return s.Capacity[class]
}

// NumberOf returns the caller's number for a class.
func (s *Side) NumberOf(class uint32) int {
	if s.Original == nil {
		return int(class)
	}
	return int(s.Original[class])
}

// ClassOf is the inverse of NumberOf.
func (s *Side) ClassOf(number int) (class uint32, exists bool) {
	if number < 0 || number > math.MaxUint32 {
		return 0, false
	}
	exists = true
	if s.Original != nil {
		number, exists = slices.BinarySearch(s.Original, uint32(number))
	}
	return uint32(number), exists && number < s.Count
}

// Gammoid is a matroid in which a set is independent when a network can bring a unit to the terminal of
// each of its elements. Two of those, joined element by element, are one maximum flow.
type Gammoid interface {
	Network() *Network
}

// Network is the flow network of a gammoid. Its nodes are numbered below len(Supply).
type Network struct {
	Supply   []uint32 // by node: the units that may start there
	Terminal []uint32 // by element
	// Links visits the arcs in the same order every time. It is nil if there are none.
	Links     func(visit func(from, to, capacity uint32))
	LinkCount int // at least the number of arcs
}

// Graphic is the matroid of the forests of a graph.
type Graphic interface {
	// Ends returns the two ends of each element, which are below vertices.
	Ends() (u, v []uint32, vertices int)
	// VertexNumbers returns the caller's number for each vertex, or nil if they are the same.
	VertexNumbers() []uint32
}

// Reducible is a matroid M that has minors of its own kind.
type Reducible[M any] interface {
	// Minor contracts some elements, which must be independent, and deletes all others but the kept
	// ones. Its element i is kept[i]. Unless M is [Factorable], the contracted elements must span no
	// kept one.
	Minor(kept, contracted []uint32) (M, error)
}

// Inexact is a matroid whose "no" may be wrong. Its ranks, and so its bounds, carry a caveat.
type Inexact interface {
	// Caveat is Probabilistic, Numerical or empty.
	Caveat() string
}

// The caveats, from weaker to stronger.
const (
	Probabilistic = "probabilistic"
	Numerical     = "numerical"
)

// Fallible is a matroid whose sets can run out of memory. They then refuse every element.
type Fallible interface {
	Err() error
}
