package formats

import (
	"errors"
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/list"
	"github.com/mis-solve/mis-solve/formats/internal/lp"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
	"github.com/mis-solve/mis-solve/internal/duals"
)

// Solution is what a solution file holds.
type Solution struct {
	Comments   []string
	Elements   []int
	UpperBound int // -1 if the file states none
	// Certificate is nil if there is none.
	Certificate *Certificate
	// Weight and WeightBound are decimal numbers, or empty if the file states none.
	Weight, WeightBound string
	// WeightCertificate is nil if there is none.
	WeightCertificate *WeightCertificate
	// Copies is nil, or has for each element the copy that it goes to, from 0. All are -1 if the file does
	// not give each exactly one.
	Copies []int
	// Required and Excluded count the elements on which the bounds are conditional.
	Required, Excluded int
}

func (s *Solution) internal() *solution.Solution {
	return &solution.Solution{
		Comments: s.Comments, Elements: s.Elements, UpperBound: s.UpperBound, Certificate: (*solution.Certificate)(s.Certificate),
		Weight: s.Weight, WeightBound: s.WeightBound, WeightCertificate: s.WeightCertificate,
		Copies: s.Copies, Required: s.Required, Excluded: s.Excluded,
	}
}

// Certificate has the fields of solver.Certificate, and converts to and from it.
type Certificate struct {
	Kind string
	Sets [][]int
	Rest int
}

// WeightCertificate is the same type as solver.WeightCertificate. Only pass it on: its fields may change.
type WeightCertificate = duals.Certificate

// WriteSolution writes the solution file, with elements in the given order.
func (in *Instance) WriteSolution(w io.Writer, s *Solution) error {
	return in.writeBy(solution.Write, w, s)
}

// WriteCSV writes the elements as a table with a heading: number, names, and any weight and copy. A name that a
// spreadsheet would run as a formula gets an apostrophe before it.
func (in *Instance) WriteCSV(w io.Writer, s *Solution) error {
	return in.writeBy(solution.WriteCSV, w, s)
}

func (in *Instance) writeBy(write func(io.Writer, *model.Instance, *solution.Solution) error, w io.Writer, s *Solution) error {
	if err := in.check(); err != nil {
		return err
	}
	if w == nil || s == nil {
		return errors.New("the writer or the solution is nil")
	}
	return write(w, in.data, s.internal())
}

// ReadSolution reads a solution to this instance from a path, or from standard input for "-".
// It takes a solution file, a plain list of element numbers from 1, or a line of JSON with
// "solution", or the table of WriteCSV. It checks that the elements exist, not that they are feasible. Warnings go to Comments.
func (in *Instance) ReadSolution(path string, o Options) (*Solution, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	s, err := solution.Read(in.data, path, o.forFeed())
	return publishSolution(s, err, o)
}

// ListUse is what a list of elements is for.
type ListUse int

const (
	// ListToStart passes over, with a warning, the names that no element has.
	ListToStart = ListUse(list.Start)
	// ListToRequire refuses them.
	ListToRequire = ListUse(list.Require)
	// ListToExclude takes all elements that have a row's names, be that only one name.
	ListToExclude = ListUse(list.Exclude)
	// ListToVerify is as ListToRequire for a table, such as an edited one of WriteCSV. It reads anything else as
	// ReadSolution does.
	ListToVerify = ListUse(list.Verify)
)

// ReadList is ReadSolution for a list that may also give elements by their names, a row for each. Where a row has
// names, they decide. Bare numbers are those of elements.
func (in *Instance) ReadList(path string, use ListUse, o Options) (*Solution, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if in.data.Streamed {
		return in.ReadSolution(path, o)
	}
	s, err := list.Read(in.data, path, list.Use(use), o.forFeed())
	return publishSolution(s, err, o)
}

func publishSolution(s *solution.Solution, err error, o Options) (*Solution, error) {
	if err == nil {
		err = o.refuse(s.Comments)
	}
	if err != nil {
		return nil, err
	}
	return &Solution{
		Comments: s.Comments, Elements: s.Elements, UpperBound: s.UpperBound, Certificate: (*Certificate)(s.Certificate),
		Weight: s.Weight, WeightBound: s.WeightBound, WeightCertificate: s.WeightCertificate,
		Copies: s.Copies, Required: s.Required, Excluded: s.Excluded,
	}, nil
}

// View is another way to write a solution, for a planner or for another solver.
type View int

const (
	// Mates is a line for each row, or each vertex of a general graph, with the index from 0 of
	// its mate, or -1. SciPy, BTF and LEMON keep a matching so.
	Mates View = iota
	// Routes is a line "r ELEMENT NODE..." for each chosen order of each gammoid.
	Routes
	// StartCBC is a MIP start for the lp or mps model, as CBC reads it.
	StartCBC
	// StartMST is the same as lines of a name and a value.
	StartMST
)

// Viewer returns a function that writes a view of a feasible solution, or an error if the
// instance has no such view.
func (in *Instance) Viewer(view View) (func(w io.Writer, elements []int) error, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if in.data.Streamed {
		return nil, errStreamed
	}
	var write func(io.Writer, []int) error
	var err error
	switch view {
	case Mates:
		write, err = solution.MatesWriter(in.data)
	case Routes:
		write, err = solution.RoutesWriter(in.data)
	default:
		write, err = lp.StartWriter(in.data, view == StartCBC)
	}
	if err != nil {
		return nil, err
	}
	return func(w io.Writer, elements []int) error {
		if err := in.data.CheckRange(elements); err != nil {
			return err
		}
		return write(w, elements)
	}, nil
}
