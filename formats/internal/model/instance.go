package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/digraph"
	"github.com/mis-solve/mis-solve/oracles"
)

// The problems that an instance can pose.
const (
	Matching     = "matching"
	Bipartite    = "bipartite"
	Branching    = "branching"
	Rainbow      = "rainbow"
	Routing      = "routing"
	Intersection = "intersection"
)

// The objectives.
const (
	Size       = "size"
	Weight     = "weight"
	SizeWeight = "size,weight"
	SizeCost   = "size,cost"
)

// Objectives lists them.
var Objectives = []string{Size, Weight, SizeWeight, SizeCost}

// GraphProblems are the readings of a list of edges.
var GraphProblems = []string{Matching, Bipartite, Branching, Rainbow}

// ProblemShapes has the kinds that a native file stores for each problem but [Intersection].
var ProblemShapes = map[string][]*Kind{
	Matching:  {MatchingKind},
	Bipartite: {PartitionKind, PartitionKind},
	Branching: {GraphicKind},
	Rainbow:   {GraphicKind, PartitionKind},
	Routing:   {GammoidKind},
}

// Instance is a problem and its parts, with settled names.
type Instance struct {
	Problem string
	Parts   []Part
	Origins []Origin // by part
	Notes   []string
	ReadAs  string // how the files were understood, in a sentence

	Objective string
	Weights   *scan.Weights // nil if there are none, or they were not wanted

	// Minimums has, by side and by id, the fewest edges that a vertex of a bipartite instance must take, or nils.
	Minimums [2][]int
	// Root is nil, or the code of the vertex that no arc of a branching may enter.
	Root *uint32

	// Streamed is true if the columns hold no elements, or only those of a solution.
	Streamed    bool
	StreamedLen int
}

// Origin is where a part was read from. Format is empty if that is no file.
type Origin struct{ File, Format string }

// Len is the number of elements.
func (in *Instance) Len() int {
	if in.Streamed {
		return in.StreamedLen
	}
	return in.Parts[0].Len()
}

// StoredParts leaves out the partition that a branching implies.
func (in *Instance) StoredParts() []Part {
	if in.Problem == Branching {
		return in.Parts[:1]
	}
	return in.Parts
}

// Matroid is that of a part. In a branching with a root, the arcs into the root are loops.
func (in *Instance) Matroid(part int) (oracles.Matroid, error) {
	if ends := in.Parts[part].Columns(); in.Root != nil && part == 0 {
		if root, hasArcs := ends[0].Names.IDOf(*in.Root); hasArcs {
			return oracles.Graphic(digraph.LoopsAt(root, ends[0].IDs, ends[1].IDs), ends[1].IDs)
		}
	}
	return in.Parts[part].Matroid()
}

// AppendNames appends what element e is in the input's own names, each field after a space.
func (in *Instance) AppendNames(line []byte, e int) []byte {
	for _, p := range in.StoredParts() {
		line = p.AppendName(line, e)
	}
	return line
}

// Labels returns the fields of [Instance.AppendNames].
func (in *Instance) Labels(e int) []string {
	fields, _ := scan.SplitQuotedWords(nil, in.AppendNames(nil, e))
	labels := make([]string, len(fields))
	for i, field := range fields {
		labels[i] = string(field)
	}
	return labels
}

// HasTextLabels reports whether some label is not a plain number below 2^31.
func (in *Instance) HasTextLabels() bool {
	return slices.ContainsFunc(in.Parts, func(p Part) bool {
		return len(p.Columns()) > 0 && p.Columns()[0].Names.HasText()
	})
}

// CheckRange refuses a number that is no element.
func (in *Instance) CheckRange(elements []int) error {
	count := in.Len()
	for _, e := range elements {
		if e < 0 || e >= count {
			return fmt.Errorf("element %d is not among the instance's %d elements", e+1, count)
		}
	}
	return nil
}

// TwoPartitions returns the parts of an instance that is two partitions; ok is false for any other.
func (in *Instance) TwoPartitions() (sides [2]*Partition, ok bool) {
	if len(in.Parts) != len(sides) {
		return sides, false
	}
	sides[0], _ = in.Parts[0].(*Partition)
	sides[1], _ = in.Parts[1].(*Partition)
	return sides, sides[0] != nil && sides[1] != nil
}

// IsPlainGraph reports whether the stored parts of a problem say no more than a list of edges.
func IsPlainGraph(problem string, stored []Part) bool {
	if hasCapacities(stored) {
		return false
	}
	return problem == Bipartite || len(stored) == 1 && (stored[0].Kind() == MatchingKind || stored[0].Kind() == GraphicKind)
}

func hasCapacities(parts []Part) bool {
	return slices.ContainsFunc(parts, func(p Part) bool {
		partition, ok := p.(*Partition)
		return ok && !partition.IsPlain()
	})
}

// edgeColumns returns the two ends and any colour, or nil if the instance is more than that.
func (in *Instance) edgeColumns() (columns []*Column) {
	stored := in.StoredParts()
	plainRainbow := in.Problem == Rainbow && !hasCapacities(stored)
	if !plainRainbow && !IsPlainGraph(in.Problem, stored) {
		return nil
	}
	for _, p := range stored {
		columns = append(columns, p.Columns()...)
	}
	return columns
}

// WeightsIfTheyFit returns the weights for a format that may have no place for them. That is an error only
// if the objective needs them.
func (in *Instance) WeightsIfTheyFit(fit bool, format string) (*scan.Weights, error) {
	switch {
	case fit || in.Weights == nil:
		return in.Weights, nil
	case in.Objective == Size:
		return nil, nil
	}
	return nil, DoesNotFit(format + " with its weights")
}

// DoesNotFit is the error of a format that cannot hold an instance.
func DoesNotFit(format string) error {
	return errors.New("the instance does not fit " + format + "; .mi and .msgpack hold any")
}
