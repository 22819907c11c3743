package form

import (
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/request"
)

// This file turns the certificates of a union's pairs into its own.

// nashWilliams lists the elements whose pairs Edmonds' certificate all charges to the sum. Each other one costs
// the partition 1.
func (u *union) nashWilliams(edmonds *duals.SizeCertificate) *duals.SizeCertificate {
	listedPairs := make([]int, u.n) // by element
	for _, pair := range edmonds.Sets[1-edmonds.Rest] {
		listedPairs[pair%u.n]++
	}
	whollyInSum := len(u.matroids)
	if edmonds.Rest == 0 { // the listed pairs are the partition's
		whollyInSum = 0
	}
	elements := []int{}
	for e, count := range listedPairs {
		if count == whollyInSum {
			elements = append(elements, e)
		}
	}
	return &duals.SizeCertificate{Kind: duals.NashWilliams, Sets: [][]int{elements}}
}

// liftWeightBound takes back what the required elements' gains were raised by.
func (u *union) liftWeightBound(a *answer.Answer, list gains.List, raised []int64) {
	inner := a.WeightBound()
	if len(u.required) > 0 && !inner.IsTight() {
		a.SetGuarantee(0)
	}
	var proof *duals.Certificate
	switch {
	case inner.Proof == nil:
	case a.Stopped() && inner.Proof.Kind != duals.Split && len(u.required) == 0: // the trivial bound needs no tolls
		proof = inner.Proof
	default:
		proof = u.tolls(inner.Proof, list, raised)
	}
	raise := gains.Total(gains.Of(raised), u.required).Minus(gains.Total(list, u.required))
	reweigh(a, list, inner.Value.Minus(raise), proof)
}

// tolls turns a weight splitting of the pairs into a dual multiplier for each element: the largest share that its
// pairs have in the partition, less what its gain was raised by.
func (u *union) tolls(split *duals.Certificate, list gains.List, raised []int64) *duals.Certificate {
	scaled := func(gain int64) wide.Int { return wide.Of(gain).Plus(split.Bonus).Lsh(split.Shift) }
	given := func(matroid, pair int) wide.Int {
		if split.Kind != duals.Split || split.Shares[matroid] == nil {
			return wide.Int{}
		}
		return split.Shares[matroid][pair]
	}
	tolls := make([]wide.Int, u.n)
	for pair := range u.sum.Len() {
		e, share := pair%u.n, given(1, pair)
		if split.Kind != duals.Split || split.Rest == 1 {
			share = scaled(raised[e]).Minus(given(0, pair))
		}
		tolls[e] = wide.Max(tolls[e], share)
	}
	for _, e := range u.required {
		tolls[e] = tolls[e].Minus(scaled(raised[e]).Minus(scaled(list.At(e))))
	}
	return &duals.Certificate{Kind: duals.Tolls, Bonus: split.Bonus, Shift: split.Shift, Shares: [][]wide.Int{tolls}}
}

// simplifyProofs is for a union with a matroid for every element. Where they are copies of one, only loops are left
// out for want of room, and the proofs below hold for any number of copies. So a caller may pass fewer than it was
// asked for. They are taken only if they prove as much.
func (u *union) simplifyProofs(a *answer.Answer, req request.Request) {
	size, loops := a.SizeBound(), []int{}
	for e := range uint32(u.n) {
		if audit.CheckIndependent(u.matroids[:1], []uint32{e}) != nil {
			loops = append(loops, int(e))
		}
	}
	if bound, _, err := audit.NashWilliams(u.matroids, loops); err == nil && bound <= size.Value {
		size.Proof = &duals.SizeCertificate{Kind: duals.NashWilliams, Sets: [][]int{loops}}
		a.BoundSize(size)
	}
	if req.Objective == request.Size {
		return
	}
	weight := a.WeightBound()
	tolls := make([]wide.Int, u.n)
	for _, e := range a.Elements() {
		tolls[e] = wide.Of(req.Gains.At(e)).Plus(weight.Proof.Bonus)
	}
	proof := &duals.Certificate{Kind: duals.Tolls, Bonus: weight.Proof.Bonus, Shares: [][]wide.Int{tolls}}
	bound, err := u.WeightBound(audit.Gains{Weights: req.Gains.All(), Certificate: proof}, len(a.Elements()))
	if err == nil && !weight.Value.Less(bound) {
		weight.Proof = proof
		a.BoundWeight(weight)
	}
}

// auditWeightBound replaces a bound by what its tolls prove. A real matrix is no matroid, so its bound need not
// fall when the weights do, and that of the pairs may not carry over.
func (u *union) auditWeightBound(a *answer.Answer, req request.Request) error {
	proof := a.WeightBound().Proof
	if a.Stopped() { // there is no time to work it out
		proof = TrivialProof()
	}
	bound, err := Weigh(u, req.Gains, proof, a.Elements())
	if req.Certificate {
		bound.Proof = proof
	}
	if !bound.IsTight() {
		a.SetGuarantee(0)
	}
	a.BoundWeight(bound)
	return err
}
