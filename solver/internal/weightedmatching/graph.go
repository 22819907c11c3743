// Package weightedmatching finds heavy matchings and b-matchings: by auctions, the Hungarian method and blossoms, in a
// graph or in a dense table. All of them prove their bounds by prices, the dual variables of the matching LP.
//
// This file has the graph, its adjacency lists, greedy, and the choice among the methods.
package weightedmatching

import (
	"runtime"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/par"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/matching"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

const none = ids.None

// Graph has edge e between vertices U[e] and V[e]+Offset. Offset is 0 unless the graph is two partitions.
type Graph struct {
	U, V     []uint32
	Offset   uint32
	Vertices int
	// Capacity is nil if every vertex takes one edge. Only a bipartite graph has others.
	Capacity []uint32
	// Minimum is nil, or has the fewest edges that each vertex must take. It needs a Capacity, and must be possible.
	Minimum []uint32
	// Left has one side of a bipartite graph, and is nil for any other.
	Left bitset.Set
	// RightCover is a hint for runs that put size first: a minimum vertex cover of the graph, or of its bipartite
	// double cover if it has no sides. Its right vertices start with the big-M offset as their price.
	RightCover bitset.Set
	// FindRightCover stands in for RightCover in a graph without sides, where it is costly and seldom needed.
	FindRightCover func() bitset.Set
}

func (g *Graph) ends(e uint32) (u, v uint32) { return g.U[e], g.V[e] + g.Offset }

type arc struct {
	to, edge uint32
	weight   int64
}

// network is a run on a graph. Its lists leave out loops, and edges that gain nothing. One oracle call
// is one look at one end of an edge.
type network struct {
	*primaldual.Run
	*Graph
	start []uint32
	arcs  []arc
}

func (n *network) arcsOf(v uint32) []arc { return n.arcs[n.start[v]:n.start[v+1]] }

func (n *network) isLeft(v uint32) bool { return n.Left.Has(v) }

// useful reports whether an edge can add to the gain, or may be needed for a minimum.
func (n *network) useful(e uint32) bool {
	u, v := n.ends(e)
	if n.Capacity != nil && (n.Capacity[u] == 0 || n.Capacity[v] == 0) {
		return false
	}
	return u != v && (n.Weights[e] > 0 || n.SizeFirst() || n.Minimum != nil)
}

// buildLists gives each core a range of the vertices, so that the lists keep the order of the edges.
func (n *network) buildLists() {
	useful := bitset.New(len(n.U))
	par.Spans(len(n.U), func(_, from, to int) {
		for e := uint32(from); e < uint32(to); e++ {
			if n.useful(e) {
				useful.Add(e)
			}
		}
	})
	next, parts := mem.Make[uint32](n.Vertices+2), min(runtime.GOMAXPROCS(0), 4, 1+len(n.U)>>16)
	each := func(visit func(from, to, e uint32)) {
		par.Each(parts, func(part int) {
			first, count := uint32(part*n.Vertices/parts), uint32((part+1)*n.Vertices/parts-part*n.Vertices/parts)
			for e := range uint32(len(n.U)) {
				u, v := n.ends(e)
				if u-first < count && useful.Has(e) {
					visit(u, v, e)
				}
				if v-first < count && useful.Has(e) {
					visit(v, u, e)
				}
			}
		})
	}
	each(func(from, _, _ uint32) { next[from+2]++ })
	for v := 2; v < len(next); v++ {
		next[v] += next[v-1]
	}
	n.arcs = mem.Make[arc](int(next[n.Vertices+1]) + 1) // one spare, which prefetch may read
	each(func(from, to, e uint32) {
		n.arcs[next[from+1]] = arc{to, e, n.Weights[e]}
		next[from+1]++
	})
	n.start = next[:n.Vertices+1]
	n.Meter.Charge(2 * len(n.U))
}

// pricesProof lists the vertices that have a price or a blossom.
func (n *network) pricesProof(of func(v uint32) (price wide.Int, blossom uint32)) *duals.Certificate {
	proof := &duals.Certificate{Kind: duals.Prices}
	for v := range uint32(n.Vertices) {
		vertex := duals.Vertex{Number: v}
		vertex.Price, vertex.Blossom = of(v)
		if n.Offset > 0 && v >= n.Offset {
			vertex.Side, vertex.Number = 1, v-n.Offset
		}
		if vertex.Price != (wide.Int{}) || vertex.Blossom != 0 {
			proof.Vertices = mem.Append(proof.Vertices, vertex)
		}
	}
	return proof
}

// MatchGreedily takes the heaviest edges first. Their weights, as prices of both their ends, prove
// that this finds half the optimum.
func MatchGreedily(r *primaldual.Run, g *Graph) {
	n := &network{Run: r, Graph: g}
	price := mem.Make[int64](g.Vertices)
	var chosen []uint32
	var total wide.Int
	for _, e := range (&primaldual.Ranking{Meter: r.Meter}).ByExactValue(mem.Identity(len(g.U)), r.GainAt) {
		r.Meter.Charge(2)
		if u, v := g.ends(e); u != v && price[u] == 0 && price[v] == 0 {
			price[u], price[v] = r.Weights[e], r.Weights[e]
			chosen, total = append(chosen, e), total.Plus(r.GainAt(e))
		}
	}
	r.UpdateIncumbent(chosen)
	if r.Meter.Stopped() { // the order may be incomplete, and the prices then prove nothing
		return
	}
	r.UpdateBound(total.Lsh(1), 0, func() *duals.Certificate {
		return n.pricesProof(func(v uint32) (wide.Int, uint32) { return wide.Of(price[v]), 0 })
	})
	r.Report("greedy")
}

// Match is the plan for a graph: an auction, and then shortest paths from the vertices that it leaves.
func Match(r *primaldual.Run, g *Graph) {
	n := &network{Run: r, Graph: g}
	if r.Done() {
		return
	}
	n.buildLists()
	if g.Capacity != nil {
		n.transport()
		return
	}
	if g.Left == nil && r.SizeFirst() {
		n.solveFromScratch()
		if r.Done() {
			return
		}
		g.RightCover = g.FindRightCover()
	}
	a := n.newAuction()
	a.run()
	switch {
	case r.Done():
	case g.Left == nil && r.Gap > 0 && r.Limit != work.Unlimited && r.ProvesGap(2*r.Gap):
		// A run on a budget accepts twice the gap here, since blossoms would cost more than they add.
	case g.Left != nil:
		t := n.newHungarian()
		t.warmStart(a)
		t.solve()
	default:
		n.newBlossoms(a).solve()
	}
}

// DoubleCover returns the bipartite double cover: a left and a right copy of each vertex, and two of each edge.
func (g *Graph) DoubleCover() *matching.Graph {
	doubled := &matching.Graph{Left: uint32(g.Vertices), Vertices: 2 * g.Vertices, Bipartite: true}
	for e, u := range g.U {
		if v := g.V[e]; u != v {
			doubled.U, doubled.V = append(doubled.U, u, v), append(doubled.V, v, u)
		}
	}
	return doubled
}
