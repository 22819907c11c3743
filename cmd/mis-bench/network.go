package main

// This file turns two gammoids into one flow network, for LEMON's Preflow.

import (
	"bytes"
	"fmt"
	"log"
	"os"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/must"
)

// writeNetwork prints the counts of nodes and arcs, and then the arcs. The source is node 1 and the sink node 2.
func writeNetwork(file string) {
	var sides []*fast.Network
	for _, m := range must.Get(must.Get(formats.Read(file, formats.Options{})).Matroids()) {
		routable, ok := m.(fast.Gammoid)
		if !ok {
			log.Fatalf("%s is no network", file)
		}
		sides = append(sides, routable.Network())
	}
	var arcs []byte
	add := func(from, to, capacity uint32) {
		if capacity > 0 {
			arcs = fmt.Appendf(arcs, "a %d %d %d\n", from, to, min(int(capacity), len(sides[0].Terminal)))
		}
	}
	first, second := uint32(3), uint32(3+len(sides[0].Supply))
	for node, supply := range sides[0].Supply {
		add(1, first+uint32(node), supply)
	}
	for node, supply := range sides[1].Supply {
		add(second+uint32(node), 2, supply)
	}
	for e, node := range sides[0].Terminal {
		add(first+node, second+sides[1].Terminal[e], 1)
	}
	if sides[0].Links != nil {
		sides[0].Links(func(from, to, capacity uint32) { add(first+from, first+to, capacity) })
	}
	if sides[1].Links != nil {
		sides[1].Links(func(from, to, capacity uint32) { add(second+to, second+from, capacity) })
	}
	head := fmt.Appendf(nil, "p max %d %d\n", int(second)-1+len(sides[1].Supply), bytes.Count(arcs, []byte("\n")))
	must.Get(os.Stdout.Write(append(head, arcs...)))
}
