package model

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/streams"
)

// PartitionKind is the kind of a [Partition].
var PartitionKind = &Kind{
	Name: "partition", ColumnKeys: []string{"class"},
	Spec: Spec{Syntax: "partition:LABELS[,capacity=N][,capacities=FILE]", File: LabelFile, Keys: []string{"capacity", CapacitiesKey}},
	New:  func(kind *Kind) Part { return &Partition{base: newBase(kind), Capacity: 1} },
}

// Partition allows so many elements of each class.
type Partition struct {
	base
	Capacity int // of a class that has none of its own
	Own      Capacities
}

// NewPartition allows one element of each class in a column.
func NewPartition(class *Column) *Partition {
	return &Partition{base: base{PartitionKind, []*Column{class}}, Capacity: 1}
}

// Fields implements [Part].
func (p *Partition) Fields() []Field {
	return []Field{declaredSetting("classes", p.names()), capacitySetting("capacity", &p.Capacity, 1), &p.Own}
}

// Describe implements [Part].
func (p *Partition) Describe() string {
	text := fmt.Sprintf("%d classes of capacity %d", p.used().Count(), p.Capacity)
	if len(p.Own.ByLabel) > 0 {
		text += fmt.Sprintf(", but for %d with their own", len(p.Own.ByLabel))
	}
	return text
}

// Warnings implements [Part].
func (p *Partition) Warnings() []string {
	if len(p.Own.ByLabel) == 0 {
		return nil
	}
	used := p.used()
	return p.Own.unused(func(label string) bool {
		id, ok := p.findClass(label)
		return ok && used.Has(id)
	})
}

// findClass lets a capacity for 1.0 limit the class 1, if no class is spelt that way.
func (p *Partition) findClass(label string) (id uint32, ok bool) {
	id, ok = p.names().Find(label)
	if number, whole := scan.WholeNumber([]byte(label)); !ok && whole {
		return p.names().Find(strconv.FormatInt(number, 10))
	}
	return id, ok
}

// IsPlain reports whether no capacity was set.
func (p *Partition) IsPlain() bool { return p.Capacity == 1 && len(p.Own.ByLabel) == 0 }

// CapacityByID is nil if the partition is plain.
func (p *Partition) CapacityByID() []int {
	if p.IsPlain() {
		return nil
	}
	capacity := slices.Repeat([]int{p.Capacity}, p.names().Span)
	for label, c := range p.Own.ByLabel {
		if id, ok := p.findClass(label); ok {
			capacity[id] = c
		}
	}
	return capacity
}

// Matroid implements [Part].
func (p *Partition) Matroid() (oracles.Matroid, error) {
	if axis := p.columns[0].Axis; axis != nil {
		return grid.NewPartition(axis, p.CapacityByID()), nil
	}
	return oracles.Partition(p.columns[0].IDs, p.CapacityByID())
}

// Limits implements [Limiter].
func (p *Partition) Limits() ([]int, func(e int, visit func(row int))) {
	if p.IsPlain() {
		return slices.Repeat([]int{1}, p.names().Span), p.rowsByName
	}
	return p.CapacityByID(), p.rowsByName
}

// Constraint implements [Streamable].
func (p *Partition) Constraint() streams.Constraint {
	return streams.Constraint{Kind: streams.Partition, Vertices: p.names().Span, Capacity: p.CapacityByID()}
}
