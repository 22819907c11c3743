package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/solver"
)

// sideOutput is a file that a flag such as --mates asks for.
type sideOutput struct {
	path string
	// prepare is called before solving, so that an instance without this view is refused at once.
	prepare func(in *formats.Instance, o *outcome) (write func(io.Writer) error, err error)
}

var mstName = regexp.MustCompile(`(?i)\.mst(\.(gz|xz|zstd?))?$`)

func (s *settings) sideOutputs() []sideOutput {
	start := formats.StartCBC
	if mstName.MatchString(s.mipStart) {
		start = formats.StartMST
	}
	all := []sideOutput{
		{s.mates, prepareView(formats.Mates)}, {s.routes, prepareView(formats.Routes)}, {s.mipStart, prepareView(start)},
		{s.csv, prepareCSV}, {s.blocks, prepareBlocks},
	}
	return slices.DeleteFunc(all, func(o sideOutput) bool { return o.path == "" })
}

func (s *session) prepareSideOutputs(in *formats.Instance, o *outcome) error {
	for _, side := range s.sideOutputs() {
		write, err := side.prepare(in, o)
		if errors.Is(err, formats.ErrMemory) {
			return fmt.Errorf("cannot write %s: %w", side.path, err)
		}
		if err != nil {
			return usagef("cannot write %s: %w", side.path, err)
		}
		o.writeViews = append(o.writeViews, write)
	}
	return nil
}

func prepareView(view formats.View) func(*formats.Instance, *outcome) (func(io.Writer) error, error) {
	return func(in *formats.Instance, o *outcome) (func(io.Writer) error, error) {
		write, err := in.Viewer(view)
		return func(w io.Writer) error { return write(w, o.result.Elements) }, err
	}
}

func prepareCSV(_ *formats.Instance, o *outcome) (func(io.Writer) error, error) {
	return func(w io.Writer) error { return o.writeTable(w) }, nil
}

func prepareBlocks(in *formats.Instance, o *outcome) (write func(io.Writer) error, err error) {
	o.vertices, err = in.Vertices()
	return func(w io.Writer) error { return o.vertices.WriteBlocks(w, o.blocks) }, err
}

// decompose leaves out the file of blocks, which is the last, if the run has stopped.
func (s *session) decompose(ctx context.Context, p *solver.Problem, o *outcome) (err error) {
	largest := o.result.Elements
	if o.objective == solver.Weight {
		largest = nil
	}
	o.blocks, err = solver.Decompose(ctx, p, largest)
	switch {
	case err == nil:
		o.explanation = o.vertices.Explain(o.blocks)
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		o.result.Stopped, o.writeViews = true, o.writeViews[:len(o.writeViews)-1]
		o.notes = append(o.notes, s.blocks+" was not written, since blocks need an exact answer and the run was stopped")
		return nil
	}
	return err
}
