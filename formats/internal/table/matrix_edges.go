package table

// This file makes a matrix the main input: an edge for each entry.

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	dense "github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// incidence has the entries of a matrix, by rows.
type incidence struct {
	*gridReader
	edges *feed.Edges
	// entries has the values of the cells that are in places.
	entries                 scan.Weights
	places                  *dense.Grid
	present                 bitset.Set // in the row that is being read
	zeros                   int
	rowLabels, columnLabels cells
	codes                   [2][]uint32 // of those labels
}

func (g *grid) openAsEdges() error {
	if len(g.rows) != g.columns() { // the distances along a line start so too
		g.warnOfCountingRow()
	}
	m := &incidence{gridReader: g.newReader(&model.Matrix{PlacesOnly: true}), edges: &feed.Edges{Feed: g.Feed}, places: dense.New(g.columns()), present: bitset.New(g.columns())}
	m.binary = g.guessed && g.columns() <= 4 && all(g.probes, func(p profile) bool { return all(p.cells, isBinary) })
	m.hasWeights = g.weighs() && g.problem != model.Rainbow && !g.Options.DropZeros
	hasRanks := m.warnOfSample()
	if m.hasWeights {
		m.entries.Whole = mem.Make[int64](g.expectedCells())[:0]
	}
	total, err := m.read(m.addRow)
	if err != nil {
		return err
	}
	if g.names == noField {
		m.rowLabels = numbered(m.places.Rows)
	}
	m.dropTotalRow()
	m.Detailf("%d by %d", len(m.rowLabels), g.columns())
	m.edges.Read = m.emitEntries
	m.chooseSides()
	if err := m.edges.As(g.problem); err != nil {
		return err
	}
	m.nameVertices()
	m.warnOfEntries(total, hasRanks)
	return nil
}

// expectedCells errs high, since room that is never written takes no memory, and a list that grows takes twice its own.
func (g *grid) expectedCells() int {
	const spare, packedRatio, most = 1.25, 4, 1 << 29
	if g.sample.Whole {
		return len(g.sample.Lines) * g.columns()
	}
	sampled := 0
	for _, line := range g.sample.Lines {
		sampled += len(line) + 1
	}
	size, isPlain := g.Input.Size()
	if !isPlain {
		size *= packedRatio
	}
	rows := spare * float64(size) / float64(sampled) * float64(len(g.sample.Lines))
	if size == 0 {
		rows = float64(min(g.columns(), 1<<25/max(1, g.columns())))
	}
	return int(min(rows*float64(g.columns()), most, float64(g.MostRows())))
}

func (m *incidence) addRow(name []byte, values []uint32) {
	clear(m.present)
	for column := range uint32(len(values) / cellsPerValue) {
		value, exact := m.values.Decode(values[cellsPerValue*column:])
		if value == 0 && exact == nil {
			m.zeros++
		}
		switch {
		case exact == nil && (value == noEntry || value == 0 && !m.hasWeights):
			continue
		case exact != nil && exact.IsInt() && exact.Num().IsInt64() && exact.Num().Int64() != math.MinInt64:
			m.entries.AddWhole(exact.Num().Int64())
		case value == float64(int32(value)):
			m.entries.AddWhole(int64(value))
		default:
			m.entries.AddFloat(value)
		}
		m.present.Add(column)
	}
	m.places.AddRow(m.present)
	if m.names != noField {
		m.rowLabels = append(m.rowLabels, name)
	}
}

func (m *incidence) value(at int) float64 {
	if m.entries.Decimal != nil {
		return m.entries.Decimal[at]
	}
	return float64(m.entries.Whole[at])
}

// truncate keeps so many rows.
func (m *incidence) truncate(rows int) {
	m.places.Truncate(rows)
	m.entries.Truncate(m.places.Len())
	m.rowLabels = m.rowLabels[:rows]
}

// warnOfSample is for cells that may mean "no such pair". It reports whether the entries are ranks.
func (m *incidence) warnOfSample() (hasRanks bool) {
	var texts cells
	for _, p := range m.probes {
		texts = append(texts, p.cells...)
	}
	if m.hasWeights {
		m.warnOfStandIn(m.probes...)
		return m.rowsAreRanks()
	}
	isYes := func(text []byte) bool { yes, _ := cell.TruthOf(text); return yes }
	isCross := func(text []byte) bool { return scan.Is(text, "x") }
	if crosses := count(texts, isCross); crosses > 0 && count(texts, isYes) > crosses && m.Options.Forbidden == nil {
		m.Notef("each x was read as a yes, like the other marks; if it means no, pass --forbidden x")
	}
	return false
}

