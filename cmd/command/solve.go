package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/solver"
)

// job is one instance to read, and where its solution goes.
type job struct {
	name   string // the file, or the specs
	output string // "" for standard output
	memory int64  // an estimate, if it is shared
	shared bool   // other jobs run beside it
}

func (s *session) solveCommand(ctx context.Context) error {
	jobs, err := s.planJobs()
	if err != nil {
		return err
	}
	if err := s.checkOutputs(jobs); err != nil {
		return err
	}
	ctx, release := s.stopOnSignal(ctx)
	defer release()
	if len(jobs) > 1 {
		return s.solveBatch(ctx, jobs)
	}
	o := s.solve(ctx, jobs[0])
	if s.deliver != nil {
		return s.deliver(o)
	}
	if err := s.print(o); err != nil {
		return err
	}
	if o.result.Stopped {
		return exitStatus(statusStopped)
	}
	return nil
}

// solve reads, solves and writes the files of one job.
func (s *session) solve(ctx context.Context, j job) *outcome {
	o := &outcome{job: j, objective: s.solving.Objective}
	paths := []string{j.output}
	for _, side := range s.sideOutputs() {
		paths = append(paths, side.path)
	}
	files := make([]*outfile.File, len(paths))
	for i, path := range paths { // before the work, so that a wrong folder is told at once
		if path != "" {
			files[i], o.err = outfile.Create(path)
			if o.err != nil {
				return o
			}
			defer files[i].Discard()
		}
	}
	if s.timeLimit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, s.timeLimit)
		defer cancel()
	}
	solve := s.solveInMemory
	if s.stream {
		solve = s.solveStreamed
	}
	o.err = solve(ctx, o)
	if errors.Is(o.err, errStoppedReading) && s.start == "" && s.require == "" && !s.hasMinimums() && len(paths) == 1 && !s.weighs() {
		o.useEmptySolution(s.input.Problem)
	}
	writers := append([]func(io.Writer) error{o.writeSolution}, o.writeViews...)
	files = files[:len(writers)]
	for i, file := range files { // all are written before any appears
		if file != nil && o.err == nil {
			o.err = file.Fill(writers[i])
		}
	}
	for _, file := range files {
		if file != nil && o.err == nil {
			o.err = file.Commit()
		}
	}
	return o
}

// useEmptySolution is the best answer for an instance that has not been read: no instance within
// the limits has a larger optimum than the most elements.
func (o *outcome) useEmptySolution(problem string) {
	o.notes, o.err = []string{o.err.Error() + ", so the solution is empty"}, nil
	o.problem = problem
	if problem == "" {
		o.problem = "unknown"
	}
	o.result = &solver.Result{UpperBound: ids.Limit, Stopped: true}
	o.writeSolution = func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "c stopped before the instance was read\ns 0 %d\n", ids.Limit)
		return err
	}
}

func (s *session) solveInMemory(ctx context.Context, o *outcome) error {
	began := time.Now()
	in, err := untilStopped(ctx, o.name, func() (*formats.Instance, error) { return s.read(o.job) })
	if err != nil {
		return err
	}
	o.problem, o.elements, o.notes, o.read = in.Problem, in.Len(), in.Notes, time.Since(began)
	o.readAs = in.ReadAs
	o.keepHeapTight()
	if err := s.prepareSideOutputs(in, o); err != nil {
		return err
	}
	start, err := s.readList(in, s.start, formats.ListToStart)
	if err != nil {
		return err
	}
	q, err := s.newQuestion(in, o.name, start)
	if err != nil {
		return err
	}
	o.required, o.excluded, o.copies = q.required, q.excluded, s.copies
	if s.copies > 0 {
		o.problem = unionProblem
	}
	o.notes = slices.Concat(o.notes, q.notes, start.Comments)
	options := s.solving
	options.Start, options.Weights = start.Elements, q.weights
	if s.showsProgress(o.job) {
		options.Progress = s.console.drawStep
	}
	o.result, err = solver.Solve(ctx, q.Problem, options)
	if err != nil {
		if fault, ok := errors.AsType[*solver.Fault](err); ok {
			return fmt.Errorf("%s: the start is infeasible: %s", s.start, fault.Describe(1))
		}
		if shortage, ok := errors.AsType[*solver.Shortage](err); ok {
			return fmt.Errorf("%s: %s", o.name, shortageInWords(in.NameVertices, shortage, q.required > 0))
		}
		return fmt.Errorf("%s: %w", o.name, err)
	}
	if unreached := in.Unreached(o.result.Elements); unreached != "" {
		o.explanation = append(o.explanation, unreached)
	}
	if s.blocks != "" {
		if err := s.decompose(ctx, q.Problem, o); err != nil {
			return fmt.Errorf("%s: %w", o.name, err)
		}
	}
	o.solve = time.Since(began) - o.read
	o.noteBorderline()
	s.noteGap(o, len(q.matroids))
	s.suggestGap(o, len(q.matroids))
	if in.HasTextLabels() {
		o.labels = func(i int) []string { return in.Labels(o.result.Elements[i]) }
	}
	o.takeWriters(in)
	return nil
}

