package wire

// This file turns a request's arrays into a problem.

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// Request is a message from Python.
type Request struct {
	// Kind is "command", or that of a problem: "table", "bipartite", "matching" or "matroids".
	Kind     string    `json:"kind"`
	Listings []Listing `json:"arrays"`

	// For a command: its working folder and its arguments.
	Folder    string   `json:"folder"`
	Arguments []string `json:"arguments"`

	Rows     int       `json:"rows"` // of a table
	Columns  int       `json:"columns"`
	Matroids []matroid `json:"matroids"`

	Objective string   `json:"objective"`
	CostLimit float64  `json:"cost_limit"`
	Gap       *float64 `json:"gap"`
	Seed      uint64   `json:"seed"`
	TimeLimit float64  `json:"time_limit"` // in seconds

	// Numbers is the length of all its arrays.
	Numbers int `json:"-"`
	// arrays has them by name. Each is a []uint32, []int64 or []float64.
	arrays map[string]any
}

// array returns nil if the request has none of that name and type.
func array[T mem.Number](r *Request, name string) []T {
	list, _ := r.arrays[name].([]T)
	return list
}

// Counts returns an array of int64, or nil.
func (r *Request) Counts(name string) (counts []int) {
	if wholes := array[int64](r, name); wholes != nil {
		counts = make([]int, len(wholes))
		for i, n := range wholes {
			counts[i] = int(max(math.MinInt32, min(n, ids.Limit)))
		}
	}
	return counts
}

// Problem returns the request's problem, with its capacities and minimums, and its weights or nil.
func (r *Request) Problem() (*solver.Problem, *solver.Weights, error) {
	p, w, err := r.plainProblem()
	if left, right := r.Counts("capacity0"), r.Counts("capacity1"); err == nil && (left != nil || right != nil) {
		p, err = p.WithCapacities(left, right)
	}
	if left, right := r.Counts("minimum0"), r.Counts("minimum1"); err == nil && (left != nil || right != nil) {
		p, err = p.WithMinimums(left, right)
	}
	return p, w, err
}

func (r *Request) plainProblem() (p *solver.Problem, w *solver.Weights, err error) {
	switch u, v := array[uint32](r, "u"), array[uint32](r, "v"); r.Kind {
	case "table":
		return r.table()
	case "bipartite":
		p, err = solver.Bipartite(u, v)
	case "matching":
		p, err = solver.Matching(u, v)
	case "matroids":
		p, err = r.intersection()
	default:
		err = fmt.Errorf("the kind %q is unknown", r.Kind)
	}
	if err != nil {
		return nil, nil, err
	}
	switch weights := r.arrays["weights"].(type) {
	case []int64:
		w = solver.WholeWeights(weights)
	case []float64:
		w, err = solver.DecimalWeights(weights)
	}
	return p, w, err
}

func (r *Request) table() (*solver.Problem, *solver.Weights, error) {
	wholes, decimals := array[int64](r, "weights"), array[float64](r, "weights")
	if err := checkShape(r.Rows, r.Columns, max(len(wholes), len(decimals))); err != nil {
		return nil, nil, err
	}
	switch {
	case len(decimals) > 0:
		return solver.Assignment(mat.NewDense(r.Rows, r.Columns, decimals))
	case len(wholes) == 0:
		p, err := solver.Bipartite(nil, nil)
		return p, solver.WholeWeights(nil), err
	}
	p, err := solver.Intersection(grid.NewTable(grid.Full(r.Rows, r.Columns)).Matroids()...)
	return p, solver.WholeWeights(wholes), err
}

func checkShape(rows, columns, entries int) error {
	if rows < 0 || columns < 0 || entries > ids.Limit || float64(rows)*float64(columns) != float64(entries) {
		return fmt.Errorf("a matrix of %d by %d cannot have %d entries; the limit is %d", rows, columns, entries, ids.Limit)
	}
	return nil
}

func (r *Request) intersection() (*solver.Problem, error) {
	matroids := make([]oracles.Matroid, len(r.Matroids))
	for i, m := range r.Matroids {
		m.request, m.prefix = r, fmt.Sprint(i, ".")
		var err error
		matroids[i], err = m.oracle()
		if err != nil {
			return nil, fmt.Errorf("matroid %d: %w", i, err)
		}
	}
	return solver.Intersection(matroids...)
}

// IsBipartite reports whether the request's elements are pairs of a row and a column.
func (r *Request) IsBipartite() bool { return r.Kind == "table" || r.Kind == "bipartite" }

// Conditions returns the required and the excluded elements. A bipartite request gives them as pairs of vertices: of
// parallel elements, the first is required, and all are excluded. A required pair that is no element is returned in
// missing.
func (r *Request) Conditions(p *solver.Problem) (required, excluded []int, missing *[2]int) {
	required, excluded = r.Counts("require"), r.Counts("exclude")
	if !r.IsBipartite() || len(required)+len(excluded) == 0 {
		return required, excluded, nil
	}
	requiredPairs, excludedPairs := pairsIn(required), pairsIn(excluded)
	isRequired, isExcluded := setOf(requiredPairs), setOf(excludedPairs)
	isNamed := map[int]bool{} // the first ends, which is a quicker test
	for _, pair := range slices.Concat(requiredPairs, excludedPairs) {
		isNamed[pair[0]] = true
	}
	required, excluded = nil, nil
	for e := range p.Len() {
		u, v := p.Ends(e)
		if !isNamed[u] {
			continue
		}
		if pair := [2]int{u, v}; isRequired[pair] {
			required = append(required, e)
			delete(isRequired, pair)
		}
		if isExcluded[[2]int{u, v}] {
			excluded = append(excluded, e)
		}
	}
	for _, pair := range requiredPairs {
		if isRequired[pair] {
			return nil, nil, &pair
		}
	}
	return required, excluded, nil
}

func pairsIn(numbers []int) (pairs [][2]int) {
	for ; len(numbers) >= 2; numbers = numbers[2:] {
		pairs = append(pairs, [2]int(numbers))
	}
	return pairs
}

func setOf(pairs [][2]int) map[[2]int]bool {
	set := map[[2]int]bool{}
	for _, pair := range pairs {
		set[pair] = true
	}
	return set
}
