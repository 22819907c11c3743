package command

// This file solves a request of the Python package whose problem is in its arrays. Its numbers count from 0.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mis-solve/mis-solve/cmd/internal/wire"
	"github.com/mis-solve/mis-solve/solver"
)

func (s *session) solveArrays(request *wire.Request, reply *wire.Reply) error {
	if request.Numbers > smallRequest {
		defer s.watchMemory()()
	}
	ctx := context.Background()
	if request.TimeLimit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Duration(min(request.TimeLimit, 1e9)*float64(time.Second)))
		defer cancel()
	}
	p, err := s.settleRequest(request, reply)
	if err != nil {
		return err
	}
	o := &outcome{job: job{name: "the result"}, objective: s.solving.Objective, elements: p.Len()}
	o.result, err = solver.Solve(ctx, p, s.solving)
	if shortage, ok := errors.AsType[*solver.Shortage](err); ok {
		leaveToPython := func(side int, vertices []int) string {
			reply.Named[side] = vertices
			return fmt.Sprintf("{%d}", side)
		}
		return errors.New(shortageInWords(leaveToPython, shortage, len(request.Counts("require")) > 0))
	}
	if err != nil {
		return err
	}
	o.noteBorderline()
	s.noteGap(o, len(request.Matroids))
	s.fillReply(reply, o)
	if request.Kind == "table" {
		addEnds(reply, p, o.result.Elements)
	}
	return nil
}

// settleRequest sets the options, and returns the problem.
func (s *session) settleRequest(request *wire.Request, reply *wire.Reply) (*solver.Problem, error) {
	objective := slices.Index(solver.Choices("objective"), request.Objective)
	if objective < 0 {
		return nil, fmt.Errorf("the objective must be one of %s, not %q", choicesOf("objective"), request.Objective)
	}
	s.solving = solver.Options{Objective: solver.Objective(objective), Seed: request.Seed, Start: request.Counts("start")}
	if s.wantsGap = request.Gap != nil; s.wantsGap {
		s.solving.Gap, s.solving.Exact = *request.Gap, *request.Gap == 0
	}
	p, weights, err := request.Problem()
	if err == nil && s.solving.Objective == solver.Cost {
		weights, err = weights.WithLimit(request.CostLimit)
	}
	if err != nil {
		return nil, err
	}
	s.solving.Weights = weights
	return narrowRequest(p, request, reply)
}

func narrowRequest(p *solver.Problem, request *wire.Request, reply *wire.Reply) (*solver.Problem, error) {
	const unmet = "the requirement cannot be met: "
	required, excluded, missing := request.Conditions(p)
	if missing != nil {
		reply.Named = [2][]int{missing[:1], missing[1:]}
		return nil, errors.New(unmet + "{0} and {1} are no pair that can be chosen")
	}
	if len(required)+len(excluded) == 0 {
		return p, nil
	}
	minor, err := p.Minor(required, excluded)
	fault, isFault := errors.AsType[*solver.Fault](err)
	if !isFault {
		return minor, err
	}
	if !request.IsBipartite() {
		return nil, errors.New(unmet + fault.Error())
	}
	for _, e := range fault.Elements {
		u, v := p.Ends(e)
		reply.Named[0], reply.Named[1] = append(reply.Named[0], u), append(reply.Named[1], v)
	}
	return nil, errors.New(unmet + "the pairs of {0} and {1} are more than a capacity allows, or are also excluded")
}

func addEnds(reply *wire.Reply, p *solver.Problem, elements []int) {
	rows, columns := make([]int64, len(elements)), make([]int64, len(elements))
	for i, e := range elements {
		row, column := p.Ends(e)
		rows[i], columns[i] = int64(row), int64(column)
	}
	reply.AddNumbers("rows", rows)
	reply.AddNumbers("columns", columns)
}
