package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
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
	ignored  []int // fields that the options leave out
	// weightKeys are the attributes that may hold the weight, where an edge has a dictionary of them.
	weightKeys    []string
	warnedOfSides bool
	numeric       bool // the ends are numbers in most of the sample
	// positional is true if only the place of a word says what it is, so that each must be accounted for.
	positional bool
	// missingIsMarked is true if a bare NA is surely no name, since names are quoted or are numbers.
	missingIsMarked bool
	// widths has a bit for each number of fields that the sample has shown.
	widths uint64
}

// fitPairs is the layout of an edge in each row. It is the default, so it always has a hint in its favour.
func fitPairs(t table) *fit {
	m := t.marks
	e := &pairTable{table: &t, edges: &feed.Edges{Feed: t.Feed, Symmetric: m.symmetric, Declared: m.declared}, coloured: t.problem == model.Rainbow}
	if m.bipartite {
		e.edges.Sides = feed.ApartInGraph
	}
	t.skipTitles()
	t.findHeading()
	f := &fit{meaning: "an edge in each row", flag: "--format edgelist", evidence: hint, misfit: e.takeSizeLine(), open: e.open}
	if err := e.pickColumns(); err != nil {
		f.flag, f.open = "--columns A,B", func() error { return t.Text.Wrap(t.headingLine(), err) }
		return f
	}
	e.learnSample()
	first, second := t.headingAt(e.picked[0]), t.headingAt(e.picked[1])
	f.flag = fmt.Sprintf("--columns %d,%d", t.numberOf(e.picked[0]), t.numberOf(e.picked[1]))
	f.evidence += weigh(
		clue{strong, isColumnName(first) && isColumnName(second) && !isIDName(first) && t.column(e.picked[1]).words() && !isNoteName(second)},
		clue{-decisive, t.weighs() && e.lacksWeights()},
	)
	return f
}

func (e *pairTable) open() error {
	if e.weighs() && e.lacksWeights() {
		return e.askForWeights()
	}
	e.commit()
	e.edges.Read, e.Promised, e.Apart = e.read, e.marks.promised, true
	e.describePairs()
	if err := e.edges.As(e.chooseProblem()); err != nil {
		return err
	}
	for i, c := range e.Columns {
		c.Names.FoldSpaces, c.Title = true, e.titleOf(e.picked[i])
	}
	e.warnOfWeights()
	return nil
}

// chooseProblem looks for two sides that are numbered or named alike. Weights on loops, or different ones on the two
// directions of an edge, make no sense in a matching.
func (e *pairTable) chooseProblem() string {
	first, second := e.headingAt(e.picked[0]), e.headingAt(e.picked[1])
	if e.problem != "" || !e.weighs() || e.weight < 0 || e.marks.konect || e.edges.Sides != feed.OneSet {
		return e.problem
	}
	weights, loops, twoWay := map[[2]string]float64{}, 0, 0
	for _, r := range e.rows {
		u, v, weight := string(r.at(e.picked[0])), string(r.at(e.picked[1])), e.valueAt(r.record, e.weight)
		if back, listed := weights[[2]string{v, u}]; listed && back != weight && !math.IsNaN(back+weight) {
			twoWay++
		}
		if u == v && weight != 0 && !math.IsNaN(weight) {
			loops++
		}
		weights[[2]string{u, v}] = weight
	}
	sizeFirst, namesAGraph := e.Options.Goal() != model.Weight, findPair(cells{first, second}, graphEnds) != nil
	switch {
	case loops > 0 && sizeFirst && isColumnName(first) && isColumnName(second) && !nameOneSet(first, second):
		e.Detailf("two sides that are named alike")
		return model.Bipartite
	case loops > 1 && twoWay > 0 && (sizeFirst || !namesAGraph), sizeFirst && !namesAGraph && loops+twoWay > 0:
		e.warnedOfSides = true
		e.Notef("a name in column %s and the same name in column %s were read as one vertex; if they are two, pass --problem bipartite",
			e.nameOf(e.picked[0]), e.nameOf(e.picked[1]))
	}
	return ""
}

