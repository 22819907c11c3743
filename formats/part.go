package formats

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/oracles"
)

const (
	kindMatching    = "matching" // a graph, not a matroid
	kindPartition   = "partition"
	kindUniform     = "uniform"
	kindGraphic     = "graphic"
	kindLaminar     = "laminar"
	kindLinear      = "linear"
	kindTransversal = "transversal"
	kindGammoid     = "gammoid"
)

// part is one matroid of an instance, or the graph of a matching, as data.
type part struct {
	kind         string
	file, format string
	// columns has an edge's two ends, or an element's class, path or terminal.
	columns []*column
	// capacity is a partition's default, or the rank of a uniform matroid.
	capacity   int
	capacities map[string]int // by class or by path
	count      int            // of a uniform matroid's elements; -1 until known
	matrix     *matrix
	network    *network
}

func newPartition(class *column) *part {
	return &part{kind: kindPartition, columns: []*column{class}, capacity: 1}
}

func (p *part) len() int {
	if p.kind == kindUniform {
		return p.count
	}
	if p.matrix != nil {
		return p.matrix.Cols
	}
	return len(p.columns[0].ids)
}

// allColumns adds the columns that are not about elements.
func (p *part) allColumns() []*column {
	if n := p.network; n != nil {
		return []*column{n.source, n.sink, n.tail, n.head, p.columns[0]}
	}
	return p.columns
}

// used counts the distinct labels in the element columns.
func (p *part) used() int {
	used := bitset.New(p.columns[0].names.span)
	for _, c := range p.columns {
		for _, id := range c.ids {
			used.Add(id)
		}
	}
	return used.Count()
}

func (p *part) describe() string {
	switch p.kind {
	case kindPartition:
		if len(p.capacities) > 0 {
			return fmt.Sprintf("%d classes of capacity %d, but for %d with their own", p.used(), p.capacity, len(p.capacities))
		}
		return fmt.Sprintf("%d classes of capacity %d", p.used(), p.capacity)
	case kindLaminar:
		return fmt.Sprintf("%d paths, %d prefixes with a capacity", p.used(), len(p.capacities))
	case kindLinear:
		return fmt.Sprintf("%d by %d with %d entries, field %s", p.matrix.Rows, p.matrix.Cols, len(p.matrix.Row), p.matrix.field)
	case kindTransversal:
		return fmt.Sprintf("%d by %d with %d entries", p.matrix.Rows, p.matrix.Cols, len(p.matrix.Row))
	case kindGammoid:
		return fmt.Sprintf("%d orders at %d terminals, over %d arcs", p.len(), p.used(), len(p.network.capacity))
	case kindUniform:
		return fmt.Sprintf("at most %d elements", p.capacity)
	}
	return fmt.Sprintf("%d edges on %d vertices", p.len(), p.used())
}

func (p *part) matroid() (oracles.Matroid, error) {
	switch p.kind {
	case kindUniform:
		return oracles.Uniform(p.count, p.capacity)
	case kindGraphic:
		return oracles.Graphic(p.columns[0].ids, p.columns[1].ids)
	case kindLaminar:
		return p.nesting().matroid()
	case kindGammoid:
		return p.network.gammoid(p.columns[0].ids)
	case kindTransversal:
		return oracles.Transversal(&p.matrix.Sparse)
	case kindLinear:
		field, err := p.matrix.arithmetic()
		if err != nil {
			return nil, err
		}
		return oracles.Linear(&p.matrix.Sparse, field)
	}
	return oracles.Partition(p.columns[0].ids, p.classCapacities())
}

// classCapacities is nil if every class has capacity 1.
func (p *part) classCapacities() []int {
	if p.capacity == 1 && len(p.capacities) == 0 {
		return nil
	}
	classes := p.columns[0].names
	capacity := slices.Repeat([]int{p.capacity}, classes.span)
	for label, c := range p.capacities {
		if id, ok := classes.find(label); ok {
			capacity[id] = c
		}
	}
	return capacity
}

// unusedCapacities warns of a capacity that limits nothing, which is often a misspelling.
func (p *part) unusedCapacities() []string {
	if len(p.capacities) == 0 {
		return nil
	}
	unused := slices.DeleteFunc(slices.Sorted(maps.Keys(p.capacities)), p.hasClass())
	if len(unused) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s: %d capacities name nothing in this file, such as %s", p.file, len(unused), shown(unused[0]))}
}

func (p *part) hasClass() func(label string) bool {
	if p.kind == kindLaminar {
		groups := p.nesting().groupOf
		return func(path string) bool { return groups[path] > 0 || path == rootPath }
	}
	classes := p.columns[0]
	used := bitset.Of(classes.names.span, classes.ids)
	return func(label string) bool {
		id, ok := classes.names.find(label)
		return ok && used.Has(id)
	}
}

// appendName appends what element e is in this part, each field after a space.
func (p *part) appendName(line []byte, e int) []byte {
	for _, c := range p.columns {
		line = c.names.appendLabel(append(line, ' '), c.ids[e])
	}
	if n := p.network; n != nil && len(n.sink.ids) > 0 {
		line = n.sink.names.appendLabel(append(line, ' '), n.sink.ids[0])
	}
	return line
}
