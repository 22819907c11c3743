// Package form has the forms that a problem takes: a graph, matroids, a dense table, a minor, a union, and a
// problem with minimums. Each says what it refuses, and how it is solved, verified and bounded. The first three hand
// themselves to a driver. The others are solved through an inner form, whose answer they map to their own.
package form

import (
	"context"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

// Form is a problem. It never changes, so runs may share it.
type Form interface {
	// Len is the number of elements.
	Len() int
	// Matroids are those that it was made from, and nil for a general graph.
	Matroids() []oracles.Matroid
	// Traits are the facts about it that rule out options.
	Traits() conflict.Set

	// Solve takes a request that its traits allow.
	Solve(ctx context.Context, req request.Request) (*answer.Answer, error)

	// Verify returns an *audit.Fault if the elements are infeasible.
	Verify(elements []int) error
	// SizeBound is what a certificate proves.
	SizeBound(c *duals.SizeCertificate) (bound int, caveat string, err error)
	// WeightBound is the most that a certificate lets a feasible set of at least a size gain.
	WeightBound(gains audit.Gains, size int) (wide.Int, error)

	// Minor is for sets that have all the required elements and none of the excluded.
	Minor(required, excluded []int) (Form, error)
	// WithCopies is the same problem, knowing which matroid of a union each of some elements goes to. A form that
	// is made from no union ignores that.
	WithCopies(elements, copies []int) Form
	// matching returns the graph whose blocks are the form's, and the numbers that some matched edges have there.
	matching(matched []int) (*shape.Shape, []int, error)
}

var errNoMatching = errors.New("only a matching has blocks")

func infeasibleStart(err error) error { return fmt.Errorf("the start is infeasible: %w", err) }

// TrivialProof is the certificate of the sum of all positive gains.
func TrivialProof() *duals.Certificate { return &duals.Certificate{Kind: duals.Prices} }

// Weigh returns the gain of a feasible set, and the bound that a certificate proves.
func Weigh(f Form, list gains.List, proof *duals.Certificate, elements []int) (answer.WeightBound, error) {
	gain := gains.Total(list, elements)
	bound, err := f.WeightBound(audit.Gains{Weights: list.All(), Certificate: proof}, len(elements))
	switch {
	case err != nil:
		return answer.WeightBound{}, err
	case bound.Less(gain):
		return answer.WeightBound{}, errors.New("the certificate gives a bound that the set itself passes")
	}
	return answer.WeightBound{Gain: gain, Value: bound}, fast.Failure(f.Matroids())
}

// reweigh gives a mapped answer the gain of its own elements, beside a bound and its proof.
func reweigh(a *answer.Answer, list gains.List, bound wide.Int, proof *duals.Certificate) {
	gain := gains.Total(list, a.Elements())
	a.BoundWeight(answer.WeightBound{Gain: gain, Value: wide.Max(gain, bound), Proof: proof})
}

// fallBack replaces an answer's set by a worse one, and takes back the claims that no longer hold.
func fallBack(a *answer.Answer, f Form, req request.Request, elements []int) error {
	a.Choose(elements)
	a.LimitGuaranteeToSize()
	if req.Objective == request.Size {
		return nil
	}
	a.SetGuarantee(0)
	bound, err := Weigh(f, req.Gains, TrivialProof(), elements)
	if req.Certificate {
		bound.Proof = TrivialProof()
	}
	a.BoundWeight(bound)
	return err
}
