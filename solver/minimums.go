package solver

import (
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/form"
)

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
