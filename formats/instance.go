// Package formats reads instances from files and writes instances and solutions.
//
// Format, compression and encoding are recognised from the content. Errors name the file, the
// line and the cause. In Go, elements count from 0; in files they count from 1.
package formats

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
	"github.com/mis-solve/mis-solve/oracles"
)

// The problems that an instance can pose.
const (
	Matching     = "matching"     // no two edges share a vertex
	Bipartite    = "bipartite"    // no two edges share a first end, or a second
	Branching    = "branching"    // a forest with in-degree at most one
	Rainbow      = "rainbow"      // a forest with no colour twice
	Routing      = "routing"      // one unit through each chosen arc into a network's sink
	Intersection = "intersection" // any matroids
)

// Instance is a problem, with the names that its file gave things.
type Instance struct {
	Problem string
	// Notes say what reading ignored or had to assume, for the user.
	Notes []string
	// ReadAs says in a sentence how the input was understood: its format, heading and columns.
	ReadAs string

	data *model.Instance
}

func (o Options) publish(data *model.Instance, err error) (*Instance, error) {
	if err == nil {
		err = o.refuse(data.Notes)
	}
	if err != nil {
		return nil, err
	}
	return &Instance{Problem: data.Problem, Notes: data.Notes, ReadAs: data.ReadAs, data: data}, nil
}

// Len is the number of elements.
func (in *Instance) Len() int {
	if in.check() != nil {
		return 0
	}
	return in.data.Len()
}

var errStreamed = errors.New("the elements of a stream are not in memory")

var errNoInstance = errors.New("the instance is nil or empty; make one with Read or ReadSpecs")

func (in *Instance) check() error {
	if in == nil || in.data == nil {
		return errNoInstance
	}
	return nil
}

// IsMatching reports whether the problem is [Matching], which has Edges and no Matroids.
func (in *Instance) IsMatching() bool { return in.check() == nil && in.Problem == Matching }

// Minimums returns the fewest edges that each vertex of the two sides must take, by its class in Matroids. Both are
// nil unless the options set any.
func (in *Instance) Minimums() (left, right []int) {
	if in.check() != nil {
		return nil, nil
	}
	return in.data.Minimums[0], in.data.Minimums[1]
}

// NameVertices counts some classes of one side of a [Bipartite] instance, and names the first few, as in
// "2 projects (Bridge, Dam)". The wording may change.
func (in *Instance) NameVertices(side int, vertices []int) string {
	if in.check() == nil && (side == 0 || side == 1) {
		sides, ok := in.data.TwoPartitions()
		isUnknown := func(v int) bool { return v < 0 || v >= sides[side].Columns()[0].Names.Span }
		if ok && !slices.ContainsFunc(vertices, isUnknown) {
			return solution.NameVertices(in.data, side, vertices)
		}
	}
	return fmt.Sprint("the vertices ", vertices)
}

// Unreached says in a sentence which vertices some arcs do not reach from Options.Root. It is empty if they reach all,
// or there is no root. The wording may change.
func (in *Instance) Unreached(arcs []int) string {
	if in.check() != nil || in.data.Root == nil || in.data.CheckRange(arcs) != nil {
		return ""
	}
	return solution.Unreached(in.data, arcs)
}

// Edges returns the ends of each edge of a [Matching] instance, and nil for any other.
func (in *Instance) Edges() (u, v []uint32) {
	if in.Problem != Matching || in.data.Streamed {
		return nil, nil
	}
	ends := in.data.Parts[0].Columns()
	return ends[0].IDs, ends[1].IDs
}

// Matroids returns the matroids of any instance but a [Matching].
func (in *Instance) Matroids() ([]oracles.Matroid, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if in.Problem == Matching {
		return nil, model.ErrNoMatroid
	}
	if in.data.Streamed {
		return nil, errStreamed
	}
	var matroids []oracles.Matroid
	for i := range in.data.Parts {
		m, err := in.data.Matroid(i)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.data.Origins[i].File, err)
		}
		matroids = append(matroids, m)
	}
	return matroids, nil
}

// Describe returns a line for each matroid, or for the graph: its kind, size and source.
func (in *Instance) Describe() []string {
	lines := make([]string, len(in.data.Parts))
	for i, p := range in.data.Parts {
		lines[i] = fmt.Sprintf("%s: %s", p.Kind().Name, p.Describe())
		if in.data.Streamed {
			continue
		}
		if from := in.data.Origins[i]; from.Format != "" {
			lines[i] += fmt.Sprintf("; from %s (%s)", from.File, from.Format)
		}
	}
	return lines
}

// Labels returns what element e is in the input's own names, as its solution line has them.
func (in *Instance) Labels(e int) []string { return in.data.Labels(e) }

// HasTextLabels reports whether some label is not a plain number below 2^31.
func (in *Instance) HasTextLabels() bool { return in.data.HasTextLabels() }

// Weights returns each element's weight, if the options asked for them. They are whole if all can be, and
// then decimal is nil.
func (in *Instance) Weights() (whole []int64, decimal []float64) {
	if in.check() != nil || in.data.Weights == nil {
		return nil, nil
	}
	return in.data.Weights.Whole, in.data.Weights.Decimal
}