func (o *outcome) takeWriters(in *formats.Instance) {
	o.writeSolution = func(w io.Writer) error { return in.WriteSolution(w, o.solution()) }
	o.writeTable = func(w io.Writer) error { return in.WriteCSV(w, o.solution()) }
}

func (o *outcome) noteBorderline() {
	if o.result.Borderline {
		o.notes = append(o.notes, o.name+": the singular values have no clear gap at the tolerance, so the rank depends on it; set tolerance=, or field=rational for exact data")
	}
}

func (o *outcome) solution() *formats.Solution {
	r, totals := o.result, newJSONWeights(o.objective, o.result.Weighing)
	return &formats.Solution{
		Comments: o.comments(), Elements: r.Elements, UpperBound: r.UpperBound, Certificate: (*formats.Certificate)(r.Certificate),
		Weight: string(totals.Weight), WeightBound: string(totals.Bound), WeightCertificate: r.WeightCertificate,
		Copies: r.Copies, Required: o.required, Excluded: o.excluded,
	}
}

// reaches reports whether a share of the optimum is proved.
func (o *outcome) reaches(share float64) bool {
	r := o.result
	if o.objective == solver.Size {
		return gaps.Reaches(float64(len(r.Elements)), float64(r.UpperBound), share)
	}
	return r.Optimal() || o.objective == solver.Weight && gaps.Reaches(r.Weighing.Weight.Float64(), r.Weighing.Bound.Float64(), share)
}

// noteGap says so when a gap was asked for, or the objective needs an optimum, and that is not proved.
func (s *session) noteGap(o *outcome, matroids int) {
	r, isExact := o.result, s.solving.Objective > solver.Weight
	if !s.wantsGap && !isExact || r.Stopped || o.reaches(1-s.solving.Gap) {
		return
	}
	goal := fmt.Sprint("the gap ", s.solving.Gap)
	if isExact {
		goal = "the optimum"
	}
	o.notes = append(o.notes, fmt.Sprintf("%s: %s is not proved%s", o.name, goal, whyNotProved(r, matroids)))
}

// whyNotProved is empty if the result shows no cause.
func whyNotProved(r *solver.Result, matroids int) string {
	const hard = ": with three or more matroids the problem is NP-hard, and this is what "
	switch {
	case matroids > 2 && r.Weighing != nil:
		return hard + "moving the weights' split reaches"
	case matroids > 2:
		return hard + "marking rounds and the best pair's bound reach"
	case r.Caveat == "numerical" || r.Borderline:
		return ": the matrix is too ill-conditioned for the tolerance; try field=rational"
	case r.Weighing != nil && r.Weighing.Tolerance.Rat().Sign() != 0:
		return ": the weights differ too much in size to be rounded to one scale"
	}
	return ""
}

func (s *session) suggestGap(o *outcome, matroids int) {
	const goodRatio = 0.99
	r := o.result
	switch {
	case s.wantsGap || r.Stopped || s.solving.Algorithm == solver.Online || o.reaches(goodRatio):
	case matroids > 2 && s.weighs(), s.solving.Objective > solver.Weight:
	case matroids > 2:
		o.hint = "--gap 0.01 goes on with marking rounds while they gain, and looks for a better bound"
	default:
		o.hint = "--gap 0.01 goes on until the proved ratio is 0.99, and --exact until it is 1"
	}
}

// print reports a single instance.
func (s *session) print(o *outcome) error {
	s.console.clearProgress()
	s.console.warn(o.notes)
	if s.json {
		if err := stdoutError(o.writeJSON(s.stdout, s.solving.Seed)); err != nil {
			return err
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
	s.console.say(o.summary())
	return nil
}
