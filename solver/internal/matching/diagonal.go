package matching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
)

// takeFullDiagonal takes the diagonal if it reaches every row that has an entry, or every such column, which
// proves it maximum. Most matrices from discretised equations are so.
func (m *Engine) takeFullDiagonal() bool {
	const sample, smallest = 4096, 1 << 10 // a smaller graph gains nothing, and its budget has no room
	if !m.Bipartite || len(m.U) < smallest {
		return false
	}
	seen := false
	for e, u := range m.U[:min(sample, len(m.U))] {
		seen = seen || u == m.V[e]
	}
	if !seen {
		return false
	}
	var edges []uint32
	onDiagonal := bitset.New(m.Vertices)
	for e, u := range m.U {
		if u == m.V[e] && !onDiagonal.Has(u) {
			onDiagonal.Add(u)
			edges = append(edges, uint32(e))
		}
	}
	m.meter.Charge(len(m.U))
	for side, ends := range [2][]uint32{m.U, m.V} {
		missed := slices.IndexFunc(ends, func(x uint32) bool { return int(x) >= m.Vertices || !onDiagonal.Has(x) })
		if missed >= 0 {
			m.meter.Charge(missed)
			continue
		}
		m.meter.Charge(len(ends))
		barrier := bitset.New(m.Vertices)
		for _, e := range edges {
			barrier.Add(m.U[e] + uint32(side)*m.Left)
		}
		m.setEdges(edges)
		m.offerBound(len(edges), barrier)
		return true
	}
	return false
}
