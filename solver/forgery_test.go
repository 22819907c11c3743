package solver_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// specimen is one instance of five elements, in each form that checks certificates. Elements 0 and 1 stand
// apart from the rest: the minor requires the first, and excludes the second.
type specimen struct {
	whole, minor *solver.Problem
	stream       *solver.Stream
}

var specimenWeights = []int64{1, 1, 5, 5, 5}

func newSpecimen(p *solver.Problem, constraints []solver.Constraint, columns ...[]uint32) specimen {
	return specimen{p, must.Get(p.Minor([]int{0}, []int{1})), streamOf(constraints, columns, specimenWeights)}
}

func streamOf(constraints []solver.Constraint, columns [][]uint32, weights []int64) *solver.Stream {
	source := &sharded{weights: weights, width: len(columns), length: 3}
	for e := range weights {
		for _, column := range columns {
			source.cells = append(source.cells, column[e])
		}
	}
	return &solver.Stream{Source: source, Constraints: constraints, Width: len(columns), Elements: len(weights)}
}

// triangleSpecimen is a matching in a triangle. The optimum has the size 3 and the weight 7.
func triangleSpecimen() specimen {
	u, v := []uint32{3, 5, 0, 1, 2}, []uint32{4, 6, 1, 2, 0}
	constraints := []solver.Constraint{{Kind: solver.MatchingConstraint, Cells: []int{0, 1}, Vertices: 7}}
	return newSpecimen(must.Get(solver.Matching(u, v)), constraints, u, v)
}

// pathSpecimen is a bipartite path of three edges. With the capacity 1, the optimum has the size 4 and the weight 12.
func pathSpecimen(capacity int) specimen {
	rows, columns := []uint32{2, 3, 0, 0, 1}, []uint32{2, 3, 0, 1, 0}
	var capacities []int
	if capacity > 1 {
		capacities = slices.Repeat([]int{capacity}, 4)
	}
	constraints := []solver.Constraint{
		{Kind: solver.PartitionConstraint, Cells: []int{0}, Vertices: 4, Capacity: capacities},
		{Kind: solver.PartitionConstraint, Cells: []int{1}, Vertices: 4},
	}
	p := must.Get(solver.Intersection(must.Get(oracles.Partition(rows, capacities)), must.Get(oracles.Partition(columns, nil))))
	return newSpecimen(p, constraints, rows, columns)
}

// rainbowSpecimen is a triangle of one colour. The optimum has the size 3 and the weight 7.
func rainbowSpecimen() specimen {
	u, v, colours := []uint32{3, 5, 0, 1, 2}, []uint32{4, 6, 1, 2, 0}, []uint32{1, 2, 0, 0, 0}
	constraints := []solver.Constraint{
		{Kind: solver.GraphicConstraint, Cells: []int{0, 1}, Vertices: 7},
		{Kind: solver.PartitionConstraint, Cells: []int{2}, Vertices: 3},
	}
	p := must.Get(solver.Intersection(must.Get(oracles.Graphic(u, v)), must.Get(oracles.Partition(colours, nil))))
	return newSpecimen(p, constraints, u, v, colours)
}

// unionSpecimen is two forests among three parallel edges. The optimum has the size 4 and the weight 12.
func unionSpecimen() specimen {
	forest := must.Get(oracles.Graphic([]uint32{3, 5, 0, 0, 0}, []uint32{4, 6, 1, 1, 1}))
	return newSpecimen(must.Get(solver.Union(forest, forest)), nil)
}

// verdicts has the bound or the error for the whole problem, the minor and the stream. An empty one is not asked for.
type verdicts [3]string

func everywhere(verdict string) verdicts { return verdicts{verdict, verdict, verdict} }
func inMemory(verdict string) verdicts   { return verdicts{verdict, verdict} }
func inStream(verdict string) verdicts   { return verdicts{2: verdict} }

func (want verdicts) check(t *testing.T, s specimen, ofProblem func(*solver.Problem) (any, error), ofStream func() (any, error)) {
	t.Helper()
	compare := func(form, want string, prove func() (any, error)) {
		t.Helper()
		if want == "" {
			return
		}
		got, err := prove()
		if err != nil {
			got = err
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %q, want %q", form, fmt.Sprint(got), want)
		}
	}
	compare("whole", want[0], func() (any, error) { return ofProblem(s.whole) })
	compare("minor", want[1], func() (any, error) { return ofProblem(s.minor) })
	compare("stream", want[2], ofStream)
}

const outOfRange = "a number in the certificate is out of range"

