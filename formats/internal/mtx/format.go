// Package mtx reads and writes Matrix Market files, as edges or as the columns of a matrix.
package mtx

import "github.com/mis-solve/mis-solve/formats/internal/feed"

// Format is the format.
var Format = &feed.Format{
	Name: "mtx", Aliases: []string{"matrix-market"}, Endings: []string{".mtx"},
	Marks: marks, Open: open, ReadMatrix: readMatrix, Write: write,
}

func marks(line feed.Line, _ *feed.Options) bool {
	_, isBanner := bannerWords(line.Text)
	return isBanner
}

func open(f *feed.Feed, problem string) error {
	m, err := readHeader(f)
	if err != nil {
		return err
	}
	m.Detailf("a %d by %d matrix", m.rows.Top, m.cols.Top)
	return m.As(problem)
}

func readMatrix(f *feed.Feed) error {
	m, err := readHeader(f)
	if err != nil {
		return err
	}
	return m.readValues(f.Matrix)
}
