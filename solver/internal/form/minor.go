package form

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

// minor is a base problem with some elements required and some excluded. It is solved through an inner problem,
// which has only the elements that are still open.
type minor struct {
	base     reducible
	required []int // ascending
	excluded bitset.Set
	reduction
}

// reducible is a form that can be the base of a minor.
type reducible interface {
	Form
	// reduce takes the elements that are not excluded, and the required ones among them. Both are ascending, and
	// it may overwrite the first.
	reduce(open, required []uint32) (reduction, error)
}

// reduction is what is left of a problem under conditions.
type reduction struct {
	inner      Form
	kept       []uint32 // ascending: what each of inner's elements is in the base
	contracted []uint32 // the required elements, unless inner has them and requires them itself
	calls      int64    // that it took to find kept
}

func newMinor(base reducible, required, excluded []int) (Form, error) {
	isRequired, requiredErr := setOf(required, base.Len())
	isExcluded, excludedErr := setOf(excluded, base.Len())
	if err := cmp.Or(requiredErr, excludedErr); err != nil {
		return nil, err
	}
	m := &minor{base: base, required: bitset.Members[int](isRequired), excluded: isExcluded}
	if both := m.amongExcluded(m.required); len(both) > 0 {
		return nil, audit.NewFault("cannot be both required and excluded", both...)
	}
	if err := base.Verify(m.required); err != nil {
		return nil, err
	}
	open := slices.DeleteFunc(mem.Identity(base.Len()), isExcluded.Has)
	var err error
	m.reduction, err = base.reduce(open, bitset.Members[uint32](isRequired))
	if err != nil {
		return nil, err
	}
	return m, nil
}

// setOf allows repeats.
func setOf(elements []int, n int) (bitset.Set, error) {
	set := bitset.New(n)
	for _, e := range elements {
		if err := audit.CheckRange(e, n); err != nil {
			return nil, err
		}
		set.Add(uint32(e))
	}
	return set, nil
}

func (m *minor) Len() int                    { return m.base.Len() }
func (m *minor) Matroids() []oracles.Matroid { return m.base.Matroids() }
func (m *minor) Traits() conflict.Set        { return m.base.Traits() }

// Minor joins the conditions, so that the base of a minor is never another.
func (m *minor) Minor(required, excluded []int) (Form, error) {
	return newMinor(m.base, slices.Concat(m.required, required), slices.Concat(bitset.Members[int](m.excluded), excluded))
}

func (m *minor) WithCopies(elements, copies []int) Form {
	if copies == nil {
		return m
	}
	var innerElements, innerCopies []int
	for i, e := range elements {
		if place, isOpen := slices.BinarySearch(m.kept, uint32(e)); isOpen {
			innerElements, innerCopies = append(innerElements, place), append(innerCopies, copies[i])
		}
	}
	knowing := *m
	knowing.base = m.base.WithCopies(elements, copies).(reducible)
	knowing.inner = m.inner.WithCopies(innerElements, innerCopies)
	return &knowing
}

func (m *minor) amongExcluded(elements []int) []int {
	return slices.DeleteFunc(slices.Clone(elements), func(e int) bool { return !m.excluded.Has(uint32(e)) })
}

// toInner leaves out the elements that inner lacks.
func (r *reduction) toInner(elements []int) (inner []int) {
	for _, e := range elements {
		if i, found := slices.BinarySearch(r.kept, uint32(e)); found && int(uint32(e)) == e {
			inner = append(inner, i)
		}
	}
	return inner
}

// toBase renumbers a list in place.
func (r *reduction) toBase(elements []int) []int {
	for i, e := range elements {
		elements[i] = int(r.kept[e])
	}
	return elements
}

func (m *minor) Verify(elements []int) error {
	if err := m.base.Verify(elements); err != nil {
		return err
	}
	if barred := m.amongExcluded(elements); len(barred) > 0 {
		return audit.NewFault("must be left out", barred...)
	}
	chosen, _ := setOf(elements, m.Len())
	missing := slices.DeleteFunc(slices.Clone(m.required), func(e int) bool { return chosen.Has(uint32(e)) })
	if len(missing) > 0 {
		return audit.NewFault("must be chosen", missing...)
	}
	return nil
}

func (m *minor) SizeBound(c *duals.SizeCertificate) (int, string, error) {
	inner := *c
	if duals.ListsElements(c.Kind) {
		inner.Sets = make([][]int, len(c.Sets))
		for i, set := range c.Sets {
			inner.Sets[i] = m.toInner(set)
		}
	}
	bound, caveat, err := m.inner.SizeBound(&inner)
	if fault, ok := errors.AsType[*audit.Fault](err); ok {
		m.toBase(fault.Elements)
	}
	if err != nil {
		return 0, "", err
	}
	return bound + len(m.contracted), m.caveat(caveat), nil
}

// caveat widens that of an inner bound. A matrix's minor comes from an elimination, so even a bound that rests
// only on its pattern has the matrix's caveat.
func (m *minor) caveat(inner string) string {
	if len(m.contracted) == 0 {
		return inner
	}
	return fast.StrongestCaveat(m.base.Matroids())
}

func (m *minor) WeightBound(given audit.Gains, size int) (wide.Int, error) {
	inner := *given.Certificate
	inner.Shares = slices.Clone(inner.Shares)
	for i, shares := range inner.Shares {
		if shares == nil {
			continue
		}
		if len(shares) != m.Len() {
			return wide.Int{}, errors.New("the certificate must have a number for each element")
		}
		inner.Shares[i] = mem.Pick(shares, m.kept)
	}
	innerGains := audit.Gains{Weights: mem.Pick(given.Weights, m.kept), Certificate: &inner}
	innerGains.Minimums = lessTaken(given.Minimums, m.Matroids(), m.contracted)
	bound, err := m.inner.WeightBound(innerGains, size-len(m.contracted))
	return bound.Plus(gains.Total(gains.Of(given.Weights), m.contracted)), err
}

// matching keeps the required edges, each with no other at its ends.
func (m *minor) matching(matched []int) (*shape.Shape, []int, error) {
	if _, _, err := m.base.matching(nil); err != nil {
		return nil, nil, err
	}
	if err := m.base.Verify(matched); err != nil {
		return nil, nil, infeasibleMatching(err)
	}
	edges := bitset.Members[uint32](bitset.Of(m.Len(), slices.Concat(m.kept, m.contracted)))
	whole, err := m.base.reduce(edges, nil)
	if err != nil {
		return nil, nil, err
	}
	return whole.inner.matching(whole.toInner(matched))
}
