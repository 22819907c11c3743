package model

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Field is something that a part stores beside its element columns. It is a *[Setting], *[Node],
// *[Capacities], *[Matrix] or *[Network], and each native format has a spelling for each.
type Field interface{ isField() }

func (*Setting) isField()    {}
func (*Node) isField()       {}
func (*Capacities) isField() {}
func (*Matrix) isField()     {}
func (*Network) isField()    {}

// FieldOf returns a part's first field of a type, or nil.
func FieldOf[F Field](p Part) (none F) {
	for _, field := range p.Fields() {
		if found, ok := field.(F); ok {
			return found
		}
	}
	return none
}

// AllColumns returns the columns of a part's fields, and then those of its elements.
func AllColumns(p Part) (columns []*Column) {
	for _, field := range p.Fields() {
		switch field := field.(type) {
		case *Node:
			columns = append(columns, field.Column)
		case *Network:
			columns = append(columns, field.Tail, field.Head)
		}
	}
	return append(columns, p.Columns()...)
}

// Setting is one number or word under a key.
type Setting struct {
	Key   string
	Parse func(text []byte) error
	// Value is as of the call of Fields; nil if there is none to store.
	Value any
	// IsDefault is true if a reader would assume Value.
	IsDefault bool
}

func invalidValue(key string, text []byte) error {
	return fmt.Errorf("%s is not a valid value for %q", scan.Shown(text), key)
}

// unlessZero is the Value of a setting that is stored only when it is set.
func unlessZero[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

// declaredSetting is the count of labels that a header once declared.
func declaredSetting(key string, names *Names) *Setting {
	return &Setting{Key: key, Value: unlessZero(names.Declared), Parse: func(text []byte) error {
		count, ok := scan.ParseCount(text)
		if !ok {
			return invalidValue(key, text)
		}
		names.Declared = count
		return nil
	}}
}

func capacitySetting(key string, capacity *int, otherwise int) *Setting {
	return &Setting{Key: key, Value: *capacity, IsDefault: *capacity == otherwise, Parse: func(text []byte) (err error) {
		*capacity, err = scan.ParseCapacity(text)
		return err
	}}
}

// Node is a label under a key, from the same names as the part's elements.
type Node struct {
	Key string
	// Column has a cell for each time that the key was given.
	*Column
}

// CapacitiesKey is the key of a [Capacities] field in a spec and in msgpack.
const CapacitiesKey = "capacities"

// Capacities has the capacity of each label that has its own.
type Capacities struct {
	ByLabel map[string]int
	// InOrder has those of a file of bare numbers, until they are given their labels.
	InOrder []int
	// Skipped is the label and the word of a line that was taken for a heading, if that may be wrong.
	Skipped [2]string
	respell func(label string) string // nil if labels stand as they are
}

// Set refuses a second, different capacity for a label.
func (c *Capacities) Set(label string, capacity int) error {
	if c.respell != nil {
		label = c.respell(label)
	}
	if before, twice := c.ByLabel[label]; twice && before != capacity {
		return fmt.Errorf("%s already has the capacity %d", scan.Shown(label), before)
	}
	if c.ByLabel == nil {
		c.ByLabel = map[string]int{}
	}
	c.ByLabel[label] = capacity
	return nil
}

// Labels returns the labels in order.
func (c *Capacities) Labels() []string { return slices.Sorted(maps.Keys(c.ByLabel)) }

// unused warns of a capacity that limits nothing, which is often a misspelling.
func (c *Capacities) unused(isUsed func(label string) bool) []string {
	var warnings []string
	if unused := slices.DeleteFunc(c.Labels(), isUsed); len(unused) > 0 {
		warning := fmt.Sprintf("%d capacities name nothing in this file, such as %s", len(unused), scan.Shown(unused[0]))
		if len(unused) == len(c.ByLabel) && len(unused) > 1 {
			warning += "; that is all of them, so they may be for the other side"
		}
		warnings = append(warnings, warning)
	}
	if label, word := c.Skipped[0], c.Skipped[1]; label != "" && isUsed(label) {
		warnings = append(warnings, fmt.Sprintf("the first line of the capacities was skipped as a heading, but %s is a name here; if %s is its capacity, write that in digits", scan.Shown(label), scan.Shown(word)))
	}
	return warnings
}
