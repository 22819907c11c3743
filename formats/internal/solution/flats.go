package solution

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/unionfind"
)

// flatNames returns the names of each matroid, if all are partition or graphic ones.
func flatNames(in *model.Instance) (spaces []*model.Names, err error) {
	for _, p := range in.Parts {
		if p.Kind() != model.PartitionKind && p.Kind() != model.GraphicKind {
			return nil, errors.New("a flats certificate does not fit this instance")
		}
		spaces = append(spaces, p.Columns()[0].Names)
	}
	return spaces, nil
}

func writeFlats(in *model.Instance, w io.Writer, c *Certificate) error {
	spaces, err := flatNames(in)
	if err != nil || len(c.Sets) > len(spaces) {
		return cmp.Or(err, errors.New("the certificate names a matroid that the instance lacks"))
	}
	_, err = fmt.Fprintln(w, "b", certificateFlats)
	for i := 0; err == nil && i < len(c.Sets); i++ {
		width := len(in.Parts[i].Columns())
		err = render.Lines(w, len(c.Sets[i])/width, func(line []byte, at int) []byte {
			line = render.Number(append(line, 'v', ' '), uint32(i+1))
			for _, v := range c.Sets[i][at*width:][:width] {
				line = spaces[i].AppendLabel(append(line, ' '), uint32(v))
			}
			return append(line, '\n')
		})
	}
	return err
}

// asEdmonds charges each element to a matroid whose flat spans it, or to the first. The sum of those ranks is
// at most the bound of the flats.
func asEdmonds(in *model.Instance, flats *Certificate) *Certificate {
	c := &Certificate{Kind: certificateEdmonds, Sets: make([][]int, len(in.Parts))}
	charged := bitset.New(in.Len())
	for i, p := range in.Parts {
		columns, span := p.Columns(), p.Columns()[0].Names.Span
		// A listed class is joined to an extra vertex, which makes it an edge like any other.
		trees := unionfind.New(span + 1)
		other := func(int) uint32 { return uint32(span) }
		if len(columns) == 2 {
			other = func(e int) uint32 { return columns[1].IDs[e] }
		}
		if partition, ok := p.(*model.Partition); ok {
			for class, capacity := range partition.CapacityByID() {
				if capacity == 0 {
					trees.Union(uint32(class), uint32(span))
				}
			}
		}
		for listed := range slices.Chunk(flats.Sets[i], len(columns)) {
			trees.Union(uint32(listed[0]), uint32(append(listed, span)[1]))
		}
		for e, u := range columns[0].IDs {
			if !charged.Has(uint32(e)) && trees.Find(u) == trees.Find(other(e)) {
				charged.Add(uint32(e))
				c.Sets[i] = append(c.Sets[i], e)
			}
		}
	}
	return c
}
