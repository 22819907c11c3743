package weighted

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// A budget may end a run inside a phase, where the prices belong to no flow.
func TestFlowBoundsHoldAtAnyBudgetAndTheLastSplitIsTight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		n := 1 + random.IntN(60)
		var matroids []oracles.Matroid
		var networks [2]*fast.Network
		for i := range networks {
			kind := rapid.SampledFrom([]string{"capacities", "uniform", "laminar", "transversal", "gammoid", "disjoint"}).Draw(t, "kind")
			m, _ := testkit.Draw(kind, n, 1+random.IntN(20), random)
			matroids, networks[i] = append(matroids, m), m.(fast.Gammoid).Network()
		}
		r := &primaldual.Run{Meter: work.NewMeter(context.Background(), 1), Limit: work.Unlimited, Report: func(string) {}, WantsProof: true}
		for spread := int64(1) << random.IntN(40); len(r.Weights) < n; {
			r.Weights = append(r.Weights, random.Int64N(3*spread)-spread)
		}
		if rapid.Bool().Draw(t, "size first") {
			r.PutSizeFirst(n)
		}
		if rapid.Bool().Draw(t, "limited") {
			r.Limit = random.Int64N(int64(100 * n))
		}
		r.ResetBound()
		served := solveAsFlow(r, networks)
		audited := func(proof *duals.Certificate) wide.Int {
			return must.Get(audit.Gains{Weights: r.Weights, Certificate: proof}.BySplit(matroids, 0))
		}
		if !served || r.Bound.Less(r.Gain) || r.Proof.Kind == duals.Split && r.Bound.Less(audited(r.Proof)) {
			t.Fatalf("served is %v, with the gain %v and the bound %v", served, r.Gain, r.Bound)
		}
		if r.Limit == work.Unlimited && r.Gain != r.Bound {
			t.Fatalf("the gain is %v, and the bound %v", r.Gain, r.Bound)
		}
	})
}
