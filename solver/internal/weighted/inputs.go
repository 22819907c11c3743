package weighted

// This file turns a problem's shape, and the proof of its largest size, into what the methods take.

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
)

// graph is for a matching, or two partitions.
func (d *driver) graph() *Graph {
	left, right := d.shape.Sides[0], d.shape.Sides[1]
	g := &Graph{U: left.Class, V: right.Class, Vertices: left.Count}
	if d.shape.IsGeneralGraph() {
		g.Left = d.shape.LeftSide()
	} else {
		g.Offset, g.Vertices = uint32(left.Count), left.Count+right.Count
		g.Left = bitset.Of(g.Vertices, mem.Identity(left.Count))
	}
	if minimums := d.request.Minimums; left.Capacity != nil || right.Capacity != nil || minimums.Exist() {
		for i, side := range d.shape.Sides {
			for class := range uint32(side.Count) {
				g.Capacity = append(g.Capacity, side.CapacityOf(class))
				if minimums.Exist() {
					g.Minimum = append(g.Minimum, minimums.Of(i, uint32(side.NumberOf(class))))
				}
			}
		}
	}
	if g.Left == nil {
		g.findRightCover = func() bitset.Set { return d.rightCover(g) }
	} else if d.sizeFirst() {
		g.RightCover = d.rightCover(g)
	}
	return g
}

// rightCover returns the right side's part of a minimum vertex cover.
func (d *driver) rightCover(g *Graph) bitset.Set {
	switch {
	case d.shape.IsGeneralGraph() && 2*len(g.U) > ids.Limit:
		return bitset.New(g.Vertices)
	case g.Left == nil && 2*len(d.Elements) == g.Vertices: // with a perfect matching, the left side is such a cover
		return bitset.New(g.Vertices)
	case d.shape.IsGeneralGraph():
		doubled := size.NewRun(d.ctx, shape.OfEngineGraph(g.DoubleCover()), request.Request{Exact: true}, nil)
		doubled.FollowPlan()
		d.Meter.Calls += doubled.Meter.Calls
		return rightPart(doubled.VertexCover(), uint32(g.Vertices), g)
	}
	return rightCoverOfSides(d.shape, d.largestRun(), g)
}

// rightCoverOfSides is rightCover for two partitions, from a run that has found a largest set.
func rightCoverOfSides(s *shape.Shape, run *size.Run, g *Graph) bitset.Set {
	if s.IsMatching() {
		return rightPart(run.VertexCover(), g.Offset, g)
	}
	// With capacities, the cover has the classes that the proof of the size fills.
	right := s.Sides[1]
	cover, charged := bitset.New(g.Vertices), make([]uint32, right.Count)
	for e, owner := range ownersIn(run.Certificate(), s.Len()) {
		class := right.Class[e]
		charged[class] += uint32(owner)
		if owner == 1 && charged[class] >= right.CapacityOf(class) {
			cover.Add(class + g.Offset)
		}
	}
	return cover
}

// rightPart renumbers for g those vertices of a cover that are not among the first, which are the left side.
func rightPart(cover bitset.Set, leftVertices uint32, g *Graph) bitset.Set {
	part := bitset.New(g.Vertices)
	for _, v := range bitset.Members[uint32](cover) {
		if v >= leftVertices {
			part.Add(v - leftVertices + g.Offset)
		}
	}
	return part
}

// owners returns the matroid that the proof of the size charges each element to. It is nil unless size comes first.
func (d *driver) owners() []uint8 {
	if !d.sizeFirst() {
		return nil
	}
	return ownersIn(d.largestRun().Certificate(), d.shape.Len())
}

// largestRun returns the run that has the proof of the largest size.
func (d *driver) largestRun() *size.Run {
	if d.sized == nil {
		var largest []uint32
		d.sized, largest = d.enlarge(d.ctx, d.Elements)
		d.UpdateIncumbent(largest)
	}
	return d.sized
}

func ownersIn(proof *duals.SizeCertificate, elements int) []uint8 {
	if proof.Kind == duals.VertexCover { // owners are only a hint
		return make([]uint8, elements)
	}
	owners := mem.Filled(elements, uint8(proof.Rest))
	for i, set := range proof.Sets {
		for _, e := range set {
			owners[e] = uint8(i)
		}
	}
	return owners
}
