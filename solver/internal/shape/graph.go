package shape

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/matching"
)

// partitionSides returns the classes of two partitions that a certificate can name, and otherwise nils.
func partitionSides(matroids []oracles.Matroid) (sides [2]*fast.Side) {
	if len(matroids) != 2 {
		return sides
	}
	for i, m := range matroids {
		partition, ok := m.(fast.Partition)
		if !ok || partition.Classes().Nameless {
			return [2]*fast.Side{}
		}
		sides[i] = partition.Classes()
	}
	return sides
}

// bipartiteGraph returns nil if some class takes more than one element. An element of a class that takes none
// becomes a loop, which no matching has.
func bipartiteGraph(left, right *fast.Side) *matching.Graph {
	takesSeveral := func(capacity uint32) bool { return capacity > 1 }
	if slices.ContainsFunc(left.Capacity, takesSeveral) || slices.ContainsFunc(right.Capacity, takesSeveral) {
		return nil
	}
	if left.Count+right.Count > ids.Limit {
		return nil
	}
	g := &matching.Graph{U: left.Class, V: right.Class, Left: uint32(left.Count), Vertices: left.Count + right.Count, Bipartite: true}
	if left.Capacity == nil && right.Capacity == nil {
		return g
	}
	g.V = slices.Clone(g.V)
	for e, u := range g.U {
		if left.CapacityOf(u) == 0 || right.CapacityOf(right.Class[e]) == 0 {
			g.V[e] = u - g.Left // wraps around, so that the second end is u
		}
	}
	return g
}

// Subgraph keeps some edges of a general graph, and the numbers of its vertices.
func (s *Shape) Subgraph(edges []uint32) *Shape {
	g := s.Graph
	return ofDenseGraph(mem.Pick(g.U, edges), mem.Pick(g.V, edges), g.Vertices, s.Sides[0].Original)
}

// VertexOf turns the caller's number for a vertex into the Graph's.
func (s *Shape) VertexOf(side, number int) (v uint32, known bool) {
	onASide := side == 0 || side == 1 && s.Graph.Bipartite
	if !onASide {
		return 0, false
	}
	v, known = s.Sides[side].ClassOf(number)
	return uint32(side)*s.Graph.Left + v, known
}

// NumbersOf is the inverse of VertexOf.
func (s *Shape) NumbersOf(vertices []uint32) []int {
	numbers := make([]int, len(vertices))
	for i, v := range vertices {
		side := 0
		if s.Graph.Bipartite && v >= s.Graph.Left {
			side, v = 1, v-s.Graph.Left
		}
		if original := s.Sides[side].Original; original != nil {
			v = original[v]
		}
		numbers[i] = int(v)
	}
	return numbers
}

// LeftSide returns one side of a general graph that is bipartite but for its loops. It is nil if the graph has an
// odd cycle.
func (s *Shape) LeftSide() bitset.Set { return s.leftSide() }

func (s *Shape) twoColour() bitset.Set {
	g := s.Graph
	firstEnds := bitset.Of(g.Vertices, g.U)
	if !slices.ContainsFunc(g.V, firstEnds.Has) {
		return firstEnds
	}
	if 2*g.Vertices > ids.Limit {
		return nil
	}
	colours := unionfind.New(2 * g.Vertices) // 2v stands for the colour of v, and 2v+1 for the other
	for e, u := range g.U {
		v := g.V[e]
		if u == v || !colours.Union(2*u, 2*v+1) {
			continue
		}
		if colours.Find(2*u) == colours.Find(2*u+1) {
			return nil
		}
		colours.Union(2*u+1, 2*v)
	}
	left := bitset.New(g.Vertices)
	for v := range uint32(g.Vertices) {
		if colours.Find(2*v) < colours.Find(2*v+1) {
			left.Add(v)
		}
	}
	return left
}
