package misbeam

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/solver"
	"github.com/mis-solve/mis-solve/streams"
)

type silence struct{}

func (silence) Log(context.Context, beamlog.Severity, int, string) {}

func TestMain(m *testing.M) {
	beam.Init()
	beamlog.SetLogger(silence{})
	slog.SetDefault(slog.New(slog.DiscardHandler))
	os.Exit(m.Run())
}

type inMemory []Rows

func (inMemory) Shards() int { return 1 }

func (blocks inMemory) Read(_ context.Context, _ int, visit func(solver.Block) error) (err error) {
	for i := 0; i < len(blocks) && err == nil; i++ {
		err = visit(solver.Block{Cells: blocks[i].Cells})
	}
	return err
}

func TestRowsInAPipelineGiveTheLocalSolution(t *testing.T) {
	random, blocks := rand.New(rand.NewPCG(1, 0)), make(inMemory, 20)
	for i := range blocks {
		blocks[i].First = int64(100 * i)
		for range 200 {
			blocks[i].Cells = append(blocks[i].Cells, random.Uint32N(1+random.Uint32N(200)))
		}
	}
	stream := solver.Stream{Source: blocks, Width: 2, Elements: 2000, Memory: 1, Constraints: []solver.Constraint{{Cells: []int{0, 1}, Vertices: 200}}}
	local := must.Get(solver.SolveStream(t.Context(), &stream, solver.Options{}))
	r := must.Get((&Cluster{Folder: t.TempDir()}).Solve(t.Context(), stream, solver.Options{}, func(s beam.Scope, folder string) {
		Pass(s, folder, len(blocks), beam.Reshuffle(s, beam.CreateList(s, []Rows(blocks))))
	}))
	if !slices.Equal(r.Elements, local.Elements) || r.UpperBound != local.UpperBound || r.Passes < 2 {
		t.Errorf("%d of %d in %d passes, but locally %d of %d", len(r.Elements), r.UpperBound, r.Passes, len(local.Elements), local.UpperBound)
	}
}

func TestRowsMustHaveEachElementOnce(t *testing.T) {
	stream := solver.Stream{Width: 2, Elements: 4, Constraints: []solver.Constraint{{Cells: []int{0, 1}, Vertices: 8}}}
	for firsts, valid := range map[[2]int64]bool{{0, 2}: true, {2, 0}: true, {0, 0}: false, {0, 1}: false, {0, 3}: false, {1, 3}: false, {0, 2 + 1<<40}: false} {
		blocks := []Rows{{First: firsts[0], Cells: []uint32{0, 1, 2, 3}}, {First: firsts[1], Cells: []uint32{4, 5, 6, 7}}}
		_, err := (&Cluster{Folder: t.TempDir()}).Solve(t.Context(), stream, solver.Options{}, func(s beam.Scope, folder string) {
			Pass(s, folder, 1, beam.CreateList(s, blocks))
		})
		if (err == nil) != valid || err != nil && !strings.Contains(err.Error(), "overlap or leave a gap") {
			t.Errorf("%v: %v", firsts, err)
		}
	}
}

func TestABundleThatRunsTwiceChangesNothing(t *testing.T) {
	ctx, folder, parts := t.Context(), t.TempDir(), t.TempDir()
	must.Do(os.WriteFile(parts+"/0.txt", []byte("a b\nb c\n"), 0o600))
	must.Do(os.WriteFile(parts+"/1.txt", []byte("c d\nd e\n"), 0o600))
	must.Do(save(ctx, folder+inputFile, input{Path: parts}))
	plan := passes.Plan{Constraints: []streams.Constraint{{Cells: []int{0, 1}, Vertices: 5}}, Width: 2, Marks: make([]passes.Marks, 1), Spread: 1, Depth: 1}
	pass := func(into string, bundles ...int) {
		var paths []string
		surveys := into == folder+surveyFolder
		must.Do(save(ctx, into+planFile, plan))
		for _, bundle := range bundles {
			must.Do((&readShards{folder, into, 2, 2, surveys}).ProcessElement(ctx, bundle, func(path string) { paths = append(paths, path) }))
		}
		next := func(path *string) (more bool) {
			more = len(paths) > 0
			if more {
				*path, paths = paths[0], paths[1:]
			}
			return more
		}
		must.Do((&merge{Folder: into, Catalogs: surveys}).ProcessElement(ctx, 0, next, func(string) {}))
	}
	pass(folder+surveyFolder, 1, 0, 1)
	must.Do(rename(ctx, folder+surveyFolder+resultFile, folder+surveyFolder+finished))
	pass(folder+"/once", 0, 1)
	pass(folder+"/twice", 1, 0, 1, 0)
	once, twice := must.Get(load[passes.Sample](ctx, folder+"/once"+resultFile)), must.Get(load[passes.Sample](ctx, folder+"/twice"+resultFile))
	if !reflect.DeepEqual(once, twice) || once.Tallies[1].Rows != 2 {
		t.Errorf("%+v, and then %+v", once, twice)
	}
}
