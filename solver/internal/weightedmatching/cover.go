package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
)

// This file turns the proof of a largest size into a minimum vertex cover, whose vertices take the big-M offset.

// RightCoverOfSides is Graph.RightCover for two partitions, from a run that has found a largest set.
func RightCoverOfSides(s *shape.Shape, run *size.Run, g *Graph) bitset.Set {
	if s.IsMatching() {
		return RightPart(run.VertexCover(), g.Offset, g)
	}
	// With capacities, the cover has the classes that the proof of the size fills.
	right := s.Sides[1]
	cover, charged := bitset.New(g.Vertices), make([]uint32, right.Count)
	for e, owner := range primaldual.Owners(run.Certificate(), s.Len()) {
		class := right.Class[e]
		charged[class] += uint32(owner)
		if owner == 1 && charged[class] >= right.CapacityOf(class) {
			cover.Add(class + g.Offset)
		}
	}
	return cover
}

// RightPart renumbers for g those vertices of a cover that are not among the first, which are the left side.
func RightPart(cover bitset.Set, leftVertices uint32, g *Graph) bitset.Set {
	part := bitset.New(g.Vertices)
	for _, v := range bitset.Members[uint32](cover) {
		if v >= leftVertices {
			part.Add(v - leftVertices + g.Offset)
		}
	}
	return part
}

// coverPrices gives the big-M offset to the vertices of a minimum cover, which every largest set fills.
func (n *network) coverPrices() []wide.Int {
	prices := mem.Make[wide.Int](n.Vertices)
	if !n.SizeFirst() {
		return prices
	}
	for _, v := range bitset.Members[uint32](n.wholeCover()) {
		prices[v] = n.BigM
	}
	return prices
}

// wholeCover adds to the right side's cover the left vertices that its other edges can fill.
func (n *network) wholeCover() bitset.Set {
	cover, uncovered := slices.Clone(n.RightCover), mem.Make[uint32](n.Vertices)
	for e := range uint32(len(n.U)) {
		if u, v := n.ends(e); !n.RightCover.Has(v) && n.capacity(v) > 0 {
			uncovered[u]++
			if uncovered[u] == n.capacity(u) {
				cover.Add(u)
			}
		}
	}
	n.Meter.Charge(len(n.U))
	return cover
}
