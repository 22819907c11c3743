// Package digraph has what the readers and the solver both do to a list of arcs.
package digraph

import "slices"

// LoopsAt returns the tails of some arcs, with each arc into a root made a loop, which no forest has.
func LoopsAt(root uint32, tail, head []uint32) []uint32 {
	tail = slices.Clone(tail)
	for e, v := range head {
		if v == root {
			tail[e] = root
		}
	}
	return tail
}
