package misbeam

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"
	"github.com/google/uuid"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/solver"
)

// Cluster runs one pipeline for each pass, on the runner that Beam's flags name. Call beam.Init first.
type Cluster struct {
	// Folder is where the driver and the workers hand each other files. Each run has a folder of its own in it.
	Folder string
	// Bundles is how many samples are made apart and then merged. It has no effect on the result.
	Bundles int
	// Report, if not nil, is told after each pass how many bytes reached the driver, and whether they were
	// left by an earlier run.
	Report func(bytes int64, resumed bool)
}

// run makes a pass, unless its folder has the result already.
func run[T any](ctx context.Context, c *Cluster, folder string, plan *passes.Plan, build func(beam.Scope)) (*T, error) {
	resumed := sizeOf(ctx, folder+resultFile) >= 0 && failure(ctx, folder) == nil
	if !resumed {
		if err := execute(ctx, folder, plan, build); err != nil {
			return nil, err
		}
	}
	if c.Report != nil {
		c.Report(sizeOf(ctx, folder+resultFile), resumed)
	}
	return load[T](ctx, folder+resultFile)
}

func execute(ctx context.Context, folder string, plan *passes.Plan, build func(beam.Scope)) error {
	removeAll(ctx, folder, "")
	if plan != nil {
		if err := save(ctx, folder+planFile, plan); err != nil {
			return err
		}
	}
	pipeline, root := beam.NewPipelineWithRoot()
	build(root)
	// A deadline would reach the workers first, and look like their failure.
	running, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	finished := make(chan error, 1) // a runner may be slow to notice a stop
	go func() { finished <- beamx.Run(running, pipeline) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-finished:
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("a pass failed on the runner, and the same command goes on from the one before: %s", lastCause(err))
		}
		if err = cmp.Or(ctx.Err(), failure(ctx, folder), err); err != nil {
			return err
		}
	}
	removeAll(ctx, folder, folder+resultFile)
	return nil
}

// lastCause cuts one of Beam's errors, which have many lines, down to its cause.
func lastCause(err error) string {
	lines := strings.Split(strings.TrimSpace(err.Error()), "\n")
	return strings.TrimSpace(lines[len(lines)-1])
}

// failure returns the error of the first bad shard.
func failure(ctx context.Context, folder string) error {
	paths, err := (&files{ctx: ctx}).List(folder + failedPrefix)
	if err != nil || len(paths) == 0 {
		return err
	}
	message, err := load[string](ctx, paths[0])
	if err != nil {
		return err
	}
	return errors.New(*message)
}

// remote is a source whose passes are pipelines.
type remote struct {
	solver.Source
	cluster *Cluster
	folder  string
	build   func(s beam.Scope, folder string)
	// check reports whether the input has changed.
	check func(ctx context.Context) error
}

// Pass names its folder by its plan. The driver makes the same plans again after a stop, and finds their results.
func (r *remote) Pass(ctx context.Context, plan *passes.Plan) (*passes.Sample, error) {
	folder := fmt.Sprintf("%s/pass-%x", r.folder, digestOf(plan))
	sample, err := run[passes.Sample](ctx, r.cluster, folder, plan, func(s beam.Scope) { r.build(s, folder) })
	if ctx.Err() == nil {
		err = cmp.Or(r.check(ctx), err)
	}
	return sample, err
}

// digestOf takes a plan for one input. It cannot use gob, whose bytes depend on what a process has encoded before.
func digestOf(plan *passes.Plan) []byte {
	digest := sha256.New() // which never fails
	_, _ = fmt.Fprintln(digest, plan.Salt, plan.Sharp, plan.Weighted, plan.Everything, plan.Spread, plan.Widest, plan.Depth)
	for _, marks := range plan.Marks {
		_, _ = fmt.Fprintln(digest, len(marks.Closed), len(marks.Groups), len(marks.Prices), len(marks.Crowding))
		for _, list := range []any{[]uint64(marks.Closed), marks.Groups, marks.Prices, marks.Crowding} {
			_ = binary.Write(digest, binary.LittleEndian, list)
		}
	}
	return digest.Sum(nil)[:12]
}

