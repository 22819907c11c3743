package dimacs

import (
	"fmt"
	"slices"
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
		const comment = "c of such a length that the lines before it are not among the last\n"
		text := strings.Join(rapid.SliceOf(line).Draw(t, "lines"), "\n") + "\n" + rapid.SampledFrom([]string{"", comment}).Draw(t, "tail")
		d := &file{Edges: feed.Edges{Feed: &feed.Feed{}}, vertices: scan.IndexRange{What: "vertex", Top: rapid.SampledFrom([]int64{5000, 1e11}).Draw(t, "top")}}
		d.leftCount = rapid.SampledFrom([]int64{0, 0, 50}).Draw(t, "left")
		quick := scan.QuickIndexes('e', d.vertices.Top)
		quick.Rest, quick.LastLeft = scan.IsValue, uint32(d.leftCount)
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

func TestLeftSideInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, listed := &file{}, rapid.SliceOf(rapid.Int64Range(0, 4)).Draw(t, "listed")
		for _, v := range listed {
			d.addToLeft(v)
		}
		for v := int64(1); v <= 5; v++ {
			if got := d.left[v] || v <= d.leftCount; got != slices.Contains(listed, v) {
				t.Fatalf("vertex %d is on the left: %t", v, got)
			}
		}
	})
}
