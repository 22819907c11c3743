package gen

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/mem"
)

func times(factor float64) func(float64) float64 {
	return func(n float64) float64 { return factor * n }
}
func squared(factor float64) func(float64) float64 {
	return func(n float64) float64 { return factor * n * (n + 2) }
}

// Families lists every family. In the planted ones, the first elements are a common independent
// set that reaches the rank of one matroid.
var Families = []Family{
	{"uniform", "bipartite, 5N random edges", times(10), func(b *builder, n int) { b.plantedBipartite(n, 5, b.Below) }},
	{"powerlaw", "bipartite, 10N edges with hubs on both sides", times(20), func(b *builder, n int) { b.plantedBipartite(n, 10, b.skewed) }},
	{"general", "not bipartite, 5N random edges", times(10), (*builder).general},
	{"thickz", "the balanced Thick-Z graph, N² + 2N edges", squared(2), (*builder).thickZ},
	{"bomb", "a complete graph on N vertices with a pendant edge at each", squared(1), (*builder).bomb},
	{"regular", "bipartite and 5-regular, 5N edges", times(10), (*builder).regular},
	{"mesh", "a 2N by 2N grid", squared(16), (*builder).mesh},
	{"partition", "two partition matroids of capacity 2, 10N elements", times(20), (*builder).capacities},
	{"cardinality", "a uniform matroid and a partition, 5N elements", times(5), (*builder).cardinality},
	{"laminar", "a laminar matroid and a partition, 5N elements", times(10), (*builder).laminar},
	{"rainbow", "a graphic matroid and a partition, 5N elements", times(15), (*builder).rainbow},
	{"twotrees", "two graphic matroids, 3N elements", times(12), (*builder).twoTrees},
	{"transversal", "a transversal matroid and a partition, 5N elements", times(100), (*builder).transversal},
	{"binary", "two sparse N by 20N matrices over GF(2)", times(800), sparseMatrices("2")},
	{"prime", "the same modulo 2147483647", times(800), sparseMatrices("2147483647")},
	{"rational", "the same over the rationals", times(800), sparseMatrices("rational")},
	{"real", "the same over the reals", times(800), sparseMatrices("real")},
	{"depot", "a gammoid and a partition, 5N orders on N rail lines", times(200), (*builder).depot},
	{"triples", "three partitions on which greedy finds a third, 3N + N² elements", squared(3), (*builder).triples},
	{"threeway", "three-dimensional matching, 5N random triples", times(15), (*builder).threeWay},
	{"facilities", "N customers in the plane, each near 4 of N/20 sites that take 20", times(12), (*builder).facilities},
	{"courses", "N students take 3 of 8 wishes; N/25 courses have 70 seats", times(16), (*builder).courses},
	{"rail", "1.6 orders a city, on an N by N grid of links with capacities", squared(40), (*builder).rail},
	{"bands", "two transversal matroids of N elements, each near its rows", times(30), (*builder).bands},
	{"streets", "a branching in an N by N grid of one-way and two-way streets", squared(5), (*builder).streets},
	{"holes", "dominoes on an N by N board that lacks 2% of its squares", squared(4), (*builder).holes},
	{"delaunay", "the adjacency matrix of a triangulation of N points", times(40), (*builder).delaunay},
	{"codes", "two N by 2N matrices over GF(2) with three ones a column, which fill in", times(50), twoCodes("2")},
	{"rationalcodes", "the same over the rationals", times(50), twoCodes("rational")},
	{"realcodes", "one such matrix over the reals, and a partition into pairs", times(30), (*builder).realCodes},
	{"stencil", "convection and diffusion on an N by N grid, over the reals", squared(20), (*builder).stencil},
	{"assignment", "uniform, with weights", times(20), weighted(func(b *builder, n int) { b.plantedBipartite(n, 5, b.Below) })},
	{"weightedmesh", "the edges of a triangulation of N points, with weights", times(40), weighted((*builder).triangles)},
	{"arborescence", "a branching among 8N arcs with hubs, with weights", times(32), weighted((*builder).hubs)},
	{"weightedrainbow", "rainbow, with weights", times(25), weighted((*builder).rainbow)},
	{"weightedtrees", "twotrees, with weights", times(18), weighted((*builder).twoTrees)},
}

func (b *builder) addGraph(vertices int, u, v []uint32) {
	b.problem = formats.Matching
	b.addPart(b.relabel(vertices, u, v), "graph\nvertices %d", vertices)
}

