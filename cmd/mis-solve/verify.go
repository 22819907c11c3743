package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// verdict is what verify found of a feasible solution.
type verdict struct {
	File         string `json:"file"`
	Feasible     bool   `json:"feasible"`
	Size         int    `json:"size"`
	BoundChecked bool   `json:"bound_checked"`
	UpperBound   *int   `json:"upper_bound,omitempty"` // what the certificate proves
	Optimal      bool   `json:"optimal"`
	Caveat       string `json:"bound_caveat,omitempty"`
	ReadAs       string `json:"read_as"`
	jsonWeights

	objective solver.Objective
	weighing  *solver.Weighing // nil if the objective is the size
}

func (v verdict) String() string {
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

func (s *session) verifyCommand(context.Context) error {
	if s.solution == "" {
		return usagef("verify needs --solution FILE")
	}
	in, name, err := s.readOnly()
	v := verdict{File: name, Feasible: true, jsonWeights: newJSONWeights(s.solving.Objective, nil)}
	if err == nil {
		v.ReadAs = in.ReadAs
		err = s.verify(in, &v)
	}
	return s.printAnswer(name, v, err)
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

func (s *session) verify(in *formats.Instance, v *verdict) error {
	solution, err := in.ReadSolution(s.solution, s.input)
	if err != nil {
		return err
	}
	s.console.warn(solution.Comments)
	problem, _, err := newProblem(in)
	if err != nil {
		return err
	}
	err = verifySize(problem, solution, v)
	if err == nil && s.weighs() {
		err = s.verifyWeight(in, problem, solution, v)
	} else if err == nil && solution.Weight != "" {
		s.console.warn([]string{s.solution + ": only the size was checked; pass the --objective that it was solved for"})
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.solution, err)
	}
	return nil
}

func verifySize(problem *solver.Problem, solution *formats.Solution, v *verdict) error {
	failed := func(what string, err error) error {
		if fault, ok := errors.AsType[*solver.Fault](err); ok {
			err = errors.New(fault.Describe(1))
		}
		return fmt.Errorf("%s: %w", what, err)
	}
	if err := solver.Verify(problem, solution.Elements); err != nil {
		return failed("infeasible", err)
	}
	claimed := solution.UpperBound
	v.Size = len(solution.Elements)
	if claimed >= 0 && claimed < v.Size {
		return failed("the upper bound is false", fmt.Errorf("%d is below the size %d", claimed, v.Size))
	}
	if solution.Certificate == nil {
		return nil
	}
	bound, caveat, err := (*solver.Certificate)(solution.Certificate).Bound(problem)
	if err == nil && bound < v.Size {
		err = fmt.Errorf("the certificate gives %d, which is below the size %d", bound, v.Size)
	}
	if err == nil && claimed >= 0 && bound > claimed {
		err = fmt.Errorf("the certificate gives %d, not %d", bound, claimed)
	}
	if err != nil {
		return failed("feasible, but the upper bound is not proved", err)
	}
	v.BoundChecked, v.UpperBound, v.Optimal, v.Caveat = true, &bound, bound == v.Size, caveat
	return nil
}
