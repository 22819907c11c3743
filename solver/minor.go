package solver

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/derive"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Minor is the same problem, for sets that have all the required elements and none of the excluded. Elements keep
// their numbers, and sizes, weights and bounds count the required ones. If no such set is feasible, the error
// is a *[Fault].
//
// Options.Start need only be feasible in p. What no longer fits is left out of it.
func (p *Problem) Minor(required, excluded []int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if earlier, ok := p.derived.(*minor); ok {
		return earlier.base.Minor(slices.Concat(earlier.required, required), slices.Concat(bitset.Members[int](earlier.excluded), excluded))
	}
	isRequired, requiredErr := p.setOf(required)
	isExcluded, excludedErr := p.setOf(excluded)
	if err := cmp.Or(requiredErr, excludedErr); err != nil {
		return nil, err
	}
	m := &minor{base: p, required: bitset.Members[int](isRequired), excluded: isExcluded}
	if both := m.amongExcluded(m.required); len(both) > 0 {
		return nil, fault("cannot be both required and excluded", both...)
	}
	if err := Verify(p, m.required); err != nil {
		return nil, err
	}
	if err := m.reduce(isRequired); err != nil {
		return nil, err
	}
	return &Problem{matroids: p.matroids, derived: m}, nil
}

// setOf allows repeats.
func (p *Problem) setOf(elements []int) (bitset.Set, error) {
	set := bitset.New(p.Len())
	for _, e := range elements {
		if err := checkRange(e, p.Len()); err != nil {
			return nil, err
		}
		set.Add(uint32(e))
	}
	return set, nil
}

// minor is solved through a problem that has only the elements that are still open.
type minor struct {
	base     *Problem
	required []int
	excluded bitset.Set

	inner      *Problem
	kept       []uint32 // ascending: what each of inner's elements is in base
	contracted []uint32 // the required elements, unless inner has them and requires them itself
	calls      int64    // that it took to find kept
}

func (m *minor) len() int { return m.base.Len() }

func (m *minor) amongExcluded(elements []int) []int {
	return slices.DeleteFunc(slices.Clone(elements), func(e int) bool { return !m.excluded.Has(uint32(e)) })
}

func (m *minor) reduce(isRequired bitset.Set) (err error) {
	m.kept = slices.DeleteFunc(mem.Identity(m.len()), m.excluded.Has)
	if u, ok := m.base.derived.(*union); ok {
		m.inner, err = u.restricted(m.kept, m.toInner(m.required))
		return err
	}
	if len(m.required) > 0 {
		m.contracted = bitset.Members[uint32](isRequired)
		m.kept = m.stillOpen(slices.DeleteFunc(m.kept, isRequired.Has))
	}
	m.inner, err = m.base.reduced(m.kept, m.contracted)
	return err
}

// stillOpen drops the elements that the contracted ones rule out. A matrix is not asked, since its "no" may be wrong.
func (m *minor) stillOpen(elements []uint32) []uint32 {
	if g := m.base.graph; g != nil {
		covered := g.Covered(m.contracted)
		m.calls += int64(2 * (len(elements) + len(m.contracted)))
		return slices.DeleteFunc(elements, func(e uint32) bool {
			u, v := g.Ends(e)
			return u == v || covered.Has(u) || covered.Has(v)
		})
	}
	meter := &work.Meter{}
	for _, matroid := range m.base.matroids {
		if _, isMatrix := matroid.(fast.Factorable); !isMatrix {
			elements = intersect.KeepAddable(intersect.Build(matroid, m.contracted, meter), elements, meter)
		}
	}
	m.calls += meter.Calls
	return elements
}

// reduced keeps the numbers of the vertices. The arguments are as in [fast.Reducible].
func (p *Problem) reduced(kept, contracted []uint32) (*Problem, error) {
	if p.matroids == nil {
		g := *p.graph
		g.U, g.V = mem.Pick(g.U, kept), mem.Pick(g.V, kept)
		return &Problem{graph: &g, original: p.original}, nil
	}
	minors, err := minorsOf(p.matroids, kept, contracted)
	if err != nil {
		return nil, err
	}
	return Intersection(minors...)
}

func minorsOf(matroids []oracles.Matroid, kept, contracted []uint32) ([]oracles.Matroid, error) {
	minors := make([]oracles.Matroid, len(matroids))
	for i, m := range matroids {
		var err error
		minors[i], err = derive.Minor(m, kept, contracted)
		if err != nil {
			return nil, err
		}
	}
	return minors, nil
}

// toInner leaves out the elements that inner lacks.
func (m *minor) toInner(elements []int) (inner []int) {
	for _, e := range elements {
		if i, found := slices.BinarySearch(m.kept, uint32(e)); found && int(uint32(e)) == e {
			inner = append(inner, i)
		}
	}
	return inner
}

// toBase renumbers a list in place.
func (m *minor) toBase(elements []int) []int {
	for i, e := range elements {
		elements[i] = int(m.kept[e])
	}
	return elements
}

func (m *minor) verify(elements []int) error {
	if err := Verify(m.base, elements); err != nil {
		return err
	}
	if barred := m.amongExcluded(elements); len(barred) > 0 {
		return fault("must be left out", barred...)
	}
	chosen, _ := m.base.setOf(elements)
	if missing := slices.DeleteFunc(slices.Clone(m.required), func(e int) bool { return chosen.Has(uint32(e)) }); len(missing) > 0 {
		return fault("must be chosen", missing...)
	}
	return nil
}

func (m *minor) bound(c *Certificate) (int, string, error) {
	inner := *c
	if listsElements(c) {
		inner.Sets = make([][]int, len(c.Sets))
		for i, set := range c.Sets {
			inner.Sets[i] = m.toInner(set)
		}
	}
	bound, caveat, err := inner.Bound(m.inner)
	if fault, ok := errors.AsType[*Fault](err); ok {
		m.toBase(fault.Elements)
	}
	if err != nil {
		return 0, "", err
	}
	return bound + len(m.contracted), m.caveat(caveat), nil
}

func (m *minor) weightBound(gains audit.Gains, size int) (wide.Int, error) {
	inner := *gains.Certificate
	inner.Shares = slices.Clone(inner.Shares)
	for i, shares := range inner.Shares {
		if shares != nil && len(shares) != m.len() {
			return wide.Int{}, errors.New("the certificate must have a number for each element")
		}
		if shares != nil {
			inner.Shares[i] = mem.Pick(shares, m.kept)
		}
	}
	bound, err := m.inner.weightBound(audit.Gains{Weights: mem.Pick(gains.Weights, m.kept), Certificate: &inner}, size-len(m.contracted))
	return bound.Plus(totalOf(gains.Weights, m.contracted)), err
}
