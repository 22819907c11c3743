package weighted

// This file turns a problem's shape, and the proof of its largest size, into what the methods take.

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
	"github.com/mis-solve/mis-solve/solver/internal/size"
	"github.com/mis-solve/mis-solve/solver/internal/weightedmatching"
)

// graph is for a matching, or two partitions.
func (d *driver) graph() *weightedmatching.Graph {
	left, right := d.shape.Sides[0], d.shape.Sides[1]
	g := &weightedmatching.Graph{U: left.Class, V: right.Class, Vertices: left.Count}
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
		g.FindRightCover = func() bitset.Set { return d.rightCover(g) }
	} else if d.SizeFirst() {
		g.RightCover = d.rightCover(g)
	}
	return g
}

// rightCover returns the right side's part of a minimum vertex cover.
func (d *driver) rightCover(g *weightedmatching.Graph) bitset.Set {
	switch {
	case d.shape.IsGeneralGraph() && 2*len(g.U) > ids.Limit:
		return bitset.New(g.Vertices)
	case g.Left == nil && 2*len(d.Elements) == g.Vertices: // with a perfect matching, the left side is such a cover
		return bitset.New(g.Vertices)
	case d.shape.IsGeneralGraph():
		doubled := size.NewRun(d.ctx, shape.OfEngineGraph(g.DoubleCover()), request.Request{Exact: true}, nil)
		doubled.FollowPlan()
		d.Meter.Calls += doubled.Meter.Calls
		return weightedmatching.RightPart(doubled.VertexCover(), uint32(g.Vertices), g)
	}
	return weightedmatching.RightCoverOfSides(d.shape, d.largestRun(), g)
}

// owners returns the matroid that the proof of the size charges each element to. It is nil unless size comes first.
func (d *driver) owners() []uint8 {
	if !d.SizeFirst() {
		return nil
	}
	return primaldual.Owners(d.largestRun().Certificate(), d.shape.Len())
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
