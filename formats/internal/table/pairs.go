package table

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// pairTable has an edge in each row.
type pairTable struct {
	*table
	edges    *feed.Edges
	coloured bool
	index    int   // how many fields at the left only number the rows
	picked   []int // the fields that hold the ends and the colour
	weight   int   // the field that holds weights, or -1
	numeric  bool  // the ends are numbers in most of the sample
	// positional is true if only the place of a word says what it is, so that each must be accounted for.
	positional bool
	// missingIsMarked is true if a bare NA is surely no name, since names are quoted or are numbers.
	missingIsMarked bool
	// widths has a bit for each number of fields that the sample has shown.
	widths uint64
}

func (t *table) openPairs(problem string) error {
	m := t.marks
	e := &pairTable{table: t, edges: &feed.Edges{Feed: t.Feed, Symmetric: m.symmetric, Declared: m.declared}}
	e.edges.Read, t.Promised, t.Apart = e.read, m.promised, true
	if m.bipartite {
		e.edges.Sides = feed.ApartInGraph
	}
	if err := e.takeSizeLine(problem); err != nil {
		return err
	}
	if err := e.edges.As(problem); err != nil {
		return err
	}
	e.coloured = e.edges.Coloured()
	for _, c := range t.Columns {
		c.Names.FoldSpaces = true
	}
	if err := e.pickColumns(); err != nil {
		return t.Text.Wrap(max(1, t.Text.Line), err)
	}
	for i, c := range t.Columns {
		c.Title = t.titleOf(e.picked[i])
	}
	e.learnSample()
	e.describePairs()
	return nil
}

// takeSizeLine uses a first row of counts, where the user or the file's name says that it is no edge.
func (e *pairTable) takeSizeLine(problem string) error {
	namedMatrix := e.guessed && feed.Ending(e.Text.InnerName) == ".mtx" && e.Options.Header != "no"
	if namedMatrix && e.heading == nil {
		if len(e.rows) == 0 || len(e.rows[0].fields) != 3 || !all(e.rows[0].fields, isWhole) {
			return e.Text.Errorf(1, `the "%%%%MatrixMarket" banner is missing; --format edgelist reads the file as an edge list`)
		}
		e.heading = e.rows[0].fields
		e.skipRow()
	}
	counts, ok := scan.AllCounts(e.heading)
	if !ok || len(counts) == 0 || e.heading.countsAfter("", 0) || e.Input.Decoded != "" {
		return nil
	}
	e.heading, e.written = nil, nil
	e.Detailf("a line of counts")
	if len(counts) != 3 || !namedMatrix && e.sample.Whole && counts[2] != int64(len(e.rows)) {
		return nil
	}
	if namedMatrix || counts[0] != counts[1] && problem == "" {
		e.marks.counted, e.Promised, e.edges.Sides = namedMatrix, counts[2], feed.Square
	}
	switch {
	case problem != "":
	case e.edges.Sides == feed.Square:
		e.Notef("the first line was read as the size of a general Matrix Market matrix that lacks its banner; add the banner if it is symmetric")
	default:
		e.Notef("the first line may be the size of a matrix; --problem bipartite sets its rows against its columns")
	}
	return nil
}

func (e *pairTable) learnSample() {
	numbered := func(r row) bool { return scan.IsValue(r.at(e.picked[0])) && scan.IsValue(r.at(e.picked[1])) }
	e.numeric = len(e.rows) > 0 && 2*count(e.rows, numbered) >= len(e.rows)
	e.missingIsMarked = e.numeric || e.Input.Decoded != "" || len(e.rows) > 0 && all(e.rows, func(r row) bool {
		return all(e.picked[:2], func(i int) bool { return r.quoted(i) || isEntry(r.at(i)) })
	})
	e.positional = e.heading == nil && len(e.Options.Columns) == 0
	for _, r := range e.rows {
		e.widths |= 1 << min(len(r.fields), 63)
	}
	if e.positional && e.guessed && len(e.rows) > 0 {
		e.warnOfOtherReadings()
	}
}

