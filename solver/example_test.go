package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/oracles/oracletest"
	"github.com/mis-solve/mis-solve/solver"
)

// A rainbow forest: no cycle, and no colour twice.
func ExampleSolve() {
	forest, _ := oracles.Graphic([]uint32{0, 1, 2, 2}, []uint32{1, 2, 0, 3})
	colours, _ := oracles.Partition([]uint32{0, 1, 2, 0}, nil)
	problem, _ := solver.Intersection(forest, colours)
	result, _ := solver.Solve(context.Background(), problem, solver.Options{Exact: true})
	fmt.Println(result.Elements, result.UpperBound)
	// Output: [1 2 3] 3
}

// Your own matroid: jobs of one day each that can all meet their deadlines.
func ExampleSolve_ownMatroid() {
	deadline := []int{1, 1, 2, 2, 3}
	onTime := oracles.FromFunc(len(deadline), func(jobs []int) bool {
		due := make([]int, 4)
		for _, job := range jobs {
			for day := deadline[job]; day < len(due); day++ {
				due[day]++
				if due[day] > day {
					return false
				}
			}
		}
		return true
	})
	fmt.Println(oracletest.Check(onTime))
	clients, _ := oracles.Partition([]uint32{0, 1, 0, 0, 0}, nil)
	problem, _ := solver.Intersection(onTime, clients)
	result, _ := solver.Solve(context.Background(), problem, solver.Options{Exact: true})
	fmt.Println(len(result.Elements), result.Optimal())
	// Output:
	// <nil>
	// 2 true
}

func ExampleOnlineMatching() {
	run, _ := solver.NewOnlineMatching(3, 1, solver.OnlineOptions{})
	for _, edge := range [][2]uint32{{0, 1}, {1, 2}, {2, 3}} {
		accepted, _ := run.Offer(edge[0], edge[1])
		fmt.Println(edge, accepted)
	}
	// Output:
	// [0 1] true
	// [1 2] false
	// [2 3] true
}

// What if the second edge must be taken?
func ExampleProblem_Minor() {
	path, _ := solver.Matching([]uint32{0, 1, 2}, []uint32{1, 2, 3})
	problem, _ := path.Minor([]int{1}, nil)
	result, _ := solver.Solve(context.Background(), problem, solver.Options{Exact: true})
	fmt.Println(result.Elements, result.UpperBound)
	// Output: [1] 1
}

// The complete graph on four vertices splits into two spanning trees.
func ExampleUnion() {
	forest, _ := oracles.Graphic([]uint32{0, 0, 0, 1, 1, 2}, []uint32{1, 2, 3, 2, 3, 3})
	problem, _ := solver.Union(forest, forest)
	result, _ := solver.Solve(context.Background(), problem, solver.Options{})
	var sizes [2]int
	for _, tree := range result.Copies {
		sizes[tree]++
	}
	fmt.Println(sizes, result.Optimal())
	// Output: [3 3] true
}

// Rows 0 and 1 have only column 0.
func ExampleDecompose() {
	rows, _ := oracles.Partition([]uint32{0, 1, 2, 2}, nil)
	columns, _ := oracles.Partition([]uint32{0, 0, 0, 1}, nil)
	problem, _ := solver.Intersection(rows, columns)
	blocks, _ := solver.Decompose(context.Background(), problem, nil)
	fmt.Println(blocks.Bottleneck(0))
	fmt.Println(blocks.Of(0, 2))
	// Output:
	// [0 1] [0] 1
	// square 1
}

// Weights have no effect by themselves. The objective says what to do with them.
func ExampleOptions_weights() {
	path, _ := solver.Matching([]uint32{0, 1, 2}, []uint32{1, 2, 3})
	weights := solver.WholeWeights([]int64{1, 5, 1})

	largest, _ := solver.Solve(context.Background(), path, solver.Options{Weights: weights})
	fmt.Println("no objective:", largest.Elements, largest.Optimal(), largest.Weighing)

	heaviest, _ := solver.Solve(context.Background(), path, solver.Options{Objective: solver.Weight, Weights: weights})
	fmt.Println("solver.Weight:", heaviest.Elements, heaviest.Optimal(), heaviest.Weighing.Weight)
	// Output:
	// no objective: [0 2] true <nil>
	// solver.Weight: [1] true 5
}

// Three workers, three shifts, and two pairs that are forbidden.
func ExampleAssignment() {
	never := math.Inf(1)
	problem, costs, err := solver.Assignment(mat.NewDense(3, 3, []float64{
		4, 7, never,
		3, never, 9,
		0, 2, 8,
	}))
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{Objective: solver.SizeThenCost, Weights: costs})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range result.Elements {
		fmt.Println(problem.Ends(e))
	}
	fmt.Println("cost", result.Weighing.Weight, "optimal", result.Optimal())
	// Output:
	// 0 0
	// 1 2
	// 2 1
	// cost 15 optimal true
}

// Three students choose among two projects, which take two each.
func ExampleBipartite() {
	students, projects := []uint32{0, 1, 2, 2}, []uint32{0, 0, 0, 1}
	problem, err := solver.Bipartite(students, projects)
	if err == nil {
		problem, err = problem.WithCapacities(nil, []int{2, 2})
	}
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Elements)
	// Output: [0 1 3]
}

// The heaviest matching of a gonum graph. Element e is edge e of a list, so that list leads back to the graph.
func ExampleMatching_gonumGraph() {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	for i, weight := range []float64{5, 11, 6.5} { // a path
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(i), simple.Node(i+1), weight))
	}

	edges := graph.WeightedEdgesOf(g.WeightedEdges())
	var u, v []uint32
	var values []float64
	for _, edge := range edges {
		u, v, values = append(u, uint32(edge.From().ID())), append(v, uint32(edge.To().ID())), append(values, edge.Weight())
	}
	problem, problemErr := solver.Matching(u, v)
	weights, weightsErr := solver.DecimalWeights(values)
	if err := errors.Join(problemErr, weightsErr); err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{Objective: solver.Weight, Weights: weights, Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Elements), "edges weigh", result.Weighing.Weight)
	// Output: 2 edges weigh 11.5
}

// A file, read as the command reads it.
func ExampleFromInstance() {
	instance, err := formats.Read("../testdata/shifts.csv", formats.Options{Objective: "size,cost"})
	if err != nil {
		log.Fatal(err)
	}
	problem, costs, err := solver.FromInstance(instance)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{Objective: solver.SizeThenCost, Weights: costs})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range result.Elements {
		fmt.Println(instance.Labels(e))
	}
	// Output:
	// [Ann early]
	// [Bob night]
	// [Cy late]
}

// ring is a cycle of so many vertices, whose edges are made anew for each pass.
type ring uint32

func (ring) Shards() int { return 1 }

func (r ring) Read(_ context.Context, _ int, visit func(solver.Block) error) error {
	for v := range uint32(r) {
		if err := visit(solver.Block{Cells: []uint32{v, (v + 1) % uint32(r)}}); err != nil {
			return err
		}
	}
	return nil
}

// A matching among edges that are never all in memory. For a file, formats.OpenStream makes the stream.
func ExampleSolveStream() {
	const vertices = 1000
	stream := &solver.Stream{
		Source: ring(vertices), Elements: vertices, Width: 2,
		Constraints: []solver.Constraint{{Kind: solver.MatchingConstraint, Cells: []int{0, 1}, Vertices: vertices}},
	}
	result, err := solver.SolveStream(context.Background(), stream, solver.Options{Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Elements), result.Optimal())
	// Output: 500 true
}
