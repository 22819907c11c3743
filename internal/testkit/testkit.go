// Package testkit draws small matroids of every kind, each with a slow independence test that
// shares no code with package oracles.
package testkit

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/oracles"
)

// Truth decides whether distinct elements are independent.
type Truth func(elements []int) bool

// Kinds are what Draw can draw.
var Kinds = []string{
	"partition", "capacities", "uniform", "laminar", "graphic", "transversal",
	"binary", "ternary", "prime", "rational", "real", "gammoid", "disjoint", "func",
}

// Draw returns a matroid on n elements, of rank about size at most.
func Draw(kind string, n, size int, random *rand.Rand) (oracles.Matroid, Truth) {
	d := drawer{n, max(1, size), random}
	m, truth, err := d.draw(kind)
	if err != nil {
		panic(err)
	}
	return m, truth
}

type drawer struct {
	n, size int
	*rand.Rand
}

func (d drawer) below(count, limit int) []uint32 {
	list := make([]uint32, count)
	for i := range list {
		list[i] = uint32(d.IntN(limit))
	}
	return list
}

func (d drawer) capacities(count, limit int) (list []int) {
	for _, c := range d.below(count, limit) {
		list = append(list, int(c))
	}
	return list
}

func (d drawer) draw(kind string) (oracles.Matroid, Truth, error) {
	switch kind {
	case "partition", "capacities":
		class, capacity := d.below(d.n, d.size), slices.Repeat([]int{1}, d.size)
		if kind == "capacities" {
			capacity = d.capacities(d.size, 2+d.IntN(2))
		}
		m, err := oracles.Partition(class, capacity)
		return m, nested(class, slices.Repeat([]int{-1}, d.size), capacity), err
	case "uniform":
		k := d.IntN(d.size + 1)
		m, err := oracles.Uniform(d.n, k)
		return m, func(elements []int) bool { return len(elements) <= k }, err
	case "laminar":
		home, parent, capacity := d.below(d.n, d.size), make([]int, d.size), d.capacities(d.size, 5)
		for g := range parent {
			parent[g] = max(-1, g-1-d.IntN(2*g+2))
		}
		m, err := oracles.Laminar(home, parent, capacity)
		return m, nested(home, parent, capacity), err
	case "graphic", "func":
		u, v := d.below(d.n, d.size+1), d.below(d.n, d.size+1)
		if kind == "func" {
			return oracles.FromFunc(d.n, acyclic(u, v)), acyclic(u, v), nil
		}
		m, err := oracles.Graphic(u, v)
		return m, acyclic(u, v), err
	case "gammoid", "disjoint":
		network, terminals := d.network(kind == "disjoint")
		m, err := oracles.Gammoid(network, terminals)
		return m, routable(network, terminals), err
	}
	return d.columns(kind)
}

// DrawNetwork returns the data of a gammoid.
func DrawNetwork(n, size int, disjoint bool, random *rand.Rand) (oracles.Network, []uint32) {
	return drawer{n, size, random}.network(disjoint)
}

func (d drawer) network(disjoint bool) (oracles.Network, []uint32) {
	nodes, arcs := 2*d.size, 5*d.size
	network := oracles.Network{Tail: d.below(arcs, nodes), Head: d.below(arcs, nodes), Capacity: d.capacities(arcs, 3), DisjointNodes: disjoint}
	clear(network.Tail[:d.size]) // node 0 is the source
	return network, d.below(d.n, nodes)
}

func (d drawer) columns(kind string) (oracles.Matroid, Truth, error) {
	matrix := &oracles.Sparse{Rows: d.size, Cols: d.n, Value: []float64{}}
	perColumn := 2 + d.IntN(2)*d.IntN(d.size+1)
	for col := range d.n {
		for _, row := range d.below(d.IntN(perColumn+2), d.size) {
			matrix.Row, matrix.Col = append(matrix.Row, row), append(matrix.Col, uint32(col))
			matrix.Value = append(matrix.Value, []float64{1, 1, -1, 2, 3}[d.IntN(5)])
		}
	}
	if kind == "transversal" {
		m, err := oracles.Transversal(matrix)
		return m, matchable(matrix), err
	}
	prime := map[string]int64{"binary": 2, "ternary": 3, "prime": 1<<62 - 57}[kind]
	field := oracles.Prime(uint64(prime))
	switch kind {
	case "rational":
		field = oracles.Rational()
	case "real":
		field = oracles.Real(0)
	}
	m, err := oracles.Linear(matrix, field)
	return m, FullRank(matrix, prime), err
}

