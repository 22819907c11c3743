package formats

import (
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/solution"
)

// Blocks is a decomposition of a matching, such as a *solver.Blocks.
type Blocks interface {
	Of(side, vertex int) (part string, block int)
	Bottleneck(side int) (vertices, neighbours []int, unmatched int)
}

// Vertices are those of a matching, in the input's own names. Unlike its problem, they include those without edges.
type Vertices struct{ sides solution.Vertices }

// Vertices returns an error if the instance is no matching, or has capacities.
func (in *Instance) Vertices() (*Vertices, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if in.data.Streamed {
		return nil, errStreamed
	}
	sides, err := solution.ListVertices(in.data)
	if err != nil {
		return nil, err
	}
	return &Vertices{sides}, nil
}

// WriteBlocks writes a line "d SIDE NAME PART BLOCK" for each vertex.
func (v *Vertices) WriteBlocks(w io.Writer, b Blocks) error { return v.sides.Write(w, b) }

// Explain says in a few sentences how large the parts are, and where a matching is held back. The wording may change.
func (v *Vertices) Explain(b Blocks) []string { return v.sides.Explain(b) }
