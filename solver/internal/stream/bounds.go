package stream

// This file keeps the best bounds that the passes have proved, and their certificates.

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/core"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/streams"
)

// boundWithoutAPass proves what the tightest constraint allows if it covers every row.
func (r *run) boundWithoutAPass() {
	tightest := 0
	for i, c := range r.Constraints {
		if core.Ceiling(c) < core.Ceiling(r.Constraints[tightest]) {
			tightest = i
		}
	}
	c, marks := r.Constraints[tightest], make([]passes.Marks, len(r.Constraints))
	switch {
	case c.Kind == streams.Matching, c.Kind == streams.Graphic && c.Vertices <= r.Elements:
		marks[tightest].Groups = make([]uint32, c.Vertices)
	case c.Kind == streams.Partition && core.Ceiling(c) <= r.Elements:
		marks[tightest].Closed = bitset.Of(c.Vertices, mem.Identity(c.Vertices))
	}
	r.takeSizeBound(min(core.Ceiling(c), r.Elements), marks)
	if !r.weighs() {
		return
	}
	bound := answer.WeightBound{Value: wide.Of(math.MaxInt64).Times(r.Elements)}
	if r.request.Certificate {
		bound.Proof = form.TrivialProof()
	}
	r.answer.BoundWeight(bound)
}

// updateBounds takes the bound of a pass on the objective, if it is the best so far.
func (r *run) updateBounds(sample *passes.Sampler) {
	if r.weighs() {
		r.updateWeightBound(sample)
	} else if bound, marks := r.core.Bound(sample); bound <= r.answer.SizeBound().Value {
		r.takeSizeBound(bound, marks)
	}
}

func (r *run) updateWeightBound(sample *passes.Sampler) {
	value, priceOf := r.core.WeightBound(sample)
	bound := r.answer.WeightBound()
	if !value.Less(bound.Value) {
		return
	}
	bound.Value = value
	if r.request.Certificate {
		bound.Proof = r.pricesProof(priceOf)
	}
	r.answer.BoundWeight(bound)
}

func (r *run) pricesProof(priceOf func(constraint int, v uint32) wide.Int) *duals.Certificate {
	proof := &duals.Certificate{Kind: duals.Prices}
	for i, c := range r.Constraints {
		for v := range uint32(c.Vertices) {
			if price := priceOf(i, v); price.Positive() {
				proof.Vertices = append(proof.Vertices, duals.Vertex{Price: price, Side: uint32(i), Number: v})
			}
		}
	}
	return proof
}

func (r *run) takeSizeBound(bound int, marks []passes.Marks) {
	r.answer.BoundSize(answer.SizeBound{Value: bound})
	if !r.request.Certificate {
		return
	}
	r.boundMarks = make([]passes.Marks, len(marks))
	for i, m := range marks {
		r.boundMarks[i].Closed = slices.Clone(m.Closed)
		if r.Constraints[i].Kind == streams.Graphic {
			r.boundMarks[i].Groups = m.Groups
		}
	}
}

// sizeCertificate is made only at the end, since its lists take far more memory than the marks.
func (r *run) sizeCertificate() *duals.SizeCertificate {
	proof := &duals.SizeCertificate{Kind: duals.Flats, Sets: make([][]int, len(r.boundMarks))}
	for i, m := range r.boundMarks {
		takesNothing := func(class int) bool { return r.Constraints[i].CapacityOf(uint32(class)) == 0 }
		proof.Sets[i] = slices.DeleteFunc(bitset.Members[int](m.Closed), takesNothing)
		for v, group := range m.Groups {
			if int(group) != v {
				proof.Sets[i] = append(proof.Sets[i], v, int(group))
			}
		}
	}
	switch {
	case isGeneralGraph(r.Stream):
		proof.Kind = duals.TutteBerge
	case r.isVertexCover(proof.Sets):
		proof.Kind = duals.VertexCover
	}
	return proof
}

// isVertexCover reports whether some classes of a plain bipartite matching are all of its bound, so that they
// leave no row uncovered.
func (r *run) isVertexCover(classes [][]int) bool {
	takesSeveral := func(c streams.Constraint) bool {
		return slices.ContainsFunc(c.Capacity, func(capacity int) bool { return capacity > 1 })
	}
	return isBipartite(r.Stream) && !slices.ContainsFunc(r.Constraints, takesSeveral) &&
		len(classes[0])+len(classes[1]) == r.answer.SizeBound().Value
}
