// Package dimacs reads and writes DIMACS graphs and networks, and reads PACE and binary DIMACS.
package dimacs

import (
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// The formats.
var (
	Format = &feed.Format{
		Name: name, Aliases: []string{"pace"}, Endings: []string{".dimacs", ".col", ".clq", ".asn", ".max"},
		Marks: marks, Guess: lacksHeader, Open: open, Write: write,
	}
	BinaryFormat = &feed.Format{Name: "dimacs-binary", Magic: isBinary, Open: openBinary}
)

const name = "dimacs"

func marks(line feed.Line, o *feed.Options) bool {
	words := line.Words
	brokenProblemLine := scan.Is(words[0], "p") && line.Above == 0 && (len(words) == 1 || scan.Is(words[1], "edge", "edges", "col"))
	return isProblemLine(words) || brokenProblemLine && len(o.Columns) == 0
}

// lacksHeader recognises DIMACS lines without a whole "p" line.
func lacksHeader(f *feed.Feed) (bool, error) {
	evidence := false
	for line := range feed.Opening(f.Text) {
		isEdge := len(line.Words) >= 3 && scan.Is(line.Words[0], "e", "a") && scan.AllValues(line.Words[1:])
		if !line.Comment && !isEdge && (line.Above > 0 || !isBareProblemLine(line.Words)) {
			return false, nil
		}
		evidence = evidence || isEdge || scan.Is(line.Words[0], "c")
	}
	return evidence && len(f.Options.Columns) == 0, nil
}

func open(f *feed.Feed, problem string) error {
	d, err := readHeader(f)
	if err != nil {
		return err
	}
	d.Detailf("p %s", d.kind)
	if d.kind == "max" && problem == "" {
		return d.readGammoid(model.GammoidKind.New(model.GammoidKind), true)
	}
	return d.As(problem)
}
