package solution

import (
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/render"
)

// Blocks is as in package formats.
type Blocks interface {
	Of(side, vertex int) (part string, block int)
	Bottleneck(side int) (vertices, neighbours []int, unmatched int)
}

// Vertices is one side for a graph, or two.
type Vertices []side

// place returns the part and block of a side's i-th vertex.
func (v Vertices) place(b Blocks, side, i int) (part string, block int) {
	id, hasID := v[side].IDOf(v[side].codes[i])
	if !hasID {
		return b.Of(side, -1)
	}
	return b.Of(side, int(id))
}

// Write writes a d line for each vertex.
func (v Vertices) Write(w io.Writer, b Blocks) error {
	for s, side := range v {
		err := render.Lines(w, len(side.codes), func(line []byte, i int) []byte {
			part, block := v.place(b, s, i)
			line = side.AppendCode(append(line, 'd', ' ', '1'+byte(s), ' '), side.codes[i])
			line = append(append(append(line, ' '), part...), ' ')
			return append(render.LongNumber(line, block), '\n')
		})
		if err != nil {
			return err
		}
	}
	return nil
}
