package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
	"github.com/mis-solve/mis-solve/streams"
)

// sharded is rows in memory, cut into shards of one length.
type sharded struct {
	cells         []uint32
	weights       []int64
	width, length int
	onRead        func()
}

func (s *sharded) Shards() int { return len(s.weights)/s.length + 1 }

func (s *sharded) Read(_ context.Context, shard int, visit func(solver.Block) error) error {
	if shard == 0 && s.onRead != nil {
		s.onRead()
	}
	from := min(len(s.weights), shard*s.length)
	to := min(len(s.weights), from+s.length)
	return visit(solver.Block{Cells: s.cells[from*s.width : to*s.width], Weights: s.weights[from:to]})
}

var streamShapes = [][]streams.Kind{
	{streams.Matching}, {streams.Partition, streams.Partition}, {streams.Graphic, streams.Partition}, {streams.Graphic, streams.Graphic},
	{streams.Graphic}, {streams.Partition}, {streams.Partition, streams.Graphic, streams.Partition},
}

// drawStream returns one instance as a stream, which mostly has the least memory, and as a problem.
func drawStream(kinds []streams.Kind, random *rand.Rand) (*solver.Stream, *solver.Problem) {
	n, vertices := random.IntN(1500), 1+random.IntN(120)
	s := &solver.Stream{Elements: n, Memory: min(1, random.Int64N(5))}
	var columns [][]uint32
	var matroids []oracles.Matroid
	var problem *solver.Problem
	for _, kind := range kinds {
		c := solver.Constraint{Kind: kind, Vertices: vertices}
		for len(c.Cells) == 0 || len(c.Cells) == 1 && kind != streams.Partition {
			c.Cells, columns = append(c.Cells, len(columns)), append(columns, make([]uint32, n))
			for e := range n {
				x := random.Float64()
				columns[len(columns)-1][e] = uint32(float64(vertices) * x * x * x * x * x)
			}
		}
		u, v := columns[c.Cells[0]], columns[len(columns)-1]
		switch kind {
		case streams.Matching:
			problem = must.Get(solver.Matching(u, v))
		case streams.Graphic:
			matroids = append(matroids, must.Get(oracles.Graphic(u, v)))
		default:
			for range vertices * random.IntN(2) {
				c.Capacity = append(c.Capacity, random.IntN(4))
			}
			matroids = append(matroids, must.Get(oracles.Partition(u, c.Capacity)))
		}
		s.Constraints = append(s.Constraints, c)
	}
	source := &sharded{weights: drawWeights(n, random), width: len(columns), length: 1 + random.IntN(400)}
	for e := range n {
		for _, column := range columns {
			source.cells = append(source.cells, column[e])
		}
	}
	s.Width, s.Source = len(columns), source
	if problem == nil {
		problem = must.Get(solver.Intersection(matroids...))
	}
	return s, problem
}

func TestStreamAgainstTheSolverInMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		kinds := rapid.SampledFrom(streamShapes).Draw(t, "kinds")
		s, p := drawStream(kinds, random)
		best := solveAndCertify(t, p, solver.Options{Exact: len(kinds) < 3})
		if proved := must.Get(solver.VerifyStream(context.Background(), s, solver.Size, best)); proved.UpperBound > best.UpperBound || proved.UpperBound < len(best.Elements) {
			t.Fatalf("a certificate for %d gives %d", best.UpperBound, proved.UpperBound)
		}
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		reports := rapid.IntRange(-20, 6).Draw(t, "stop")
		o := solver.Options{Seed: random.Uint64(), Certificate: true, Exact: len(kinds) < 3 && random.IntN(2) == 0, Progress: func(p solver.Progress) {
			reports--
			if reports == 0 {
				cancel()
			}
			if p.UpperBound < len(best.Elements) {
				t.Fatalf("the bound %d is below %d", p.UpperBound, len(best.Elements))
			}
		}}
		if reports == 0 {
			cancel()
		}
		r := must.Get(solver.SolveStream(ctx, s, o))
		proved, err := solver.VerifyStream(context.Background(), s, solver.Size, &r.Result)
		if err != nil || solver.Verify(p, r.Elements) != nil || proved.UpperBound > r.UpperBound || proved.UpperBound < len(best.Elements) {
			t.Fatalf("%d of %d, proved %+v (%v); the best known is %d", len(r.Elements), r.UpperBound, proved, err, len(best.Elements))
		}
		if float64(len(r.Elements)) < r.Guarantee*float64(r.UpperBound)-1e-9 || !r.Stopped && (o.Exact && !r.Optimal() || r.Guarantee < 1/float64(max(2, len(kinds)))) {
			t.Fatalf("%d of %d, with the guarantee %v", len(r.Elements), r.UpperBound, r.Guarantee)
		}
	})
}

func TestWeightedStreamAgainstTheSolverInMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, p := drawStream(streamShapes[1], rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0)))
		o := solver.Options{Objective: solver.Weight, Weights: solver.WholeWeights(s.Source.(*sharded).weights), Exact: true, Certificate: true}
		best := solveAndWeigh(t, context.Background(), p, o).Weighing.Weight.Rat()
		o.Exact = rapid.Bool().Draw(t, "exact")
		r := must.Get(solver.SolveStream(context.Background(), s, o))
		inMemory := must.Get(solver.Weigh(p, solver.Weight, o.Weights, r.Elements, r.WeightCertificate))
		streamed := must.Get(solver.VerifyStream(context.Background(), s, solver.Weight, &r.Result)).Weighing
		if *streamed != *inMemory || inMemory.Weight != r.Weighing.Weight || inMemory.Bound.Rat().Cmp(r.Weighing.Bound.Rat()) > 0 ||
			inMemory.Bound.Rat().Cmp(best) < 0 || o.Exact && !r.Optimal() {
			t.Fatalf("%+v; verified %+v and %+v; the optimum is %v", r.Weighing, inMemory, streamed, best)
		}
	})
}

// merged samples each shard apart, and merges the samples from the last to the first.
type merged struct{ *sharded }

func (m merged) Pass(ctx context.Context, plan *passes.Plan) (*passes.Sample, error) {
	all := passes.NewSampler(plan, nil)
	for shard := m.Shards() - 1; shard >= 0; shard-- {
		one := passes.NewSampler(plan, nil)
		must.Do(one.Read(ctx, m.sharded, shard, shard+1))
		must.Do(all.Merge(one.Sample))
	}
	return all.Sample, nil
}

func TestSamplesMergeToTheSameSolution(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	rapid.Check(t, func(t *rapid.T) {
		shape := rapid.IntRange(0, len(streamShapes)-1).Draw(t, "shape")
		s, _ := drawStream(streamShapes[shape], rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0)))
		var o solver.Options
		if shape == 1 && rapid.Bool().Draw(t, "weighted") {
			o.Objective = solver.Weight
		}
		first := must.Get(solver.SolveStream(context.Background(), s, o))
		s.Source = merged{s.Source.(*sharded)}
		if second := must.Get(solver.SolveStream(context.Background(), s, o)); !slices.Equal(first.Elements, second.Elements) || first.UpperBound != second.UpperBound {
			t.Fatalf("%v, and then %v", first.Elements, second.Elements)
		}
	})
}

func TestAStreamThatChangesIsAnError(t *testing.T) {
	source := &sharded{weights: make([]int64, 3000), width: 2, length: 1000}
	for e := range uint32(3000) {
		source.cells = append(source.cells, e%7, e%200)
	}
	source.onRead = func() { source.cells[1]++ }
	s := &solver.Stream{Source: source, Width: 2, Elements: 3000, Memory: 1, Constraints: []solver.Constraint{{Cells: []int{0, 1}, Vertices: 200}}}
	if _, err := solver.SolveStream(context.Background(), s, solver.Options{Exact: true}); !errors.Is(err, passes.ErrChanged) {
		t.Error(err)
	}
}

// go doc shows only the comment of an alias, so that has to list the fields.
func TestTheAliasesOfAStreamListTheirFields(t *testing.T) {
	source := string(must.Get(os.ReadFile("stream.go")))
	for _, alias := range []reflect.Type{reflect.TypeFor[solver.Stream](), reflect.TypeFor[solver.Block](), reflect.TypeFor[solver.Constraint]()} {
		_, comment, _ := strings.Cut(source, "\n// "+alias.Name()+" is ")
		comment, _, _ = strings.Cut(comment, "\ntype ")
		for field := range alias.Fields() {
			if !strings.Contains(comment, "\t"+field.Name+" ") {
				t.Errorf("the comment of %s lacks %s", alias.Name(), field.Name)
			}
		}
	}
}
