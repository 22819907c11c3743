package dimacs

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

func TestQuickPathEqualsPlain(t *testing.T) {
	const number = `(0|[1-9][0-9]{0,10}|0[0-9])`
	line := rapid.OneOf(rapid.StringMatching(`e `+number+`[ \t]`+number+`( 1\.5)?\r?`), rapid.StringMatching(`[e0-9 \t\r:/é]{0,12}`))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(line).Draw(t, "lines"), "\n") + "\n"
		d := &file{Edges: feed.Edges{Feed: &feed.Feed{}}, vertices: scan.IndexRange{What: "vertex", Top: 1e11}}
		quick := scan.QuickIndexes('e', d.vertices.Top)
		quick.Rest = scan.IsValue
		var results [2]string
		for i, q := range []*scan.Quick{quick, nil} {
			b := &scan.Batch{Data: append(make([]byte, 0, len(text)+input.Padding), text...)}
			(&scan.Syntax{Width: 2, Parse: d.parseLine, Quick: q}).ParseBlock(b)
			results[i] = fmt.Sprint(b.Cells, b.Lines, b.Err, string(b.Text))
		}
		if results[0] != results[1] {
			t.Fatalf("quick %s, plain %s", results[0], results[1])
		}
	})
}
