package solver

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/core"
)

// problemOf returns the problem of some rows, given by columns.
func problemOf(constraints []Constraint, columns [][]uint32) (*Problem, error) {
	matroids := make([]oracles.Matroid, len(constraints))
	for i, c := range constraints {
		var err error
		switch first, last := columns[c.Cells[0]], columns[c.Cells[len(c.Cells)-1]]; c.Kind {
		case passes.Matching:
			return Matching(first, last)
		case passes.Graphic:
			matroids[i], err = oracles.Graphic(first, last)
		default:
			matroids[i], err = oracles.Partition(first, c.Capacity)
		}
		if err != nil {
			return nil, err
		}
	}
	return Intersection(matroids...)
}

// solveCore improves the solution, and makes the next plan from its certificate.
func (r *streamRun) solveCore(ctx context.Context) error {
	c := r.core
	p, err := problemOf(r.Constraints, c.Columns)
	if err != nil {
		return err
	}
	// Once a pass misses nothing, the core's gap is the stream's.
	o := Options{Seed: c.Plan.Salt, Start: c.Chosen, Certificate: true, Gap: r.goal() / 4, Objective: r.options.Objective}
	switch {
	case len(r.Constraints) > 2:
		o.Gap = r.options.Gap
	case r.hasForest() && !r.thorough && !c.Plan.Everything: // the last paths are long, and new rows would shorten them
		o.Gap = 0
	case o.Gap == 0 || c.Plan.Weighted || len(c.IDs) <= smallWeighted:
		o.Exact = true
	}
	if c.Plan.Weighted {
		o.Weights = &Weights{units: c.Weights, decimals: 1} // a scale lets totals pass 2^63, which is judged at the end
	}
	solved, err := Solve(ctx, p, o)
	if err != nil {
		return err
	}
	c.Chosen, r.gain = solved.Elements, wide.Of(int64(len(solved.Elements)))
	r.result.OracleCalls += solved.OracleCalls
	r.result.Rounds += solved.Rounds
	if c.Plan.Weighted {
		r.gain = solved.Weighing.Weight.units
		return r.takePrices(solved)
	}
	r.takeCertificate(solved.Certificate)
	if c.Plan.Everything {
		r.offerBounds(r.sampleOfCore())
	}
	return nil
}

// sampleOfCore stands in for a pass, where the core has all rows that matter.
func (r *streamRun) sampleOfCore() *passes.Sampler {
	c, scratch := r.core, &passes.Scratch{}
	sampler := passes.NewSampler(c.Plan, nil)
	var block Block
	for row := range c.IDs {
		block.Cells = c.Cells(block.Cells, row)
	}
	block.Weights = c.Weights
	must.Do(sampler.Add(0, 0, block, scratch)) // the rows have passed its check before
	return sampler
}

func (r *streamRun) takeCertificate(proof *Certificate) {
	c := r.core
	rowsWhere := func(test func(row uint32) bool) iter.Seq[int] {
		return func(yield func(int) bool) {
			for row := range c.IDs {
				if test(uint32(row)) && !yield(row) {
					return
				}
			}
		}
	}
	if proof.Kind != Edmonds {
		for i, vertices := range proof.Sets {
			c.Close(i, vertices)
		}
		if proof.Kind == TutteBerge {
			c.Span(0, rowsWhere(func(uint32) bool { return true }))
		}
		return
	}
	owners := mem.Filled(len(c.IDs), uint16(proof.Rest))
	for i, rows := range proof.Sets {
		for _, row := range rows {
			owners[row] = uint16(i)
		}
	}
	for i := range r.Constraints {
		c.Span(i, rowsWhere(func(row uint32) bool { return int(owners[row]) == i }))
	}
}

