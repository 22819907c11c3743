package weighted

// This file is the plan for a bipartite graph whose vertices have minimums, and the sets that keep to them.

import "slices"

// withMinimums is always exact. A largest set that meets the minimums shows that they can be met.
func (d *driver) withMinimums(sizeFirst bool) error {
	d.sized.FollowPlan()
	feasible, err := d.sized.MeetMinimums(d.request.Minimums, d.sized.Finish())
	if err != nil {
		return err
	}
	if sizeFirst {
		d.PutSizeFirst(d.sized.Bound())
	}
	g := d.graph()
	d.keepsLosses = true
	d.ResetBound()
	d.UpdateIncumbent(feasible)
	d.Match(g)
	if d.request.Sparing {
		d.Elements = g.withoutIdle(d.Elements, g.ends, func(e uint32) bool { return d.Weights[e] == 0 })
	}
	d.claimOnlyAnOptimum()
	return nil
}

// endsOf gives the two vertices of an element.
type endsOf func(e uint32) (u, v uint32)

func (g *Graph) countsOf(elements []uint32, ends endsOf) []uint32 {
	counts := make([]uint32, g.Vertices)
	for _, e := range elements {
		u, v := ends(e)
		counts[u]++
		counts[v]++
	}
	return counts
}

func (g *Graph) coversMinimums(elements []uint32, ends endsOf) bool {
	return g.Minimum == nil || g.areMinimumsMet(g.countsOf(elements, ends))
}

func (g *Graph) areMinimumsMet(counts []uint32) bool {
	for v, least := range g.Minimum {
		if counts[v] < least {
			return false
		}
	}
	return true
}

// withoutIdle drops the elements that gain nothing, unless a minimum needs them.
func (g *Graph) withoutIdle(elements []uint32, ends endsOf, isIdle func(e uint32) bool) []uint32 {
	counts := g.countsOf(elements, ends)
	return slices.DeleteFunc(elements, func(e uint32) bool {
		u, v := ends(e)
		if !isIdle(e) || counts[u] <= g.minimum(u) || counts[v] <= g.minimum(v) {
			return false
		}
		counts[u]--
		counts[v]--
		return true
	})
}
