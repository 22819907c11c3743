package formats

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// dimacsFile is any format with a "p KIND VERTICES EDGES" line: DIMACS and PACE.
type dimacsFile struct {
	edgeFile
	text     *input.Text
	options  *Options
	kind     string
	vertices indexRange
	// The left side of a bipartite graph is the vertices in left, or those up to leftCount.
	left      map[int64]bool
	leftCount int64
}

// isProblemLine reports whether the words are "p", a kind and at least one more.
func isProblemLine(fields [][]byte) bool {
	if len(fields) < 3 || !is(fields[0], "p") || isValue(fields[1]) {
		return false
	}
	return is(fields[1], "edge", "edges", "col", "sp", "asn", "max", "min", "cnf") || len(fields) >= 4 && allValues(fields[2:])
}

func isDimacsComment(word []byte) bool {
	return word[0]|0x20 == 'c' || word[0] == '%' || word[0] == '#'
}

func openDimacs(t *input.Text, f *feed, o *Options) (*dimacsFile, error) {
	d := &dimacsFile{edgeFile: edgeFile{feed: f}, text: t, options: o}
	d.read = d.readEdges
	for {
		line, ok := t.Next()
		if !ok {
			return nil, endedEarly(t, `there is no "p" line, such as "p edge 3 2"`)
		}
		switch fields := words(line); {
		case len(fields) == 0:
		case isProblemLine(fields):
			return d, d.readProblemLine(fields)
		case isDimacsComment(fields[0]):
			d.noteComment(line)
		case is(fields[0], "p"):
			return nil, t.Errorf(t.Line, `the "p" line needs a kind and two counts, as in "p edge 3 2"`)
		case is(fields[0], "e", "a") && len(fields) > 1 && allValues(fields[1:]):
			return nil, t.Errorf(t.Line, `an edge comes before the "p" line, such as "p edge 3 2" (--columns 2,3 reads the file as a table)`)
		default:
			f.notef("line %d was skipped as a title", t.Line)
		}
	}
}

// endedEarly prefers the reason why the input ended, if it did not end cleanly.
func endedEarly(t *input.Text, cause string) error {
	if err := t.Err(); err != nil {
		return err
	}
	return t.Errorf(max(t.Line, 1), "%s", cause)
}

func (d *dimacsFile) readProblemLine(fields [][]byte) error {
	t := d.text
	d.kind = strings.ToLower(string(fields[1]))
	switch d.kind {
	case "cnf", "wcnf", "sat":
		return t.Errorf(t.Line, "this is a DIMACS CNF formula, not a graph")
	case "hs", "htd":
		return t.Errorf(t.Line, "this is a PACE hypergraph, not a graph")
	}
	counts, ok := allCounts(fields[2:])
	if !ok || len(counts) < 2 || d.kind == "ocr" && len(counts) < 3 {
		return t.Errorf(t.Line, `the "p" line needs whole counts of vertices and edges, as in "p edge 3 2"`)
	}
	d.vertices, d.promised = indexRange{"vertex", counts[0]}, counts[1]
	if d.kind == "ocr" {
		d.leftCount, d.vertices.top, d.promised = counts[0], counts[0]+counts[1], counts[2]
	}
	if err := checkPromise(t, d.promised, "edges", d.options); err != nil {
		return err
	}
	d.declared = [2]int64{d.vertices.top, d.vertices.top}
	d.twoSides, d.separable = d.kind == "ocr" || d.kind == "asn", true
	switch {
	case d.kind == "asn":
		return d.readLeftSide()
	case d.kind == "ocr" && len(counts) > 3:
		d.skipWhile(func(fields [][]byte) bool { return len(fields) == 1 }) // the cutwidth ordering
	}
	return nil
}

// skipWhile consumes comments, and the lines that take accepts.
func (d *dimacsFile) skipWhile(take func(fields [][]byte) bool) {
	for more := true; more; {
		more = false
		for _, line := range d.text.Ahead() {
			fields := words(line)
			more = len(fields) == 0 || isDimacsComment(fields[0]) || take(fields)
			break
		}
		if more {
			d.text.Skip(1)
		}
	}
}

