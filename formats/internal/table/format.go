// Package table reads edges, labels, capacities and dense matrices from rows of fields.
package table

import "github.com/mis-solve/mis-solve/formats/internal/feed"

// The formats. EdgeList takes any text.
var (
	EdgeList = &feed.Format{
		Name: "edgelist", Aliases: []string{"snap", "konect"}, HasColumns: true,
		Guess: func(*feed.Feed) (bool, error) { return true, nil },
		Open:  opener(dialect{}), ReadMatrix: readDense,
	}
	CSV = &feed.Format{Name: "csv", HasColumns: true, Open: opener(dialect{})}
	TSV = &feed.Format{Name: "tsv", HasColumns: true, Open: opener(dialect{'\t'})}
)

func opener(forced dialect) func(f *feed.Feed, problem string) error {
	return func(f *feed.Feed, problem string) error {
		e, err := openEdges(f, forced)
		if err != nil {
			return err
		}
		return e.As(problem)
	}
}
