package gen

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/kdtree"
)

// point lies in the unit square.
type point [2]float64

func (b *builder) points(n int) []point {
	points := make([]point, n)
	for i := range points {
		points[i] = point{b.Float(), b.Float()}
	}
	return points
}

// plane finds the points near a place.
type plane struct {
	tree   *kdtree.Tree
	number map[point]int
}

func newPlane(points []point) plane {
	list, number := make(kdtree.Points, len(points)), make(map[point]int, len(points))
	for i, p := range points {
		list[i], number[p] = p[:], i
	}
	return plane{kdtree.New(list, false), number}
}

// nearest lists the nearest first.
func (p plane) nearest(at point, count int) (numbers []int) {
	keeper := kdtree.NewNKeeper(count)
	p.tree.NearestSet(keeper, kdtree.Point(at[:]))
	for _, found := range keeper.Heap {
		numbers = append(numbers, p.number[point(found.Comparable.(kdtree.Point))])
	}
	return numbers
}

// corner is one of a Voronoi cell. The side that follows it faces a neighbour, or -1 at the border.
type corner struct {
	point
	neighbour int
}

// clip keeps the part of a cell that is nearer to its own point than to another.
func clip(cell []corner, own, other point, number int) (kept []corner) {
	beyond := func(c corner) float64 {
		return (c.point[0]-(own[0]+other[0])/2)*(other[0]-own[0]) + (c.point[1]-(own[1]+other[1])/2)*(other[1]-own[1])
	}
	for i, from := range cell {
		to := cell[(i+1)%len(cell)]
		a, b := beyond(from), beyond(to)
		if a <= 0 {
			kept = append(kept, from)
		}
		if (a <= 0) != (b <= 0) {
			t := a / (a - b)
			crossing := corner{point{from.point[0] + t*(to.point[0]-from.point[0]), from.point[1] + t*(to.point[1]-from.point[1])}, from.neighbour}
			if a <= 0 {
				crossing.neighbour = number
			}
			kept = append(kept, crossing)
		}
	}
	return kept
}

// triangulation joins random points whose Voronoi cells touch, each pair once. It looks among each
// point's nearest others only, and so differs from Delaunay's in a few long edges. The points are
// numbered in strips, as a mesh generator would.
func (b *builder) triangulation(n int) (u, v []uint32) {
	const candidates = 20
	points, strips := b.points(n), math.Sqrt(float64(n))/2
	slices.SortFunc(points, func(p, q point) int {
		return cmp.Or(cmp.Compare(int(p[0]*strips), int(q[0]*strips)), cmp.Compare(p[1], q[1]))
	})
	plane := newPlane(points)
	return b.edges(func(add func(u, v int)) {
		for i, own := range points {
			cell := []corner{{point{0, 0}, -1}, {point{1, 0}, -1}, {point{1, 1}, -1}, {point{0, 1}, -1}}
			for _, j := range plane.nearest(own, candidates)[1:] {
				cell = clip(cell, own, points[j], j)
			}
			for _, c := range cell {
				if c.neighbour > i {
					add(i, c.neighbour)
				}
			}
		}
	})
}
