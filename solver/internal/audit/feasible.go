package audit

import (
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/oracles"
)

// CheckRange refuses an element that an instance of n elements lacks.
func CheckRange(e, n int) error {
	if e < 0 || e >= n {
		return NewFault(fmt.Sprintf("is not among the instance's %d elements", n), e)
	}
	return nil
}

// Distinct checks that the elements are below n and that none repeats, and narrows them. It returns nil for none.
func Distinct(elements []int, n int) ([]uint32, error) {
	if len(elements) == 0 {
		return nil, nil
	}
	return addDistinct(elements, n, bitset.New(n))
}

// addDistinct is Distinct for elements that must not be in seen either. It adds them to it.
func addDistinct(elements []int, n int, seen bitset.Set) ([]uint32, error) {
	list := make([]uint32, len(elements))
	for i, e := range elements {
		if err := CheckRange(e, n); err != nil {
			return nil, err
		}
		list[i] = uint32(e)
		if seen.Has(list[i]) {
			return nil, NewFault("is listed twice", e)
		}
		seen.Add(list[i])
	}
	return list, nil
}

// FitsTable is Distinct for the entries of a table. It also reports whether they keep to its capacities.
func FitsTable(sides grid.Table, elements []int) (list []uint32, fits bool) {
	list, err := Distinct(elements, sides[0].Len())
	if err != nil || len(list) == 0 {
		return nil, err == nil
	}
	cells := sides[0].Axis.Grid
	rows, columns := make([]uint32, cells.Rows), make([]uint32, cells.Columns)
	for _, e := range elements {
		row, column := cells.Cell(e)
		rows[row]++
		columns[column]++
		if rows[row] > sides[0].CapacityOf(row) || columns[column] > sides[1].CapacityOf(column) {
			return nil, false
		}
	}
	return list, true
}

// CheckIndependent returns a *Fault unless some distinct elements are independent in every matroid.
func CheckIndependent(matroids []oracles.Matroid, elements []uint32) error {
	if len(elements) == 0 {
		return nil
	}
	for i, m := range matroids {
		ascending := bitset.Members[uint32](bitset.Of(m.Len(), elements))
		found := basis(m, ascending)
		if err := fast.Failure(matroids); err != nil {
			return err
		}
		if len(found) < len(elements) {
			rejected := slices.DeleteFunc(slices.Clone(elements), bitset.Of(m.Len(), found).Has)
			return dependence(m, i, found, slices.Min(rejected))
		}
	}
	return nil
}

func neverStopped() bool { return false }

// basis returns a largest independent subset of the elements. It may overwrite them.
func basis(m oracles.Matroid, elements []uint32) []uint32 {
	const prefetchBlock = 128
	if matrix, ok := m.(fast.Factorable); ok {
		return matrix.Select(elements, 0, neverStopped).Elements
	}
	set := newSetFor(m, elements)
	found := elements[:0]
	for block := range slices.Chunk(elements, prefetchBlock) {
		if prefetcher, ok := set.(fast.Prefetcher); ok {
			prefetcher.Prefetch(block)
		}
		for _, e := range block {
			if set.CanAdd(int(e)) {
				set.Add(int(e))
				found = append(found, e)
			}
		}
	}
	return found
}

// newSetFor returns an empty set, and puts the elements in the order that it takes most quickly.
func newSetFor(m oracles.Matroid, elements []uint32) oracles.Set {
	set := m.NewSet()
	if planner, ok := set.(fast.Planner); ok {
		planner.Plan(elements)
	}
	return set
}

// dependence names the circuit that a rejected element closes, if the matroid can list it.
func dependence(m oracles.Matroid, index int, members []uint32, rejected uint32) *Fault {
	found := circuitOf(m, members, rejected)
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
func circuitOf(m oracles.Matroid, members []uint32, rejected uint32) []uint32 {
	if matrix, ok := m.(fast.Factorable); ok {
		tableau := matrix.NewTableau(members, neverStopped)
		if tableau == nil {
			return nil
		}
		return append(tableau.Circuits([]uint32{rejected}, matrix.Tolerance()), rejected)
	}
	set := newSetFor(m, members)
	walker, ok := set.(fast.Circuits)
	if !ok {
		return nil
	}
	for _, e := range members {
		set.Add(int(e))
	}
	return walker.WalkCircuits(members)(rejected, []uint32{rejected})
}
