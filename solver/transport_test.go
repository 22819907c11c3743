package solver_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// transport is a table with holes, and the limits of its rows and columns.
type transport struct {
	cells             *grid.Grid
	ends              [2][]uint32
	capacity, minimum [2][]int
}

func drawTransport(rows, columns, mostCapacity int, random *rand.Rand) *transport {
	x := &transport{cells: grid.New(columns)}
	density, groups := []float64{1, 1, 0.9, 0.5}[random.IntN(4)], 1+random.IntN(5)/3*random.IntN(3)
	for row := range rows {
		present, group := bitset.New(columns), random.IntN(groups)
		for column := range columns {
			if random.Float64() < density && column%groups == group {
				present.Add(uint32(column))
				x.ends[0], x.ends[1] = append(x.ends[0], uint32(row)), append(x.ends[1], uint32(column))
			}
		}
		x.cells.AddRow(present)
	}
	for side, count := range []int{rows, columns} {
		most, closes := 1+random.IntN(2)*random.IntN(mostCapacity), random.IntN(10) == 0
		for v := range count {
			capacity := 1 + random.IntN(most)
			if closes && v%3 == 1 {
				capacity = 0
			}
			x.capacity[side] = append(x.capacity[side], capacity)
		}
	}
	return x
}

func (x *transport) drawMinimums(random *rand.Rand) {
	for side, capacities := range x.capacity {
		share := random.Float64() * float64(random.IntN(3)) / 2
		x.minimum[side] = make([]int, len(capacities))
		for v, capacity := range capacities {
			if random.Float64() < share {
				x.minimum[side][v] = random.IntN(capacity + 1)
			}
		}
	}
}

// problem is the table as it stands, or its list of edges.
func (x *transport) problem(dense bool) *solver.Problem {
	var sides []oracles.Matroid
	for side, lines := range grid.NewTable(x.cells) {
		m := must.Get(oracles.Partition(x.ends[side], x.capacity[side]))
		if dense {
			m = grid.NewPartition(lines.Axis, x.capacity[side])
		}
		sides = append(sides, m)
	}
	p := must.Get(solver.Intersection(sides...))
	if x.minimum[0] != nil {
		p = must.Get(p.WithMinimums(x.minimum[0], x.minimum[1]))
	}
	return p
}

func (x *transport) isFeasible(elements []int) bool {
	for side, capacities := range x.capacity {
		counts := make([]int, len(capacities))
		for _, e := range elements {
			counts[x.ends[side][e]]++
		}
		for v, count := range counts {
			if count > capacities[v] || x.minimum[side] != nil && count < x.minimum[side][v] {
				return false
			}
		}
	}
	return true
}

// score is what an objective compares: first a size, which may be 0 for all sets, and then a gain.
type score struct {
	size int
	gain wide.Int
}

func scoreOf(elements []int, weights []int64, objective solver.Objective, limit int64) (s score) {
	if objective != solver.Weight && objective != solver.Cost {
		s.size = len(elements)
	}
	for _, e := range elements {
		switch objective {
		case solver.Weight, solver.SizeThenWeight:
			s.gain = s.gain.Plus(wide.Of(weights[e]))
		case solver.SizeThenCost:
			s.gain = s.gain.Minus(wide.Of(weights[e]))
		case solver.Cost:
			s.gain = s.gain.Minus(wide.Of(weights[e])).Plus(wide.Of(limit))
		}
	}
	return s
}

// bestOfAllSubsets reports false if no set is feasible.
func bestOfAllSubsets(n int, feasible truth, scoreOf func([]int) score) (best score, exists bool) {
	for subset := range uint64(1) << n {
		elements := bitset.Members[int](bitset.Set{subset})
		if !feasible(elements) {
			continue
		}
		if s := scoreOf(elements); !exists || s.size > best.size || s.size == best.size && best.gain.Less(s.gain) {
			best, exists = s, true
		}
	}
	return best, exists
}

