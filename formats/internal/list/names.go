package list

// This file finds the elements that names stand for.

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
	"github.com/mis-solve/mis-solve/internal/bitset"
)

// mention is a row whose names are still to be looked up.
type mention struct {
	line int64
	// place is where it stands among the listed elements, and number is the element that it gives.
	place, number int
	// names are in the first columns of index.
	names [][]byte
	index *model.Index
}

const noNumber = math.MinInt

type resolver struct {
	in     *model.Instance
	file   *feed.Feed
	use    Use
	index  *model.Index // of all named columns
	titles []string
	warned map[string]bool
	// leftOut has the ids, in each space of names, whose elements are all excluded.
	leftOut map[*model.Names]bitset.Set
}

func newResolver(in *model.Instance, file *feed.Feed, use Use) *resolver {
	columns, titles := in.NamedColumns()
	return &resolver{
		in: in, file: file, use: use, index: in.NewIndex(columns), titles: model.DistinctTitles(titles),
		warned: map[string]bool{}, leftOut: map[*model.Names]bitset.Set{},
	}
}

// warn gives each kind of warning for its first line only.
func (r *resolver) warn(line int64, format string, args ...any) {
	if !r.warned[format] {
		r.warned[format] = true
		r.file.Notes = append(r.file.Notes, r.file.Text.Errorf(line, format, args...).Error())
	}
}

func (r *resolver) isName(text []byte) bool { return len(spacesOf(text, r.index)) > 0 }

// spacesOf returns the different spaces of names that know a name.
func spacesOf(name []byte, index *model.Index) (spaces []*model.Names) {
	for _, c := range index.Columns {
		if _, known := c.Names.FindAsWritten(name); known && !slices.Contains(spaces, c.Names) {
			spaces = append(spaces, c.Names)
		}
	}
	return spaces
}

// match is what some names stand for.
type match struct {
	elements []uint32
	// unknown is the first name that the instance lacks, or nil.
	unknown []byte
}

// match also takes a pair the other way round, if that alone makes sense of it.
func (r *resolver) match(index *model.Index, names [][]byte) match {
	names = names[:min(len(names), len(index.Columns))]
	if len(names) == 0 {
		return match{unknown: []byte{}}
	}
	ids, unknown := index.IDsOf(names)
	if unknown >= 0 && len(names) == 2 {
		ids, _ = index.IDsOf([][]byte{names[1], names[0]})
	}
	if ids == nil {
		return match{unknown: names[unknown]}
	}
	if found := index.Find(ids); len(found) > 0 {
		return match{elements: found}
	}
	return match{}
}

// resolve puts in the place of each mention the elements that it stands for.
func (r *resolver) resolve(listed *solution.Solution, mentions []mention) error {
	if len(mentions) == 0 {
		return nil
	}
	if r.hasOtherNames(listed, mentions) {
		r.warn(mentions[0].line, "the names after the element's number are not those in the instance")
		for _, m := range mentions {
			if err := solution.CheckNumber(r.in, int64(m.number)+1); err != nil {
				return r.file.Text.Wrap(m.line, err)
			}
		}
		return nil
	}
	taken := map[uint32]bool{}
	var elements, copies []int
	for place, e := range listed.Elements {
		found := []uint32{uint32(e)}
		if len(mentions) > 0 && mentions[0].place == place {
			var err error
			if found, err = r.elementsOf(mentions[0], taken); err != nil {
				return r.file.Text.Wrap(mentions[0].line, err)
			}
			mentions = mentions[1:]
		}
		for _, e := range found {
			elements = append(elements, int(e))
			if listed.Copies != nil {
				copies = append(copies, listed.Copies[place])
			}
		}
	}
	listed.Elements, listed.Copies = r.appendLeftOut(elements), copies
	return nil
}

// hasOtherNames is true for a list that was made from the same elements under other names, so that only its numbers
// can be used.
func (r *resolver) hasOtherNames(listed *solution.Solution, mentions []mention) bool {
	return len(mentions) == len(listed.Elements) && !slices.ContainsFunc(mentions, func(m mention) bool {
		return m.number == noNumber || r.match(m.index, m.names).unknown == nil
	})
}

