package grid

// This file has the rows, and the columns, as partition matroids that list their elements only when they must.

import (
	"slices"
	"sync"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/oracles"
)

// Axis is the rows of a grid, as side 0, or its columns, as side 1.
type Axis struct {
	*Grid
	Side int
	// Classes has a different number for each line that has entries, and ids.None for the others.
	Classes []uint32
	all     func() []uint32
}

// NewAxis takes a class for each line that has entries, in order. degrees are those of the side.
func NewAxis(g *Grid, side int, degrees, classes []uint32) *Axis {
	a := &Axis{Grid: g, Side: side, Classes: mem.Filled[uint32](len(degrees), ids.None)}
	for line, degree := range degrees {
		if degree > 0 {
			a.Classes[line], classes = classes[0], classes[1:]
		}
	}
	a.all = sync.OnceValue(a.list)
	return a
}

// At is the class of an element.
func (a *Axis) At(e int) uint32 {
	row, column := a.Cell(e)
	return a.Classes[[2]int{row, column}[a.Side]]
}

// All is the class of every element. The first call takes 4 bytes for each.
func (a *Axis) All() []uint32 { return a.all() }

func (a *Axis) list() []uint32 {
	classes := mem.Make[uint32](a.Len())
	for row := range a.Rows {
		a.EachEntry(row, func(column, e int) { classes[e] = a.Classes[[2]int{row, column}[a.Side]] })
	}
	return classes
}

// Partition is oracles.Partition for the classes of an axis.
type Partition struct {
	Axis *Axis
	// Capacity is by class, or nil if each takes one element.
	Capacity []int
	listed   func() oracles.Matroid
}

var _ fast.Partition = (*Partition)(nil)

// NewPartition takes nil, or a capacity of at least 0 for each class. The grid must be within ids.Limit.
func NewPartition(a *Axis, capacity []int) *Partition {
	listed := sync.OnceValue(func() oracles.Matroid { return must.Get(oracles.Partition(a.All(), capacity)) })
	return &Partition{a, capacity, listed}
}

// Len implements oracles.Matroid.
func (p *Partition) Len() int { return p.Axis.Len() }

// NewSet implements oracles.Matroid.
func (p *Partition) NewSet() oracles.Set { return p.listed().NewSet() }

// Classes implements fast.Partition.
func (p *Partition) Classes() *fast.Side { return p.listed().(fast.Partition).Classes() }

// CapacityOf is that of a line. One without entries counts as taking one.
func (p *Partition) CapacityOf(line int) uint32 {
	if class := p.Axis.Classes[line]; class != ids.None && p.Capacity != nil {
		return uint32(min(p.Capacity[class], ids.Limit))
	}
	return 1
}

// Listed replaces each Partition among some matroids by the ordinary one, which has all the tuned paths.
func Listed(matroids []oracles.Matroid) []oracles.Matroid {
	listed := make([]oracles.Matroid, len(matroids))
	for i, m := range matroids {
		listed[i] = m
		if p, ok := m.(*Partition); ok {
			listed[i] = p.listed()
		}
	}
	return listed
}

// Table is the rows and the columns of one grid.
type Table [2]*Partition

// TableOf reports whether some matroids are just that.
func TableOf(matroids []oracles.Matroid) (t Table, ok bool) {
	if len(matroids) != len(t) {
		return t, false
	}
	for side, m := range matroids {
		if t[side], ok = m.(*Partition); !ok || t[side].Axis.Side != side {
			return t, false
		}
	}
	return t, t[0].Axis.Grid == t[1].Axis.Grid
}

// NewTable numbers each row and each column by its place, and lets it take one entry.
func NewTable(g *Grid) (t Table) {
	for side, degrees := range g.Degrees() {
		used := slices.DeleteFunc(mem.Identity(len(degrees)), func(line uint32) bool { return degrees[line] == 0 })
		t[side] = NewPartition(NewAxis(g, side, degrees, used), nil)
	}
	return t
}

// Matroids are the two partitions, listed unless the table is dense.
func (t Table) Matroids() []oracles.Matroid {
	matroids := []oracles.Matroid{t[0], t[1]}
	if !t[0].Axis.IsDense() {
		return Listed(matroids)
	}
	return matroids
}
