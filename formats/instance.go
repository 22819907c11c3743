// Package formats reads instances from files and writes instances and solutions.
//
// Format, compression and encoding are recognised from the content. Errors name the file, the
// line and the cause. In Go, elements count from 0; in files they count from 1.
package formats

import (
	"errors"
	"fmt"
	"slices"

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

	parts []*part
}

// Len is the number of elements.
func (in *Instance) Len() int { return in.parts[0].len() }

// Edges returns the ends of each edge of a [Matching] instance, and nil for any other.
func (in *Instance) Edges() (u, v []uint32) {
	if in.Problem != Matching {
		return nil, nil
	}
	return in.parts[0].columns[0].ids, in.parts[0].columns[1].ids
}

// Matroids returns the matroids of any instance but a [Matching].
func (in *Instance) Matroids() ([]oracles.Matroid, error) {
	if in.Problem == Matching {
		return nil, errors.New("matching in a general graph is not an intersection of matroids")
	}
	matroids := make([]oracles.Matroid, len(in.parts))
	for i, p := range in.parts {
		var err error
		matroids[i], err = p.matroid()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.file, err)
		}
	}
	return matroids, nil
}

// Describe returns a line for each matroid, or for the graph: its kind, size and source.
func (in *Instance) Describe() []string {
	lines := make([]string, len(in.parts))
	for i, p := range in.parts {
		lines[i] = fmt.Sprintf("%s: %s", p.kind, p.describe())
		if p.format != "" {
			lines[i] += fmt.Sprintf("; from %s (%s)", p.file, p.format)
		}
	}
	return lines
}

// assemble puts collected feeds together, and checks that they agree.
func assemble(problem string, feeds []*feed) (*Instance, error) {
	in := &Instance{Problem: problem}
	var counted *part
	for _, f := range feeds {
		f.settleNames()
		for _, p := range f.parts {
			p.file, p.format = f.file, f.format
			switch {
			case p.len() < 0:
			case counted == nil:
				counted = p
			case p.len() != counted.len():
				return nil, countsDiffer(counted.file, counted.len(), p.file, p.len())
			}
		}
		in.parts, in.Notes = append(in.parts, f.parts...), append(in.Notes, f.notes...)
	}
	if counted == nil {
		return nil, usagef("%s: a uniform matroid does not give the number of elements; add a matroid that does", feeds[0].file)
	}
	if counted.kind == kindUniform && counted.count > 1<<24 && !slices.ContainsFunc(in.parts, func(p *part) bool { return p.kind != kindUniform }) {
		return nil, fmt.Errorf("%s: uniform matroids alone may have at most %d elements, since no data stands behind the count", counted.file, 1<<24)
	}
	for _, p := range in.parts {
		if p.kind == kindUniform {
			p.count = counted.len()
		}
		in.Notes = append(in.Notes, p.unusedCapacities()...)
	}
	return in, nil
}

func countsDiffer(first string, firstCount int, second string, secondCount int) error {
	return fmt.Errorf("%s has %d elements, but %s has %d; element i is the i-th edge, column or line of every file", first, firstCount, second, secondCount)
}

// settleNames gives every name space its ids, over all the columns that share it.
func (f *feed) settleNames() {
	uses, seen := map[*names][][]uint32{}, map[*column]bool{}
	for _, p := range f.parts {
		for _, c := range p.allColumns() {
			if !seen[c] {
				seen[c], uses[c.names] = true, append(uses[c.names], c.ids)
			}
		}
	}
	guessed := false
	for space, columns := range uses {
		space.settle(columns...)
		guessed = guessed || space.guessed
	}
	if guessed {
		f.notef("some labels are not UTF-8 and were read as Windows-1252; --encoding names another")
	}
}
