package model

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/grid"
)

// Column holds one cell of every element.
type Column struct {
	// IDs has each element's, unless there is an Axis. Then it has one for each of its lines that has entries. Either
	// way it has all the ids that are in use. A column that may be of a dense table is read by At or All.
	IDs []uint32
	// Axis is nil unless the elements are the entries of a dense table.
	Axis  *grid.Axis
	Names *Names
	Title string // what the input calls it; empty if nothing
}

// NewColumn returns an empty column with names of its own.
func NewColumn() *Column { return &Column{Names: &Names{}} }

// Len is the number of elements.
func (c *Column) Len() int {
	if c.Axis != nil {
		return c.Axis.Len()
	}
	return len(c.IDs)
}

// At is an element's id.
func (c *Column) At(e int) uint32 {
	if c.Axis != nil {
		return c.Axis.At(e)
	}
	return c.IDs[e]
}

// All is every element's id. A dense table lists them on the first call.
func (c *Column) All() []uint32 {
	if c.Axis != nil {
		return c.Axis.All()
	}
	return c.IDs
}

// HasZero reports whether some element has the label 0.
func (c *Column) HasZero() bool {
	return c.Names.Span > 0 && c.Names.CodeOf(0) == 0 && slices.Contains(c.IDs, 0)
}
