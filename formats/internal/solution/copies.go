package solution

import (
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/render"
)

func writeCopies(w io.Writer, s *Solution) error {
	return render.Lines(w, len(s.Elements), func(line []byte, i int) []byte {
		line = render.LongNumber(append(line, 'k', ' '), s.Elements[i]+1)
		return append(render.LongNumber(append(line, ' '), s.Copies[i]+1), '\n')
	})
}

// placement is a k line, counted from 0.
type placement struct{ element, copy int }

// copiesOf is as in [Solution]. A mismatch is no error here, since the lines may be another program's.
func copiesOf(elements []int, placements []placement) []int {
	copies := make([]int, len(elements))
	slices.SortFunc(placements, func(a, b placement) int { return a.element - b.element })
	for i, e := range elements {
		at, found := slices.BinarySearchFunc(placements, e, func(p placement, e int) int { return p.element - e })
		if !found || len(placements) != len(elements) {
			return slices.Repeat([]int{-1}, len(elements))
		}
		copies[i] = placements[at].copy
	}
	return copies
}
