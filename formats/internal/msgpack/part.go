package msgpack

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// properties takes typed values out of an object, and remembers the first error.
type properties struct {
	rest object
	err  error
}

func (p *properties) fail(key string, err error) {
	if err != nil && p.err == nil {
		p.err = fmt.Errorf("%q: %w", key, err)
	}
}

func (p *properties) take(key string) (any, bool) {
	value := p.rest[key]
	delete(p.rest, key)
	return value, value != nil
}

func (p *properties) text(key string) string {
	value, ok := p.take(key)
	if !ok {
		return ""
	}
	text, err := labelOf(value)
	p.fail(key, err)
	return text
}

func (p *properties) count(key string, otherwise int64) int64 {
	value, ok := p.take(key)
	if !ok {
		return otherwise
	}
	n, whole := value.(int64)
	if x, isFloat := value.(float64); isFloat && math.Abs(x) < 1<<53 { // JavaScript and R have no other numbers
		n, whole = int64(x), x == math.Trunc(x)
	}
	if !whole || n < 0 {
		p.fail(key, fmt.Errorf("%v is negative or not a whole number", scan.Shown(fmt.Sprint(value))))
		return otherwise
	}
	return n
}

func (p *properties) column(key string) (l list, ok bool) {
	value, ok := p.take(key)
	if ok {
		var err error
		l, err = columnOf(value)
		p.fail(key, err)
	}
	return l, ok
}

func capacityOf(value any) (int, error) {
	text, err := numberText(value)
	if err != nil {
		return 0, err
	}
	return scan.ParseCapacity(text)
}

// done also refuses keys that nobody took, since one may be a misspelt limit.
func (p *properties) done() error {
	if p.err == nil && len(p.rest) > 0 {
		return fmt.Errorf("the key %s does not belong here", scan.Shown(slices.Min(slices.Collect(maps.Keys(p.rest)))))
	}
	return p.err
}

// readPart reads a graph or a matroid, less its element columns, which it returns.
func readPart(value any, kind string) (p model.Part, table *labelTable, columns []list, err error) {
	o, ok := value.(object)
	if !ok {
		return nil, nil, nil, errors.New("a graph or a matroid must be a map")
	}
	keys := &properties{rest: o}
	p, err = model.NewPart(cmp.Or(keys.text("kind"), kind))
	if err != nil {
		return nil, nil, nil, err
	}
	if labels, ok := keys.column("labels"); ok {
		table = &labelTable{labels, map[*model.Names][]uint32{}}
	}
	for _, key := range p.Kind().ColumnKeys {
		if column, ok := keys.column(key); ok {
			columns = append(columns, column)
		}
	}
	readFields(keys, p.Fields(), table)
	if err := keys.done(); err != nil {
		return nil, nil, nil, fmt.Errorf("in the %s part: %w", p.Kind().Name, err)
	}
	return p, table, columns, nil
}

func readFields(keys *properties, fields []model.Field, table *labelTable) {
	for _, field := range fields { // first, since a setting may say how to read entries
		if setting, ok := field.(*model.Setting); ok {
			readSetting(keys, setting)
		}
	}
	for _, field := range fields {
		switch field := field.(type) {
		case *model.Node:
			readNode(keys, field, table)
		case *model.Capacities:
			readCapacityMap(keys, field)
		case *model.Matrix:
			readEntries(keys, field)
		case *model.Network:
			readArcs(keys, field, table)
		}
	}
}

func readSetting(keys *properties, setting *model.Setting) {
	value, given := keys.take(setting.Key)
	if !given || value == "" {
		return
	}
	text, err := numberText(value)
	if err == nil {
		err = setting.Parse(text)
	}
	keys.fail(setting.Key, err)
}

func readNode(keys *properties, node *model.Node, table *labelTable) {
	if value, given := keys.take(node.Key); given {
		code, err := table.code(node.Names, value)
		keys.fail(node.Key, err)
		node.IDs = []uint32{code}
	}
}

func readCapacityMap(keys *properties, into *model.Capacities) {
	value, given := keys.take(model.CapacitiesKey)
	capacities, isMap := value.(object)
	if given && !isMap {
		keys.fail(model.CapacitiesKey, errors.New("expected a map from labels to numbers"))
	}
	for _, label := range slices.Sorted(maps.Keys(capacities)) {
		capacity, err := capacityOf(capacities[label])
		keys.fail(model.CapacitiesKey, cmp.Or(err, into.Set(label, capacity)))
	}
}

func readArcs(keys *properties, n *model.Network, table *labelTable) {
	nodes := n.Nodes()
	tails, _ := keys.column("tail")
	heads, _ := keys.column("head")
	capacities, limited := keys.column("capacity")
	if heads.len() != tails.len() || limited && capacities.len() != tails.len() {
		keys.fail("tail", fmt.Errorf("there are %d tails, %d heads and %d capacities", tails.len(), heads.len(), capacities.len()))
	}
	for a := 0; a < tails.len() && keys.err == nil; a++ {
		tail, tailErr := table.codeIn(nodes, tails, a)
		head, headErr := table.codeIn(nodes, heads, a)
		capacity, err := 1, cmp.Or(tailErr, headErr)
		if a < len(capacities.numbers) {
			capacity = int(capacities.numbers[a])
		} else if limited && err == nil {
			capacity, err = capacityOf(capacities.at(a))
		}
		keys.fail("tail", err)
		n.AddArc(tail, head, uint32(capacity))
	}
}

func readEntries(keys *properties, m *model.Matrix) {
	m.Rows = int(min(keys.count("rows", 0), ids.Limit))
	rows, _ := keys.column("row")
	cols, _ := keys.column("col")
	values := entryValues(keys, rows.len())
	if rows.items != nil || cols.items != nil || cols.len() != rows.len() {
		keys.fail("row", errors.New(`"row" and "col" must be equally many whole numbers from 0`))
	}
	for i := 0; i < rows.len() && keys.err == nil; i++ {
		keys.fail("value", addEntry(m, rows.numbers[i], cols.numbers[i], values(i)))
	}
	least := int64(ids.Span(cols.numbers))
	if columns := keys.count("cols", least); columns < least {
		keys.fail("cols", fmt.Errorf("an entry lies past the %d columns", columns))
	} else {
		keys.fail("cols", m.CheckColumns(columns))
	}
}

func addEntry(m *model.Matrix, row, col uint32, entry any) error {
	// A larger whole number has more digits than its shortest spelling, which is what counts.
	if x, isFloat := entry.(float64); isFloat && math.Abs(x) < 1<<63 {
		return m.AddFloat(row, col, x)
	}
	text, err := numberText(entry)
	if err != nil {
		return err
	}
	value, exact, err := m.ParseEntry(text)
	if value != 0 || exact != nil {
		m.Add(row, col, value, exact)
	}
	return err
}

// entryValues returns the value of each of count entries.
func entryValues(keys *properties, count int) func(i int) any {
	value, given := keys.take("value")
	data, packed, err := packedBytes(value, 8)
	plain, _ := value.(list)
	keys.fail("value", err)
	switch {
	case !given:
		return func(int) any { return 1.0 }
	case packed && len(data) == 8*count:
		return func(i int) any { return math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:])) }
	case packed || plain.len() != count:
		keys.fail("value", fmt.Errorf("expected %d values", count))
	}
	return plain.at
}
