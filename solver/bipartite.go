package solver

import (
	"cmp"
	"fmt"

	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/form"
)

// Bipartite is the problem of the most edges that share no vertex, where element e is the edge between vertex left[e]
// of one side and vertex right[e] of the other.
func Bipartite(left, right []uint32) (*Problem, error) {
	if len(left) != len(right) {
		return nil, fmt.Errorf("the lists of ends have %d and %d vertices; they must have the same number", len(left), len(right))
	}
	rows, rowsErr := oracles.Partition(left, nil)
	columns, columnsErr := oracles.Partition(right, nil)
	if err := cmp.Or(rowsErr, columnsErr); err != nil {
		return nil, err
	}
	return Intersection(rows, columns)
}

// Ends returns the two vertices of an element of a bipartite problem or a [Matching]: for an [Assignment], its row and
// its column. Both are -1 for any other problem, and for a number that is no element.
func (p *Problem) Ends(e int) (u, v int) {
	if e >= 0 && e < p.Len() {
		if u, v, ok := form.Ends(p.form, e); ok {
			return u, v
		}
	}
	return -1, -1
}

// WithCapacities is the same bipartite problem, where vertex v of the first side may have left[v] edges, and vertex v
// of the second right[v]. A nil list leaves its side as it is. Call it before [Problem.Minor].
func (p *Problem) WithCapacities(left, right []int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return newProblem(form.WithCapacities(p.form, [2][]int{left, right}))
}

// WithMinimums is the same bipartite problem, for sets in which vertex v of the first side has at least left[v]
// edges, and vertex v of the second at least right[v]. A vertex past the end of its list needs none.
//
// It is always solved exactly. If the minimums cannot be met, the error of [Solve] is a *[Shortage], and so is that of
// [Verify] for a set that misses one. A run that is stopped before it has met them returns an error too.
// Options.Start need not meet them.
func (p *Problem) WithMinimums(left, right []int) (*Problem, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return newProblem(form.WithMinimums(p.form, [2][]int{left, right}))
}

// Shortage is some vertices of one side that cannot have their minimums. Under [Problem.Minor], the counts of [Solve]
// leave out the required edges.
type Shortage struct {
	Side int // 0 or 1
	// Neighbours are all the vertices of the other side that could give the Vertices an edge. The list is empty if a
	// vertex is short by its own capacity, and in an error of [Verify].
	Vertices, Neighbours []int
	// Needed is the sum of the minimums, and Available the most edges that the Vertices can have.
	Needed, Available int
}

func (s *Shortage) Error() string { return (*answer.Shortage)(s).Error() }
