package gen

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats"
)

// These families have the structure of real instances. Nothing is planted, and their numbering keeps
// the geometry.

// addSides takes a bipartite graph with a capacity for each side.
func (b *builder) addSides(u, v []uint32, capacities [2]int) {
	b.Optimum, b.problem = Unknown, formats.Bipartite
	for side, class := range [][]uint32{u, v} {
		b.addPart([][]uint32{class}, "matroid partition\ncapacity %d", capacities[side])
	}
}

func (b *builder) facilities(n int) {
	const near, capacity = 4, 20
	sites := newPlane(b.points(n/capacity + near))
	u, v := b.edges(func(add func(u, v int)) {
		for customer, at := range b.points(n) {
			for _, site := range sites.nearest(at, near) {
				add(customer, site)
			}
		}
	})
	b.addSides(u, v, [2]int{1, capacity})
}

func (b *builder) courses(n int) {
	u, v := b.edges(func(add func(u, v int)) {
		var wishes [8]int
		for student := range n {
			for i := range wishes {
				wishes[i] = b.skewed(n/25 + 1)
			}
			slices.Sort(wishes[:])
			for _, course := range slices.Compact(wishes[:]) {
				add(student, course)
			}
		}
	})
	b.addSides(u, v, [2]int{3, 70})
}

// eachGridEdge numbers the squares by rows.
func eachGridEdge(side int, visit func(u, v int)) {
	for at := range side * side {
		if at%side > 0 {
			visit(at-1, at)
		}
		if at >= side {
			visit(at-side, at)
		}
	}
}

// rail has the source at node 1, and the cities from node 2.
func (b *builder) rail(n int) {
	header := []byte("matroid gammoid\nsource 1\n")
	eachGridEdge(n, func(u, v int) {
		header = fmt.Appendf(header, "arc %d %d %d\narc %[2]d %[1]d %[4]d\n", u+2, v+2, 1+b.Below(399), 1+b.Below(399))
	})
	for _, yard := range b.permutation(n * n)[:max(1, 2*n/5)] {
		header = fmt.Appendf(header, "arc 1 %d 100000\n", yard+2)
	}
	b.elements, b.Optimum = 8*n*n/5, Unknown
	b.parts = append(b.parts, part{header: string(header), columns: [][]uint32{b.column(func(int) int { return 1 + b.Below(n*n) })}})
	b.addPart([][]uint32{b.column(func(int) int { return b.skewed(3*b.elements/4 + 1) })}, "matroid partition")
}

func (b *builder) bands(n int) {
	const entries, reach = 3, 10
	b.elements, b.Optimum = n, Unknown
	for range 2 {
		offsets := b.Fork(b.Next())
		b.parts = append(b.parts, part{header: "matroid transversal\n", field: func(text []byte, e uint32) []byte {
			for i := range uint64(entries) {
				row := 1 + uint64(e/2) + offsets.At(entries*uint64(e)+i)%(2*reach+1)
				text = append(strconv.AppendUint(text, row, 10), ',')
			}
			return text[:len(text)-1]
		}})
	}
}

func (b *builder) streets(n int) {
	const open = 0.6
	u, v := b.edges(func(add func(u, v int)) {
		eachGridEdge(n, func(u, v int) {
			if b.Float() < open {
				add(u, v)
			}
			if b.Float() < open {
				add(v, u)
			}
		})
	})
	b.Optimum, b.problem = Unknown, formats.Branching
	b.addPart([][]uint32{u, v}, "matroid graphic\nvertices %d", n*n)
}

func (b *builder) holes(n int) {
	coins := b.Fork(b.Next())
	u, v := b.edges(func(add func(u, v int)) {
		eachGridEdge(n, func(u, v int) {
			if coins.Coin(uint64(u), 0.02) || coins.Coin(uint64(v), 0.02) {
				return
			}
			if (u/n+u%n)%2 == 1 { // black squares are the left side
				u, v = v, u
			}
			add(u/2, v/2)
		})
	})
	b.addSides(u, v, [2]int{1, 1})
}

func (b *builder) delaunay(n int) {
	u, v := b.triangulation(n)
	b.elements *= 2
	b.addSides(slices.Concat(u, v), slices.Concat(v, u), [2]int{1, 1})
}

func (b *builder) triangles(n int) {
	u, v := b.triangulation(n)
	b.Optimum = Unknown
	b.addGraph(n, u, v)
}

func (b *builder) hubs(n int) {
	b.elements, b.Optimum, b.problem = 8*n, Unknown, formats.Branching
	end := func(int) int { return b.skewed(n) }
	b.addPart(b.relabel(n, b.column(end), b.column(end)), "matroid graphic\nvertices %d", n)
}