func (b *builder) addClasses(classes int, class []uint32) {
	b.addPart(b.relabel(classes, class), "matroid partition\nclasses %d", classes)
}

// addBipartite takes a graph with a perfect matching of n edges.
func (b *builder) addBipartite(n int, u, v []uint32) {
	b.Optimum = n
	if !b.asGraph {
		b.problem = formats.Bipartite
		b.addClasses(n, u)
		b.addClasses(n, v)
		return
	}
	b.relabel(n, u)
	b.relabel(n, v)
	for e := range v {
		v[e] += uint32(n)
	}
	b.problem = formats.Matching
	b.addPart([][]uint32{u, v}, "graph\nvertices %d", 2*n)
}

// planted gives the first n elements distinct cells, and the others noise.
func (b *builder) planted(n int, noise func(n int) int) []uint32 {
	distinct := b.permutation(n)
	return b.column(func(e int) int {
		if e < n {
			return int(distinct[e])
		}
		return noise(n)
	})
}

func (b *builder) plantedBipartite(n, density int, noise func(int) int) {
	b.elements = density * n
	b.addBipartite(n, b.planted(n, noise), b.planted(n, noise))
}

// edges makes the two columns of a graph.
func (b *builder) edges(each func(add func(u, v int))) (us, vs []uint32) {
	each(func(u, v int) { us, vs = mem.Append(us, uint32(u)), mem.Append(vs, uint32(v)) })
	b.elements = len(us)
	return us, vs
}

func (b *builder) general(n int) {
	b.elements, b.Optimum = 5*n, n
	end := func(side int) []uint32 {
		return b.column(func(e int) int {
			if e < n {
				return 2*e + side
			}
			return b.Below(2 * n)
		})
	}
	b.addGraph(2*n, end(0), end(1))
}

func (b *builder) thickZ(n int) {
	b.elements = n*n + 2*n
	end := func(inBlock func(e int) int) []uint32 {
		return b.column(func(e int) int {
			if e < 2*n {
				return e
			}
			return inBlock(e - 2*n)
		})
	}
	b.addBipartite(2*n, end(func(e int) int { return e / n }), end(func(e int) int { return n + e%n }))
}

func (b *builder) bomb(n int) {
	b.Optimum = n
	u, v := b.edges(func(add func(u, v int)) {
		for u := range n {
			add(u, n+u)
			for v := range u {
				add(u, v)
			}
		}
	})
	b.addGraph(2*n, u, v)
}

func (b *builder) regular(n int) {
	u, v := b.edges(func(add func(u, v int)) {
		for range 5 {
			for u, v := range b.permutation(n) {
				add(u, int(v))
			}
		}
	})
	b.addBipartite(n, u, v)
}

func (b *builder) mesh(n int) {
	side := 2 * n
	b.Optimum = side * side / 2
	u, v := b.edges(func(add func(u, v int)) { eachGridEdge(side, add) })
	b.addGraph(side*side, u, v)
}

func (b *builder) capacities(n int) {
	b.elements, b.Optimum = 10*n, 2*n
	for range 2 {
		class := b.planted(2*n, b.skewed)
		for e := range class {
			class[e] /= 2
		}
		b.addPart(b.relabel(n, class), "matroid partition\ncapacity 2")
	}
}

func (b *builder) cardinality(n int) {
	b.elements, b.Optimum = 5*n, (n+1)/2
	b.addPart(nil, "matroid uniform\nrank %d", b.Optimum)
	b.addClasses(n, b.planted(n, b.skewed))
}

// laminar has regions of 8 cities with 2 places each; 3 of every 4 places can be taken.
func (b *builder) laminar(n int) {
	b.elements, b.Optimum = 5*n, n
	var header strings.Builder
	header.WriteString("matroid laminar\n")
	regions := (n + 11) / 12
	for region := range regions {
		fmt.Fprintf(&header, "capacity r%d 12\n", region)
		for city := range 8 {
			fmt.Fprintf(&header, "capacity r%d/c%d 2\n", region, city)
		}
	}
	cities := b.column(func(e int) int {
		if e < n {
			return e/12*8 + e%12%8
		}
		return b.skewed(8 * regions)
	})
	b.parts = append(b.parts, part{header: header.String(), field: func(text []byte, e uint32) []byte {
		return fmt.Appendf(text, "r%d/c%d", cities[e]/8, cities[e]%8)
	}})
	b.addClasses(n, b.planted(n, b.skewed))
}

