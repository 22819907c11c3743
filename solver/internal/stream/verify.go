package stream

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/streams"
)

// Claim is what a solution says of a stream.
type Claim struct {
	Elements []int
	// Size is nil if there is no bound on the size to check, and Weight if the objective has no weights.
	Size   *duals.SizeCertificate
	Weight *duals.Certificate
	// DroppedPlaces is how many fewer decimals that certificate has than the stream's weights.
	DroppedPlaces int
}

// Verify checks in one pass that a claim's elements are feasible, and returns what its certificates prove. Without
// one for the size, that bound is -1.
func Verify(ctx context.Context, s *streams.Stream, claim Claim) (*answer.Answer, error) {
	elements := slices.Sorted(slices.Values(claim.Elements))
	for i, e := range elements {
		if err := audit.CheckRange(e, s.Elements); err != nil {
			return nil, err
		}
		if i > 0 && e == elements[i-1] {
			return nil, audit.NewFault("is listed twice", e)
		}
	}
	size, err := newSizeAudit(s, claim.Size)
	if err != nil {
		return nil, err
	}
	prices, err := newPriceAudit(s, claim.Weight)
	if err != nil {
		return nil, err
	}
	var gain wide.Int
	hasClamped := false
	columns, sought := make([][]uint32, s.Width), elements
	err = eachRow(ctx, s, prices != nil, func(e int, cells []uint32, weight int64) {
		isClamped := weight == -decimal.Limit
		weight = decimal.Coarsen(weight, claim.DroppedPlaces)
		if len(sought) > 0 && sought[0] == e {
			hasClamped = hasClamped || isClamped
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
	if hasClamped {
		return nil, errors.New("a chosen weight is too far below 0 for a stream to add it up; verify in memory")
	}
	proved := &answer.Answer{}
	proved.Choose(elements)
	proved.BoundSize(answer.SizeBound{Value: -1})
	if size != nil {
		if claim.Size.Kind == duals.VertexCover && size.FirstUncovered >= 0 {
			return nil, fmt.Errorf("element %d has no end in the vertex cover", size.FirstUncovered+1)
		}
		proved.BoundSize(answer.SizeBound{Value: size.Bound()})
	}
	if prices != nil {
		bound, err := prices.Bound(len(elements))
		if err != nil {
			return nil, err
		}
		proved.BoundWeight(answer.WeightBound{Gain: gain, Value: bound})
	}
	return proved, nil
}

// eachRow reads the shards in order, since only that tells the elements' numbers.
func eachRow(ctx context.Context, s *streams.Stream, weighted bool, visit func(e int, cells []uint32, weight int64)) error {
	e := 0
	for shard := range s.Source.Shards() {
		err := s.Source.Read(ctx, shard, func(b streams.Block) error {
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
func checkRows(s *streams.Stream, columns [][]uint32, elements []int) error {
	problem, err := shapeOf(s.Constraints, columns)
	if err != nil {
		return err
	}
	rows := make([]int, len(elements))
	for i := range rows {
		rows[i] = i
	}
	err = form.OfShape(problem).Verify(rows)
	if f, ok := errors.AsType[*audit.Fault](err); ok {
		for i, row := range f.Elements {
			f.Elements[i] = elements[row]
		}
	}
	return err
}

func newSizeAudit(s *streams.Stream, c *duals.SizeCertificate) (*audit.Size, error) {
	if c == nil {
		return nil, nil
	}
	isMatching := isGeneralGraph(s)
	switch {
	case c.Kind == duals.Edmonds && !isMatching:
		return audit.ByOwners(s.Constraints, c.Sets, c.Rest)
	case c.Kind == duals.TutteBerge && isMatching, c.Kind == duals.VertexCover && isBipartite(s), c.Kind == duals.Flats && !isMatching:
		return audit.ByFlats(s.Constraints, c.Sets)
	}
	return nil, audit.WrongKind(c.Kind)
}

func newPriceAudit(s *streams.Stream, c *duals.Certificate) (*audit.Prices, error) {
	if c == nil {
		return nil, nil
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
