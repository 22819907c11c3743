package table

// This file reads the rows of a matrix, whatever they then become.

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// gridReader turns each line into a code for its name, and two cells for each value.
type gridReader struct {
	*grid
	values   feed.ValueCells
	rowNames model.Names
	// hasWeights is true if a zero is an entry, and a yes is none.
	hasWeights bool
	// binary is true if the layout was guessed from entries that all say yes or no.
	binary                 bool
	takesShort, triesQuick bool
	// readsPlainDecimals is true if a number with a point is a weight as it stands.
	readsPlainDecimals bool
}

const cellsPerValue = 2

// noEntry is the value of a blank or forbidden cell.
var noEntry = math.Inf(1)

func (g *grid) newReader(into *model.Matrix) *gridReader {
	g.commit()
	g.describe("matrix")
	if g.hasSizeLine {
		g.Detailf("a line with its size")
	}
	if g.names != noField {
		g.Detailf("the names of the rows in column %d", g.numberOf(g.names))
	}
	r := &gridReader{grid: g, values: feed.ValueCells{Matrix: into}, takesShort: g.takesShortRows()}
	r.triesQuick = g.leftOut == nil && g.names <= 0 && g.margin == 0 && !g.wrapped && !g.forbidden.ListsNumbers() && g.columns() > 0
	r.readsPlainDecimals = into.PlacesOnly && g.notation.ReadsPoints() && g.Options.Forbidden == nil
	return r
}

// read passes each row to visit: its name, or nil, and its values.
func (g *gridReader) read(visit func(name []byte, values []uint32)) (scan.Tally, error) {
	g.rows, g.probes = nil, nil // a wide sample is large
	width := 1 + cellsPerValue*g.columns()
	resolve := func(column int, text []byte) (uint32, error) {
		if column == 0 {
			return g.rowNames.Code(text), nil
		}
		return g.values.Resolve(column, text)
	}
	var leftOut cells
	total, err := scan.Rows(g.Text, g.syntax(width, g.parseLine), resolve, func(rows []uint32) error {
		for row := range slices.Chunk(rows, width) {
			var name []byte
			if g.names != noField {
				name = []byte(g.rowNames.LabelOfCode(row[0]))
			}
			if g.names != noField && g.leavesOutRow(name) {
				leftOut = append(leftOut, name)
			} else {
				visit(name, row[1:])
			}
		}
		return nil
	})
	if err != nil {
		return total, err
	}
	for _, name := range leftOut {
		g.Detailf("without the row %s", scan.Shown(name))
		if isSideName(name) && !g.ignores(name) {
			g.Notef("the row %s was left out as capacities, which --capacities takes from a file; --ignore %s does that without a warning", scan.Shown(name), asArgument(name))
		}
	}
	if line := total.FirstLine[scan.SawOtherWidth]; line == g.Text.Line && total.Rows > 1 {
		g.Notef("only the last row is short, and was read as ending in blanks; the file may be cut")
	}
	return total, g.checkIgnored(func(name string) bool {
		return slices.ContainsFunc(leftOut, func(row []byte) bool { return scan.Is(row, name) })
	})
}

func (g *gridReader) parseLine(line []byte, b *scan.Batch) error {
	g.makeRoom(line, b)
	if g.triesQuick && !g.binary && g.parseWholeNumbers(line, b) {
		return nil
	}
	r, err := g.parseRow(line, b)
	if len(r.fields) == 0 {
		return err
	}
	isLeftOut := g.names != noField && g.leavesOutRow(r.at(g.names))
	if err := g.checkLength(r, g.takesShort); err != nil && !isLeftOut {
		return g.refuse(line, err)
	}
	if len(r.fields) < g.end && r.filled() > 1 && !isLeftOut {
		b.Note(scan.SawOtherWidth)
	}
	if g.names == noField {
		b.Cells = append(b.Cells, 0)
	} else {
		g.addName(r, g.names, b)
	}
	for field := range g.end {
		switch {
		case !g.isEntryField(field):
		case isLeftOut:
			g.values.Add(noEntry, b)
		case g.binary && !isBinary(r.at(field)) && !g.forbidden.Lists(r.at(field)):
			return g.refuse(line, fmt.Errorf("%s is neither 0 nor 1, unlike the entries above it", scan.Shown(r.at(field))))
		default:
			if err := g.parseEntry(r, field, b); err != nil {
				return g.refuse(line, g.inColumn(field, err))
			}
		}
	}
	return nil
}

// makeRoom grows a batch for all the lines of its block, if they are like this one. Growing by steps would leave as
// much garbage again.
func (g *gridReader) makeRoom(line []byte, b *scan.Batch) {
	if width := 1 + cellsPerValue*g.columns(); cap(b.Cells)-len(b.Cells) < width {
		lines := len(b.Data) / (1 + max(len(line), g.columns()))
		b.Cells = slices.Grow(b.Cells, width*max(1+lines/8, 2+lines+lines/16-len(b.Cells)/width))
	}
}

// parseWholeNumbers is the quick path, for a line that has nothing else but perhaps a plain name.
func (g *gridReader) parseWholeNumbers(line []byte, b *scan.Batch) bool {
	var name []byte
	if g.names == 0 {
		name, line, _ = bytes.Cut(line, []byte{g.delimiter})
		if !scan.IsPlainName(name) || bytes.Equal(name, record{fields: g.written}.at(0)) {
			return false
		}
	}
	at := len(b.Cells)
	if !scan.ParseWholeValues(line, g.delimiter, b.Cells[at+1:at+1+cellsPerValue*g.columns()]) {
		return false
	}
	if name == nil {
		b.Cells = append(b.Cells, 0)
	} else {
		addVertex(name, b)
	}
	b.Cells = b.Cells[:at+1+cellsPerValue*g.columns()]
	return true
}

