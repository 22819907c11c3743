package weighted

import "github.com/mis-solve/mis-solve/solver/internal/weightedmatching"

// This file is the plan for a bipartite graph whose vertices have minimums.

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
	d.KeepsLosses = true
	d.ResetBound()
	d.UpdateIncumbent(feasible)
	weightedmatching.Match(d.Run, g)
	if d.request.Sparing {
		d.Elements = g.WithoutZeros(d.Elements, d.Weights)
	}
	d.claimOnlyAnOptimum()
	return nil
}