func (d *dimacsFile) readLeftSide() (err error) {
	d.left = map[int64]bool{}
	d.skipWhile(func(fields [][]byte) bool {
		if !is(fields[0], "n") || len(fields) < 2 {
			return false
		}
		var v int64
		v, err = d.vertices.parse(fields[1], &batch{})
		if err != nil {
			err = d.text.Wrap(d.text.Line+1, err)
		}
		d.left[v] = true
		return err == nil
	})
	if n := int64(len(d.left)); n > 0 && slices.Max(slices.Collect(maps.Keys(d.left))) == n && !d.left[0] {
		d.left, d.leftCount = nil, n // the usual case, without a look-up for each arc
	}
	return err
}

func (d *dimacsFile) readEdges(emit emitter) error {
	syntax := &rowSyntax{width: len(d.columns), parse: d.parseLine}
	if !d.twoSides && !d.coloured() {
		syntax.quick = quickIndexes(d.edgePrefix(), d.vertices.top)
	}
	if syntax.quick != nil {
		syntax.quick.rest = isValue
	}
	total, err := scanRows(d.text, syntax, d.code, emit)
	if err != nil {
		return err
	}
	d.noteWeights(total)
	return d.checkTotals(total)
}

func (d *dimacsFile) checkTotals(total tally) error {
	if err := d.checkNumbering(d.text, total); err != nil {
		return err
	}
	directed := d.twoSides || d.kind == "max" || d.kind == "min" || d.kind == "sp"
	if !directed && total.rows > 0 && 2*total.rows == d.promised {
		d.notef("the header promises %d edges and the file has %d; read as a header that counts both directions", d.promised, total.rows)
		return nil
	}
	return d.checkCount(d.text, total.rows, "edges", d.options)
}

// edgePrefix guesses the letter that starts edge lines; PACE has none.
func (d *dimacsFile) edgePrefix() byte {
	for _, line := range d.text.Ahead() {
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
func (d *dimacsFile) edgeFields(line []byte, b *batch) ([][]byte, error) {
	fields := b.words(line)
	switch {
	case len(fields) == 0 || isDimacsComment(fields[0]):
		return nil, nil
	case is(fields[0], "e", "a"):
		fields = fields[1:]
	case is(fields[0], "p"):
		return nil, errors.New(`a second "p" line: a file holds one instance`)
	case is(fields[0], "n", "v", "d", "x", "f", "s", "t"): // about vertices, or parameters
		return nil, nil
	case !isValue(fields[0]):
		return nil, fmt.Errorf(`%s does not start a DIMACS line; an edge is "e FROM TO"`, shown(fields[0]))
	}
	if len(fields) < 2 {
		return nil, errors.New("an edge needs two vertices; the line may be cut")
	}
	return fields, nil
}

func (d *dimacsFile) parseEnds(fields [][]byte, b *batch) error {
	u, err := d.vertices.parse(fields[0], b)
	if err != nil {
		return err
	}
	v, err := d.vertices.parse(fields[1], b)
	if err != nil {
		return err
	}
	if d.leftCount > 0 || len(d.left) > 0 {
		onLeft := func(x int64) bool { return d.left[x] || d.leftCount > 0 && x <= d.leftCount }
		if onLeft(u) == onLeft(v) {
			return fmt.Errorf("vertices %d and %d are on the same side", u, v)
		}
		if onLeft(v) {
			u, v = v, u
		}
	}
	b.addNumber(u)
	b.addNumber(v)
	return nil
}

func (d *dimacsFile) parseLine(line []byte, b *batch) error {
	fields, err := d.edgeFields(line, b)
	if fields == nil {
		return err
	}
	if err := d.parseEnds(fields, b); err != nil {
		return err
	}
	extra := fields[2:]
	if d.coloured() {
		if len(extra) == 0 {
			return errors.New("the edge has no third column to give its colour")
		}
		b.addLabel(extra[0])
		extra = extra[1:]
	}
	for _, word := range extra {
		if word[0] == '#' || word[0] == '%' || is(word, "c") {
			break
		}
		if !isValue(word) {
			return fmt.Errorf("%s after the edge is not a weight", shown(word))
		}
		b.note(sawWeight)
	}
	return nil
}
