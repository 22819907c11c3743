package command

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

func (s *session) openStream(ctx context.Context, j job) (*formats.Stream, error) {
	open := s.program.OpenStream
	if open == nil {
		open = formats.OpenStream
	}
	return open(ctx, j.name, s.specs, s.inputOptions(j))
}

func (s *session) solveStreamed(ctx context.Context, o *outcome) error {
	began := time.Now()
	stream, err := untilStopped(ctx, o.name, func() (*formats.Stream, error) { return s.openStream(ctx, o.job) })
	if err != nil && errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%s: %w", o.name, errStoppedReading)
	}
	if err != nil {
		return err
	}
	defer stream.Close()
	o.problem, o.elements, o.notes, o.readAs, o.read = stream.Problem, stream.Rows.Elements, stream.Notes, stream.ReadAs, time.Since(began)
	o.keepHeapTight()
	options := s.solving
	if s.showsProgress(o.job) {
		options.Progress = s.console.drawStep
	}
	// The rest is for the collector's slack, and for other jobs.
	stream.Rows.Memory = s.memoryNamed * 3 / 4 / int64(min(s.jobs, max(1, len(s.operands))))
	r, err := solver.SolveStream(ctx, stream.Rows, options)
	if err != nil {
		return named(o.name, err)
	}
	o.result, o.solve, o.passes = &r.Result, time.Since(began)-o.read, 1+r.Passes
	matroids := len(stream.Rows.Constraints)
	s.noteGap(o, matroids)
	s.suggestGap(o, matroids)
	in := stream.Instance(r.Cells)
	if in.HasTextLabels() {
		o.labels = in.Labels
	}
	o.takeWriters(in)
	return s.prepareSideOutputs(in, o)
}

// named puts the name of the input before an error, unless a reader has.
func named(name string, err error) error {
	if strings.HasPrefix(err.Error(), strings.TrimSuffix(name, "/")) || strings.HasPrefix(err.Error(), "standard input") {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (s *session) verifyStreamed(ctx context.Context, v *verdict) error {
	stream, err := s.openStream(ctx, job{name: v.File})
	s.console.clearProgress()
	if err != nil {
		return err
	}
	defer stream.Close()
	s.console.warn(stream.Notes)
	v.ReadAs = stream.ReadAs
	solution, err := stream.Instance(nil).ReadSolution(s.solution, s.input)
	if err != nil {
		return err
	}
	s.dropConditionalBounds(solution, v)
	proved, err := solver.VerifyStream(ctx, stream.Rows, s.solving.Objective, &solver.Result{
		Elements: solution.Elements, Certificate: (*solver.Certificate)(solution.Certificate), WeightCertificate: solution.WeightCertificate,
	})
	if _, isFault := errors.AsType[*solver.Fault](err); isFault {
		return s.failure("infeasible", err)
	}
	if err != nil {
		return s.failure("not verified", err)
	}
	return s.judge(solution, proved, v)
}