func (g *gridReader) refuse(line []byte, cause error) error {
	if g.guessed {
		return g.contradicts(line, "%w", cause)
	}
	return cause
}

func (g *gridReader) parseEntry(r record, field int, b *scan.Batch) (err error) {
	text := r.at(field)
	if len(text) == 1 && text[0]-'0' <= 9 && !g.forbidden.ListsNumbers() {
		g.values.Add(float64(text[0]-'0'), b)
		return nil
	}
	if g.readsPlainDecimals {
		if x, isPlain := scan.ParsePlainDecimal(text); isPlain {
			g.values.Add(x, b)
			return nil
		}
	}
	yes, isTruth := cell.TruthOf(text)
	switch {
	case isTruth && !g.hasWeights && !g.forbidden.Lists(text):
		text = []byte("0")
		if yes {
			text = []byte("1")
		}
	case g.isLinear() && len(text) > 0 && !g.forbidden.Lists(text): // NA and infinity are errors there
		text, err = g.numberAt(r, field, b)
	default:
		text, err = g.weightAt(r, field, b)
	}
	switch {
	case err != nil:
		return err
	case text == nil:
		b.Note(scan.SawMissing)
		g.values.Add(noEntry, b)
		return nil
	}
	return g.values.Parse(text, b)
}

// readMatrix reads the matrix of a linear or transversal matroid.
func readMatrix(f *feed.Feed) error {
	t, err := start(f, 0)
	if err != nil {
		return err
	}
	g, err := t.newGrid()
	if err != nil {
		return err
	}
	g.warnOfCountingRow()
	g.warnOfCountingColumn()
	g.warnOfTriplets()
	r, into := g.newReader(f.Matrix), f.Matrix
	if f.Input.Decoded == "" {
		f.Format = "dense table"
	}
	rows, scratch := uint32(0), make([]float64, g.columns())
	total, err := r.read(func(_ []byte, values []uint32) {
		r.addMatroidRow(rows, values, scratch)
		rows++
	})
	into.Rows, into.Cols = int(rows), g.columns()
	g.Detailf("%d by %d", into.Rows, into.Cols)
	if g.isLinear() {
		g.warnOfNotation(total)
	}
	if total.Saw(scan.SawMissing) && g.isLinear() && g.Options.Forbidden == nil {
		g.Notef("blank entries, as on %s, were read as 0", g.Input.Where(total.FirstLine[scan.SawMissing]))
	}
	into.ChooseField(false)
	return err
}

// addMatroidRow keeps a linear matroid's rows dense, until an entry needs more than a float64.
func (g *gridReader) addMatroidRow(row uint32, values []uint32, scratch []float64) {
	into := g.values.Matrix
	staysDense := g.isLinear() && (row == 0 || into.Dense != nil) && len(scratch) > 0
	for column := 0; column < len(scratch) && staysDense; column++ {
		value, exact := g.values.Decode(values[cellsPerValue*column:])
		if value == noEntry {
			value = 0
		}
		scratch[column], staysDense = value, exact == nil
	}
	if staysDense {
		into.AddRow(scratch)
		return
	}
	*into = *into.Expand()
	for column := range scratch {
		if value, exact := g.values.Decode(values[cellsPerValue*column:]); exact != nil || value != noEntry && value != 0 {
			into.Add(row, uint32(column), value, exact)
		}
	}
}

// warnOfCountingRow is for numbers that may be pandas' names for the columns.
func (g *grid) warnOfCountingRow() {
	if !g.spaced() && g.heading == nil && g.Options.Header == "" && g.columns() > 2 && cells(g.rows[0].fields).countsAfter("", 0) {
		g.Notef("%s was read as a row of the matrix; if it only numbers the columns, pass --header yes", g.where(g.rows[0]))
	}
}

// warnOfCountingColumn is likewise for the rows.
func (g *grid) warnOfCountingColumn() {
	isBare := !g.spaced() && g.heading == nil && g.names == noField
	if isBare && g.Options.Header == "" && g.Options.RowNames == "" && len(g.rows) > 2 && g.column(0).countsAfter("", 0) {
		g.Notef("column 1 was read as a column of the matrix; if it only numbers the rows, pass --row-names 1")
	}
}

// warnOfTriplets is for three columns that may be the row, the column and the value of each entry.
func (g *grid) warnOfTriplets() {
	if g.end != 3 || g.names != noField || len(g.rows) < 4 || g.Options.RowNames != "" || g.bodyIs(0, isBinary) || len(g.probes) < 2 {
		return
	}
	ends := g.surveyEnds(g.probes[0], g.probes[1])
	endsWithSize := isZero(g.rows[len(g.rows)-1].at(2)) && endsAtLargest(g.probes[0].values) && endsAtLargest(g.probes[1].values) // as MATLAB's spconvert takes it
	if g.probes[0].wholeNumbers() && g.probes[1].wholeNumbers() && ends.repeats == 0 && (ends.compact || endsWithSize) || namedEnds(g.heading) != nil {
		g.Notef("the table was read as a matrix of 3 columns; if its rows are triplets of row, column and value, save it as Matrix Market; --row-names no confirms the matrix")
	}
}

func endsAtLargest(values []float64) bool {
	return len(values) > 0 && values[len(values)-1] == slices.Max(values)
}
