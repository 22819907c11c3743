package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
)

// VerifyStream checks in one pass that the claim's Elements are feasible, from the stream alone. It returns what
// the claim's certificates prove: UpperBound, which is -1 without one, and for the objective Weight a Weighing.
// If the set is infeasible, the error is a *[Fault].
func VerifyStream(ctx context.Context, s *Stream, objective Objective, claim *Result) (*Result, error) {
	if err := checkStream(ctx, s, objective); err != nil {
		return nil, err
	}
	if claim == nil {
		return nil, errors.New("the claim is nil")
	}
	elements := slices.Sorted(slices.Values(claim.Elements))
	for i, e := range elements {
		if err := checkRange(e, s.Elements); err != nil {
			return nil, err
		}
		if i > 0 && e == elements[i-1] {
			return nil, fault("is listed twice", e)
		}
	}
	size, err := newSizeAudit(s, claim.Certificate)
	if err != nil {
		return nil, err
	}
	prices, err := newPriceAudit(s, objective, claim.WeightCertificate)
	if err != nil {
		return nil, err
	}
	var gain wide.Int
	columns, sought := make([][]uint32, s.Width), elements
	err = eachRow(ctx, s, objective == Weight, func(e int, cells []uint32, weight int64) {
		if len(sought) > 0 && sought[0] == e {
			for i, cell := range cells {
				columns[i] = append(columns[i], cell)
			}
			sought, gain = sought[1:], gain.Plus(wide.Of(weight))
		}
		if size != nil {
			size.Add(e, cells)
		}
		if prices != nil {
			first, last := s.Constraints[0], s.Constraints[len(s.Constraints)-1]
			prices.Add(cells[first.Cells[0]], cells[last.Cells[len(last.Cells)-1]], weight)
		}
	})
	if err == nil {
		err = checkRows(s, columns, elements)
	}
	if err != nil {
		return nil, err
	}
	proved := &Result{Elements: elements, UpperBound: -1, objective: objective}
	if size != nil {
		proved.UpperBound = size.Bound()
	}
	if size != nil && claim.Certificate.Kind == VertexCover && size.FirstLoose >= 0 {
		return nil, fmt.Errorf("element %d has no end in the vertex cover", size.FirstLoose+1)
	}
	if prices != nil {
		bound, err := prices.Bound(len(elements))
		if err != nil {
			return nil, err
		}
		proved.Weighing = streamWeighing(s, gain, bound)
	}
	return proved, nil
}

// eachRow reads the shards in order, since only that tells the elements' numbers.
func eachRow(ctx context.Context, s *Stream, weighted bool, visit func(e int, cells []uint32, weight int64)) error {
	e := 0
	for shard := range s.Source.Shards() {
		err := s.Source.Read(ctx, shard, func(b Block) error {
			if err := passes.CheckBlock(b, s.Width, s.Constraints, weighted); err != nil {
				return err
			}
			for i := range len(b.Cells) / s.Width {
				weight := int64(0)
				if weighted {
					weight = b.Weights[i]
				}
				visit(e, b.Cells[i*s.Width:][:s.Width], weight)
				e++
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	if e != s.Elements {
		return passes.ErrChanged
	}
	return nil
}

// checkRows verifies the rows of some elements.
func checkRows(s *Stream, columns [][]uint32, elements []int) error {
	p, err := problemOf(s.Constraints, columns)
	if err != nil {
		return err
	}
	rows := make([]int, len(elements))
	for i := range rows {
		rows[i] = i
	}
	err = Verify(p, rows)
	if f, ok := errors.AsType[*Fault](err); ok {
		for i, row := range f.Elements {
			f.Elements[i] = elements[row]
		}
	}
	return err
}

func newSizeAudit(s *Stream, c *Certificate) (*audit.Size, error) {
	if c == nil {
		return nil, nil
	}
	isMatching := s.Constraints[0].Kind == passes.Matching
	switch {
	case c.Kind == Edmonds && !isMatching:
		return audit.ByOwners(s.Constraints, c.Sets, c.Rest)
	case c.Kind == TutteBerge && isMatching, c.Kind == VertexCover && isBipartite(s), c.Kind == Flats && !isMatching:
		return audit.ByFlats(s.Constraints, c.Sets)
	}
	return nil, misfitKind(c.Kind)
}

func newPriceAudit(s *Stream, objective Objective, c *WeightCertificate) (*audit.Prices, error) {
	if objective != Weight {
		return nil, nil
	}
	c = cmp.Or(c, noProof(s.Decimals))
	if err := checkScale(c, s.Decimals, objective); err != nil {
		return nil, err
	}
	if c.Kind != duals.Prices {
		return nil, errors.New("a split of the weights can only be verified in memory")
	}
	var sides [2]*fast.Side
	for i := range sides {
		k := s.Constraints[min(i, len(s.Constraints)-1)]
		sides[i] = &fast.Side{Count: k.Vertices}
		for class := range uint32(len(k.Capacity)) {
			sides[i].Capacity = append(sides[i].Capacity, uint32(k.CapacityOf(class)))
		}
	}
	return audit.Gains{Certificate: c}.NewPrices(sides, len(s.Constraints) == 1)
}
