package command

import (
	"context"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// verdict is what verify found of a feasible solution.
type verdict struct {
	File     string `json:"file"`
	Feasible bool   `json:"feasible"`
	Size     int    `json:"size"`
	// BoundChecked is true if the objective's bound is proved, and any other that the solution states.
	BoundChecked bool   `json:"bound_checked"`
	UpperBound   *int   `json:"upper_bound,omitempty"` // what the certificate proves
	Optimal      bool   `json:"optimal"`
	Caveat       string `json:"bound_caveat,omitempty"`
	ReadAs       string `json:"read_as"`
	jsonWeights
	SizeBoundChecked   bool `json:"size_bound_checked"`
	WeightBoundChecked bool `json:"weight_bound_checked"`

	objective    solver.Objective
	weighing     *solver.Weighing // nil if the objective is the size
	unprovedSize bool             // the s line states a bound that no certificate proves
	lacksLists   bool             // the bounds rest on a --require or --exclude that was not given
}

func (v verdict) String() string {
	if v.lacksLists {
		return fmt.Sprintf("feasible: size %d; the bounds were not checked: pass the --require and --exclude that it was solved for", v.Size)
	}
	if v.weighing != nil {
		return v.withWeight()
	}
	text := fmt.Sprintf("feasible: size %d; ", v.Size)
	if !v.BoundChecked {
		return text + "the upper bound was not checked, since the solution has no certificate"
	}
	text += fmt.Sprintf("the certificate proves the upper bound %d", *v.UpperBound)
	if v.Optimal {
		text += ", so it is optimal"
	}
	if v.Caveat != "" {
		text += "; " + caveatInWords(v.Caveat)
	}
	return text
}

// printAnswer prints what verify or info found, as text or as JSON.
func (s *session) printAnswer(name string, answer fmt.Stringer, failure error) error {
	var err error
	switch {
	case isUsage(failure):
	case s.json && failure != nil:
		err = writeJSONLine(s.stdout, jsonFailure{name, failure.Error()})
	case s.json:
		err = writeJSONLine(s.stdout, answer)
	case failure == nil:
		_, err = fmt.Fprintln(s.stdout, answer)
	}
	if failure != nil {
		return failure
	}
	return stdoutError(err)
}

func (s *session) verifyCommand(ctx context.Context) error {
	if s.solution == "" {
		return usagef("verify needs --solution FILE")
	}
	name, err := s.onlyName()
	v := verdict{File: name, Feasible: true, jsonWeights: newJSONWeights(s.solving.Objective, nil)}
	switch {
	case err != nil:
	case s.stream:
		err = s.verifyStreamed(ctx, &v)
	default:
		err = s.verifyInMemory(&v)
	}
	return s.printAnswer(name, v, err)
}

func (s *session) failure(what string, err error) error {
	if fault, ok := errors.AsType[*solver.Fault](err); ok {
		err = errors.New(fault.Describe(1))
	}
	return fmt.Errorf("%s: %s: %w", s.solution, what, err)
}

const boundNotProved = "feasible, but the upper bound is not proved"

func (s *session) verifyInMemory(v *verdict) error {
	in, _, err := s.readOnly()
	if err != nil {
		return err
	}
	v.ReadAs = in.ReadAs
	solution, err := in.ReadList(s.solution, formats.ListToVerify, s.input)
	if err != nil {
		return err
	}
	s.console.warn(solution.Comments)
	q, err := s.newQuestion(in, v.File, solution)
	if err != nil {
		return err
	}
	s.console.warn(q.notes)
	if err := s.checkFeasible(in, q, solution); err != nil {
		return err
	}
	s.dropConditionalBounds(solution, v)
	problem := q.Problem
	proved := &solver.Result{UpperBound: -1}
	if solution.Certificate != nil {
		proved.UpperBound, proved.Caveat, err = (*solver.Certificate)(solution.Certificate).Bound(problem)
	}
	if err != nil {
		return s.failure(boundNotProved, err)
	}
	if s.weighs() {
		proved.Weighing, err = solver.Weigh(problem, s.solving.Objective, q.weights, solution.Elements, solution.WeightCertificate)
	}
	if err != nil {
		return s.failure("feasible, but the bound on the weight is not proved", err)
	}
	return s.judge(solution, proved, v)
}

func (s *session) checkFeasible(in *formats.Instance, q question, solution *formats.Solution) (err error) {
	hasCopies := solution.Copies != nil
	if hasCopies && s.copies > 0 {
		err = s.verifyCopies(q, solution)
	}
	if err == nil {
		err = solver.Verify(q.Problem, solution.Elements)
	}
	fault, isFault := errors.AsType[*solver.Fault](err)
	switch shortage, isShort := errors.AsType[*solver.Shortage](err); {
	case err == nil:
		return nil
	case isShort:
		err = fmt.Errorf("%s has only %d of its minimum of %d", in.NameVertices(shortage.Side, shortage.Vertices), shortage.Available, shortage.Needed)
	case isFault && !hasCopies:
		err = errors.New(fault.Describe(1) + namesAtFault(in, fault))
	case hasCopies && s.copies == 0:
		return fmt.Errorf("%w; the solution has k lines, so pass the --copies that it was solved for", s.failure("infeasible", err))
	}
	return s.failure("infeasible", err)
}

// dropConditionalBounds keeps a bound for a narrower problem from being taken for one of the instance.
func (s *session) dropConditionalBounds(solution *formats.Solution, v *verdict) {
	v.lacksLists = solution.Required > 0 && s.require == "" || solution.Excluded > 0 && s.exclude == ""
	if v.lacksLists {
		solution.Certificate, solution.WeightCertificate = nil, nil
	}
}

// judge compares what a feasible solution claims with what its certificates prove.
func (s *session) judge(solution *formats.Solution, proved *solver.Result, v *verdict) error {
	v.Size = len(solution.Elements)
	switch claimed, bound := solution.UpperBound, proved.UpperBound; {
	case claimed >= 0 && claimed < v.Size:
		return s.failure("the upper bound is false", fmt.Errorf("%d is below the size %d", claimed, v.Size))
	case bound < 0:
		v.unprovedSize = claimed >= 0
	case bound < v.Size:
		return s.failure(boundNotProved, fmt.Errorf("the certificate gives %d, which is below the size %d", bound, v.Size))
	case claimed >= 0 && bound > claimed:
		return s.failure(boundNotProved, fmt.Errorf("the certificate gives %d, not %d", bound, claimed))
	default:
		v.BoundChecked, v.SizeBoundChecked = true, true
		v.UpperBound, v.Optimal, v.Caveat = &bound, bound == v.Size, proved.Caveat
	}
	if proved.Weighing == nil {
		if solution.Weight != "" {
			s.console.warn([]string{s.solution + ": only the size was checked; pass the --objective that it was solved for"})
		}
		return nil
	}
	if err := s.judgeWeight(solution, proved.Weighing, v); err != nil {
		return fmt.Errorf("%s: %w", s.solution, err)
	}
	return nil
}