// addTree plants a spanning tree on n + 1 vertices.
func (b *builder) addTree(n int) {
	child, label := b.permutation(n), b.permutation(n+1)
	end := func(ofTree func(child int) int) []uint32 {
		return b.column(func(e int) int {
			if e < n {
				return int(label[ofTree(int(child[e])+1)])
			}
			return b.skewed(n + 1)
		})
	}
	b.addPart(b.relabel(n+1, end(func(c int) int { return c }), end(b.Below)), "matroid graphic\nvertices %d", n+1)
}

func (b *builder) rainbow(n int) {
	b.elements, b.Optimum, b.problem = 5*n, n, formats.Rainbow
	b.addTree(n)
	b.addClasses(n, b.planted(n, b.skewed))
}

func (b *builder) twoTrees(n int) {
	b.elements, b.Optimum = 3*n, n
	b.addTree(n)
	b.addTree(n)
}

// addMatrix plants a unit triangular matrix; other columns have up to three ones in the upper half.
func (b *builder) addMatrix(n int, header string) {
	lead, label := b.permutation(n), b.permutation(n)
	var rows [3][]uint32
	for i := range rows {
		rows[i] = b.column(func(e int) int {
			switch {
			case e >= n:
				return b.skewed((n + 1) / 2)
			case i == 1:
				return b.Below(max(1, int(lead[e])))
			}
			return int(lead[e])
		})
	}
	b.parts = append(b.parts, part{header: fmt.Sprintf("%s\nrows %d\n", header, n), field: func(text []byte, e uint32) []byte {
		for i, row := range rows {
			if i == 0 || row[e] != rows[0][e] && (i == 1 || row[e] != rows[1][e]) {
				text = append(strconv.AppendInt(text, int64(label[row[e]])+1, 10), ',')
			}
		}
		return text[:len(text)-1]
	}})
}

func (b *builder) transversal(n int) {
	b.elements, b.Optimum = 5*n, n
	b.addMatrix(n, "matroid transversal")
	b.addClasses(n, b.planted(n, b.skewed))
}

func sparseMatrices(field string) func(*builder, int) {
	return func(b *builder, n int) {
		b.elements, b.Optimum = 20*n, n
		for range 2 {
			b.addMatrix(n, "matroid linear\nfield "+field)
		}
	}
}

// depot has n lines of 8 stops that leave node 1, with random links between them. The planted
// orders go to the ends of the lines.
func (b *builder) depot(n int) {
	const stops = 8
	city := func(stop, line int) int { return 2 + stop*n + line }
	tails, heads := b.edges(func(add func(u, v int)) {
		for _, link := range b.permutation((stops + 4) * n) {
			switch stop, line := int(link)/n, int(link)%n; {
			case stop == 0:
				add(1, city(0, line))
			case stop < stops:
				add(city(stop-1, line), city(stop, line))
			default:
				stop = b.Below(stops - 1)
				add(city(stop, b.Below(n)), city(stop+1, b.skewed(n)))
			}
		}
	})
	header := append(make([]byte, 0, 24*len(tails)), "matroid gammoid\nsource 1\n"...)
	for a, tail := range tails {
		header = strconv.AppendUint(append(header, "arc "...), uint64(tail), 10)
		header = append(strconv.AppendUint(append(header, ' '), uint64(heads[a]), 10), '\n')
	}
	b.elements, b.Optimum = 5*n, n
	terminals := b.column(func(e int) int { // cells are written plus one
		if e < n {
			return city(stops-1, e) - 1
		}
		return city(b.Below(stops), b.skewed(n)) - 1
	})
	b.parts = append(b.parts, part{header: string(header), columns: [][]uint32{terminals}})
	b.addClasses(n, b.planted(n, b.skewed))
}

// triples is Thick-Z for three matroids. Each has n crowded classes. A planted element uses one
// of those and private classes elsewhere; a decoy uses a crowded class in all three.
func (b *builder) triples(n int) {
	b.elements, b.Optimum = 3*n+n*n, 3*n
	for matroid := range 3 {
		b.addClasses(3*n, b.column(func(e int) int {
			if e < 3*n {
				return (e + matroid*n) % (3 * n)
			}
			decoy := e - 3*n
			return []int{decoy / n, decoy % n, (decoy/n + decoy) % n}[matroid]
		}))
	}
}

func (b *builder) threeWay(n int) {
	b.elements, b.Optimum = 5*n, n
	for range 3 {
		b.addClasses(n, b.planted(n, b.Below))
	}
}