// solveOptimally checks that the certificates prove the optimum. It returns nil for a shortage, which it checks too.
func (x *transport) solveOptimally(t fataler, p *solver.Problem, o solver.Options, isMinor bool) *solver.Result {
	t.Helper()
	o.Exact, o.Certificate = true, true
	r, err := solver.Solve(context.Background(), p, o)
	if shortage, ok := errors.AsType[*solver.Shortage](err); ok {
		if !isMinor {
			x.checkShortage(t, shortage)
		}
		return nil
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	if !r.Optimal() || r.Guarantee != 1 || !x.isFeasible(r.Elements) || solver.Verify(p, r.Elements) != nil {
		t.Fatalf("%+v, %+v", r, r.Weighing)
	}
	if bound, _, err := r.Certificate.Bound(p); err != nil || bound > r.UpperBound {
		t.Fatalf("the size's bound is %d, but the certificate gives %d, %v", r.UpperBound, bound, err)
	}
	if o.Objective == solver.Size {
		return r
	}
	if audited, err := solver.Weigh(p, o.Objective, o.Weights, r.Elements, r.WeightCertificate); err != nil || *audited != *r.Weighing {
		t.Fatalf("%+v, but the certificate gives %+v, %v", r.Weighing, audited, err)
	}
	return r
}

func (x *transport) checkShortage(t fataler, s *solver.Shortage) {
	t.Helper()
	needed, edges := 0, map[uint32]int{}
	for _, v := range s.Vertices {
		needed += x.minimum[s.Side][v]
	}
	for e, v := range x.ends[s.Side] {
		if slices.Contains(s.Vertices, int(v)) {
			edges[x.ends[1-s.Side][e]]++
		}
	}
	available := 0
	for v, count := range edges {
		available += min(count, x.capacity[1-s.Side][v])
	}
	if needed != s.Needed || available != s.Available || available >= needed {
		t.Fatalf("%+v, but they need %d and can have %d", s, needed, available)
	}
}

var everyObjective = []solver.Objective{solver.Size, solver.Weight, solver.SizeThenWeight, solver.SizeThenCost, solver.Cost}

// drawLimit is one of the costs, if a float64 holds that.
func drawLimit(costs []int64, random *rand.Rand) int64 {
	if len(costs) == 0 {
		return 0
	}
	return max(-1<<50, min(costs[random.IntN(len(costs))], 1<<50))
}

func TestMinimumsAndCostLimitsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		rows := 1 + random.IntN(4)
		x := drawTransport(rows, 1+random.IntN(min(5, 11/rows)), 3, random)
		if random.IntN(4) > 0 {
			x.drawMinimums(random)
		}
		n := x.cells.Len()
		weights := drawWeights(n+1, random)[:n]
		limit := drawLimit(weights, random)
		p, feasible, isMinor := x.problem(random.IntN(2) == 0), x.isFeasible, n > 1 && random.IntN(3) == 0
		if required, excluded := random.IntN(max(1, n-1)), n-1; isMinor {
			minor, err := p.Minor([]int{required}, []int{excluded})
			if err != nil {
				t.Skip("the required edge has a closed end")
			}
			p, feasible = minor, func(set []int) bool {
				return x.isFeasible(set) && slices.Contains(set, required) && !slices.Contains(set, excluded)
			}
		}
		for _, objective := range everyObjective {
			scoreOfSet := func(set []int) score { return scoreOf(set, weights, objective, limit) }
			best, exists := bestOfAllSubsets(n, feasible, scoreOfSet)
			o := solver.Options{Objective: objective, Weights: must.Get(solver.WholeWeights(weights).WithLimit(float64(limit)))}
			r := x.solveOptimally(t, p, o, isMinor)
			if exists != (r != nil) || exists && (scoreOfSet(r.Elements) != best || !feasible(r.Elements)) {
				t.Fatalf("objective %d: %+v, but the best is %+v, %v", objective, r, best, exists)
			}
			for i := 0; objective == solver.Cost && exists && i < len(r.Elements); i++ {
				if weights[r.Elements[i]] == limit && feasible(slices.Delete(slices.Clone(r.Elements), i, i+1)) {
					t.Fatalf("element %d saves nothing", r.Elements[i])
				}
			}
		}
	})
}

