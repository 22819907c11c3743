package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/mis-solve/mis-solve/cmd/internal/stream"
	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/solver"
)

func (s *session) streamOptions(j job) stream.Options {
	o := stream.Options{Seed: s.solving.Seed, Plain: s.solving.Shuffled, Rounds: s.solving.Rounds}
	switch {
	case s.solving.Algorithm == solver.Greedy || o.Rounds == solver.NoRounds:
		o.Rounds = 0
	case o.Rounds == 0:
		o.Rounds = -1
	}
	if s.showsProgress(j) {
		o.Progress = func(step string, round, size, bound int) {
			s.console.drawStep(solver.Progress{Step: step, Round: round, Size: size, UpperBound: bound})
		}
	}
	return o
}

func (s *session) solveStreamed(ctx context.Context, o *outcome) error {
	began := time.Now()
	in, err := untilStopped(ctx, o.name, func() (passes.Stream, error) {
		return formats.OpenStream(ctx, o.name, s.specs, s.inputOptions(o.job))
	})
	if err != nil && errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%s: %w", o.name, errStoppedReading)
	}
	if err != nil {
		return err
	}
	defer in.Close()
	o.problem, o.elements, o.notes = in.Describe()
	o.readAs = in.ReadAs()
	o.read = time.Since(began)
	o.keepHeapTight()
	r, err := stream.Solve(ctx, in.Source(), o.elements, s.streamOptions(o.job))
	if err != nil {
		return err
	}
	o.solve, o.passes = time.Since(began)-o.read, 1+r.Passes
	o.result = &solver.Result{
		Elements: r.Elements, UpperBound: r.UpperBound, Guarantee: r.Guarantee, OracleCalls: r.OracleCalls, Rounds: r.Rounds, Stopped: r.Stopped,
	}
	in.Keep(r.Cells)
	if in.HasTextLabels() {
		o.labels = in.Labels
	}
	o.writeSolution = func(w io.Writer) error {
		return in.WriteSolution(w, o.comments(), o.result.Elements, o.result.UpperBound)
	}
	return nil
}
