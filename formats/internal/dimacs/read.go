package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// file is any format with a "p KIND VERTICES EDGES" line: DIMACS and PACE.
type file struct {
	feed.Edges
	kind     string
	vertices scan.IndexRange
	// The left side of a bipartite graph is the vertices in left, or those up to leftCount.
	left      map[int64]bool
	leftCount int64
	filter    feed.PairFilter
}

// isProblemLine reports whether the words are "p", a kind and at least one more.
func isProblemLine(fields [][]byte) bool {
	if len(fields) < 3 || !scan.Is(fields[0], "p") || scan.IsValue(fields[1]) {
		return false
	}
	return scan.Is(fields[1], "edge", "edges", "col", "sp", "asn", "max", "min", "cnf") || len(fields) >= 4 && scan.AllValues(fields[2:])
}

func isBareProblemLine(fields [][]byte) bool {
	return len(fields) == 3 && scan.Is(fields[0], "p") && scan.AllValues(fields[1:])
}

func isComment(word []byte) bool {
	return word[0]|0x20 == 'c' || word[0] == '%' || word[0] == '#'
}

func readHeader(f *feed.Feed) (*file, error) {
	d, t := &file{Edges: feed.Edges{Feed: f}, filter: feed.NewPairFilter(f.Options)}, f.Text
	d.Read, d.Apart = d.readEdges, true
	for {
		line, ok := t.Next()
		if !ok {
			return nil, input.EndedEarly(t, `there is no "p" line, such as "p edge 3 2"`)
		}
		switch fields := scan.Words(line); {
		case len(fields) == 0:
		case isProblemLine(fields):
			return d, d.readProblemLine(fields)
		case isBareProblemLine(fields):
			f.Notef(`the "p" line has no kind, and was read as "p edge"`)
			return d, d.readProblemLine(slices.Insert(fields, 1, []byte("edge")))
		case isComment(fields[0]):
			d.NoteComment(line)
		case scan.Is(fields[0], "p"):
			return nil, t.Errorf(t.Line, `the "p" line needs a kind and two counts, as in "p edge 3 2"`)
		case scan.Is(fields[0], "e", "a") && len(fields) > 1 && scan.AllValues(fields[1:]):
			return nil, t.Errorf(t.Line, `an edge comes before the "p" line, such as "p edge 3 2" (--columns 2,3 reads the file as a table)`)
		default:
			f.Notef("line %d was skipped as a title", t.Line)
		}
	}
}

func (d *file) readProblemLine(fields [][]byte) error {
	t := d.Text
	d.kind = strings.ToLower(string(fields[1]))
	switch d.kind {
	case "cnf", "wcnf", "sat":
		return t.Errorf(t.Line, "this is a DIMACS CNF formula, not a graph")
	case "hs", "htd":
		return t.Errorf(t.Line, "this is a PACE hypergraph, not a graph")
	}
	counts, ok := scan.AllCounts(fields[2:])
	if !ok || len(counts) < 2 || d.kind == "ocr" && len(counts) < 3 {
		return t.Errorf(t.Line, `the "p" line needs whole counts of vertices and edges, as in "p edge 3 2"`)
	}
	d.vertices, d.Promised = scan.IndexRange{What: "vertex", Top: counts[0]}, counts[1]
	if d.kind == "ocr" {
		d.leftCount, d.vertices.Top, d.Promised = counts[0], counts[0]+counts[1], counts[2]
	}
	if err := d.CheckPromise("edges"); err != nil {
		return err
	}
	d.Declared = [2]int64{d.vertices.Top, d.vertices.Top}
	if d.twoSides() {
		d.Sides = feed.InSequence
	}
	switch {
	case d.kind == "asn":
		return d.readLeftSide()
	case d.kind == "ocr" && len(counts) > 3:
		d.skipWhile(func(fields [][]byte) bool { return len(fields) == 1 }) // the cutwidth ordering
	}
	return nil
}

func (d *file) twoSides() bool { return d.kind == "ocr" || d.kind == "asn" }

// skipWhile consumes comments, and the lines that take accepts.
func (d *file) skipWhile(take func(fields [][]byte) bool) {
	var fields [][]byte
	d.Text.SkipWhile(func(line []byte) bool {
		fields = scan.SplitWords(fields[:0], line)
		return len(fields) == 0 || isComment(fields[0]) || take(fields)
	})
}

// readLeftSide reads the "n" lines. They mostly list the vertices from 1 in order, which needs no set.
func (d *file) readLeftSide() (err error) {
	var notes scan.Batch // of no use here
	d.skipWhile(func(fields [][]byte) bool {
		if len(fields) < 2 || len(fields[0]) != 1 || fields[0][0]|0x20 != 'n' {
			return false
		}
		var v int64
		v, err = d.vertices.Parse(fields[1], &notes)
		if err != nil {
			err = d.Text.Wrap(d.Text.Line+1, err)
			return false
		}
		d.addToLeft(v)
		return true
	})
	if n := int64(len(d.left)); n > 0 && slices.Max(slices.Collect(maps.Keys(d.left))) == n && !d.left[0] {
		d.left, d.leftCount = nil, n
	}
	return err
}

func (d *file) addToLeft(v int64) {
	if d.left == nil && v == d.leftCount+1 {
		d.leftCount++
		return
	}
	if d.left == nil {
		d.left = map[int64]bool{}
		for ; d.leftCount > 0; d.leftCount-- {
			d.left[d.leftCount] = true
		}
	}
	d.left[v] = true
}

