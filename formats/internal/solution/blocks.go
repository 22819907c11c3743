package solution

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Blocks is as in package formats.
type Blocks interface {
	Of(side, vertex int) (part string, block int)
	Bottleneck(side int) (vertices, neighbours []int, unmatched int)
}

// side is all the vertices of a side, with or without edges.
type side struct {
	*model.Names
	codes []uint32 // ascending
	word  string   // for one of them
	// In a graph whose first and second ends are different vertices, these have the second ends and their word.
	seconds    bitset.Set
	secondWord string
}

// Vertices is one side for a graph, or two.
type Vertices []side

// ListVertices returns an error if the instance is no matching.
func ListVertices(in *model.Instance) (Vertices, error) {
	ends := matchingEnds(in)
	if ends == nil {
		return nil, errors.New("only a matching has blocks, and only without capacities")
	}
	if most := max(ends[0].Names.Declared, ends[1].Names.Declared); most > ids.Limit {
		return nil, fmt.Errorf("a list of %d vertices is past the limit of %d", most, ids.Limit)
	}
	used := [2]bitset.Set{bitset.Of(ends[0].Names.Span, ends[0].IDs), bitset.Of(ends[1].Names.Span, ends[1].IDs)}
	first := uint32(1) // a file that declares its size counts from 1, unless it uses 0
	for i, end := range ends {
		if end.Names.Span > 0 && end.Names.CodeOf(0) == 0 && used[i].Has(0) {
			first = 0
		}
	}
	declared := func(i int) [2]uint32 { return [2]uint32{first, first + uint32(ends[i].Names.Declared)} }
	if in.Problem == model.Matching {
		all := newSide(ends[0].Names, "vertex", declared(0), used[:]...)
		if !slices.ContainsFunc(ends[0].IDs, used[1].Has) {
			all.seconds, all.word, all.secondWord = used[1], nounOr(ends[0].Title, "vertex"), nounOr(ends[1].Title, "vertex")
		}
		return Vertices{all}, nil
	}
	ranges := [2][2]uint32{declared(0), declared(1)}
	if ends[0].Names.Shared {
		ranges[0][1] = first
		if len(ends[0].IDs) > 0 {
			ranges[0][1] = ends[0].Names.CodeOf(slices.Max(ends[0].IDs)) + 1
		}
		ranges[1][0] = ranges[0][1]
	}
	var sides Vertices
	for i, end := range ends {
		sides = append(sides, newSide(end.Names, nounOr(end.Title, sideWords[i]), ranges[i], used[i]))
	}
	return sides, nil
}

// newSide takes the half-open range of the numbers that a header declared, and the ids that have edges.
func newSide(names *model.Names, word string, declared [2]uint32, used ...bitset.Set) side {
	if names.HasText() {
		declared = [2]uint32{scan.FirstText, scan.FirstText + uint32(names.TextCount())}
	}
	var codes []uint32
	add := func(code uint32) {
		if code < declared[0] || code >= declared[1] {
			codes = append(codes, code)
		}
	}
	for _, code := range names.Mentioned {
		add(code)
	}
	for _, set := range used {
		for _, id := range bitset.Members[uint32](set) {
			add(names.CodeOf(id))
		}
	}
	codes = slices.Grow(codes, int(max(declared[0], declared[1])-declared[0]))
	for code := declared[0]; code < declared[1]; code++ {
		codes = append(codes, code)
	}
	slices.Sort(codes)
	return side{Names: names, codes: slices.Compact(codes), word: word}
}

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