// A forgery is refused, or gets the true but weaker bound of what it says.
func TestForgedCertificatesOfSize(t *testing.T) {
	triangle, path, rainbow, union := triangleSpecimen(), pathSpecimen(1), rainbowSpecimen(), unionSpecimen()
	of := func(kind string, sets ...[]int) *solver.Certificate {
		return &solver.Certificate{Kind: kind, Sets: sets}
	}
	edmonds := func(rest int, sets ...[]int) *solver.Certificate {
		return &solver.Certificate{Kind: solver.Edmonds, Sets: sets, Rest: rest}
	}
	const (
		pastTheLast  = "the certificate names a matroid past the problem's 2"
		lacksMatroid = "the certificate names a matroid that the problem lacks"
		noElement    = "element 5 is not among the instance's 5 elements"
		twice        = "element 2 is listed twice"
	)
	misfit := func(kind string, sets int) string {
		return fmt.Sprintf("a %q certificate with %d sets does not fit this problem", kind, sets)
	}
	wrongKind := func(kind string, sets int) verdicts {
		return verdicts{misfit(kind, sets), misfit(kind, sets), fmt.Sprintf("a %q certificate does not fit this problem", kind)}
	}
	for _, c := range []struct {
		name        string
		specimen    specimen
		certificate *solver.Certificate
		want        verdicts
	}{
		{"no known kind", rainbow, of("hall"), wrongKind("hall", 0)},

		{"edmonds, genuine", rainbow, edmonds(0, nil, []int{2, 3, 4}), verdicts{"3", "2", "3"}},
		{"edmonds, an element dropped", rainbow, edmonds(0, nil, []int{2, 3}), verdicts{"4", "3", "4"}},
		{"edmonds, the sets swapped", rainbow, edmonds(1, []int{2, 3, 4}), verdicts{"4", "3", "4"}},
		{"edmonds, an element in both sets", rainbow, edmonds(0, []int{2}, []int{2, 3, 4}), inMemory(twice)},
		{"edmonds, an unknown element", rainbow, edmonds(0, nil, []int{2, 3, 5}), verdicts{noElement, "3", "4"}},
		{"edmonds, a third set", rainbow, edmonds(0, nil, nil, []int{2}), verdicts{pastTheLast, pastTheLast, lacksMatroid}},
		{"edmonds, the rest past the last", rainbow, edmonds(2), verdicts{pastTheLast, pastTheLast, outOfRange}},
		{"edmonds, a negative rest", rainbow, edmonds(-1), verdicts{pastTheLast, pastTheLast, outOfRange}},
		{"edmonds, for a graph", triangle, edmonds(0), wrongKind(solver.Edmonds, 0)},
		{"edmonds, for a union", union, edmonds(0, nil), inMemory(misfit(solver.Edmonds, 1))},

		{"cover, genuine", path, of(solver.VertexCover, []int{0, 2, 3}, []int{0}), verdicts{"4", "5", "4"}},
		{"cover, of the minor alone", path, of(solver.VertexCover, []int{0}, []int{0}),
			verdicts{"element 0 has no end in the vertex cover", "3", "element 1 has no end in the vertex cover"}},
		{"cover, a vertex dropped", path, of(solver.VertexCover, []int{0, 2, 3}, nil), // a stream counts from 1 here
			verdicts{"element 4 has no end in the vertex cover", "element 4 has no end in the vertex cover", "element 5 has no end in the vertex cover"}},
		{"cover, an unknown vertex", path, of(solver.VertexCover, []int{0, 2, 3}, []int{4}),
			verdicts{"element 4 has no end in the vertex cover", "element 4 has no end in the vertex cover", outOfRange}},
		{"cover, a third side", path, of(solver.VertexCover, nil, nil, nil),
			verdicts{misfit(solver.VertexCover, 3), misfit(solver.VertexCover, 3), lacksMatroid}},
		{"cover, with capacities", pathSpecimen(2), of(solver.VertexCover, []int{0, 1, 2, 3}, nil), // a stream adds up the capacities
			verdicts{misfit(solver.VertexCover, 2), misfit(solver.VertexCover, 2), "8"}},
		{"cover, for a graph", triangle, of(solver.VertexCover, nil, nil), wrongKind(solver.VertexCover, 2)},

		{"tutte-berge, genuine", triangle, of(solver.TutteBerge, nil), verdicts{"3", "2", "3"}},
		{"tutte-berge, a vertex added", triangle, of(solver.TutteBerge, []int{0}), verdicts{"4", "3", "4"}},
		{"tutte-berge, a vertex twice", triangle, of(solver.TutteBerge, []int{0, 0}), verdicts{"4", "3", "4"}},
		{"tutte-berge, unknown vertices", triangle, of(solver.TutteBerge, []int{-1, 7}), verdicts{"3", "2", outOfRange}},
		{"tutte-berge, a second set", triangle, of(solver.TutteBerge, nil, nil),
			verdicts{misfit(solver.TutteBerge, 2), misfit(solver.TutteBerge, 2), lacksMatroid}},
		{"tutte-berge, for matroids", rainbow, of(solver.TutteBerge, nil), wrongKind(solver.TutteBerge, 1)},

		{"nash-williams, genuine", union, of(solver.NashWilliams, []int{2, 3, 4}), verdicts{"4", "3"}},
		{"nash-williams, an element dropped", union, of(solver.NashWilliams, []int{2, 3}), verdicts{"5", "4"}},
		{"nash-williams, an element twice", union, of(solver.NashWilliams, []int{2, 2, 3, 4}), inMemory(twice)},
		{"nash-williams, an unknown element", union, of(solver.NashWilliams, []int{2, 3, 5}), verdicts{noElement, "4"}},
		{"nash-williams, a second set", union, of(solver.NashWilliams, nil, nil), inMemory(misfit(solver.NashWilliams, 2))},
		{"nash-williams, for an intersection", rainbow, of(solver.NashWilliams, nil), wrongKind(solver.NashWilliams, 1)},

		{"flats, genuine", rainbow, of(solver.Flats, nil, []int{0}), inStream("3")},
		{"flats, a class twice", rainbow, of(solver.Flats, nil, []int{0, 0}), inStream("3")},
		{"flats, the class dropped", rainbow, of(solver.Flats, nil, nil), inStream("5")},
		{"flats, a cycle of pairs", rainbow, of(solver.Flats, []int{0, 1, 1, 2, 2, 0}), inStream("4")},
		{"flats, a class with a capacity", pathSpecimen(3), of(solver.Flats, []int{0}), inStream("6")},
		{"flats, half a pair", rainbow, of(solver.Flats, []int{0}), inStream(outOfRange)},
		{"flats, an unknown vertex", rainbow, of(solver.Flats, []int{0, 7}), inStream(outOfRange)},
		{"flats, a negative class", rainbow, of(solver.Flats, nil, []int{-1}), inStream(outOfRange)},
		{"flats, a third set", rainbow, of(solver.Flats, nil, nil, nil), inStream(lacksMatroid)},
		{"flats, for a graph", triangle, of(solver.Flats, nil), inStream(`a "flats" certificate does not fit this problem`)},
	} {
		t.Run(c.name, func(t *testing.T) {
			ofProblem := func(p *solver.Problem) (any, error) {
				bound, _, err := c.certificate.Bound(p)
				return bound, err
			}
			c.want.check(t, c.specimen, ofProblem, func() (any, error) {
				proved, err := solver.VerifyStream(context.Background(), c.specimen.stream, solver.Size, &solver.Result{Certificate: c.certificate})
				if err != nil {
					return nil, err
				}
				return proved.UpperBound, nil
			})
		})
	}
}