// rowsAreRanks is true if each row has the numbers from 1 on, each once, and zeros or blanks beside them.
func (m *incidence) rowsAreRanks() bool {
	for i := range m.rows {
		var ranks []float64
		for _, p := range m.probes {
			if x := p.values[i]; x != 0 && !math.IsNaN(x) {
				ranks = append(ranks, x)
			}
		}
		slices.Sort(ranks)
		if len(ranks) > 0 && (ranks[0] != 1 || len(ranks) > 1 && !(profile{values: ranks}).isConsecutive()) {
			return false
		}
	}
	return true
}

func (m *incidence) warnOfEntries(total scan.Tally, hasRanks bool) {
	weighted := slices.ContainsFunc(m.entries.Whole, func(n int64) bool { return n != 1 }) || m.entries.Decimal != nil
	blanks := total.Saw(scan.SawMissing)
	manyZeros := 4*m.zeros > m.entries.Len() || hasRanks && m.zeros > 0
	switch {
	case m.hasWeights && manyZeros && !blanks && m.Options.Goal() != model.Weight && m.Options.Forbidden == nil:
		m.Notef("each zero was read as a pair that may be chosen; if it stands for no pair, pass --forbidden 0 or --drop-zeros")
	case weighted && blanks && m.zeros > 0 && !m.hasWeights && !m.Options.DropZeros:
		m.Notef("a zero, like a blank, was read as no edge")
	}
	if m.Options.NeedsOwnWeights() {
		m.warnOfNotation(total)
	}
	m.edges.NoteWeightsIf(weighted && !m.edges.Coloured())
}

func numbered(count int) cells {
	labels, digits := make(cells, count), make([]byte, 0, count*len(strconv.Itoa(count)))
	for i := range labels {
		start := len(digits)
		digits = strconv.AppendInt(digits, int64(i+1), 10)
		labels[i] = slices.Clip(digits[start:])
	}
	return labels
}

// labelColumns keeps two columns of one name apart, since each is a place of its own.
func (m *incidence) labelColumns() {
	m.columnLabels = numbered(m.columns())
	uses := map[string]int{}
	for i, name := range m.columnNames() {
		if len(name) == 0 {
			continue
		}
		uses[string(name)]++
		m.columnLabels[i] = name
		if use := uses[string(name)]; use > 1 {
			m.columnLabels[i] = fmt.Appendf(nil, "%s (%d)", name, use)
			m.Notef("two columns are named %s; the later one was read as %s", scan.Shown(name), scan.Shown(m.columnLabels[i]))
		}
	}
}

// chooseSides decides whether the rows and the columns are one set of vertices.
func (m *incidence) chooseSides() {
	m.labelColumns()
	if m.names != noField && !m.rowLabels.distinct() {
		m.Notef("some rows have the same name, and were read as one vertex")
	}
	if m.names == noField && m.heading == nil {
		m.edges.Declared = [2]int64{int64(len(m.rowLabels)), int64(len(m.columnLabels))}
	}
	if m.names != noField && slices.EqualFunc(m.rowLabels, m.columnLabels, isNameByR) {
		m.columnLabels = m.rowLabels
	}
	namedRows, namedColumns := !m.rowLabels.unnamed(), !m.columnLabels.unnamed()
	switch {
	case namedRows && namedColumns:
		m.chooseNamedSides()
	case len(m.rowLabels) == len(m.columnLabels):
		m.chooseSquareSides(namedRows, namedColumns)
	default:
		m.edges.Sides = feed.Apart
	}
}

func (m *incidence) chooseSquareSides(namedRows, namedColumns bool) {
	isGraph := (!namedRows || m.heading == nil) && (!namedColumns || m.names == noField) && m.isSymmetric()
	m.edges.Sides = feed.Square
	if isGraph || m.problem != "" && m.problem != model.Bipartite {
		m.edges.Symmetric = isGraph || m.isSymmetric()
		if namedColumns || m.names == noField {
			m.rowLabels = m.columnLabels
		}
		m.columnLabels = m.rowLabels
	}
	switch {
	case isGraph:
		m.edges.Sides = feed.OneSet
		m.Detailf("symmetric")
		m.warnOfDiagonal()
	case m.problem == "" && !m.weighs() && m.names != noField && m.rowLabels.shares(m.columnLabels) == len(m.rowLabels):
		m.Notef("the rows and the columns are numbered alike, and were read as two sides; --problem matching reads them as one set of vertices")
	}
}

