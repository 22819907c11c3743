package model

import (
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Numbering gives the labels of one name space the numbers from 1 that DIMACS and Matrix Market need.
type Numbering struct {
	*Names
	Shift int64 // added to a label that is a number, or to the id if any label is text
	Top   int64 // the highest number
}

// NewNumbering numbers the names of some columns, starting after a number.
func NewNumbering(after int64, columns ...*Column) Numbering {
	n := Numbering{Names: columns[0].Names, Shift: after}
	if n.HasText() || slices.ContainsFunc(columns, (*Column).HasZero) {
		n.Shift++
	}
	n.Top = after
	if !n.HasText() { // text labels are numbered afresh
		n.Top += n.Declared
	}
	if n.Span > 0 {
		n.Top = max(n.Top, n.Of(uint32(n.Span-1)))
	}
	return n
}

// Of returns the number of an id.
func (n Numbering) Of(id uint32) int64 {
	if n.HasText() {
		return int64(id) + n.Shift
	}
	return int64(n.CodeOf(id)) + n.Shift
}

// NumberEdges numbers the edge columns for a format; sequential puts a second side after the first.
func (in *Instance) NumberEdges(format string, sequential bool) (columns []*Column, numberings []Numbering, err error) {
	columns = in.edgeColumns()
	if columns == nil {
		return nil, nil, DoesNotFit(format)
	}
	if columns[0].Names == columns[1].Names {
		both := NewNumbering(0, columns[0], columns[1])
		numberings = []Numbering{both, both}
	} else {
		first, after := NewNumbering(0, columns[0]), int64(0)
		if sequential {
			after = first.Top
		}
		numberings = []Numbering{first, NewNumbering(after, columns[1])}
	}
	for _, c := range columns[2:] {
		numberings = append(numberings, NewNumbering(0, c))
	}
	for _, n := range numberings {
		if n.Shift != 0 && n.Top >= scan.FirstText {
			return nil, nil, DoesNotFit("a format that numbers its vertices, since its labels are too large")
		}
	}
	return columns, numberings, nil
}