// oneShard stands for rows that only a pipeline can read.
type oneShard struct{}

func (oneShard) Shards() int { return 1 }

func (oneShard) Read(context.Context, int, func(solver.Block) error) error {
	return errors.ErrUnsupported
}

// Solve is solver.SolveStream for rows that are in a pipeline already, so the stream needs no Source. For each
// pass, build must apply [Pass] to the same rows, with the folder that it is given.
func (c *Cluster) Solve(ctx context.Context, stream solver.Stream, o solver.Options, build func(s beam.Scope, folder string)) (*solver.StreamResult, error) {
	folder := c.folderFor(uuid.NewString())
	defer removeAll(context.WithoutCancel(ctx), folder, "")
	stream.Source = &remote{oneShard{}, c, folder, build, func(context.Context) error { return nil }}
	return solver.SolveStream(ctx, &stream, o)
}

func (c *Cluster) folderFor(run string) string {
	return absolute(strings.TrimSuffix(c.Folder, "/")) + "/" + run
}

// absolute lets a worker find a local path from any directory.
func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil && isLocal(path) && path != "" {
		return whole
	}
	return path
}

// Open is formats.OpenStream, with every pass made by the workers. The results of the passes stay, so that
// a run on the same input resumes, until forget is called.
func (c *Cluster) Open(ctx context.Context, path string, specs []string, o formats.Options) (_ *formats.Stream, forget func(), err error) {
	if len(specs) > 0 {
		path = ""
	}
	in := input{absolute(path), specs, o}
	in.Options.Stdin, in.Options.Progress = nil, nil
	in.Options.Weights, in.Options.Capacities = absolute(o.Weights), [2]string{absolute(o.Capacities[0]), absolute(o.Capacities[1])}
	if path == "-" || slices.Contains(in.paths(), absolute("-")) {
		return nil, nil, fmt.Errorf("%w: workers cannot read standard input", formats.ErrUsage)
	}
	pieces, err := formats.OpenPieces(in.Path, specs, in.Options, &files{ctx: ctx})
	if err != nil {
		return nil, nil, err
	}
	count, err := pieces.Count()
	if err != nil {
		return nil, nil, err
	}
	digest, err := in.digest(ctx)
	folder := c.folderFor(fmt.Sprintf("%x", digest))
	forget = func() { removeAll(context.WithoutCancel(ctx), folder, "") }
	if err = cmp.Or(err, save(ctx, folder+inputFile, in)); err != nil {
		return nil, forget, err
	}
	read := func(s beam.Scope, into string, shards int) {
		readFiles(s, &readShards{folder, into, shards, max(1, min(c.Bundles, shards)), into == folder+surveyFolder})
	}
	catalog, err := run[passes.Catalog](ctx, c, folder+surveyFolder, nil, func(s beam.Scope) { read(s, folder+surveyFolder, count) })
	if err != nil {
		return nil, forget, err
	}
	stream, err := pieces.Open(catalog)
	if err != nil {
		return nil, forget, err
	}
	shards := stream.Rows.Source.Shards()
	stream.Rows.Source = &remote{stream.Rows.Source, c, folder, func(s beam.Scope, into string) { read(s, into, shards) }, func(ctx context.Context) error {
		now, err := in.digest(ctx)
		if err == nil && !bytes.Equal(now, digest) {
			err = passes.ErrChanged
		}
		return err
	}}
	return stream, forget, nil
}

func (in *input) paths() []string {
	paths := slices.Concat([]string{in.Path, in.Options.Weights}, in.Options.Capacities[:], formats.SpecFiles(in.Specs))
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// digest changes with the options and the files.
func (in *input) digest(ctx context.Context) ([]byte, error) {
	digest := sha256.New()
	_, _ = fmt.Fprintf(digest, "%#v", *in)
	for _, path := range in.paths() {
		if err := stamp(ctx, digest, path); err != nil {
			return nil, err
		}
	}
	return digest.Sum(nil)[:12], nil
}