// drawCosts has the kinds that make an auction work hard: distances, ties, near ties, and huge stand-ins.
func (x *transport) drawCosts(random *rand.Rand) []float64 {
	points := [2][]float64{make([]float64, x.cells.Rows), make([]float64, x.cells.Columns)}
	for side := range points {
		for i := range points[side] {
			points[side][i] = random.Float64() + float64(side)/3
		}
	}
	costs, style := make([]float64, x.cells.Len()), random.IntN(7)
	for e := range costs {
		distance := math.Abs(points[0][x.ends[0][e]] - points[1][x.ends[1][e]])
		costs[e] = []float64{
			distance * distance, math.Round(1000*distance) - 200, float64(random.IntN(3)), math.Round(10*distance) / 3,
			random.NormFloat64(), math.Round(math.Pow(1e12, random.Float64())), distance + 1e20*float64(random.IntN(4)/3),
		}[style]
	}
	return costs
}

func TestDenseTablesEqualTheirEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		x := drawTransport(1+random.IntN(90), 1+random.IntN(90), []int{4, 60}[random.IntN(2)], random)
		if random.IntN(3) == 0 {
			x.drawMinimums(random)
		}
		costs := x.drawCosts(random)
		weights := must.Get(must.Get(solver.DecimalWeights(costs)).WithLimit([]float64{0.25, 2, 1000}[random.IntN(3)]))
		o := solver.Options{Objective: everyObjective[1+random.IntN(4)], Weights: weights}
		if len(costs) > 0 && slices.Max(costs) > 1e19 && (x.minimum[0] != nil || o.Objective != solver.Cost) {
			t.Skip("a stand-in that is chosen leaves the others no digits")
		}
		dense, listed := x.solveOptimally(t, x.problem(true), o, false), x.solveOptimally(t, x.problem(false), o, false)
		if (dense == nil) != (listed == nil) {
			t.Fatalf("dense %+v, listed %+v", dense, listed)
		}
		if dense == nil {
			return
		}
		// Each is proved optimal by itself, on a scale of its own.
		if difference := dense.Weighing.Weight.Float64() - listed.Weighing.Weight.Float64(); len(dense.Elements) == len(listed.Elements) && math.Abs(difference) > 1e-6 {
			t.Fatalf("dense %+v, listed %+v", dense.Weighing, listed.Weighing)
		}
	})
}

func TestATableGivesTheSameAnswerOnAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 1))
		x := drawTransport(700, 500, 3, random)
		o := solver.Options{Objective: solver.SizeThenCost, Weights: must.Get(solver.DecimalWeights(x.drawCosts(random)))}
		var first *solver.Result
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			r := must.Get(solver.Solve(context.Background(), x.problem(true), o))
			if first == nil {
				first = r
			}
			if !slices.Equal(r.Elements, first.Elements) || r.OracleCalls != first.OracleCalls {
				t.Errorf("seed %d: %d threads give another answer", seed, threads)
			}
		}
	}
}

func TestAStoppedTransportStaysTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		x := drawTransport(1+random.IntN(40), 1+random.IntN(40), 4, random)
		if random.IntN(2) == 0 {
			x.drawMinimums(random)
		}
		p, n := x.problem(random.IntN(2) == 0), x.cells.Len()
		weights := drawWeights(n+1, random)[:n]
		o := solver.Options{Objective: everyObjective[1+random.IntN(4)], Weights: solver.WholeWeights(weights)}
		best := x.solveOptimally(t, p, o, false)
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		steps := random.IntN(4)
		o.Certificate, o.Progress = true, func(solver.Progress) {
			if steps--; steps <= 0 {
				cancel()
			}
		}
		if steps == 0 {
			cancel()
		}
		r, err := solver.Solve(ctx, p, o)
		if err != nil && x.minimum[0] != nil {
			return
		}
		audited, err := solver.Weigh(p, o.Objective, o.Weights, r.Elements, r.WeightCertificate)
		if err != nil || audited.Weight != r.Weighing.Weight || r.Weighing.Tight && !audited.Tight {
			t.Fatalf("%+v, but the certificate gives %+v, %v", r.Weighing, audited, err)
		}
		if r.Optimal() && scoreOf(r.Elements, weights, o.Objective, 0) != scoreOf(best.Elements, weights, o.Objective, 0) {
			t.Fatalf("%+v is called optimal beside %+v", r.Weighing, best.Weighing)
		}
	})
}