// elementsOf takes the elements that earlier rows have named, so that a repeated pair stands for a parallel one.
func (r *resolver) elementsOf(m mention, taken map[uint32]bool) ([]uint32, error) {
	if len(m.names) == 1 && len(r.index.Columns) > 1 {
		return nil, r.leaveOut(m)
	}
	found := r.match(m.index, m.names)
	switch {
	case found.unknown != nil && r.use != Start && r.agreeingNames(m) > 0: // a spreadsheet may have made 7 of 007
		r.warn(m.line, "%s, so the row's number was used", describeUnknown(found.unknown))
		return []uint32{uint32(m.number)}, nil
	case found.elements == nil:
		return nil, r.passOver(m, found)
	case slices.Contains(found.elements, uint32(m.number)) && m.number != noNumber:
		return []uint32{uint32(m.number)}, nil
	case m.number != noNumber:
		r.warn(m.line, "the names are not those of element %d, but of element %d; the names decide", m.number+1, found.elements[0]+1)
	}
	if r.use == Exclude {
		return found.elements, nil
	}
	e := found.elements[max(0, slices.IndexFunc(found.elements, func(e uint32) bool { return !taken[e] }))]
	if len(found.elements) > 1 && m.number == noNumber {
		r.warn(m.line, "%d elements have these names, and element %d was taken; a number names one alone", len(found.elements), e+1)
	}
	taken[e] = true
	return []uint32{e}, nil
}

// agreeingNames counts the names of a mention that the element of its number has.
func (r *resolver) agreeingNames(m mention) (count int) {
	if m.number < 0 || m.number >= r.in.Len() {
		return 0
	}
	for i, c := range m.index.Columns[:min(len(m.names), len(m.index.Columns))] {
		if id, known := c.Names.FindAsWritten(m.names[i]); known && id == c.At(m.number) {
			count++
		}
	}
	return count
}

// passOver deals with names that no element has. A pair that does not exist needs no excluding, but a name that the
// user typed and the instance lacks is most likely a slip.
func (r *resolver) passOver(m mention, found match) error {
	cause := "no element has the names " + inWords(m.names)
	if found.unknown != nil {
		cause = describeUnknown(found.unknown)
	}
	switch {
	case r.use == Require, r.use == Verify, r.use == Exclude && found.unknown != nil && m.number == noNumber:
		return errors.New(cause)
	case r.use == Start || m.number != noNumber:
		r.warn(m.line, "%s, so the row was passed over", cause)
	}
	return nil
}

func describeUnknown(name []byte) string { return "the instance has no name " + scan.Shown(name) }

func inWords(names [][]byte) string {
	var shown []string
	for _, name := range names {
		shown = append(shown, scan.Shown(name))
	}
	return strings.Join(shown, " and ")
}

// leaveOut marks a name that stands alone.
func (r *resolver) leaveOut(m mention) error {
	name := m.names[0]
	spaces := spacesOf(name, m.index)
	switch {
	case r.use != Exclude:
		return fmt.Errorf("%s alone is no element; give its %s and its %s", scan.Shown(name), r.titles[0], r.titles[1])
	case len(spaces) == 0:
		return errors.New(describeUnknown(name))
	case len(spaces) > 1:
		r.warn(m.line, "%s is a name on both sides, and both were left out; a heading such as %s picks one", scan.Shown(name), r.titles[0])
	}
	for _, space := range spaces {
		if r.leftOut[space] == nil {
			r.leftOut[space] = bitset.New(space.Span)
		}
		id, _ := space.FindAsWritten(name)
		r.leftOut[space].Add(id)
	}
	return nil
}

func (r *resolver) appendLeftOut(elements []int) []int {
	for _, c := range r.index.Columns {
		ids := r.leftOut[c.Names]
		for e := 0; ids != nil && e < c.Len(); e++ {
			if ids.Has(c.All()[e]) {
				elements = append(elements, e)
			}
		}
	}
	return elements
}