// takeSizeLine uses a first row of counts, where the user or the file's name says that it is no edge.
func (e *pairTable) takeSizeLine() error {
	problem := e.problem
	namedMatrix := e.guessed && feed.Ending(e.Text.InnerName) == ".mtx" && e.Options.Header != "no"
	if namedMatrix && e.heading == nil {
		if len(e.rows) == 0 || len(e.rows[0].fields) != 3 || !all(e.rows[0].fields, isWhole) {
			return e.Text.Errorf(1, `the "%%%%MatrixMarket" banner is missing; --format edgelist reads the file as an edge list`)
		}
		e.heading = e.rows[0].fields
		e.skipRow()
	}
	if e.countsTheEdges() {
		e.heading = e.rows[0].fields
		e.skipRow()
	}
	counts, ok := scan.AllCounts(e.heading)
	if !ok || len(counts) == 0 || e.heading.countsAfter("", 0) || e.Input.HasSchema {
		return nil
	}
	e.heading, e.written = nil, nil
	e.Detailf("a line of counts")
	if len(counts) != 3 || !namedMatrix && e.sample.Whole && counts[2] != int64(len(e.rows)) {
		return nil
	}
	if namedMatrix || counts[0] != counts[1] && problem == "" {
		e.marks.counted, e.marks.promised, e.edges.Sides = namedMatrix, counts[2], feed.Square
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

// countsTheEdges is true for a line "vertices edges" above just so many weighted edges, where weights are needed.
// As an edge it would have none.
func (e *pairTable) countsTheEdges() bool {
	if len(e.rows) < 2 || e.heading != nil || e.Options.Header != "" || !e.weighs() || e.width != 3 {
		return false
	}
	counts, ok := scan.AllCounts(e.rows[0].fields)
	return ok && len(counts) == 2 && (counts[1] == int64(len(e.rows)-1) || !e.sample.Whole && counts[1] >= int64(len(e.rows)))
}

func (e *pairTable) learnSample() {
	isNumber := func(r row, field int) bool {
		return scan.IsValue(r.at(field)) && e.kindAt(r.record, field) != cell.Text
	}
	numbered := func(r row) bool { return isNumber(r, e.picked[0]) && isNumber(r, e.picked[1]) }
	e.numeric = len(e.rows) > 0 && 2*count(e.rows, numbered) >= len(e.rows)
	e.missingIsMarked = e.numeric || e.Input.Decoded != "" || len(e.rows) > 0 && all(e.rows, func(r row) bool {
		return all(e.picked[:2], func(i int) bool { return r.quoted(i) || isEntry(r.at(i)) })
	})
	e.positional = e.heading == nil && len(e.Options.Columns) == 0
	for _, r := range e.rows {
		e.widths |= 1 << min(len(r.fields), 63)
	}
	if e.positional && e.guessed && len(e.rows) > 0 {
		e.warnOfSpacesInNames()
	}
}

func (e *pairTable) describePairs() {
	e.describe(e.Format)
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
	if e.Options.Forbidden != nil || e.Options.Ignore != nil || e.margin > 0 {
		return nil
	}
	if e.wrapped || e.marks.dynamic || !slices.Equal(e.picked, []int{0, 1, 2}[:width]) || e.written != nil && scan.AllValues(e.written) {
		return nil
	}
	quick := &scan.Quick{Separator: e.separators(), High: ids.Limit, NeedRest: e.widths>>width&1 == 0}
	weighs := e.Options.NeedsOwnWeights() || e.Options.KeepWeights
	if e.weight == width && e.widths>>(width+1)&1 != 0 {
		quick.Rest = func(value []byte) bool {
			return bytes.IndexByte(value, e.delimiter) < 0 && !scan.IsZero(value) && scan.IsValue(value) && (!weighs || e.isPlainWeight(value))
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
	dropped := false
	for _, field := range e.picked[:2] {
		dropped = e.noteMissing(r, field, b) || dropped
		if e.ignores(r.fields[field]) {
			b.Note(scan.SawIgnored)
			dropped = true
		}
	}
	hasNames := !dropped
	dropped = e.takeWeight(r, dropped, b)
	first, second := e.picked[0], e.picked[1]
	if dropped && hasNames && e.Options.HasMinimums() {
		e.NoteUnpaired(r.fields[first], r.fields[second])
	}
	if dropped {
		b.Cells = append(b.Cells, feed.Dropped)
	} else {
		e.addEnd(r, first, b)
	}
	if dropped && cell.IsNA(r.fields[second]) { // any vertex will do for the loop
		second = first
	}
	e.addEnd(r, second, b)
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
			return fmt.Errorf("the row has no column %d; it may be cut", e.numberOf(field))
		case len(fields[field]) == 0 && i < 2 && !e.spaced():
			return fmt.Errorf("column %d, an end of the edge, is empty", e.numberOf(field))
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

// noteMissing reports whether an end is surely missing.
func (e *pairTable) noteMissing(r record, field int, b *scan.Batch) bool {
	end := r.fields[field]
	if len(end) > 0 && end[0] == '#' {
		b.Note(scan.SawHashName)
	}
	if !cell.IsNA(end) || r.quoted(field) {
		return false
	}
	b.Note(scan.SawMissing)
	b.Missing++
	return e.missingIsMarked
}

// addEnd lets 7.0 and 1e+05, as pandas and R write whole numbers, be the same vertices as 7 and 100000.
func (e *pairTable) addEnd(r record, field int, b *scan.Batch) {
	label := r.fields[field]
	if e.numeric && !e.Input.HasSchema && len(bytes.Trim(label, "0123456789")) > 0 {
		if n, ok := scan.WholeNumber(label); ok {
			b.AddNumber(n)
			return
		}
		b.Note(scan.SawWord)
	}
	b.AddLabel(label)
}