func TestACostLimitOnAnyTwoMatroidsAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	eachPairOfKinds(t, func(t *testing.T, kinds []string) {
		matroids, feasible := drawIntersection(kinds, 8, 4, random)
		p, costs := must.Get(solver.Intersection(matroids...)), make([]int64, 8)
		doubled := make([]int64, len(costs))
		for e := range costs {
			costs[e] = random.Int64N(12) - 2
			doubled[e] = 2 * costs[e]
		}
		doubledLimit := random.Int64N(20) - 2
		scoreOfSet := func(set []int) score { return scoreOf(set, doubled, solver.Cost, doubledLimit) }
		best, _ := bestOfAllSubsets(len(costs), feasible, scoreOfSet)
		weights := must.Get(solver.WholeWeights(costs).WithLimit(float64(doubledLimit) / 2))
		r := must.Get(solver.Solve(context.Background(), p, solver.Options{Objective: solver.Cost, Weights: weights, Certificate: true}))
		audited := must.Get(solver.Weigh(p, solver.Cost, weights, r.Elements, r.WeightCertificate))
		plainTotal := scoreOf(r.Elements, costs, solver.Weight, 0).gain
		if scoreOfSet(r.Elements) != best || !r.Optimal() || !audited.Tight || audited.Weight.String() != plainTotal.String() {
			t.Fatalf("%+v, audited %+v, but the best is %+v", r.Weighing, audited, best)
		}
		other := must.Get(weights.WithLimit(float64(doubledLimit)/2 + 1))
		if _, err := solver.Weigh(p, solver.Cost, other, r.Elements, r.WeightCertificate); err == nil {
			t.Fatal("the certificate passes for another limit")
		}
	})
}

func TestForgedNegativePricesAreRefused(t *testing.T) {
	p := must.Get(bipartite([]uint32{0, 0}, []uint32{0, 1}).WithMinimums(nil, []int{0, 1}))
	weights := solver.WholeWeights([]int64{5, -3})
	r := must.Get(solver.Solve(context.Background(), p, solver.Options{Objective: solver.Weight, Weights: weights, Certificate: true}))
	if !slices.Equal(r.Elements, []int{1}) || r.Weighing.Bound.String() != "-3" {
		t.Fatalf("%+v, %+v", r, r.Weighing)
	}
	twice := *r.WeightCertificate
	twice.Vertices = slices.Repeat(twice.Vertices, 2)
	if w, err := solver.Weigh(p, solver.Weight, weights, r.Elements, &twice); err == nil {
		t.Errorf("a price that is listed twice gives %+v", w)
	}
	if w, err := solver.Weigh(bipartite([]uint32{0, 0}, []uint32{0, 1}), solver.Weight, weights, r.Elements, r.WeightCertificate); err == nil {
		t.Errorf("without the minimums, the certificate gives %+v", w)
	}
}

func TestArborescencesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tail, head := drawEdges(t, 5, 10)
		root := rapid.Uint32Range(0, 5).Draw(t, "root")
		costs := drawWeights(len(tail)+1, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "costs"), 0)))[:len(tail)]
		isBranching := func(arcs []int) bool {
			parent := map[uint32]uint32{}
			for _, e := range arcs {
				if _, entered := parent[head[e]]; entered || head[e] == root {
					return false
				}
				for v, hasParent := tail[e], true; hasParent; v, hasParent = parent[v] {
					if v == head[e] {
						return false
					}
				}
				parent[head[e]] = tail[e]
			}
			return true
		}
		optimum, largest := bestByBruteForce(isBranching, costs, solver.SizeThenCost)
		o := solver.Options{Objective: solver.SizeThenCost, Weights: solver.WholeWeights(costs)}
		r := solveAndWeigh(t, context.Background(), must.Get(solver.Arborescence(tail, head, root)), o)
		if !isBranching(r.Elements) || len(r.Elements) != largest || r.Weighing.Weight.Rat().Cmp(big.NewRat(optimum, 1)) != 0 {
			t.Fatalf("%+v, but the best has %d arcs for %d", r, largest, optimum)
		}
	})
}
