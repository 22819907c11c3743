package solver

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/intersect"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// Fault is why a set is infeasible or a certificate is invalid.
type Fault struct {
	Elements []int // at fault
	Matroid  int   // the one in which they are dependent, or -1
	Reason   string
}

func (f *Fault) Error() string { return f.Describe(0) }

// Describe is Error with elements and matroids counted from first.
func (f *Fault) Describe(first int) string {
	const most = 20
	numbers := make([]string, 0, most+1)
	for _, e := range f.Elements[:min(len(f.Elements), most)] {
		numbers = append(numbers, strconv.Itoa(e+first))
	}
	text := "element " + strings.Join(numbers, ", ")
	if len(numbers) > 1 {
		text = "elements " + strings.Join(numbers, ", ")
	}
	if len(f.Elements) > most {
		text += fmt.Sprintf(" and %d more", len(f.Elements)-most)
	}
	text += " " + f.Reason
	if f.Matroid >= 0 {
		text += fmt.Sprintf(" in matroid %d", f.Matroid+first)
	}
	return text
}

func fault(reason string, elements ...int) *Fault {
	return &Fault{Elements: elements, Matroid: -1, Reason: reason}
}

// Verify checks that the elements are feasible, from the problem alone. If they are not, the
// error is a *[Fault].
func Verify(p *Problem, elements []int) error {
	if err := p.check(); err != nil {
		return err
	}
	if p.derived != nil {
		return p.derived.verify(elements)
	}
	_, err := p.feasible(elements)
	return err
}

func checkRange(e, n int) error {
	if e < 0 || e >= n {
		return fault(fmt.Sprintf("is not among the instance's %d elements", n), e)
	}
	return nil
}

// distinct checks that the elements are below n and that none is in seen, and adds them to it.
func distinct(elements []int, n int, seen bitset.Set) ([]uint32, error) {
	list := make([]uint32, len(elements))
	for i, e := range elements {
		if err := checkRange(e, n); err != nil {
			return nil, err
		}
		list[i] = uint32(e)
		if seen.Has(list[i]) {
			return nil, fault("is listed twice", e)
		}
		seen.Add(list[i])
	}
	return list, nil
}

func (p *Problem) feasible(elements []int) ([]uint32, error) {
	if len(elements) == 0 {
		return nil, nil
	}
	list, err := distinct(elements, p.Len(), bitset.New(p.Len()))
	if err != nil {
		return nil, err
	}
	if p.graph != nil {
		return list, p.checkMatching(list)
	}
	for i, m := range p.matroids {
		basis := intersect.Basis(m, intersect.Sorted(p.Len(), list), len(list), work.NewMeter(context.Background(), 0))
		if err := p.failure(); err != nil {
			return nil, err
		}
		if len(basis) < len(list) {
			return nil, dependence(m, i, basis, slices.Min(slices.DeleteFunc(list, bitset.Of(p.Len(), basis).Has)))
		}
	}
	return list, nil
}

func (p *Problem) checkMatching(edges []uint32) error {
	covered := bitset.New(p.graph.Vertices)
	for i, e := range edges {
		u, v := p.graph.Ends(e)
		if u == v {
			return fault("is a loop, and can never be chosen", int(e))
		}
		if covered.Has(u) || covered.Has(v) {
			rival := slices.IndexFunc(edges[:i], func(other uint32) bool {
				a, b := p.graph.Ends(other)
				return a == u || a == v || b == u || b == v
			})
			return fault("share a vertex", int(edges[rival]), int(e))
		}
		covered.Add(u)
		covered.Add(v)
	}
	return nil
}

// dependence names the circuit that a rejected element closes, if the matroid can list it.
func dependence(m oracles.Matroid, index int, basis []uint32, rejected uint32) *Fault {
	found := circuitOf(m, basis, rejected)
	if found == nil {
		return &Fault{[]int{int(rejected)}, index, "depends on the others"}
	}
	circuit := bitset.Members[int](bitset.Of(m.Len(), found))
	if len(circuit) == 1 {
		return &Fault{circuit, index, "is dependent by itself"}
	}
	return &Fault{circuit, index, "are dependent"}
}

// circuitOf returns nil if the matroid cannot list circuits.
func circuitOf(m oracles.Matroid, basis []uint32, rejected uint32) []uint32 {
	if matrix, ok := m.(fast.Factorable); ok {
		tableau := matrix.NewTableau(basis, func() bool { return false })
		if tableau == nil {
			return nil
		}
		return append(tableau.Circuits([]uint32{rejected}, matrix.Tolerance()), rejected)
	}
	set := intersect.NewSet(m, basis)
	walker, ok := set.(fast.Circuits)
	if !ok {
		return nil
	}
	for _, e := range basis {
		set.Add(int(e))
	}
	return walker.WalkCircuits(basis)(rejected, []uint32{rejected})
}
