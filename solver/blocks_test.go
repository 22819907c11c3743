package solver_test

import (
	"context"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/solver"
)

// vertex is a side and a number.
type vertex [2]int

// graphOf puts a bipartite graph's second side at 8 and above.
func graphOf(u, v []uint32, sides int) (ends [2][]uint32, named func(x uint32) vertex) {
	ends = [2][]uint32{u, slices.Clone(v)}
	for e := range v {
		ends[1][e] += uint32(8 * (sides - 1))
	}
	return ends, func(x uint32) vertex { return vertex{int(x) / 8 * (sides - 1), int(x) % (16 / sides)} }
}

// partsByDefinition takes each vertex out in turn.
func partsByDefinition(ends [2][]uint32) (parts [16]string) {
	optimum := bruteForce(len(ends[0]), isMatching(ends[0], ends[1], false))
	for x := range uint32(16) {
		parts[x] = "C"
		without := func(elements []int) bool {
			last := elements[len(elements)-1]
			return ends[0][last] != x && ends[1][last] != x && isMatching(ends[0], ends[1], false)(elements)
		}
		if bruteForce(len(ends[0]), without) == optimum {
			parts[x] = "D"
		}
	}
	for e := range ends[0] {
		for side := range 2 {
			if x, y := ends[side][e], ends[1-side][e]; parts[x] == "D" && parts[y] != "D" {
				parts[y] = "A"
			}
		}
	}
	return parts
}

func checkBottleneck(t fataler, b *solver.Blocks, ends [2][]uint32, side, sides int) {
	t.Helper()
	vertices, neighbours, unmatched := b.Bottleneck(side)
	var u, v []uint32
	around := map[int]bool{}
	for e := range ends[0] {
		for end := range 2 {
			x, y := int(ends[end][e]), int(ends[1-end][e])
			if slices.Contains(vertices, x-8*side) {
				u, v = append(u, uint32(x)), append(v, uint32(y))
				around[y-8*(sides-1-side)] = sides == 2 || !slices.Contains(vertices, y)
			}
		}
	}
	maps.DeleteFunc(around, func(_ int, outside bool) bool { return !outside })
	matched := 2*maximumMatching(u, v) - len(neighbours)
	if !slices.Equal(slices.Sorted(maps.Keys(around)), neighbours) || len(vertices)-matched != unmatched {
		t.Fatalf("%v with the neighbours %v leave %d unmatched", vertices, neighbours, unmatched)
	}
}

func TestGallaiEdmondsAgainstItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 12, 14)
		ends, _ := graphOf(u, v, 1)
		b := must.Get(solver.Decompose(context.Background(), must.Get(solver.Matching(u, v)), nil))
		for x, want := range partsByDefinition(ends) {
			if part, _ := b.Of(0, x); part != want {
				t.Fatalf("vertex %d is in %s, not %s", x, part, want)
			}
		}
		for e := range u {
			firstPart, first := b.Of(0, int(u[e]))
			secondPart, second := b.Of(0, int(v[e]))
			if firstPart != "A" && secondPart != "A" && (first != second || first == 0 && u[e] != v[e]) {
				t.Fatalf("edge %d joins the blocks %d and %d", e, first, second)
			}
		}
		checkBottleneck(t, b, ends, 0, 1)
	})
}

func TestDulmageMendelsohnAgainstItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u, v := drawEdges(t, 8, 16)
		ends, named := graphOf(u, v, 2)
		p := bipartite(u, v)
		b := must.Get(solver.Decompose(context.Background(), p, solveAndCertify(t, p, drawOptions(t)).Elements))
		for x, general := range partsByDefinition(ends) {
			at := named(uint32(x))
			want := map[string][2]string{"D": {"over", "under"}, "A": {"under", "over"}, "C": {"square", "square"}}[general][at[0]]
			if part, block := b.Of(at[0], at[1]); part != want || block > 0 != (part == "square") {
				t.Fatalf("%v is in %s %d, not %s", at, part, block, want)
			}
		}
		// An entry of the square part is in a diagonal block if some maximum matching has it. The blocks are the
		// components of those entries.
		optimum, joined, blocks := maximumMatching(ends[0], ends[1]), unionfind.New(16), map[int]uint32{}
		for e := range u {
			_, row := b.Of(0, int(u[e]))
			_, column := b.Of(1, int(v[e]))
			usable := 1+bruteForce(len(u), func(more []int) bool { return isMatching(u, v, true)(append([]int{e}, more...)) }) == optimum
			if row > 0 && column > 0 && (row > column || row == column != usable) {
				t.Fatalf("entry %d lies in the blocks %d and %d", e, row, column)
			}
			if usable {
				joined.Union(ends[0][e], ends[1][e])
			}
		}
		for _, x := range u {
			_, block := b.Of(0, int(x))
			if other, seen := blocks[block]; block > 0 && seen && joined.Find(other) != joined.Find(x) {
				t.Fatalf("block %d could be split", block)
			}
			blocks[block] = x
		}
		checkBottleneck(t, b, ends, 0, 2)
		checkBottleneck(t, b, ends, 1, 2)
	})
}

func TestBlocksOfAMinorAndOfSparseNumbers(t *testing.T) {
	const far = 1 << 30
	square := bipartite([]uint32{0, 0, far, far}, []uint32{5, far, 5, far})
	count := func(p *solver.Problem) int {
		b := must.Get(solver.Decompose(context.Background(), p, nil))
		_, first := b.Of(0, 0)
		_, second := b.Of(1, far)
		return max(first, second)
	}
	if whole, split := count(square), count(must.Get(square.Minor([]int{0}, nil))); whole != 1 || split != 2 {
		t.Errorf("%d and %d blocks", whole, split)
	}
	forest := must.Get(solver.Intersection(must.Get(oracles.Graphic([]uint32{0}, []uint32{1}))))
	if _, err := solver.Decompose(context.Background(), forest, nil); err == nil {
		t.Error("a forest has blocks")
	}
}
