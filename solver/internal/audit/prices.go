package audit

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// Prices is the dual bound of a weighted matching or b-matching, worked out one edge at a time.
// It adds up each vertex's price times its capacity, each blossom's price times half its size, rounded
// down, and what each edge gains beyond the prices of its ends and of the blossoms that hold both. A negative price
// counts as many times as the vertex's minimum.
type Prices struct {
	gains   Gains
	sides   [2]*Side
	isGraph bool
	listed  [2][]duals.Vertex
	nest    nesting
	total   total
}

// NewPrices has seen no edge yet.
func (g Gains) NewPrices(sides [2]*Side, isGraph bool) (p *Prices, err error) {
	if sides[0] == nil || sides[1] == nil || !isGraph && len(g.Blossoms) > 0 {
		return nil, errors.New("these prices do not fit this problem")
	}
	p = &Prices{gains: g, sides: sides, isGraph: isGraph}
	p.listed, err = g.listVertices(sides, isGraph, &p.total)
	if err = cmp.Or(err, g.check()); err != nil {
		return nil, err
	}
	p.nest, err = g.nestBlossoms(p.listed[0], &p.total)
	return p, err
}

// Add takes an edge. One that can never be chosen adds nothing.
func (p *Prices) Add(u, v uint32, weight int64) {
	if p.isGraph && u == v || p.sides[0].CapacityOf(u) == 0 || p.sides[1].CapacityOf(v) == 0 {
		return
	}
	first, second := p.listed[0][u], p.listed[1][v]
	if beyond := p.gains.ofWeight(weight).Minus(first.Price).Minus(second.Price); beyond.Positive() {
		p.total.add(beyond.Minus(p.nest.around(first.Blossom, second.Blossom)), 1)
	}
}

// Bound is for sets of at least a size. It may be called once.
func (p *Prices) Bound(size int) (wide.Int, error) { return p.gains.weightBound(&p.total, size) }

// ByPrices is [Prices] for edges in memory. Without any prices, it needs no sides.
func (g Gains) ByPrices(sides [2]*Side, isGraph bool, size int) (wide.Int, error) {
	if len(g.Vertices) == 0 && sides[0] == nil && g.check() == nil {
		var t total
		for e := range g.Weights {
			t.add(g.of(e), 1)
		}
		return g.weightBound(&t, size)
	}
	p, err := g.NewPrices(sides, isGraph)
	if err != nil {
		return wide.Int{}, err
	}
	for e, weight := range g.Weights {
		p.Add(sides[0].Class[e], sides[1].Class[e], weight)
	}
	return p.Bound(size)
}

var errNegativePrice = errors.New("a price in the certificate is negative, and its vertex has no minimum")

// listVertices passes over numbers that are not in the graph: without them the bound is no weaker. A negative price
// lowers the bound, so it must be a vertex's only one.
func (g Gains) listVertices(sides [2]*Side, isGraph bool, t *total) (listed [2][]duals.Vertex, err error) {
	listed[0] = make([]duals.Vertex, sides[0].Count)
	listed[1] = listed[0]
	if !isGraph {
		listed[1] = make([]duals.Vertex, sides[1].Count)
	}
	for _, vertex := range g.Vertices {
		if vertex.Price.Bits() > mostBits || vertex.Side > 1 || int(vertex.Blossom) > len(g.Blossoms) {
			return listed, errRange
		}
		side := sides[vertex.Side]
		v, known := side.ClassOf(int(vertex.Number))
		switch minimums := g.Minimums[vertex.Side]; {
		case vertex.Price.Less(wide.Int{}):
			if int(vertex.Number) >= len(minimums) || minimums[vertex.Number] == 0 {
				return listed, errNegativePrice
			}
			if !known || listed[vertex.Side][v].Price != (wide.Int{}) {
				return listed, errRange
			}
			t.addAny(vertex.Price, int(minimums[vertex.Number]))
		case !known:
			continue
		case listed[vertex.Side][v].Price.Less(wide.Int{}):
			return listed, errRange
		default:
			t.add(vertex.Price, int(side.CapacityOf(v)))
		}
		listed[vertex.Side][v] = vertex
	}
	return listed, nil
}

// nesting is the tree of the blossoms, under one with the number 0.
type nesting []level

type level struct {
	price               wide.Int // its own and that of all around it
	parent, jump, depth uint32   // jumps make a climb logarithmic
	size                int
}

func (g Gains) nestBlossoms(vertices []duals.Vertex, t *total) (nesting, error) {
	nest := make(nesting, len(g.Blossoms)+1)
	for i, b := range g.Blossoms {
		if int(b.Parent) > i || b.Price.Less(wide.Int{}) || b.Price.Bits() > mostBits || nest[b.Parent].price.Bits() > mostBits {
			return nil, errRange
		}
		parent := nest[b.Parent]
		nest[i+1] = level{price: parent.price.Plus(b.Price), parent: b.Parent, jump: b.Parent, depth: parent.depth + 1}
		if far := nest[parent.jump]; parent.depth-far.depth == far.depth-nest[far.jump].depth {
			nest[i+1].jump = far.jump
		}
	}
	for _, v := range vertices {
		nest[v.Blossom].size++
	}
	for i, b := range slices.Backward(g.Blossoms) {
		nest[b.Parent].size += nest[i+1].size
		t.add(b.Price, nest[i+1].size/2)
	}
	return nest, nil
}

// around is the total price of the blossoms that hold both a and b: that of their lowest common ancestor.
func (n nesting) around(a, b uint32) wide.Int {
	for a != b {
		if n[a].depth < n[b].depth {
			a, b = b, a
		}
		switch {
		case n[a].depth == n[b].depth && n[a].jump != n[b].jump:
			a, b = n[a].jump, n[b].jump
		case n[n[a].jump].depth >= n[b].depth:
			a = n[a].jump
		case n[a].depth == n[b].depth:
			a, b = n[a].parent, n[b].parent
		default:
			a = n[a].parent
		}
	}
	return n[a].price
}