func (e *pairTable) describePairs() {
	details := e.Details
	e.Details = nil
	e.describe(e.Format)
	e.Details = append(e.Details, details...)
	if e.index > 0 {
		e.Detailf("an index column")
	}
	e.Detailf("an edge in each row from columns %s and %s", e.nameOf(e.picked[0]), e.nameOf(e.picked[1]))
	if e.coloured {
		e.Detailf("its colour from column %s", e.nameOf(e.picked[2]))
	}
	if e.weight >= 0 && e.Options.NeedsOwnWeights() {
		e.Detailf("its weight from column %s", e.nameOf(e.weight))
	}
}

func (e *pairTable) read(emit scan.Emitter) error {
	syntax := e.syntax(len(e.picked), e.parseLine)
	syntax.Quick = e.quickPath()
	if syntax.Quick != nil && !syntax.Quick.NeedRest && !e.numeric {
		syntax.Quick, syntax.QuickNames = nil, &scan.QuickNames{Separator: e.delimiter, Except: e.written}
	}
	e.CollectWeights()
	review := e.newReview()
	total, err := e.Rows(syntax, func(cells []uint32) error {
		review.add(cells)
		if err := e.edges.PlaceDropped(cells); err != nil {
			return err
		}
		return emit(cells)
	})
	if err != nil {
		return err
	}
	return review.finish(total)
}

// quickPath is for rows of plain numbers that parseLine would have nothing to say about.
func (e *pairTable) quickPath() *scan.Quick {
	width := len(e.picked)
	if e.wrapped || e.marks.dynamic || !slices.Equal(e.picked, []int{0, 1, 2}[:width]) || e.written != nil && scan.AllValues(e.written) {
		return nil
	}
	quick := &scan.Quick{Separator: e.separators(), High: ids.Limit, NeedRest: e.widths>>width&1 == 0}
	if e.weight == width && e.widths>>(width+1)&1 != 0 {
		quick.Rest = func(value []byte) bool {
			return bytes.IndexByte(value, e.delimiter) < 0 && !scan.IsZero(value) && scan.IsValue(value)
		}
	}
	if quick.NeedRest && quick.Rest == nil {
		return nil
	}
	return quick
}

func (e *pairTable) parseLine(line []byte, b *scan.Batch) error {
	r, err := e.parseRow(line, b)
	if len(r.fields) == 0 {
		return err
	}
	if err := e.checkFields(line, r); err != nil {
		return err
	}
	dropped := e.noteWeight(r, b)
	for _, field := range e.picked[:2] {
		dropped = e.noteMissing(r, field, b) || dropped
	}
	first, second := r.fields[e.picked[0]], r.fields[e.picked[1]]
	if dropped {
		b.Cells = append(b.Cells, feed.Dropped)
	} else {
		e.addEnd(first, b)
	}
	if dropped && isMissing(second) { // any vertex will do for the loop
		second = first
	}
	e.addEnd(second, b)
	if !e.coloured {
		return nil
	}
	colour := r.fields[e.picked[2]]
	if isDictionary(colour) {
		colour = attribute(colour, colourNames...)
	}
	if colour == nil && isDictionary(r.fields[e.picked[2]]) {
		return errors.New("the edge's attributes have no color or colour")
	}
	b.AddLabel(colour)
	return nil
}

