package main

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/oracles"
)

// samplingInstance is a hard case of the Sampling Lemma, for k matroids of one kind.
//
// Elements 0 to n-1 are T. The others lie in T's span in matroid 0 and outside it in the rest,
// and hold an independent set of n. They stand in an adversary's order: each element that greedy
// takes early blocks k - 1 of that set which arrive last.
func samplingInstance(kind string, k, n int) []oracles.Matroid {
	points := make([][]uint32, k) // each element as a point of each matroid
	add := func(point func(matroid int) int) {
		for m := range points {
			points[m] = append(points[m], uint32(point(m)))
		}
	}
	for t := range n {
		add(func(int) int { return t })
	}
	for i := n - 1; i >= 0; i-- {
		for j := 0; j+k-2 < i; j += k - 1 {
			add(func(m int) int { return []int{i, n + j + m - 1}[min(m, 1)] })
		}
		add(func(m int) int { return []int{i, n + i}[min(m, 1)] })
	}
	matroids := make([]oracles.Matroid, k)
	for m, point := range points {
		matroids[m] = represent(kind, point, n)
	}
	return matroids
}

// represent makes elements with distinct points independent, and equal points parallel, but
// for T. Outside partitions, the others' circuits in T then have several members.
func represent(kind string, point []uint32, n int) oracles.Matroid {
	if kind == "partition" {
		return must.Get(oracles.Partition(point, nil))
	}
	const stride = 3
	below := make([]uint32, len(point)) // with point+1, an edge of a forest
	above := make([]uint32, len(point))
	matrix := &oracles.Sparse{Rows: 2*n + 1, Cols: len(point)}
	for e, p := range point {
		above[e], below[e] = p+1, p
		if e >= n && int(p) < n {
			below[e] = p / stride * stride
		}
		matrix.Row, matrix.Col = append(matrix.Row, above[e], below[e]), append(matrix.Col, uint32(e), uint32(e))
		matrix.Value = append(matrix.Value, 1, -1)
	}
	if kind == "graphic" {
		return must.Get(oracles.Graphic(below, above))
	}
	return must.Get(oracles.Linear(matrix, oracles.Prime(1_000_003)))
}

// sampledGreedy contracts a sample of T in matroid 0 and all of T in the others, and returns
// what greedy then finds, over n.
func sampledGreedy(matroids []oracles.Matroid, n int, p float64, seed uint64) float64 {
	sets := make([]oracles.Set, len(matroids))
	for m, matroid := range matroids {
		sets[m] = matroid.NewSet()
		for t := range n {
			if m > 0 || !random.Source(0).Fork(seed).Coin(uint64(t), p) {
				sets[m].Add(t)
			}
		}
	}
	found := 0
	for e := n; e < matroids[0].Len(); e++ {
		if !slices.ContainsFunc(sets, func(set oracles.Set) bool { return !set.CanAdd(e) }) {
			for _, set := range sets {
				set.Add(e)
			}
			found++
		}
	}
	return float64(found) / float64(n)
}
