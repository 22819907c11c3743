// Package table reads whatever is rows of fields: edges, matrices, lists of neighbours, labels and
// capacities.
//
// One reader settles them all from a sample, in this order: the dialect, titles, the heading, an
// index column, the shape, and the columns. A later row that does not fit the guess is added to the
// sample as a witness, and the file is read again.
package table

import (
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// shape is what the rows of a table stand for.
type shape int

const (
	anyShape shape = iota
	pairs          // an edge in each row
	matrix
	lists // a vertex and its neighbours in each row
)

// The formats. EdgeList takes any text, and then finds its shape.
var (
	EdgeList = &feed.Format{
		Name: "edgelist", Aliases: []string{"snap", "konect"}, HasColumns: true, Revises: true,
		Guess: func(*feed.Feed) (bool, error) { return true, nil },
		Open:  openEdgeList, ReadMatrix: readMatrix,
	}
	CSV       = &feed.Format{Name: "csv", HasColumns: true, Revises: true, Open: opener(0, anyShape)}
	TSV       = &feed.Format{Name: "tsv", HasColumns: true, Revises: true, Open: opener('\t', anyShape)}
	Matrix    = &feed.Format{Name: "matrix", Revises: true, Open: opener(0, matrix)}
	Adjacency = &feed.Format{Name: "adjacency", Revises: true, Open: opener(0, lists)}
)

// Decoded returns the format of a binary table that a decoder turns into text.
func Decoded(decoder input.Decoder) *feed.Format {
	return &feed.Format{Name: decoder.Name, Decoder: &decoder, HasColumns: true, Revises: true, Open: opener(0, anyShape), ReadMatrix: readMatrix}
}

func openEdgeList(f *feed.Feed, problem string) error {
	if f.Options.Format != "" {
		return opener(0, pairs)(f, problem)
	}
	return opener(0, anyShape)(f, problem)
}

func opener(delimiter byte, known shape) func(f *feed.Feed, problem string) error {
	return func(f *feed.Feed, problem string) error {
		t, err := start(f, delimiter)
		if err != nil {
			return err
		}
		t.marks = readMarks(t.sample)
		if len(t.rows) == 0 && !t.marks.counted && !t.hasData() {
			return t.Text.Errorf(1, "the file is empty, or has only comments")
		}
		if known == anyShape && (len(f.Options.Columns) > 0 || t.marks.konect) {
			return t.openAs(pairs, problem)
		}
		return t.openAs(known, problem)
	}
}

func (t *table) openAs(s shape, problem string) (err error) {
	t.guessed = s == anyShape
	if t.guessed {
		s, err = t.guessLists()
		if err != nil {
			return err
		}
	}
	if s == lists {
		return t.openLists(problem)
	}
	t.skipTitles()
	t.settleHeading()
	if s == matrix || s == anyShape && t.guessMatrix() {
		return t.openMatrix(problem)
	}
	return t.openPairs(problem)
}