func (m *incidence) chooseNamedSides() {
	m.edges.Sides = feed.Square
	shared := m.rowLabels.shares(m.columnLabels)
	if shared < len(m.rowLabels) || shared < len(m.columnLabels) {
		if shared > 0 && m.problem == "" && m.rowLabels.words() {
			m.Notef("%d names stand both in a row and in a column, and were read as two vertices each; --problem matching makes them one", shared)
		}
		return
	}
	m.Detailf("the same names on both sides")
	m.edges.Symmetric = slices.EqualFunc(m.rowLabels, m.columnLabels, bytes.Equal) && m.isSymmetric()
	if !m.edges.Symmetric && m.problem == "" && m.weighs() && m.hasDiagonal() { // a graph has no use for its loops
		m.Notef("the rows and the columns have the same names, and were read as two sides, as by --problem bipartite; --problem matching makes them one")
		return
	}
	m.edges.Sides = feed.OneSet
	switch {
	case m.problem != "" || !m.weighs():
	case m.edges.Symmetric:
		m.warnOfDiagonal()
	case m.Options.Goal() != model.Weight:
		m.Notef("the rows and the columns have the same names, and were read as one set of vertices; if they are two sides, pass --problem bipartite")
	}
}

func (m *incidence) warnOfDiagonal() {
	if m.problem == "" && m.hasDiagonal() {
		m.Notef("the matrix is symmetric, and was read as a graph whose diagonal is loops; --problem bipartite sets its rows against its columns")
	}
}

// isNameByR is true if a column's name is a row's, as it stands or as R's make.names respells it.
func isNameByR(row, column []byte) bool {
	return bytes.Equal(row, column) || isWhole(row) && string(column) == "X"+string(row) || len(row) > 1 && letters(row) == letters(column) && bytes.IndexByte(column, '.') >= 0
}

// hasDiagonal takes a square matrix.
func (m *incidence) hasDiagonal() bool {
	for row := range m.rowLabels {
		if at, found := m.places.Element(row, row); found && m.value(at) != 0 {
			return true
		}
	}
	return false
}

// isSymmetric takes a square matrix.
func (m *incidence) isSymmetric() bool {
	symmetric := true
	for row := 0; row < len(m.rowLabels) && symmetric; row++ {
		m.places.EachEntry(row, func(column, at int) {
			mirror, found := m.places.Element(column, row)
			symmetric = symmetric && found && m.value(at) == m.value(mirror)
		})
	}
	return symmetric
}

// nameVertices gives every row and column its code, in order, whether or not it has entries.
func (m *incidence) nameVertices() {
	for side, labels := range []cells{m.rowLabels, m.columnLabels} {
		names, codes := m.Columns[side].Names, make([]uint32, len(labels))
		for i, label := range labels {
			codes[i] = names.Code(label)
		}
		names.Mentioned = codes
		m.codes[side] = codes
	}
	if m.names != noField && m.edges.Problem == model.Bipartite {
		m.Columns[0].Title = m.titleOf(m.names)
	}
	m.Promised = int64(m.entries.Len())
}

// emitEntries goes by rows. Of a symmetric matrix it takes the upper triangle.
func (m *incidence) emitEntries(emit scan.Emitter) error {
	collects := !m.edges.Coloured() && m.CollectWeights() != nil
	if collects && !m.edges.Symmetric {
		*m.Weights, collects = m.entries, false
	}
	if !m.edges.Symmetric && !m.edges.Coloured() {
		return m.edges.EmitTable(m.places, m.codes, emit)
	}
	var cells []uint32
	for row := range m.codes[0] {
		m.places.EachEntry(row, func(column, at int) { cells = m.appendEntry(cells, row, column, at, collects) })
		if len(cells) >= 1<<16 || row == len(m.codes[0])-1 {
			if err := emit(cells); err != nil {
				return err
			}
			cells = cells[:0]
		}
	}
	return nil
}

func (m *incidence) appendEntry(cells []uint32, row int, column, at int, collects bool) []uint32 {
	if m.edges.Symmetric && column < row {
		return cells
	}
	cells = append(cells, m.codes[0][row], m.codes[1][column])
	switch {
	case m.edges.Coloured():
		return append(cells, m.Columns[2].Names.Code(m.colourAt(at)))
	case collects && m.entries.Decimal == nil:
		m.Weights.AddWhole(m.entries.Whole[at])
	case collects:
		m.Weights.AddFloat(m.entries.Decimal[at])
	}
	return cells
}

// colourAt spells a whole number the same, whether or not others have fractions.
func (m *incidence) colourAt(at int) []byte {
	if x := m.value(at); m.entries.Decimal != nil && x == math.Trunc(x) {
		return strconv.AppendFloat(nil, x, 'f', 0, 64)
	}
	return m.entries.Append(nil, at)
}