func wides(numbers ...int64) (list []wide.Int) {
	for _, n := range numbers {
		list = append(list, wide.Of(n))
	}
	return list
}

func powerOfTwo(exponent uint) wide.Int { return wide.Of(1).Lsh(exponent) }

// genuineProof is a tight certificate of weight, and the specimen that it is for.
type genuineProof struct {
	specimen specimen
	make     func() *solver.WeightCertificate
}

func genuineProofs() (prices, blossoms, split, tolls genuineProof) {
	five := wide.Of(5)
	prices = genuineProof{pathSpecimen(1), func() *solver.WeightCertificate {
		return &solver.WeightCertificate{Kind: duals.Prices, Vertices: []duals.Vertex{{Price: five}, {Price: five, Side: 1}}}
	}}
	blossoms = genuineProof{triangleSpecimen(), func() *solver.WeightCertificate {
		members := []duals.Vertex{{Number: 0, Blossom: 1}, {Number: 1, Blossom: 1}, {Number: 2, Blossom: 1}}
		return &solver.WeightCertificate{Kind: duals.Prices, Vertices: members, Blossoms: []duals.Blossom{{Price: five}}}
	}}
	split = genuineProof{rainbowSpecimen(), func() *solver.WeightCertificate {
		return &solver.WeightCertificate{Kind: duals.Split, Shares: [][]wide.Int{nil, wides(0, 0, 5, 5, 5)}}
	}}
	tolls = genuineProof{unionSpecimen(), func() *solver.WeightCertificate {
		return &solver.WeightCertificate{Kind: duals.Tolls, Shares: [][]wide.Int{wides(1, 1, 0, 0, 0)}}
	}}
	return prices, blossoms, split, tolls
}

