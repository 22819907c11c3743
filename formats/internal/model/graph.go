package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/streams"
)

// The kinds whose elements are edges. A matching is no matroid, so it is not in [Kinds].
var (
	MatchingKind = &Kind{Name: "matching", ColumnKeys: []string{"u", "v"}, New: newEmptyGraph}
	GraphicKind  = &Kind{
		Name: "graphic", ColumnKeys: []string{"u", "v"}, New: newEmptyGraph,
		Spec: Spec{Syntax: "graphic:GRAPH", File: GraphFile},
	}
)

// NewGraph returns a part of [MatchingKind] or [GraphicKind], whose ends share their names.
func NewGraph(kind *Kind, u, v *Column) Part {
	g := graph{base{kind, []*Column{u, v}}}
	if kind.Name == Matching {
		return &matching{g}
	}
	return &graphic{g}
}

func newEmptyGraph(kind *Kind) Part {
	ends := newBase(kind).columns
	return NewGraph(kind, ends[0], ends[1])
}

type graph struct{ base }

func (g *graph) Fields() []Field { return []Field{declaredSetting("vertices", g.names())} }

func (g *graph) Describe() string {
	return fmt.Sprintf("%d edges on %d vertices", g.Len(), g.used().Count())
}

type graphic struct{ graph }

func (g *graphic) Matroid() (oracles.Matroid, error) {
	return oracles.Graphic(g.columns[0].IDs, g.columns[1].IDs)
}

func (g *graphic) Constraint() streams.Constraint {
	return streams.Constraint{Kind: streams.Graphic, Vertices: g.names().Span}
}

type matching struct{ graph }

// ErrNoMatroid is the error for asking a matching for its matroids.
var ErrNoMatroid = errors.New("matching in a general graph is not an intersection of matroids")

func (*matching) Matroid() (oracles.Matroid, error) { return nil, ErrNoMatroid }

func (m *matching) Limits() ([]int, func(e int, visit func(row int))) {
	return slices.Repeat([]int{1}, m.names().Span), m.rowsByName
}

func (m *matching) Constraint() streams.Constraint {
	return streams.Constraint{Kind: streams.Matching, Vertices: m.names().Span}
}
