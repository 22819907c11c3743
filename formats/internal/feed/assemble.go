package feed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// mostUncounted limits a count of elements that no data stands behind.
const mostUncounted = 1 << 24

// Assemble puts collected feeds together, and checks that they agree.
func Assemble(problem string, feeds []*Feed) (*model.Instance, error) {
	in := &model.Instance{Problem: problem, ReadAs: ReadAs(feeds)}
	for _, f := range feeds {
		f.settleNames()
		f.settleTable()
		in.Notes = append(in.Notes, f.Notes...)
		for _, p := range f.Parts {
			in.Parts = append(in.Parts, p)
			in.Origins = append(in.Origins, model.Origin{File: f.File, Format: f.Format})
		}
	}
	elements, err := commonLen(in)
	if err != nil {
		return nil, err
	}
	for i, p := range in.Parts {
		if uncounted, ok := p.(model.Uncounted); ok {
			uncounted.SetLen(elements)
		}
		for _, warning := range p.Warnings() {
			in.Notes = append(in.Notes, in.Origins[i].File+": "+warning)
		}
	}
	return in, nil
}

// ReadAs joins what the feeds say of themselves.
func ReadAs(feeds []*Feed) string {
	if len(feeds) == 1 {
		return feeds[0].ReadAs()
	}
	var phrases []string
	for _, f := range feeds {
		if f.Format != "" {
			phrases = append(phrases, f.File+" as "+f.ReadAs())
		}
	}
	return strings.Join(phrases, "; ")
}

func commonLen(in *model.Instance) (int, error) {
	first := slices.IndexFunc(in.Parts, func(p model.Part) bool { return p.Len() >= 0 })
	if first < 0 {
		return 0, model.Usagef("%s: a uniform matroid does not give the number of elements; add a matroid that does", in.Origins[0].File)
	}
	elements, file, hasData := in.Parts[first].Len(), in.Origins[first].File, false
	for i, p := range in.Parts {
		if p.Len() >= 0 && p.Len() != elements {
			return 0, CountsDiffer(file, elements, in.Origins[i].File, p.Len())
		}
		_, uncounted := p.(model.Uncounted)
		hasData = hasData || !uncounted
	}
	if !hasData && elements > mostUncounted {
		return 0, fmt.Errorf("%s: uniform matroids alone may have at most %d elements, since no data stands behind the count", file, mostUncounted)
	}
	return elements, nil
}

// CountsDiffer is the error for two files with different numbers of elements.
func CountsDiffer(first string, firstCount int, second string, secondCount int) error {
	return fmt.Errorf("%s has %d elements, but %s has %d; element i is the i-th edge, column or line of every file", first, firstCount, second, secondCount)
}

// settleNames gives every name space its ids, over all the columns that share it.
func (f *Feed) settleNames() {
	uses, seen := map[*model.Names][][]uint32{}, map[*model.Column]bool{}
	for _, p := range f.Parts {
		for _, c := range model.AllColumns(p) {
			if !seen[c] {
				seen[c] = true
				uses[c.Names] = append(uses[c.Names], c.IDs)
			}
		}
	}
	guessed := false
	for space, columns := range uses {
		space.Settle(columns...)
		guessed = guessed || space.Guessed
		if space.FreeText {
			f.noteLookalikes(space)
		}
	}
	if guessed {
		f.Notef("some labels are not UTF-8 and were read as Windows-1252; --encoding names another")
	}
}

func (f *Feed) noteLookalikes(space *model.Names) {
	if first, second, found := space.Lookalikes(); found {
		f.Notef("%s and %s were read as two names; if they are one, spell them alike", scan.Shown(first), scan.Shown(second))
	}
}
