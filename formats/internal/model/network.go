package model

import (
	"errors"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Network is arcs with capacities. Its nodes share their names with the part's elements.
type Network struct {
	Tail, Head *Column
	Capacity   []uint32
	Source     *Column // one node
	Sink       *Column // one node if the elements are the arcs into it, and otherwise none
}

func newNetwork(nodes *Names) Network {
	column := func() *Column { return &Column{Names: nodes} }
	return Network{Tail: column(), Head: column(), Source: column(), Sink: column()}
}

// Nodes returns the names of the nodes.
func (n *Network) Nodes() *Names { return n.Source.Names }

// AddArc takes the codes of two nodes.
func (n *Network) AddArc(tail, head, capacity uint32) {
	n.Tail.IDs = mem.Append(n.Tail.IDs, tail)
	n.Head.IDs = mem.Append(n.Head.IDs, head)
	n.Capacity = mem.Append(n.Capacity, capacity)
}

// RouteToSink makes each arc into the sink an element, an order at the arc's tail. One that can
// carry nothing becomes an order at the sink, which no arc then reaches.
func (n *Network) RouteToSink(terminals *Column) error {
	if len(n.Sink.IDs) == 0 {
		return errors.New(`the network has no sink line, "n NODE t", and no terminals were given`)
	}
	tails, heads, capacities, sink := n.Tail.IDs, n.Head.IDs, n.Capacity, n.Sink.IDs[0]
	n.Tail.IDs, n.Head.IDs, n.Capacity = tails[:0], heads[:0], capacities[:0]
	for a, head := range heads {
		switch {
		case head != sink:
			n.AddArc(tails[a], head, capacities[a])
		case capacities[a] == 0:
			terminals.IDs = append(terminals.IDs, sink)
		default:
			terminals.IDs = append(terminals.IDs, tails[a])
		}
	}
	return nil
}

// NodeTest returns a test of whether a code is a node, for use before the names are settled.
func (n *Network) NodeTest() func(code uint32) bool {
	// Every named node so far stands in some line of the network.
	named, declared := scan.FirstText+uint32(n.Nodes().TextCount()), n.Nodes().Declared
	var used Census
	for _, c := range []*Column{n.Source, n.Sink, n.Tail, n.Head} {
		used.Add(c.IDs, 1)
	}
	return func(code uint32) bool {
		if code >= scan.FirstText {
			return code < named
		}
		return used.hasNumber(code) || code > 0 && int64(code) <= declared
	}
}

// Recode gives the nodes' names their codes in one order, whatever that of a header's lines.
func (n *Network) Recode() {
	nodes := n.Nodes()
	before := *nodes
	nodes.texts, nodes.respelt = dictionary{}, nil
	recode := func(codes []uint32) {
		for i, code := range codes {
			if code >= scan.FirstText {
				codes[i] = nodes.Code([]byte(before.LabelOfCode(code)))
			}
		}
	}
	recode(n.Source.IDs)
	recode(n.Sink.IDs)
	for a := range n.Capacity {
		recode(n.Tail.IDs[a : a+1])
		recode(n.Head.IDs[a : a+1])
	}
}
