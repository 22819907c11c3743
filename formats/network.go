package formats

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

// network is what a gammoid has beside its terminals. All its nodes share the terminals' names.
type network struct {
	tail, head *column
	capacity   []uint32
	source     *column // one node
	sink       *column // one node if the elements are the arcs into it, and otherwise none
	disjoint   bool
}

func newGammoid() *part {
	nodes := &names{}
	n := &network{tail: &column{names: nodes}, head: &column{names: nodes}, source: &column{names: nodes}, sink: &column{names: nodes}}
	return &part{kind: kindGammoid, columns: []*column{{names: nodes}}, network: n}
}

func (n *network) addArc(tail, head, capacity uint32) {
	n.tail.ids, n.head.ids, n.capacity = mem.Append(n.tail.ids, tail), mem.Append(n.head.ids, head), mem.Append(n.capacity, capacity)
}

func (n *network) gammoid(terminals []uint32) (oracles.Matroid, error) {
	capacity := make([]int, len(n.capacity))
	for a, c := range n.capacity {
		capacity[a] = int(c)
	}
	return oracles.Gammoid(oracles.Network{Tail: n.tail.ids, Head: n.head.ids, Capacity: capacity, Source: n.source.ids[0], DisjointNodes: n.disjoint}, terminals)
}

// readNetwork reads the arcs of a "p max" file into a gammoid that has no terminals yet.
func (d *dimacsFile) readNetwork() (*part, error) {
	t := d.text
	if d.kind != "max" {
		return nil, t.Errorf(t.Line, `a gammoid needs a DIMACS "p max" network, not "p %s"`, d.kind)
	}
	p := newGammoid()
	n := p.network
	n.source.names.declared = d.vertices.top
	syntax := &rowSyntax{width: 3, parse: d.parseArc, quick: quickIndexes('a', d.vertices.top)}
	code := func(_ int, label []byte) (uint32, error) { return n.tail.names.code(label), nil }
	total, err := scanRows(t, syntax, code, func(cells []uint32) error {
		for ; len(cells) > 0; cells = cells[3:] {
			switch cells[2] {
			case sourceMark:
				n.source.ids = append(n.source.ids, cells[0])
			case sinkMark:
				n.sink.ids = append(n.sink.ids, cells[0])
			default:
				n.addArc(cells[0], cells[1], cells[2])
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	total.rows = int64(len(n.capacity))
	if err := d.checkTotals(total); err != nil {
		return nil, err
	}
	if len(n.source.ids) != 1 || len(n.sink.ids) > 1 || slices.Equal(n.source.ids, n.sink.ids) {
		return nil, t.Errorf(t.Line, `a network needs one source line, "n NODE s", and at most one sink, another node; this has %d and %d`, len(n.source.ids), len(n.sink.ids))
	}
	return p, nil
}

// A node line travels with the arcs, as a row with a mark in place of a capacity.
const sourceMark, sinkMark = ids.Limit + 1, ids.Limit + 2

func (d *dimacsFile) parseArc(line []byte, b *batch) error {
	if fields := b.words(line); len(fields) > 0 && is(fields[0], "n") {
		if len(fields) < 3 || !is(fields[2], "s", "t") {
			return errors.New(`a node line is "n NODE s" or "n NODE t"`)
		}
		mark := uint32(sinkMark)
		if is(fields[2], "s") {
			mark = sourceMark
		}
		err := d.parseEnds([][]byte{fields[1], fields[1]}, b)
		b.cells = append(b.cells, mark)
		return err
	}
	fields, err := d.edgeFields(line, b)
	if fields == nil {
		return err
	}
	if len(fields) < 3 {
		return errors.New("an arc needs a capacity; the line may be cut")
	}
	capacity, err := parseCapacity(fields[2])
	if err == nil {
		err = d.parseEnds(fields, b)
	}
	b.cells = append(b.cells, uint32(capacity))
	return err
}

// routeToSink makes each arc into the sink an element, an order at the arc's tail. One that can
// carry nothing becomes an order at the sink, which no arc then reaches.
func (p *part) routeToSink() error {
	n := p.network
	if len(n.sink.ids) == 0 {
		return errors.New(`the network has no sink line, "n NODE t", and no terminals were given`)
	}
	tails, heads, capacities, sink := n.tail.ids, n.head.ids, n.capacity, n.sink.ids[0]
	n.tail.ids, n.head.ids, n.capacity = tails[:0], heads[:0], capacities[:0]
	for a, head := range heads {
		switch {
		case head != sink:
			n.addArc(tails[a], head, capacities[a])
		case capacities[a] == 0:
			p.columns[0].ids = append(p.columns[0].ids, sink)
		default:
			p.columns[0].ids = append(p.columns[0].ids, tails[a])
		}
	}
	return nil
}

// hasNode tests a code, before the names are settled.
func (n *network) hasNode() func(code uint32) bool {
	// Every named node so far stands in some line of the network.
	named, declared := firstText+uint32(len(n.source.names.texts)), n.source.names.declared
	var used census
	for _, c := range []*column{n.source, n.sink, n.tail, n.head} {
		used.add(c.ids, 1)
	}
	return func(code uint32) bool {
		if code >= firstText {
			return code < named
		}
		return used.hasNumber(code) || code > 0 && int64(code) <= declared
	}
}

// checkTerminal refuses a label that is no node of a DIMACS network.
func (n *network) checkTerminal(fromZero bool) func(label []byte) ([]byte, error) {
	low, high := int64(1), n.source.names.declared
	if fromZero {
		low, high = 0, high-1
	}
	return func(label []byte) ([]byte, error) {
		node, ok := parseCount(label)
		if !ok || node < low || node > high {
			return nil, fmt.Errorf("the terminal %s is not in the network, whose nodes are %d to %d", shown(label), low, high)
		}
		return strconv.AppendInt(nil, node, 10), nil
	}
}
