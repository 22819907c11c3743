// Package passes is the contract between package formats, which reads an instance again and
// again, and package stream, which solves it. It is not public API.
package passes

import (
	"io"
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
	Cells    []int // the class, or an edge's two ends
	Vertices int   // those cells are below it
	Capacity []int // by class; nil if all are 1
}

// Source is an instance that can be read again and again.
type Source struct {
	Constraints []Constraint
	Width       int // cells in a row
	// Pass calls visit with all rows, in the same order each time, until it returns false.
	Pass func(visit func(cells []uint32) bool) error
}

// Stream is an opened instance.
type Stream interface {
	Describe() (problem string, elements int, notes []string)
	ReadAs() string
	Source() Source
	// Keep takes the rows of a solution. Labels and WriteSolution then name its i-th element.
	Keep(cells []uint32)
	HasTextLabels() bool
	Labels(i int) []string
	WriteSolution(w io.Writer, comments []string, elements []int, bound int) error
	Close()
}
