package formats

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/ids"
)

// elementKeys name the element columns of each kind, in the order of a chunk.
var elementKeys = map[string][]string{
	kindMatching: {"u", "v"}, kindGraphic: {"u", "v"}, kindPartition: {"class"}, kindLaminar: {"path"}, kindGammoid: {"terminal"},
}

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
	if !whole || n < 0 {
		p.fail(key, fmt.Errorf("%v is negative or not a whole number", shown(fmt.Sprint(value))))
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
	return parseCapacity(text)
}

// done also refuses keys that nobody took, since one may be a misspelt limit.
func (p *properties) done() error {
	if p.err == nil && len(p.rest) > 0 {
		return fmt.Errorf("the key %s does not belong here", shown(slices.Min(slices.Collect(maps.Keys(p.rest)))))
	}
	return p.err
}

// labelTable is a part's "labels". Where there is one, the part's numbers are places in it.
type labelTable struct {
	labels list
	codes  map[*names][]uint32 // by place, plus one; 0 until the label is first used
}

func (t *labelTable) code(space *names, cell any) (uint32, error) {
	if place, isNumber := cell.(int64); isNumber && t != nil {
		if place < 0 || place >= int64(t.labels.len()) {
			return 0, fmt.Errorf("%d is not a place among the %d labels", place, t.labels.len())
		}
		return t.codeAt(space, uint32(place))
	}
	label, err := labelOf(cell)
	return space.code([]byte(label)), err
}

func (t *labelTable) codeAt(space *names, place uint32) (uint32, error) {
	codes := t.codes[space]
	if codes == nil {
		codes = make([]uint32, t.labels.len())
		t.codes[space] = codes
	}
	if int(place) >= len(codes) {
		return 0, fmt.Errorf("%d is not a place among the %d labels", place, len(codes))
	}
	if codes[place] == 0 {
		label, err := labelOf(t.labels.at(int(place)))
		if err != nil {
			return 0, err
		}
		codes[place] = space.code([]byte(label)) + 1
	}
	return codes[place] - 1, nil
}

// codeIn codes item i of a column.
func (t *labelTable) codeIn(space *names, l list, i int) (uint32, error) {
	if t == nil && i < len(l.numbers) {
		return l.numbers[i], nil
	}
	return t.code(space, l.at(i))
}

// readPart reads a graph or a matroid, less its element columns, which it returns.
func readPart(value any, kind string) (p *part, table *labelTable, columns []list, err error) {
	o, ok := value.(object)
	if !ok {
		return nil, nil, nil, errors.New("a graph or a matroid must be a map")
	}
	keys := &properties{rest: o}
	p, err = newPart(cmp.Or(keys.text("kind"), kind))
	if err != nil {
		return nil, nil, nil, err
	}
	if labels, ok := keys.column("labels"); ok {
		table = &labelTable{labels, map[*names][]uint32{}}
	}
	if key := declaredKeys[p.kind]; key != "" {
		p.columns[0].names.declared = keys.count(key, 0)
	}
	for _, key := range elementKeys[p.kind] {
		if column, ok := keys.column(key); ok {
			columns = append(columns, column)
		}
	}
	switch p.kind {
	case kindUniform:
		p.capacity = int(min(keys.count("rank", -1), ids.Limit))
	case kindPartition:
		p.capacity = int(min(keys.count("capacity", 1), ids.Limit))
		readCapacityMap(keys, p)
	case kindLaminar:
		readCapacityMap(keys, p)
	case kindGammoid:
		readArcs(keys, p.network, table)
	case kindLinear, kindTransversal:
		readEntries(keys, p)
	}
	if err := keys.done(); err != nil {
		return nil, nil, nil, fmt.Errorf("in the %s part: %w", p.kind, err)
	}
	return p, table, columns, nil
}

func readCapacityMap(keys *properties, p *part) {
	value, given := keys.take("capacities")
	capacities, isMap := value.(object)
	if given && !isMap {
		keys.fail("capacities", errors.New("expected a map from labels to numbers"))
	}
	for _, label := range slices.Sorted(maps.Keys(capacities)) {
		capacity, err := capacityOf(capacities[label])
		keys.fail("capacities", cmp.Or(err, p.setCapacity(label, capacity)))
	}
}

func readArcs(keys *properties, n *network, table *labelTable) {
	nodes := n.source.names
	for i, key := range []string{"source", "sink"} {
		if value, ok := keys.take(key); ok {
			code, err := table.code(nodes, value)
			keys.fail(key, err)
			[]*column{n.source, n.sink}[i].ids = []uint32{code}
		}
	}
	disjoint := keys.text("disjoint")
	n.disjoint = disjoint == "nodes"
	if !n.disjoint && disjoint != "" && disjoint != "arcs" {
		keys.fail("disjoint", errors.New(`expected "nodes" or "arcs"`))
	}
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
		n.addArc(tail, head, uint32(capacity))
	}
}

func readEntries(keys *properties, p *part) {
	m := p.matrix
	if p.kind == kindLinear {
		m.field = keys.text("field")
		if value, ok := keys.take("tolerance"); ok {
			m.tolerance, ok = value.(float64)
			if !ok {
				keys.fail("tolerance", errors.New("expected a float"))
			}
		}
	}
	m.Rows = int(min(keys.count("rows", 0), ids.Limit))
	rows, _ := keys.column("row")
	cols, _ := keys.column("col")
	values := entryValues(keys, rows.len())
	if rows.items != nil || cols.items != nil || cols.len() != rows.len() {
		keys.fail("row", errors.New(`"row" and "col" must be equally many whole numbers from 0`))
	}
	for i := 0; i < rows.len() && keys.err == nil; i++ {
		text, err := numberText(values(i))
		value, exact, parseErr := m.parseEntry(text)
		keys.fail("value", cmp.Or(err, parseErr))
		if value != 0 || exact != nil {
			m.add(rows.numbers[i], cols.numbers[i], value, exact)
		}
	}
	least := int64(ids.Span(cols.numbers))
	if columns := keys.count("cols", least); columns < least {
		keys.fail("cols", fmt.Errorf("an entry lies past the %d columns", columns))
	} else {
		keys.fail("cols", m.checkColumns(columns))
	}
	p.finishMatrix()
}

// entryValues returns the value of each of count entries.
func entryValues(keys *properties, count int) func(i int) any {
	value, given := keys.take("value")
	data, packed, err := packedBytes(value, 8)
	plain, _ := value.(list)
	keys.fail("value", err)
	switch {
	case !given:
		return func(int) any { return int64(1) }
	case packed && len(data) == 8*count:
		return func(i int) any { return math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:])) }
	case packed || plain.len() != count:
		keys.fail("value", fmt.Errorf("expected %d values", count))
	}
	return plain.at
}