// checkFields refuses a row that does not fit the table.
func (e *pairTable) checkFields(line []byte, r record) error {
	fields := r.fields
	if e.positional && e.guessed && e.widths>>min(len(fields), 63)&1 == 0 && len(e.Revision.Witnesses) < 4 {
		return e.contradicts(line, "the row has %d fields, unlike those above it; --format edgelist or --format adjacency says which is meant", len(fields))
	}
	if !e.spaced() && len(fields) > e.width && r.filled() > e.tableWidth() && (e.heading != nil || e.width > 3) {
		return fmt.Errorf("the row has %d fields, but the table has %d; a field that holds %q must be quoted", len(fields), e.tableWidth(), e.delimiter)
	}
	if e.spaced() && len(fields) > e.index+2 && e.hasStrayWords(r) {
		return fmt.Errorf("cannot tell which of these %d words are the ends of an edge; quote a name that has a space, or pass --format adjacency for lists of neighbours", len(fields))
	}
	for i, field := range e.picked {
		switch {
		case field >= len(fields) && len(fields) == 1:
			return fmt.Errorf("%s is not an edge: it needs two ends; the line may be cut", scan.Shown(scan.Trim(line)))
		case field >= len(fields):
			return fmt.Errorf("the row has no column %d; it may be cut", field+1)
		case len(fields[field]) == 0 && i < 2 && !e.spaced():
			return fmt.Errorf("column %d, an end of the edge, is empty", field+1)
		}
	}
	if e.positional && e.index > 0 && !isWhole(fields[0]) {
		return e.contradicts(line, "column 1 is no index here, as it is above; choose with --columns A,B")
	}
	if e.marks.dynamic && bytes.HasPrefix(r.at(2), []byte("-")) {
		return errors.New("this row removes an edge from a dynamic KONECT network; save the edges of the moment that you mean")
	}
	if e.certainty == sure && isReordering(r.fields, e.written) {
		return errors.New("this looks like the heading with its columns in another order; give all parts the same columns")
	}
	return nil
}

// hasStrayWords tells prose, or names with spaces, from two ends and their attributes.
func (e *pairTable) hasStrayWords(r record) bool {
	if !e.positional {
		return e.heading != nil && len(e.Options.Columns) == 0 && (!e.numeric || !scan.IsValue(r.at(e.picked[1]))) && len(r.fields) > len(e.heading) &&
			!all(r.fields[len(e.heading):], func(field []byte) bool { return isEntry(field) || isDictionary(field) })
	}
	fields := r.fields[e.index:]
	numbered := e.numeric && scan.IsValue(fields[0]) && scan.IsValue(fields[1])
	if numbered || isDictionary(fields[2]) || r.quoted(e.index) && r.quoted(e.index+1) {
		return false
	}
	if isEntry(fields[2]) { // a weight or a key, and then any attributes that every row has
		return !all(fields[3:], isEntry) && (len(r.fields) != e.width || bits.OnesCount64(e.widths) > 1)
	}
	return e.width-e.index == 2 || !all(fields[3:], isEntry) || !e.coloured && len(r.fields) > e.width
}

// noteWeight reports whether the row is a zero that is to be dropped.
func (e *pairTable) noteWeight(r record, b *scan.Batch) (dropped bool) {
	var weight []byte
	if last := r.fields[len(r.fields)-1]; e.weight >= 0 {
		weight = r.at(e.weight)
	} else if isDictionary(last) {
		weight = attribute(last, "weight")
	}
	if len(weight) == 0 && (isMissing(r.at(e.picked[0])) || isMissing(r.at(e.picked[1]))) && e.missingIsMarked && e.weight >= 0 {
		b.AddWeight(zero) // the row is never chosen
	} else if e.Weights != nil {
		b.AddWeight(e.plainWeight(weight, b))
	}
	if len(weight) == 0 {
		return false
	}
	b.Note(scan.SawWeight)
	if !isZero(weight) {
		return false
	}
	b.Zeros++
	return e.Options.DropZeros
}

// noteMissing reports whether an end is surely missing.
func (e *pairTable) noteMissing(r record, field int, b *scan.Batch) bool {
	end := r.fields[field]
	if len(end) > 0 && end[0] == '#' {
		b.Note(scan.SawHashName)
	}
	if !isMissing(end) || r.quoted(field) {
		return false
	}
	b.Note(scan.SawMissing)
	b.Missing++
	return e.missingIsMarked
}

// addEnd lets 7.0 and 1e+05, as pandas and R write whole numbers, be the same vertices as 7 and 100000.
func (e *pairTable) addEnd(label []byte, b *scan.Batch) {
	if e.numeric && len(bytes.Trim(label, "0123456789")) > 0 {
		if n, ok := scan.WholeNumber(label); ok {
			b.AddNumber(n)
			return
		}
		b.Note(scan.SawWord)
	}
	b.AddLabel(label)
}
