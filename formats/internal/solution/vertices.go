package solution

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// side is all the vertices of a side, with or without edges.
type side struct {
	*model.Names
	codes []uint32 // ascending
	word  string   // for one of them
	// In a graph whose first and second ends are different vertices, these have the second ends and their word.
	seconds    bitset.Set
	secondWord string
}

// ListVertices returns an error if the instance is no matching.
func ListVertices(in *model.Instance) (Vertices, error) {
	ends := matchingEnds(in)
	if ends == nil {
		return nil, errors.New("only a matching has blocks, and only without capacities; with them, --minimum 1, says who is short of whom")
	}
	sides, err := listVertices(in, ends)
	if err == nil && in.Problem != model.Matching {
		sides.dropPlaceholders(in, ends)
	}
	return sides, err
}

// ListSides takes two partitions of any capacities, and keeps the vertices that have none.
func ListSides(in *model.Instance) (Vertices, error) {
	return listVertices(in, slices.Concat(in.Parts[0].Columns(), in.Parts[1].Columns()))
}

// Codes are those of a side's vertices.
func (v Vertices) Codes(side int) []uint32 { return v[side].codes }

func listVertices(in *model.Instance, ends []*model.Column) (Vertices, error) {
	if most := max(ends[0].Names.Declared, ends[1].Names.Declared); most > ids.Limit {
		return nil, fmt.Errorf("a list of %d vertices is past the limit of %d", most, ids.Limit)
	}
	const bytesPerVertex = 4
	if err := mem.Claim("the list of the header's vertices", bytesPerVertex*float64(declaredVertices(in, ends))); err != nil {
		return nil, err
	}
	used := [2]bitset.Set{bitset.Of(ends[0].Names.Span, ends[0].IDs), bitset.Of(ends[1].Names.Span, ends[1].IDs)}
	first := firstNumber(ends)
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
		sides = append(sides, newSide(end.Names, nounOr(end.Title, model.SideWords[i]), ranges[i], used[i]))
	}
	return sides, nil
}

func declaredVertices(in *model.Instance, ends []*model.Column) int64 {
	if in.Problem == model.Matching || ends[0].Names.Shared {
		return ends[0].Names.Declared
	}
	return ends[0].Names.Declared + ends[1].Names.Declared
}

// dropPlaceholders leaves out the vertices of capacity 0, such as the extra row that holds dropped entries. In a
// table of pairs, the columns that only those reach go too, since any name stands in for a missing one.
func (v Vertices) dropPlaceholders(in *model.Instance, ends []*model.Column) {
	partitions, _ := in.TwoPartitions()
	var absent [2]bitset.Set
	for i, p := range partitions {
		absent[i] = bitset.New(v[i].Span)
		for id, capacity := range p.CapacityByID() {
			if capacity == 0 {
				absent[i].Add(uint32(id))
			}
		}
	}
	if absent[0].Count() > 0 && v[1].Declared == 0 && v[1].Mentioned == nil {
		reached := bitset.New(v[1].Span)
		for e, row := range ends[0].All() {
			if !absent[0].Has(row) {
				reached.Add(ends[1].At(e))
			}
		}
		for _, column := range ends[1].IDs {
			if !reached.Has(column) {
				absent[1].Add(column)
			}
		}
	}
	for i := range v {
		if absent[i].Count() > 0 {
			v[i].codes = slices.DeleteFunc(v[i].codes, func(code uint32) bool {
				id, hasID := v[i].IDOf(code)
				return hasID && absent[i].Has(id)
			})
		}
	}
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
