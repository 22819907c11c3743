package audit

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/unionfind"
	"github.com/mis-solve/mis-solve/oracles"
)

// FlatsAsEdmonds restates a stream's certificate for partition and graphic matroids in memory. It charges each
// element to the first matroid whose flat spans it, or else to matroid 0. The sum of those ranks is at most the
// bound of the flats.
func FlatsAsEdmonds(matroids []oracles.Matroid, flats *duals.SizeCertificate) (*duals.SizeCertificate, error) {
	if len(matroids) == 0 || len(flats.Sets) > len(matroids) {
		return nil, WrongSets(flats)
	}
	lists := make([][]int, len(matroids))
	copy(lists, flats.Sets)
	edmonds := &duals.SizeCertificate{Kind: duals.Edmonds, Sets: make([][]int, len(matroids))}
	charged := bitset.New(matroids[0].Len())
	for i, m := range matroids {
		spans := flatOf(m, lists[i])
		if spans == nil {
			return nil, WrongSets(flats)
		}
		for e := range uint32(m.Len()) {
			if !charged.Has(e) && spans(e) {
				charged.Add(e)
				edmonds.Sets[i] = append(edmonds.Sets[i], int(e))
			}
		}
	}
	return edmonds, nil
}

// flatOf returns the test of whether a list of classes, or of pairs of vertices, spans an element. It is nil if
// the list does not suit the matroid.
func flatOf(m oracles.Matroid, list []int) (spans func(e uint32) bool) {
	if partition, ok := m.(fast.Partition); ok {
		side := partition.Classes()
		listed := verticesOf(side, list)
		return func(e uint32) bool { return listed.Has(side.Class[e]) || side.CapacityOf(side.Class[e]) == 0 }
	}
	graph, ok := m.(fast.Graphic)
	if !ok || len(list)%2 != 0 {
		return nil
	}
	u, v, vertices := graph.Ends()
	side := &Side{Count: vertices, Original: graph.VertexNumbers()}
	// A vertex without edges may still join two others, so each gets a number after the graph's own.
	isolated := map[int]uint32{}
	ends := make([]uint32, len(list))
	for i, number := range list {
		end, known := side.ClassOf(number)
		if !known {
			end, known = isolated[number]
		}
		if !known {
			end = uint32(vertices + len(isolated))
			isolated[number] = end
		}
		ends[i] = end
	}
	trees := unionfind.New(vertices + len(isolated))
	for pair := range slices.Chunk(ends, 2) {
		trees.Union(pair[0], pair[1])
	}
	return func(e uint32) bool { return trees.Find(u[e]) == trees.Find(v[e]) }
}
