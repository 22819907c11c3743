package command

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// unionProblem is what --copies makes of an instance's problem.
const unionProblem = "union"

// question is an instance's problem, as --copies, --require and --exclude change it.
type question struct {
	*solver.Problem
	weights            *solver.Weights
	matroids           []oracles.Matroid // nil for a matching
	required, excluded int
	notes              []string
}

// newQuestion takes a solution that is to be verified or started from, or nil. Its k lines spare a union the
// search for a split.
func (s *session) newQuestion(in *formats.Instance, name string, known *formats.Solution) (q question, err error) {
	q.Problem, q.weights, err = solver.FromInstance(in)
	if err == nil && !in.IsMatching() {
		q.matroids, err = in.Matroids()
	}
	if err == nil && s.solving.Objective == solver.Cost {
		q.weights, err = q.weights.WithLimit(s.costLimit)
	}
	switch {
	case err != nil:
		err = named(name, err)
	case s.copies > 0 && len(q.matroids) != 1:
		err = usagef("%s: --copies takes one matroid, and this is a %s problem; for spanning trees, give --matroid graphic:FILE alone", name, in.Problem)
	case s.copies > 0: // no set needs more copies than it has elements
		q.Problem, err = solver.Union(slices.Repeat(q.matroids, min(s.copies, max(1, in.Len())))...)
	}
	if err == nil && s.copies > 0 && known != nil && known.Copies != nil {
		q.Problem, err = q.WithCopies(known.Elements, withoutGaps(known.Copies))
	}
	if err != nil || s.require == "" && s.exclude == "" {
		return q, err
	}
	err = s.narrow(&q, in)
	return q, err
}

// withoutGaps numbers the copies that are used from 0, since a union has no more of them than elements.
func withoutGaps(copies []int) []int {
	used := slices.Compact(slices.Sorted(slices.Values(copies)))
	renumbered := make([]int, len(copies))
	for i, number := range copies {
		renumbered[i], _ = slices.BinarySearch(used, number)
	}
	return renumbered
}

// narrow applies --require and --exclude.
func (s *session) narrow(q *question, in *formats.Instance) error {
	var lists [2][]int
	uses := [2]formats.ListUse{formats.ListToRequire, formats.ListToExclude}
	for i, path := range []string{s.require, s.exclude} {
		listed, err := s.readList(in, path, uses[i])
		if err != nil {
			return err
		}
		slices.Sort(listed.Elements)
		lists[i], q.notes = slices.Compact(listed.Elements), append(q.notes, listed.Comments...)
	}
	minor, err := q.Minor(lists[0], lists[1])
	if fault, ok := errors.AsType[*solver.Fault](err); ok {
		return fmt.Errorf("%s: the requirement cannot be met: %s%s", inputName(s.require), fault.Describe(1), namesAtFault(in, fault))
	}
	q.Problem, q.required, q.excluded = minor, len(lists[0]), len(lists[1])
	return err
}

// readList returns an empty list for an empty path.
func (s *session) readList(in *formats.Instance, path string, use formats.ListUse) (*formats.Solution, error) {
	if path == "" {
		return &formats.Solution{}, nil
	}
	return in.ReadList(path, use, s.input)
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// namesAtFault is empty if the elements have no names.
func namesAtFault(in *formats.Instance, fault *solver.Fault) string {
	const most = 5
	var named []string
	for _, e := range fault.Elements[:min(len(fault.Elements), most)] {
		if labels := in.Labels(e); len(labels) > 0 {
			named = append(named, fmt.Sprintf("%d is %s", e+1, strings.Join(labels, " ")))
		}
	}
	if len(named) == 0 {
		return ""
	}
	return " (" + strings.Join(named, "; ") + ")"
}

// shortageInWords says who is short of whom. besideRequired is true if the counts leave out required elements.
func shortageInWords(name func(side int, vertices []int) string, s *solver.Shortage, besideRequired bool) string {
	need := "need"
	if len(s.Vertices) == 1 {
		need = "needs"
	}
	text := fmt.Sprintf("the minimums cannot be met: %s %s %d", name(s.Side, s.Vertices), need, s.Needed)
	if besideRequired {
		text += " beside the required pairs"
	}
	switch {
	case len(s.Neighbours) > 0:
		return fmt.Sprintf("%s, but can get only %d, from %s", text, s.Available, name(1-s.Side, s.Neighbours))
	case s.Available > 0:
		return fmt.Sprintf("%s, but has room for only %d; raise its capacity", text, s.Available)
	}
	return text + ", but can get none"
}

// conditionsInWords is empty if there are none.
func conditionsInWords(required, excluded int) string {
	if required+excluded == 0 {
		return ""
	}
	return fmt.Sprintf(", with %d required and %d excluded", required, excluded)
}

// verifyCopies checks the k lines, each copy by itself.
func (s *session) verifyCopies(q question, solution *formats.Solution) error {
	parts := map[int][]int{}
	for i, part := range solution.Copies {
		if part < 0 || part >= s.copies {
			return fmt.Errorf("the k lines do not give each chosen element one copy from 1 to %d", s.copies)
		}
		parts[part] = append(parts[part], solution.Elements[i])
	}
	single, err := solver.Intersection(q.matroids...)
	if err != nil {
		return err
	}
	for _, part := range slices.Sorted(maps.Keys(parts)) {
		err := solver.Verify(single, parts[part])
		if fault, ok := errors.AsType[*solver.Fault](err); ok {
			fault.Matroid = -1
			return fmt.Errorf("%s in copy %d", fault.Describe(1), part+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
