package weightedmatching

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
)

// This file reads a set, a bound and its proof from the Hungarian method's edges and prices.

// pricesTotal is the vertices' part of the dual objective: each price times the capacity, or if it is negative times
// the minimum.
func (g *Graph) pricesTotal(prices []wide.Int) (total wide.Int) {
	for v, price := range prices {
		times := g.capacity(uint32(v))
		if !price.Positive() {
			times = g.minimum(uint32(v))
		}
		total = total.Plus(price.Times(int(times)))
	}
	return total
}

// recordResult updates the incumbent and the bound.
func (t *hungarian) recordResult(exact bool) {
	if t.areMinimumsMet(t.count) {
		t.UpdateIncumbent(bitset.Members[uint32](t.chosen))
	}
	t.UpdateBound(t.dualObjective(exact), t.shift, t.proof)
}

// dualObjective is the bound that the prices prove. Each edge adds what it gains beyond its ends' prices. If they
// are exact, only chosen edges add anything, and where a left vertex takes one edge that goes into its price.
func (t *hungarian) dualObjective(exact bool) wide.Int {
	edges := bitset.Members[uint32](t.chosen)
	if !exact {
		edges = slices.DeleteFunc(mem.Identity(len(t.U)), func(e uint32) bool { return !t.useful(e) })
		t.Meter.Charge(len(edges))
	}
	bound := t.pricesTotal(t.prices)
	for _, e := range edges {
		u, _ := t.ends(e)
		surplus := wide.Max(t.heldValue(e, u).Minus(t.prices[u]), wide.Int{})
		bound = bound.Plus(surplus)
		if exact && t.capacity(u) == 1 {
			t.prices[u] = t.prices[u].Plus(surplus)
		}
	}
	return bound
}

func (t *hungarian) proof() *duals.Certificate {
	return t.pricesProof(func(v uint32) (wide.Int, uint32) { return t.prices[v], 0 })
}