func (r *streamRun) takePrices(solved *Result) error {
	if solved.Stopped {
		return nil
	}
	if solved.WeightCertificate.Shift != 0 {
		return fmt.Errorf("%w, and this one has an odd cycle", errStreamWeights)
	}
	for i, c := range r.Constraints {
		r.core.Plan.Marks[i].Prices = mem.Make[int64](c.Vertices)
	}
	for _, v := range solved.WeightCertificate.Vertices {
		r.core.Plan.Marks[v.Side].Prices[v.Number], _ = wide.Min(v.Price, wide.Of(math.MaxInt64)).Int64()
	}
	if r.core.Plan.Everything {
		r.offerBounds(r.sampleOfCore())
	}
	return nil
}

// begin proves what needs no pass: that one constraint covers everything.
func (r *streamRun) begin() {
	best := 0
	for i, c := range r.Constraints {
		if core.Ceiling(c) < core.Ceiling(r.Constraints[best]) {
			best = i
		}
	}
	c, marks := r.Constraints[best], make([]passes.Marks, len(r.Constraints))
	r.result.UpperBound = math.MaxInt
	if c.Kind != passes.Partition {
		marks[best].Groups = make([]uint32, c.Vertices)
	} else if core.Ceiling(c) <= r.Elements {
		marks[best].Closed = bitset.Of(c.Vertices, mem.Identity(c.Vertices))
	}
	if c.Kind == passes.Graphic && c.Vertices > r.Elements {
		marks[best].Groups = nil
	}
	r.offerSizeBound(min(core.Ceiling(c), r.Elements), marks)
	if r.options.Objective == Weight {
		r.bound = wide.Of(math.MaxInt64).Times(r.Elements)
		if r.options.Certificate {
			r.result.WeightCertificate = noProof(r.Decimals)
		}
	}
}

func (r *streamRun) offerBounds(sample *passes.Sampler) {
	if r.options.Objective != Weight {
		r.offerSizeBound(r.core.Bound(sample))
		return
	}
	bound, price := r.core.WeightBound(sample)
	if !bound.Less(r.bound) {
		return
	}
	r.bound = bound
	if !r.options.Certificate {
		return
	}
	proof := &WeightCertificate{Kind: duals.Prices, Decimals: r.Decimals}
	for i, c := range r.Constraints {
		for v := range uint32(c.Vertices) {
			if price := price(i, v); price.Positive() {
				proof.Vertices = append(proof.Vertices, duals.Vertex{Price: price, Side: uint32(i), Number: v})
			}
		}
	}
	r.result.WeightCertificate = proof
}

func (r *streamRun) offerSizeBound(bound int, marks []passes.Marks) {
	if bound > r.result.UpperBound {
		return
	}
	r.result.UpperBound = bound
	if r.options.Objective == Size {
		r.bound = wide.Of(int64(bound))
	}
	if !r.options.Certificate {
		return
	}
	r.boundMarks = make([]passes.Marks, len(marks))
	for i, m := range marks {
		r.boundMarks[i].Closed = slices.Clone(m.Closed)
		if r.Constraints[i].Kind == passes.Graphic {
			r.boundMarks[i].Groups = m.Groups
		}
	}
}

// sizeCertificate is made only at the end, since its lists take far more memory than the marks.
func (r *streamRun) sizeCertificate() *Certificate {
	marks, bound := r.boundMarks, r.result.UpperBound
	proof := &Certificate{Kind: Flats, Sets: make([][]int, len(marks))}
	for i, m := range marks {
		proof.Sets[i] = slices.DeleteFunc(bitset.Members[int](m.Closed), func(v int) bool { return r.Constraints[i].CapacityOf(uint32(v)) == 0 })
		for v, group := range m.Groups {
			if int(group) != v {
				proof.Sets[i] = append(proof.Sets[i], v, int(group))
			}
		}
	}
	plain := func(c Constraint) bool {
		return !slices.ContainsFunc(c.Capacity, func(capacity int) bool { return capacity > 1 })
	}
	if r.Constraints[0].Kind == passes.Matching {
		proof.Kind = TutteBerge
	} else if isBipartite(r.Stream) && plain(r.Constraints[0]) && plain(r.Constraints[1]) && len(proof.Sets[0])+len(proof.Sets[1]) == bound {
		proof.Kind = VertexCover
	}
	return proof
}
