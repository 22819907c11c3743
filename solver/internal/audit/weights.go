package audit

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/oracles"
)

// Gains is a certificate of weight, with the weights that it speaks of.
type Gains struct {
	Weights []int64
	// Minimums has the fewest edges of each vertex of a bipartite problem, by side and by the caller's number.
	Minimums [2][]uint32
	*duals.Certificate
}

// mostBits keeps every sum of a few numbers within 128 bits. Totals have no limit.
const mostBits = 116

var errRange = errors.New("a number in the certificate is out of range")

// of is an element's gain on the certificate's scale.
func (g Gains) of(e int) wide.Int { return g.ofWeight(g.Weights[e]) }

func (g Gains) ofWeight(weight int64) wide.Int { return wide.Of(weight).Plus(g.Bonus).Lsh(g.Shift) }

func (g Gains) check() error {
	if g.Bonus.Less(wide.Int{}) || g.Shift > 16 || g.Bonus.Bits() > mostBits-18 {
		return errRange
	}
	return nil
}

// total is a sum without a limit.
type total struct{ sum, term big.Int }

// add counts x so many times, if it is positive.
func (t *total) add(x wide.Int, times int) {
	if x.Positive() && times == 1 {
		t.sum.Add(&t.sum, x.Big(&t.term))
	} else if x.Positive() {
		t.addAny(x, times)
	}
}

// addAny counts x so many times, whatever its sign.
func (t *total) addAny(x wide.Int, times int) {
	t.sum.Add(&t.sum, t.term.Mul(x.Big(&t.term), big.NewInt(int64(times))))
}

// weightBound takes the shift and the big-M offsets out of a bound on gains. What is left bounds the weight of
// every set that has at least size elements.
func (g Gains) weightBound(t *total, size int) (wide.Int, error) {
	bonuses := new(big.Int).Mul(g.Bonus.Big(new(big.Int)), big.NewInt(int64(size)))
	bound, fits := wide.FromBig(t.sum.Sub(t.sum.Rsh(&t.sum, g.Shift), bonuses))
	if !fits {
		return bound, errRange
	}
	return bound, nil
}

// BySplit is Frank's weight splitting: the sum of each matroid's heaviest set under its own shares of the gains.
func (g Gains) BySplit(matroids []oracles.Matroid, size int) (wide.Int, error) {
	if len(g.Shares) != len(matroids) || g.Rest < 0 || g.Rest >= len(matroids) {
		return wide.Int{}, errors.New("a split must name the problem's matroids")
	}
	if err := g.check(); err != nil {
		return wide.Int{}, err
	}
	rest := make([]wide.Int, len(g.Weights))
	for e := range rest {
		rest[e] = g.of(e)
	}
	var t total
	for i, shares := range g.Shares {
		if i == g.Rest || shares == nil {
			continue
		}
		if len(shares) != len(rest) {
			return wide.Int{}, errors.New("a split must have a share for each element")
		}
		for e, share := range shares {
			rest[e] = rest[e].Minus(share)
			if max(share.Bits(), rest[e].Bits()) > mostBits {
				return wide.Int{}, errRange
			}
		}
		t.addBestSet(matroids[i], shares)
	}
	t.addBestSet(matroids[g.Rest], rest)
	return g.weightBound(&t, size)
}

// ByTolls is the Lagrangian bound of a union. A toll is the dual multiplier of the rule that an element is taken
// only once. The bound is the sum of the tolls, and of each matroid's heaviest set under the gains less the tolls.
// A negative toll counts only for an element that every set must have.
func (g Gains) ByTolls(matroids []oracles.Matroid, required []int, size int) (wide.Int, error) {
	if len(g.Shares) != 1 || g.Shares[0] != nil && len(g.Shares[0]) != len(g.Weights) {
		return wide.Int{}, errors.New("the certificate must have one toll for each element")
	}
	if err := g.check(); err != nil {
		return wide.Int{}, err
	}
	var t total
	tolls, rest := make([]wide.Int, len(g.Weights)), make([]wide.Int, len(g.Weights))
	copy(tolls, g.Shares[0])
	for e, toll := range tolls {
		if toll.Bits() > mostBits {
			return wide.Int{}, errRange
		}
		rest[e] = g.of(e).Minus(toll)
		t.add(toll, 1)
	}
	for _, e := range required {
		if !tolls[e].Positive() {
			t.addAny(tolls[e], 1)
		}
	}
	for _, m := range matroids {
		t.addBestSet(m, rest)
	}
	return g.weightBound(&t, size)
}

// addBestSet adds a bound on the heaviest independent set: the sum, over the prefixes in order of value, of each
// one's rank times its step in value. In a matroid that is the value of greedy's set.
func (t *total) addBestSet(m oracles.Matroid, values []wide.Int) {
	type candidate struct {
		value   wide.Int
		element int
	}
	var candidates []candidate
	for e, value := range values {
		if value.Positive() {
			candidates = append(candidates, candidate{value, e})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(wide.Compare(b.value, a.value), a.element-b.element) })
	order := make([]uint32, len(candidates))
	for i, c := range candidates {
		order[i] = uint32(c.element)
	}
	valueOf := func(raising []uint32) *big.Int {
		var sum total
		for _, e := range raising {
			sum.add(values[e], 1)
		}
		return &sum.sum
	}
	var profiles [][]uint32
	if matrix, ok := m.(fast.Factorable); ok {
		profiles = rankProfiles(matrix, order)
	} else {
		profiles = append(profiles, greedy(m, order))
	}
	least := slices.MinFunc(profiles, func(a, b []uint32) int { return valueOf(a).Cmp(valueOf(b)) })
	t.sum.Add(&t.sum, valueOf(least))
}

// rankProfiles returns lists of the elements at which a bound on the rank of a prefix of the order rises. Over the
// reals, elimination may count columns that differ only by rounding, so the matrix's pattern gives a second bound. If
// its choice is independent, no bound is lower.
func rankProfiles(matrix fast.Factorable, order []uint32) (profiles [][]uint32) {
	if matrix.Tolerance() > 0 && !matrix.IsDense() {
		if pattern, err := gammoidOf(matrix.Relaxation()); err == nil {
			raising := greedy(pattern, order)
			profiles = append(profiles, raising)
			if len(matrix.Select(slices.Clone(raising), 0, neverStopped).Elements) == len(raising) {
				return profiles
			}
		}
	}
	return append(profiles, matrix.RankProfile(order, neverStopped))
}

// gammoidOf feeds each node of a network its supply from one source.
func gammoidOf(n *fast.Network) (oracles.Matroid, error) {
	network := oracles.Network{Source: uint32(len(n.Supply))}
	add := func(from, to, capacity uint32) {
		network.Tail, network.Head = append(network.Tail, from), append(network.Head, to)
		network.Capacity = append(network.Capacity, int(capacity))
	}
	for node, supply := range n.Supply {
		if supply > 0 {
			add(network.Source, uint32(node), supply)
		}
	}
	if n.Links != nil {
		n.Links(add)
	}
	return oracles.Gammoid(network, n.Terminal)
}

// greedy returns the elements at which the rank of a prefix of the order rises.
func greedy(m oracles.Matroid, order []uint32) (raising []uint32) {
	set := m.NewSet()
	for _, e := range order {
		if set.CanAdd(int(e)) {
			set.Add(int(e))
			raising = append(raising, e)
		}
	}
	return raising
}
