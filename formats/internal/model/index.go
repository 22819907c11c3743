package model

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/mis-solve/mis-solve/internal/group"
)

// SideWords are what the two sides of a bipartite problem are called, if the input does not say.
var SideWords = [2]string{"row", "column"}

// NamedColumns returns the columns of the elements' names, and what each is called.
func (in *Instance) NamedColumns() (columns []*Column, titles []string) {
	for _, p := range in.StoredParts() {
		for i, c := range p.Columns() {
			title := p.Kind().ColumnKeys[i]
			if in.Problem == Bipartite {
				title = SideWords[len(columns)]
			}
			columns, titles = append(columns, c), append(titles, cmp.Or(c.Title, title))
		}
	}
	return columns, titles
}

// DistinctTitles numbers each title that is taken, so that a data frame can tell the columns apart.
func DistinctTitles(titles []string, taken ...string) (distinct []string) {
	for _, title := range titles {
		own := title
		for repeat := 2; slices.Contains(taken, own) || slices.Contains(distinct, own); repeat++ {
			own = fmt.Sprintf("%s_%d", title, repeat)
		}
		distinct = append(distinct, own)
	}
	return distinct
}

// Headed returns the named columns that a heading has the titles of, and for each its field there.
func (in *Instance) Headed(heading [][]byte) (headed []*Column, fields []int) {
	columns, titles := in.NamedColumns()
	for i, title := range DistinctTitles(titles) {
		field := slices.IndexFunc(heading, func(name []byte) bool { return strings.EqualFold(string(name), title) })
		if field >= 0 {
			headed, fields = append(headed, columns[i]), append(fields, field)
		}
	}
	return headed, fields
}

// Index finds elements by their ids in some columns.
type Index struct {
	Columns []*Column
	// undirected is true if the first two columns are the ends of an edge, in either order.
	undirected bool
	// elements are grouped by their first id. A group is sorted by the other ids when it is first searched.
	elements group.Lists
	sorted   []bool
}

// NewIndex does no work until the first search.
func (in *Instance) NewIndex(columns []*Column) *Index {
	return &Index{Columns: columns, undirected: in.Problem != Branching && len(columns) > 1 && columns[0].Names == columns[1].Names}
}

// Find returns the elements whose first columns have some ids, in order. The result must not be changed.
func (x *Index) Find(ids []uint32) []uint32 {
	found := x.FindInOrder(ids)
	if x.undirected && len(ids) > 1 && ids[0] != ids[1] {
		turned := slices.Concat([]uint32{ids[1], ids[0]}, ids[2:])
		return slices.Concat(found, x.FindInOrder(turned))
	}
	return found
}

// FindInOrder is Find without the edges that run the other way.
func (x *Index) FindInOrder(ids []uint32) []uint32 {
	alike := x.withFirstID(ids[0])
	compare := func(at int) int {
		for i := 1; i < len(ids); i++ {
			if order := cmp.Compare(x.Columns[i].All()[alike[at]], ids[i]); order != 0 {
				return order
			}
		}
		return 0
	}
	from := sort.Search(len(alike), func(at int) bool { return compare(at) >= 0 })
	to := from
	for to < len(alike) && compare(to) == 0 {
		to++
	}
	return alike[from:to]
}

func (x *Index) withFirstID(id uint32) []uint32 {
	if first := x.Columns[0]; x.sorted == nil {
		x.elements, x.sorted = group.Indexes(first.Names.Span, first.All()), make([]bool, first.Names.Span)
	}
	alike := x.elements.Of(id)
	if !x.sorted[id] {
		slices.SortFunc(alike, x.compareElements)
		x.sorted[id] = true
	}
	return alike
}

func (x *Index) compareElements(a, b uint32) int {
	for _, c := range x.Columns[1:] {
		if order := cmp.Compare(c.All()[a], c.All()[b]); order != 0 {
			return order
		}
	}
	return cmp.Compare(a, b)
}

// IDsOf returns the ids of names in the first columns. unknown is the place of the first that has none, or -1.
func (x *Index) IDsOf(names [][]byte) (ids []uint32, unknown int) {
	for i, name := range names {
		id, known := x.Columns[i].Names.FindAsWritten(name)
		if !known {
			return nil, i
		}
		ids = append(ids, id)
	}
	return ids, -1
}
