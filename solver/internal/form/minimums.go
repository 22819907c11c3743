package form

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/shape"
)

// lowerBounded is a bipartite problem whose vertices must take some edges. It passes their minimums down with each
// request and each certificate. They do not change the largest size, so that has the same certificates.
type lowerBounded struct {
	Form
	minimums request.Minimums
}

// WithMinimums replaces any that the form has.
func WithMinimums(f Form, minimums [2][]int) (Form, error) {
	if bounded, ok := f.(lowerBounded); ok {
		f = bounded.Form
	}
	if !isBipartite(f) {
		return nil, errors.New("only a bipartite problem, of two partition matroids, has minimums")
	}
	bounded := lowerBounded{Form: f}
	for side, list := range minimums {
		bounded.minimums[side] = make([]uint32, len(list))
		for vertex, least := range list {
			if least < 0 || least > ids.Limit {
				return nil, fmt.Errorf("vertex %d of side %d has the minimum %d; it must be from 0 to %d", vertex, side, least, ids.Limit)
			}
			bounded.minimums[side][vertex] = uint32(least)
		}
	}
	return bounded, nil
}

// lessTaken is what is left of the minimums of two partitions, beside some elements.
func lessTaken[E int | uint32](minimums request.Minimums, partitions []oracles.Matroid, elements []E) (left request.Minimums) {
	if !minimums.Exist() {
		return left
	}
	for side, list := range minimums {
		left[side] = slices.Clone(list)
		vertexOf := vertexNumbers(partitions[side])
		for _, e := range elements {
			if v := vertexOf(int(e)); v < len(list) && left[side][v] > 0 {
				left[side][v]--
			}
		}
	}
	return left
}

func (b lowerBounded) Traits() conflict.Set { return conflict.Set{conflict.Minimum: true} }

func (b lowerBounded) Solve(ctx context.Context, req request.Request) (*answer.Answer, error) {
	req.Minimums, req.Exact, req.Gap = b.minimums, true, 0
	return b.Form.Solve(ctx, req)
}

func (b lowerBounded) Verify(elements []int) error {
	if err := b.Form.Verify(elements); err != nil {
		return err
	}
	for side, lacking := range lessTaken(b.minimums, b.Matroids(), elements) {
		if v := slices.IndexFunc(lacking, func(edges uint32) bool { return edges > 0 }); v >= 0 {
			least := int(b.minimums[side][v])
			return &answer.Shortage{Side: side, Vertices: []int{v}, Needed: least, Available: least - int(lacking[v])}
		}
	}
	return nil
}

func (b lowerBounded) WeightBound(gains audit.Gains, size int) (wide.Int, error) {
	gains.Minimums = b.minimums
	return b.Form.WeightBound(gains, size)
}

func (b lowerBounded) Minor(required, excluded []int) (Form, error) {
	minor, err := b.Form.Minor(required, excluded)
	return lowerBounded{minor, b.minimums}, err
}

func (b lowerBounded) WithCopies(_, _ []int) Form { return b }

func (lowerBounded) matching([]int) (*shape.Shape, []int, error) {
	return nil, nil, errors.New("a problem with minimums has no blocks")
}