// checkWeight weighs element 0 alone, so that no refusal comes from the set's own weight.
func (want verdicts) checkWeight(t *testing.T, s specimen, objective solver.Objective, c *solver.WeightCertificate) {
	t.Helper()
	ofProblem := func(p *solver.Problem) (any, error) {
		weighing, err := solver.Weigh(p, objective, solver.WholeWeights(specimenWeights), []int{0}, c)
		if err != nil {
			return nil, err
		}
		return weighing.Bound, nil
	}
	want.check(t, s, ofProblem, func() (any, error) {
		proved, err := solver.VerifyStream(context.Background(), s.stream, objective, &solver.Result{Elements: []int{0}, WeightCertificate: c})
		if err != nil {
			return nil, err
		}
		return proved.Weighing.Bound, nil
	})
}

func TestForgedCertificatesOfWeight(t *testing.T) {
	type proof = solver.WeightCertificate
	prices, blossoms, split, tolls := genuineProofs()
	tooLarge, minusOne := powerOfTwo(117), wide.Of(-1)
	const (
		pricesMisfit = "these prices do not fit this problem"
		splitMisfit  = "a split must name the problem's matroids"
		tollsMisfit  = "the certificate must have one toll for each element"
		tooFew       = "the certificate must have a number for each element"
	)
	for _, c := range []struct {
		name    string
		genuine genuineProof
		forge   func(*proof)
		want    verdicts
	}{
		{"no known kind", split, func(c *proof) { c.Kind = "hall" }, inMemory(`a "hall" certificate does not fit this problem`)},
		{"another scale", prices, func(c *proof) { c.Decimals = 1 }, everywhere("the certificate is for weights with 1 decimals, and these have 0")},
		{"a bonus for size", prices, func(c *proof) { c.Bonus = wide.Of(1) }, everywhere("the certificate is for an objective that puts size first")},

		{"prices, genuine", prices, func(*proof) {}, verdicts{"12", "11", "12"}},
		{"prices, one lowered", prices, func(c *proof) { c.Vertices[0].Price = wide.Of(1) }, verdicts{"12", "11", "12"}},
		{"prices, none left", prices, func(c *proof) { c.Vertices = nil }, verdicts{"17", "16", "17"}},
		{"prices, an unknown vertex", prices, func(c *proof) { c.Vertices[0].Number, c.Vertices[1].Number = 4, 4 }, verdicts{"17", "16", "17"}},
		{"prices, a larger shift", prices, func(c *proof) { c.Shift = 2 }, verdicts{"14", "13", "14"}},
		{"prices, a negative one", prices, func(c *proof) { c.Vertices[0].Price = minusOne }, everywhere("a price in the certificate is negative, and its vertex has no minimum")},
		{"prices, one too large", prices, func(c *proof) { c.Vertices[0].Price = tooLarge }, everywhere(outOfRange)},
		{"prices, a third side", prices, func(c *proof) { c.Vertices[0].Side = 2 }, everywhere(outOfRange)},
		{"prices, too large a shift", prices, func(c *proof) { c.Shift = 17 }, everywhere(outOfRange)},
		{"prices, a total that overflows", prices, func(c *proof) {
			c.Vertices = slices.Repeat([]duals.Vertex{{Price: powerOfTwo(115)}}, 1<<13)
		}, everywhere(outOfRange)},
		{"prices, with a blossom between two sides", prices, func(c *proof) { c.Blossoms = make([]duals.Blossom, 1) }, everywhere(pricesMisfit)},
		{"prices, for a graphic matroid", split, func(c *proof) { *c = *prices.make() }, inMemory(pricesMisfit)},
		{"prices, for a union", tolls, func(c *proof) { *c = *prices.make() }, inMemory(`a "prices" certificate does not fit this problem`)},

		{"blossoms, genuine", blossoms, func(*proof) {}, verdicts{"7", "6", "7"}},
		{"blossoms, the price lowered", blossoms, func(c *proof) { c.Blossoms[0].Price = wide.Of(4) }, verdicts{"9", "8", "9"}},
		{"blossoms, a vertex dropped", blossoms, func(c *proof) { c.Vertices = c.Vertices[1:] }, verdicts{"17", "16", "17"}},
		{"blossoms, a vertex hidden in an inner one", blossoms, func(c *proof) {
			c.Blossoms = append(c.Blossoms, duals.Blossom{Parent: 1})
			c.Vertices = append(c.Vertices, duals.Vertex{Number: 5, Blossom: 2})
		}, verdicts{"12", "11", "12"}},
		{"blossoms, a negative price", blossoms, func(c *proof) { c.Blossoms[0].Price = minusOne }, everywhere(outOfRange)},
		{"blossoms, too large a price", blossoms, func(c *proof) { c.Blossoms[0].Price = tooLarge }, everywhere(outOfRange)},
		{"blossoms, too large a price of a nest", blossoms, func(c *proof) {
			for parent := range uint32(5) {
				c.Blossoms = append(c.Blossoms, duals.Blossom{Price: powerOfTwo(115), Parent: parent + 1})
			}
		}, everywhere(outOfRange)},
		{"blossoms, one inside itself", blossoms, func(c *proof) { c.Blossoms[0].Parent = 1 }, everywhere(outOfRange)},
		{"blossoms, an unknown one", blossoms, func(c *proof) { c.Vertices[0].Blossom = 2 }, everywhere(outOfRange)},

		{"split, genuine", split, func(*proof) {}, verdicts{"7", "6"}},
		{"split, a share lowered", split, func(c *proof) { c.Shares[1][2] = wide.Of(1) }, verdicts{"11", "10"}},
		{"split, a negative share", split, func(c *proof) { c.Shares[1][2] = minusOne }, verdicts{"13", "12"}},
		{"split, shares for the rest", split, func(c *proof) { c.Rest, c.Shares[1] = 1, wides(0, 0, 0, 0, 0) }, verdicts{"7", "6"}},
		{"split, a matroid dropped", split, func(c *proof) { c.Shares = c.Shares[:1] }, inMemory(splitMisfit)},
		{"split, the rest past the last", split, func(c *proof) { c.Rest = 2 }, inMemory(splitMisfit)},
		{"split, a negative rest", split, func(c *proof) { c.Rest = -1 }, inMemory(splitMisfit)},
		{"split, a share dropped", split, func(c *proof) { c.Shares[1] = c.Shares[1][1:] }, verdicts{"a split must have a share for each element", tooFew}},
		{"split, too large a share", split, func(c *proof) { c.Shares[1][2] = tooLarge }, inMemory(outOfRange)},
		{"split, too large a shift", split, func(c *proof) { c.Shift = 17 }, inMemory(outOfRange)},
		{"split, for a graph", blossoms, func(c *proof) { *c = *split.make() }, inMemory(`a "split" certificate does not fit this problem`)},
		{"split, for a union", tolls, func(c *proof) { *c = *split.make() }, inMemory(`a "split" certificate does not fit this problem`)},
		{"split, for a stream", prices, func(c *proof) { *c = *split.make() }, inStream("a split of the weights can only be verified in memory")},

		{"tolls, genuine", tolls, func(*proof) {}, verdicts{"12", "11"}},
		{"tolls, none left", tolls, func(c *proof) { c.Shares[0] = nil }, verdicts{"14", "12"}},
		{"tolls, a negative one", tolls, func(c *proof) { c.Shares[0][2] = minusOne }, verdicts{"14", "13"}},
		{"tolls, a negative one that the minor requires", tolls, func(c *proof) { c.Shares[0][0] = minusOne }, verdicts{"15", "13"}},
		{"tolls, one dropped", tolls, func(c *proof) { c.Shares[0] = c.Shares[0][1:] }, verdicts{tollsMisfit, tooFew}},
		{"tolls, a second list", tolls, func(c *proof) { c.Shares = append(c.Shares, nil) }, inMemory(tollsMisfit)},
		{"tolls, one too large", tolls, func(c *proof) { c.Shares[0][2] = tooLarge }, inMemory(outOfRange)},
		{"tolls, too large a shift", tolls, func(c *proof) { c.Shift = 17 }, inMemory(outOfRange)},
		{"tolls, for an intersection", split, func(c *proof) { *c = *tolls.make() }, inMemory(`a "tolls" certificate does not fit this problem`)},
	} {
		t.Run(c.name, func(t *testing.T) {
			forged := c.genuine.make()
			c.forge(forged)
			c.want.checkWeight(t, c.genuine.specimen, solver.Weight, forged)
		})
	}
}

func TestAForgedBonusIsRefused(t *testing.T) {
	prices, blossoms, split, tolls := genuineProofs()
	for _, genuine := range []genuineProof{prices, blossoms, split, tolls} {
		for _, bonus := range []wide.Int{wide.Of(-1), powerOfTwo(99)} {
			forged := genuine.make()
			forged.Bonus = bonus
			inMemory(outOfRange).checkWeight(t, genuine.specimen, solver.SizeThenWeight, forged)
		}
	}
}
