// Package answer holds what a run has found and what it can claim: the set, the bounds and their proofs, the
// guarantee, and the record of its work. Every driver fills in an Answer, minors and unions map one Answer to
// another, and package solver makes every Result from one.
package answer

import (
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// Answer is changed only through its methods. Its zero value is an empty set with no claims.
type Answer struct {
	elements []int
	copies   []int
	size     SizeBound
	weight   WeightBound

	guarantee float64
	stopped   bool

	steps  []string
	rounds int
	calls  int64
}

// SizeBound says that no feasible set is larger than Value.
type SizeBound struct {
	Value int
	// Caveat and Borderline are as in solver.Result.
	Caveat     string
	Borderline bool
	// Proof is nil unless a certificate was asked for.
	Proof *duals.SizeCertificate
}

// WeightBound says that the set gains Gain, and that none gains more than Value. Where size comes first, it speaks
// only of the sets that are at least as large.
type WeightBound struct {
	Gain, Value wide.Int
	// Proof is nil unless a certificate was asked for. Its Decimals are left to package solver.
	Proof *duals.Certificate
}

// IsTight reports whether the bound proves the gain optimal.
func (w WeightBound) IsTight() bool { return w.Gain == w.Value }

// Elements returns the feasible set, in ascending order.
func (a *Answer) Elements() []int { return a.elements }

// Choose replaces the set. The caller renews the gain and the copies, if it has any.
func (a *Answer) Choose(ascending []int) { a.elements = ascending }

// Copies returns the matroid of a union that each element goes to, and nil for any other problem.
func (a *Answer) Copies() []int { return a.copies }

// AssignCopies takes a matroid for each element.
func (a *Answer) AssignCopies(copies []int) { a.copies = copies }

// SizeBound returns the bound on the size.
func (a *Answer) SizeBound() SizeBound { return a.size }

// BoundSize replaces the bound on the size.
func (a *Answer) BoundSize(bound SizeBound) { a.size = bound }

// WeightBound returns the gain and its bound, which are 0 if the objective is the size.
func (a *Answer) WeightBound() WeightBound { return a.weight }

// BoundWeight replaces the gain and its bound.
func (a *Answer) BoundWeight(bound WeightBound) { a.weight = bound }

// Guarantee is the worst-case expected ratio to the optimum of the steps that have run.
func (a *Answer) Guarantee() float64 { return a.guarantee }

// SetGuarantee is for a step whose guarantee does not depend on what ran before.
func (a *Answer) SetGuarantee(ratio float64) { a.guarantee = ratio }

// RaiseGuarantee is for a step that cannot make the set worse.
func (a *Answer) RaiseGuarantee(ratio float64) { a.guarantee = max(a.guarantee, ratio) }

// LimitGuarantee is for a step that was cut short, or a set that has lost elements.
func (a *Answer) LimitGuarantee(ratio float64) { a.guarantee = min(a.guarantee, ratio) }

// LimitGuaranteeToSize claims no more than the bound on the size proves of the set.
func (a *Answer) LimitGuaranteeToSize() {
	a.LimitGuarantee(float64(len(a.elements)) / float64(max(1, a.size.Value)))
}

// Stopped reports whether the run was ended before it reached its goal.
func (a *Answer) Stopped() bool { return a.stopped }

// SetStopped takes the verdict of the latest step, since that may have reached the goal after all.
func (a *Answer) SetStopped(stopped bool) { a.stopped = stopped }

// Steps names what ran, in order and once each.
func (a *Answer) Steps() []string { return a.steps }

// AddStep records that a step has run.
func (a *Answer) AddStep(name string) {
	if !slices.Contains(a.steps, name) {
		a.steps = append(a.steps, name)
	}
}

// Rounds is the number of marking rounds that were completed.
func (a *Answer) Rounds() int { return a.rounds }

// AddRounds counts marking rounds.
func (a *Answer) AddRounds(rounds int) { a.rounds += rounds }

// Calls is the number of oracle calls.
func (a *Answer) Calls() int64 { return a.calls }

// AddCalls counts oracle calls.
func (a *Answer) AddCalls(calls int64) { a.calls += calls }

// ErrTotalTooLarge is solver.ErrTotalTooLarge.
var ErrTotalTooLarge = errors.New("the total weight reaches 2^63, the limit for whole weights; divide them by a common factor")