func (d *file) readEdges(emit scan.Emitter) error {
	d.CollectWeights()
	syntax := &scan.Syntax{Width: len(d.Columns), Parse: d.parseLine, Quick: d.quickPath()}
	place := func(cells []uint32) error {
		if err := d.PlaceDropped(cells); err != nil {
			return err
		}
		return emit(cells)
	}
	if !d.filter.Active {
		place = emit
	}
	total, err := d.Rows(syntax, place)
	if err != nil {
		return err
	}
	d.NoteWeightsIf(total.Saw(scan.SawWeight))
	return d.checkTotals(total)
}

// quickPath is nil if the lines need more than a check of their numbers' ranges.
func (d *file) quickPath() *scan.Quick {
	if d.left != nil || d.leftCount > ids.Limit || d.Coloured() || !d.filter.AllowsQuick() {
		return nil
	}
	quick := scan.QuickIndexes(d.edgePrefix(), d.vertices.Top)
	if quick != nil {
		quick.Rest, quick.LastLeft = d.filter.IsPlainWeight, uint32(d.leftCount)
	}
	return quick
}

func (d *file) checkTotals(total scan.Tally) error {
	if err := d.CheckNumbering(total); err != nil {
		return err
	}
	directed := d.twoSides() || d.kind == "max" || d.kind == "min" || d.kind == "sp"
	if !directed && total.Rows > 0 && 2*total.Rows == d.Promised {
		d.Notef("the header promises %d edges and the file has %d; read as a header that counts both directions", d.Promised, total.Rows)
		return nil
	}
	return d.CheckCount(d.Text.Line, total.Rows, "edges")
}

// edgePrefix guesses the letter that starts edge lines; PACE has none.
func (d *file) edgePrefix() byte {
	for _, line := range d.Text.Ahead() {
		if len(line) > 0 && line[0] >= '0' && line[0] <= '9' {
			return 0
		}
		if len(line) > 0 && bytes.IndexByte([]byte("eaEA"), line[0]) >= 0 {
			return line[0]
		}
	}
	return 'e'
}

// edgeFields returns what follows the letter of an edge line, or nil for any other valid line.
func (d *file) edgeFields(line []byte, b *scan.Batch) ([][]byte, error) {
	fields := b.Words(line)
	switch {
	case len(fields) == 0 || isComment(fields[0]):
		return nil, nil
	case scan.Is(fields[0], "e", "a"):
		fields = fields[1:]
	case scan.Is(fields[0], "p"):
		return nil, errors.New(`a second "p" line: a file holds one instance`)
	case scan.Is(fields[0], "n", "v", "d", "x", "f", "s", "t"): // about vertices, or parameters
		return nil, nil
	case !scan.IsValue(fields[0]):
		return nil, fmt.Errorf(`%s does not start a DIMACS line; an edge is "e FROM TO"`, scan.Shown(fields[0]))
	}
	if len(fields) < 2 {
		return nil, errors.New("an edge needs two vertices; the line may be cut")
	}
	return fields, nil
}

// parseEnds returns the left end first, if there are two sides.
func (d *file) parseEnds(fields [][]byte, b *scan.Batch) (u, v int64, err error) {
	u, err = d.vertices.Parse(fields[0], b)
	if err != nil {
		return 0, 0, err
	}
	v, err = d.vertices.Parse(fields[1], b)
	if err != nil {
		return 0, 0, err
	}
	if d.leftCount > 0 || len(d.left) > 0 {
		onLeft := func(x int64) bool { return d.left[x] || d.leftCount > 0 && x <= d.leftCount }
		if onLeft(u) == onLeft(v) {
			return 0, 0, fmt.Errorf("vertices %d and %d are on the same side", u, v)
		}
		if onLeft(v) {
			u, v = v, u
		}
	}
	return u, v, nil
}

func (d *file) parseLine(line []byte, b *scan.Batch) error {
	fields, err := d.edgeFields(line, b)
	if fields == nil {
		return err
	}
	u, v, err := d.parseEnds(fields, b)
	if err != nil {
		return err
	}
	extra := fields[2:]
	if d.Coloured() {
		if len(extra) == 0 {
			return errors.New("the edge has no third column to give its colour")
		}
		extra = extra[1:]
	}
	weight, err := d.weightAmong(extra, b)
	if err != nil {
		return err
	}
	switch forbidden, err := d.filter.ForbidsWord(weight); {
	case err != nil:
		return err
	case forbidden:
		b.Cells, weight = append(b.Cells, feed.Dropped), feed.DroppedWeight
	default:
		b.AddNumber(u)
	}
	b.AddNumber(v)
	if d.Coloured() {
		b.AddLabel(fields[2])
	}
	b.AddWeight(weight)
	return nil
}

// weightAmong checks the words after an edge, and returns its weight, or nil.
func (d *file) weightAmong(extra [][]byte, b *scan.Batch) ([]byte, error) {
	var values [][]byte
	for i, word := range extra {
		if word[0] == '#' || word[0] == '%' || scan.Is(word, "c") {
			break
		}
		if !scan.IsValue(word) {
			return nil, fmt.Errorf("%s after the edge is not a weight", scan.Shown(word))
		}
		b.Note(scan.SawWeight)
		values = extra[:i+1]
	}
	const costOfMinCostFlow = 2 // after the two limits of the flow
	switch {
	case d.kind == "min" && len(values) > costOfMinCostFlow:
		return values[costOfMinCostFlow], nil
	case len(values) > 0:
		return values[0], nil
	}
	return nil, nil
}
