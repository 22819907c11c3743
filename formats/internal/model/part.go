// Package model is an instance as data: parts, their columns of ids, and the names behind the ids.
//
// Each kind of part has a file. Readers and writers see a part through its [Kind] and its
// [Field] list, and so need not know the kinds.
package model

import (
	"fmt"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/streams"
)

// Kinds lists every kind of matroid.
var Kinds = []*Kind{PartitionKind, UniformKind, LaminarKind, GraphicKind, TransversalKind, LinearKind, GammoidKind}

// Kind is what the formats know of one kind of part.
type Kind struct {
	Name string
	// ColumnKeys name the element columns, which share one space of names.
	ColumnKeys []string
	Spec       Spec
	// New returns a part with no elements.
	New func(kind *Kind) Part
}

// Spec says how to read KIND:FILE[,key=value...].
type Spec struct {
	Syntax string // for the help
	File   Content
	// Keys are those of the part's fields that a spec may set, and ElementsKey.
	Keys []string
	// ElementsKey, if not empty, names a second file that has the element column.
	ElementsKey string
	// Check, if not nil, vets the keys before any file is opened.
	Check func(keys map[string]string) error
}

// Content is what the FILE of a spec holds.
type Content int

// The contents.
const (
	LabelFile Content = iota
	GraphFile
	MatrixFile
	NetworkFile
	// NoFile has the value of the part's first field in place of a name.
	NoFile
)

// FindKind returns the kind of a name, or an error that lists the kinds of matroid.
func FindKind(name string) (*Kind, error) {
	if name == MatchingKind.Name {
		return MatchingKind, nil
	}
	var names []string
	for _, kind := range Kinds {
		if kind.Name == name {
			return kind, nil
		}
		names = append(names, kind.Name)
	}
	last := len(names) - 1
	return nil, fmt.Errorf("%s is not a kind of matroid: %s or %s", scan.Shown(name), strings.Join(names[:last], ", "), names[last])
}

// NewPart returns an empty part of the kind of a name.
func NewPart(name string) (Part, error) {
	kind, err := FindKind(name)
	if err != nil {
		return nil, err
	}
	return kind.New(kind), nil
}

// Part is one matroid of an instance, or the graph of a matching.
type Part interface {
	Kind() *Kind
	// Columns has an edge's two ends, or an element's class, path or terminal.
	Columns() []*Column
	// Len is the number of elements, or -1 while only another part can tell.
	Len() int
	// Fields is all else that the part stores, in the order of a .mi header.
	Fields() []Field
	// Check reports what the fields lack, before the elements are read.
	Check() error
	// Finish settles what the fields leave to the elements, once those are read.
	Finish()

	// The other methods need settled names.

	Describe() string
	// Warnings are about data that is valid but has no effect.
	Warnings() []string
	// AppendName appends what element e is in this part, each field after a space.
	AppendName(line []byte, e int) []byte
	Matroid() (oracles.Matroid, error)
}

// Uncounted is a part that has no data for each element, and takes their number from elsewhere.
type Uncounted interface {
	SetLen(elements int)
}

// Limiter is a part that a few linear inequalities describe.
type Limiter interface {
	// Limits returns the most elements of each row, and a function that visits the rows that hold
	// an element; twice for a loop.
	Limits() (most []int, rowsOf func(e int, visit func(row int)))
}

// Streamable is a part that can be solved without its columns in memory.
type Streamable interface {
	// Constraint leaves the cells to the caller.
	Constraint() streams.Constraint
}

// base has the defaults of a part.
type base struct {
	kind    *Kind
	columns []*Column
}

func newBase(kind *Kind) base {
	b := base{kind: kind}
	names := &Names{}
	for range kind.ColumnKeys {
		b.columns = append(b.columns, &Column{Names: names})
	}
	return b
}

func (b *base) Kind() *Kind        { return b.kind }
func (b *base) Columns() []*Column { return b.columns }
func (b *base) Len() int           { return b.columns[0].Len() }
func (b *base) Check() error       { return nil }
func (b *base) Finish()            {}
func (b *base) Warnings() []string { return nil }
func (b *base) names() *Names      { return b.columns[0].Names }

func (b *base) AppendName(line []byte, e int) []byte {
	for _, c := range b.columns {
		line = c.Names.AppendLabel(append(line, ' '), c.At(e))
	}
	return line
}

// used returns the ids in the element columns.
func (b *base) used() bitset.Set {
	used := bitset.New(b.names().Span)
	for _, c := range b.columns {
		for _, id := range c.IDs {
			used.Add(id)
		}
	}
	return used
}

// rowsByName makes each id in the element columns a row of a [Limiter].
func (b *base) rowsByName(e int, visit func(row int)) {
	for _, c := range b.columns {
		visit(int(c.At(e)))
	}
}
