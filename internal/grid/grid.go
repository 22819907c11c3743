// Package grid is a dense table as a bipartite graph, at under two bits a cell. Its elements are the cells that have
// an entry, numbered by rows. A list of edges would take 64 bits for each.
package grid

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Grid says which cells have an entry. It grows by rows, and must not change once it is shared.
type Grid struct {
	Rows, Columns int
	words         int // of a row
	entries       int
	// present has each row's words. before has the number of entries that precede each word. Both are nil while
	// every cell has an entry.
	present bitset.Set
	before  []int
	full    bitset.Set // a row that has every entry
}

// New has no rows yet.
func New(columns int) *Grid {
	return &Grid{Columns: columns, words: (columns + 63) / 64, full: bitset.Of(columns, mem.Identity(columns))}
}

// Full has an entry in every cell.
func Full(rows, columns int) *Grid {
	g := New(columns)
	g.Rows, g.entries = rows, rows*columns
	return g
}

// AddRow takes the columns in which the next row has entries, or nil for all. It does not keep the set.
func (g *Grid) AddRow(columns bitset.Set) {
	if columns == nil {
		columns = g.full
	}
	if g.present == nil && slices.Equal(columns, g.full) {
		g.Rows, g.entries = g.Rows+1, g.entries+g.Columns
		return
	}
	if g.present == nil {
		g.entries = 0
		for range g.Rows {
			g.addWords(g.full)
		}
	}
	g.addWords(columns)
	g.Rows++
}

func (g *Grid) addWords(words bitset.Set) {
	for _, word := range words {
		g.present, g.before = mem.Append(g.present, word), mem.Append(g.before, g.entries)
		g.entries += bits.OnesCount64(word)
	}
}

// Truncate keeps so many rows.
func (g *Grid) Truncate(rows int) {
	g.entries = g.First(rows)
	g.Rows = rows
	if g.present != nil {
		g.present, g.before = g.present[:rows*g.words], g.before[:rows*g.words]
	}
}

// Len is the number of entries.
func (g *Grid) Len() int { return g.entries }

// IsDense reports whether the entries are too many for a list of edges to serve as well.
func (g *Grid) IsDense() bool {
	const cellsPerEntry = 4
	return g.entries > 0 && g.Rows*g.Columns <= cellsPerEntry*g.entries
}

// Row returns the columns of a row's entries. The set must not be changed.
func (g *Grid) Row(row int) bitset.Set {
	if g.present == nil {
		return g.full
	}
	return g.present[row*g.words:][:g.words]
}

// First is the number of entries above a row.
func (g *Grid) First(row int) int {
	switch {
	case g.present == nil:
		return row * g.Columns
	case row == g.Rows:
		return g.entries
	}
	return g.before[row*g.words]
}

// IsFull reports whether a row has every entry.
func (g *Grid) IsFull(row int) bool { return g.First(row+1)-g.First(row) == g.Columns }

// EachEntry visits the columns of a row's entries, and their elements.
func (g *Grid) EachEntry(row int, visit func(column, e int)) {
	e := g.First(row)
	for i, word := range g.Row(row) {
		for ; word != 0; word &= word - 1 {
			visit(i<<6+bits.TrailingZeros64(word), e)
			e++
		}
	}
}

// Element returns the number of a cell's entry, if it has one.
func (g *Grid) Element(row, column int) (e int, exists bool) {
	if g.present == nil {
		return row*g.Columns + column, true
	}
	at, bit := row*g.words+column>>6, uint64(1)<<(column&63)
	return g.before[at] + bits.OnesCount64(g.present[at]&(bit-1)), g.present[at]&bit != 0
}

// ColumnElements fills a list with each row's element in a column, or ids.None.
func (g *Grid) ColumnElements(column int, list []uint32) []uint32 {
	if g.present == nil {
		for row := range list {
			list[row] = uint32(row*g.Columns + column)
		}
		return list
	}
	for row := range list {
		at, shift := row*g.words+column>>6, 63-column&63
		upTo := g.present[at] << shift
		missing := uint32(upTo>>63) - 1 // all ones, or 0
		list[row] = uint32(g.before[at]+bits.OnesCount64(upTo)-1) | missing
	}
	return list
}

// Cell is the inverse of Element.
func (g *Grid) Cell(e int) (row, column int) {
	if g.present == nil {
		return e / g.Columns, e % g.Columns
	}
	at := sort.Search(len(g.before), func(at int) bool { return g.before[at] > e }) - 1
	word := g.present[at]
	for range e - g.before[at] {
		word &= word - 1
	}
	return at / g.words, at%g.words<<6 + bits.TrailingZeros64(word)
}

// Degrees returns the number of entries in each row, and in each column.
func (g *Grid) Degrees() (degrees [2][]uint32) {
	degrees[0], degrees[1] = mem.Make[uint32](g.Rows), mem.Make[uint32](g.Columns)
	fullRows := uint32(0)
	for row := range g.Rows {
		degrees[0][row] = uint32(g.First(row+1) - g.First(row))
		if g.IsFull(row) {
			fullRows++
		} else {
			g.EachEntry(row, func(column, _ int) { degrees[1][column]++ })
		}
	}
	for column := range degrees[1] {
		degrees[1][column] += fullRows
	}
	return degrees
}
