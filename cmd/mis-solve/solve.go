package main

import (
	"context"
	"io"
	"runtime/debug"
	"time"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// job is one instance to read, and where its solution goes.
type job struct {
	name   string
	output string // "" for standard output
}

func (s *session) solveCommand(ctx context.Context) error {
	if len(s.operands) != 1 {
		return usagef("name one file, or - for standard input")
	}
	j := job{name: s.operands[0], output: s.output}
	if err := checkNotInput([]string{j.output}, s.operands); err != nil {
		return err
	}
	debug.SetGCPercent(25) // the heap is a few large arrays without pointers, so collecting is cheap
	return s.print(s.solve(ctx, j))
}

func newProblem(in *formats.Instance) (*solver.Problem, error) {
	if in.Problem == formats.Matching {
		return solver.Matching(in.Edges())
	}
	matroids, err := in.Matroids()
	if err != nil {
		return nil, err
	}
	return solver.Intersection(matroids...)
}

func (s *session) solve(ctx context.Context, j job) *outcome {
	o := &outcome{job: j}
	var out *outputFile
	if j.output != "" { // before the work, so that a wrong folder is told at once
		if out, o.err = createOutput(j.output); o.err != nil {
			return o
		}
		defer out.discard()
	}
	if o.err = s.solveInMemory(ctx, o); o.err != nil || out == nil {
		return o
	}
	if o.err = out.fill(o.writeSolution); o.err == nil {
		o.err = out.commit()
	}
	return o
}

func (s *session) solveInMemory(ctx context.Context, o *outcome) error {
	began := time.Now()
	in, err := formats.Read(o.name, s.input)
	if err != nil {
		return err
	}
	o.problem, o.elements, o.notes, o.read = in.Problem, in.Len(), in.Notes, time.Since(began)
	problem, err := newProblem(in)
	if err != nil {
		return err
	}
	if o.result, err = solver.Solve(ctx, problem, s.solving); err != nil {
		return err
	}
	o.solve = time.Since(began) - o.read
	o.writeSolution = func(w io.Writer) error {
		return in.WriteSolution(w, &formats.Solution{Comments: o.comments(), Elements: o.result.Elements, UpperBound: o.result.UpperBound})
	}
	return nil
}

func (s *session) print(o *outcome) error {
	s.console.warn(o.notes)
	if s.json {
		if err := o.writeJSON(s.stdout, s.solving.Seed); err != nil {
			return stdoutError(err)
		}
	}
	if o.err != nil {
		return o.err
	}
	if !s.json && o.output == "" {
		if err := s.printSolution(o); err != nil {
			return stdoutError(err)
		}
	}
	s.console.sayf("%s", o.summary())
	return nil
}