func nested(home []uint32, parent, capacity []int) Truth {
	return func(elements []int) bool {
		count := make([]int, len(parent))
		for _, e := range elements {
			for g := int(home[e]); g >= 0; g = parent[g] {
				count[g]++
				if count[g] > capacity[g] {
					return false
				}
			}
		}
		return true
	}
}

// acyclic strips edges at leaves; a cycle is what remains.
func acyclic(u, v []uint32) Truth {
	return func(elements []int) bool {
		for left := slices.Clone(elements); len(left) > 0; {
			degree, before := map[uint32]int{}, len(left)
			for _, e := range left {
				degree[u[e]]++
				degree[v[e]]++
			}
			left = slices.DeleteFunc(left, func(e int) bool { return degree[u[e]] == 1 || degree[v[e]] == 1 })
			if len(left) == before {
				return false
			}
		}
		return true
	}
}

// residuals is a flow network as a map of maps.
type residuals map[int]map[int]int

func (r residuals) add(from, to, capacity int) {
	if r[from] == nil {
		r[from] = map[int]int{}
	}
	r[from][to] += capacity
}

func (r residuals) push(from, to int, seen map[int]bool) bool {
	seen[from] = true
	if from == to {
		return true
	}
	for next, capacity := range r[from] {
		if capacity > 0 && !seen[next] && r.push(next, to, seen) {
			r.add(from, next, -1)
			r.add(next, from, 1)
			return true
		}
	}
	return false
}

func routable(n oracles.Network, terminals []uint32) Truth {
	return func(elements []int) bool {
		r, through := residuals{}, len(elements)
		if n.DisjointNodes {
			through = 1
		}
		for a, head := range n.Head { // node x is entered as -1-x
			r.add(int(n.Tail[a]), -1-int(head), n.Capacity[a])
			r[-1-int(head)] = map[int]int{int(head): through}
		}
		return !slices.ContainsFunc(elements, func(e int) bool { return !r.push(int(n.Source), int(terminals[e]), map[int]bool{}) })
	}
}

func matchable(matrix *oracles.Sparse) Truth {
	return func(elements []int) bool {
		r := residuals{-1: {}}
		for i, row := range matrix.Row {
			r[-1][matrix.Cols+int(row)] = 1
			r.add(matrix.Cols+int(row), int(matrix.Col[i]), 1)
		}
		return !slices.ContainsFunc(elements, func(e int) bool { return !r.push(-1, e, map[int]bool{}) })
	}
}

// FullRank tests the columns of an integer matrix by fraction-free elimination on big integers,
// modulo a prime unless that is 0.
func FullRank(matrix mat.Matrix, prime int64) Truth {
	rows, _ := matrix.Dims()
	return func(elements []int) bool {
		columns := make([][]big.Int, len(elements))
		for j, e := range elements {
			columns[j] = make([]big.Int, rows)
			for row := range rows {
				columns[j][row].SetInt64(int64(matrix.At(row, e)))
			}
		}
		previous := big.NewInt(1)
		for j, column := range columns {
			pivot := -1
			for row := range column {
				if prime != 0 {
					column[row].Mod(&column[row], big.NewInt(prime))
				}
				if column[row].Sign() != 0 {
					pivot = row
				}
			}
			if pivot < 0 {
				return false
			}
			for _, later := range columns[j+1:] {
				factor := new(big.Int).Set(&later[pivot])
				for row := range later {
					x := &later[row]
					x.Sub(x.Mul(x, &column[pivot]), new(big.Int).Mul(factor, &column[row]))
					if prime == 0 {
						x.Quo(x, previous)
					} else {
						x.Mod(x, big.NewInt(prime))
					}
				}
			}
			previous = &column[pivot]
		}
		return true
	}
}
