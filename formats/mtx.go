package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// mtxFile is a Matrix Market file whose header has been read.
type mtxFile struct {
	edgeFile
	text       *input.Text
	options    *Options
	dense      bool   // array storage
	field      string // pattern, integer, real or complex
	skew       bool
	rows, cols indexRange
}

// bannerWords returns the words after "%%MatrixMarket", if the line is a banner.
func bannerWords(line []byte) ([][]byte, bool) {
	line = trim(line)
	fields := words(bytes.TrimLeft(line, "%"))
	if len(fields) == 0 || line[0] != '%' || !is(fields[0], "MatrixMarket") {
		return nil, false
	}
	return fields[1:], true
}

func openMtx(t *input.Text, f *feed, o *Options) (*mtxFile, error) {
	m := &mtxFile{edgeFile: edgeFile{feed: f, twoSides: true}, text: t, options: o}
	m.read = m.readPattern
	for {
		line, ok := t.Next()
		if !ok {
			return nil, endedEarly(t, `there is no "%%MatrixMarket" line`)
		}
		if fields, ok := bannerWords(line); ok {
			if err := m.readBanner(fields); err != nil {
				return nil, t.Wrap(t.Line, err)
			}
			return m, m.readSize()
		}
	}
}

func (m *mtxFile) readBanner(fields [][]byte) error {
	if len(fields) < 3 || !is(fields[0], "matrix") || !is(fields[1], "coordinate", "array") {
		return errors.New(`the banner must go on "matrix coordinate" or "matrix array", and a field`)
	}
	m.dense, m.field = is(fields[1], "array"), strings.ToLower(string(fields[2]))
	switch {
	case m.field == "double":
		m.field = "real"
	case m.field == "unsigned-integer":
		m.field = "integer"
	case !is(fields[2], "pattern", "integer", "real", "complex") || m.dense && m.field == "pattern":
		return fmt.Errorf("the banner's field %s is not real, integer, complex or, for coordinates, pattern", shown(fields[2]))
	}
	if len(fields) > 3 && !is(fields[3], "general") {
		if !is(fields[3], "symmetric", "skew-symmetric", "hermitian") {
			return fmt.Errorf("the banner's symmetry %s is not general, symmetric, skew-symmetric or hermitian", shown(fields[3]))
		}
		m.symmetric, m.skew = true, is(fields[3], "skew-symmetric")
	}
	return nil
}

func (m *mtxFile) valueCount() int {
	switch m.field {
	case "pattern":
		return 0
	case "complex":
		return 2
	}
	return 1
}

func isMtxComment(word []byte) bool { return word[0] == '%' || word[0] == '#' }

func (m *mtxFile) readSize() error {
	t, need := m.text, 3
	if m.dense {
		need = 2
	}
	var commented, size []int64
	var first [][]byte
	before := 0
	for i, line := range t.Ahead() {
		before = i
		first = words(line)
		if len(first) > 0 && !isMtxComment(first[0]) {
			break
		}
		m.noteComment(line)
		if counts, ok := allCounts(words(bytes.TrimLeft(trim(line), "%#"))); ok && len(counts) == need {
			commented = counts
		}
		first, before = nil, i+1
	}
	size, ok := allCounts(first)
	ok = ok && len(size) == need
	t.Skip(before)
	switch {
	case ok && (commented == nil || m.dense || m.field == "pattern" || m.fitsAsSize(size)):
		t.Skip(1)
	case commented != nil:
		size = commented
		m.notef("the size line is commented out; read as %s", strings.Trim(fmt.Sprint(size), "[]"))
	case first == nil:
		return endedEarly(t, "the file ends before its size line")
	default:
		return t.Errorf(t.Line+1, "expected the size line: rows, columns and, for coordinates, entries")
	}
	return m.setSize(size)
}

// fitsAsSize reports whether the first data line can be the size of the entries after it. If
// not, it is an entry, and the size is in a comment.
func (m *mtxFile) fitsAsSize(size []int64) bool {
	entries := int64(-1)
	for _, line := range m.text.Ahead() {
		fields := words(line)
		if len(fields) < 2 || isMtxComment(fields[0]) {
			continue
		}
		entries++
		if index, ok := allCounts(fields[:2]); ok && (index[0] > size[0] || index[1] > size[1] || entries > size[2]) {
			return false
		}
		if entries > 10000 {
			break
		}
	}
	return true
}

func (m *mtxFile) setSize(size []int64) error {
	t := m.text
	m.rows, m.cols = indexRange{"row", size[0]}, indexRange{"column", size[1]}
	m.declared = [2]int64{size[0], size[1]}
	m.separable = size[0] == size[1]
	if m.symmetric && !m.separable {
		return t.Errorf(t.Line, "a symmetric matrix must be square, not %d by %d", size[0], size[1])
	}
	if (m.dense || m.symmetric || m.options.DropZeros) && max(size[0], size[1]) >= ids.Limit {
		return t.Errorf(t.Line, "%d by %d is past the limit of %d rows and columns", size[0], size[1], ids.Limit-1)
	}
	switch {
	case !m.dense:
		m.promised = size[2]
	case m.skew:
		m.promised = size[0] * (size[0] - 1) / 2
	case m.symmetric:
		m.promised = size[0] * (size[0] + 1) / 2
	default:
		m.promised = size[0] * size[1]
	}
	return checkPromise(t, m.promised, "entries", m.options)
}

// parseEntry checks a line. It returns the row and column (0 in an array) and the values;
// ok is false for a comment.
func (m *mtxFile) parseEntry(line []byte, b *batch) (row, col int64, values [][]byte, ok bool, err error) {
	values = b.words(line)
	if len(values) == 0 || isMtxComment(values[0]) {
		if _, second := bannerWords(line); second {
			err = errors.New("a second banner: a file holds one matrix")
		}
		return 0, 0, nil, false, err
	}
	for i, word := range values {
		if isMtxComment(word) {
			values = values[:i]
			break
		}
	}
	if !m.dense {
		if len(values) < 2 {
			return 0, 0, nil, false, errors.New("an entry needs a row and a column; the line may be cut")
		}
		row, err = m.rows.parse(values[0], b)
		if err == nil {
			col, err = m.cols.parse(values[1], b)
		}
		values = values[2:]
	}
	if err == nil && len(values) != m.valueCount() && (m.field != "pattern" || len(values) > 1) {
		err = fmt.Errorf("an entry of a %s matrix has %d values, not %d", m.field, m.valueCount(), len(values))
	}
	for _, word := range values {
		if err == nil && !isValue(word) {
			err = fmt.Errorf("%s is not a number", shown(word))
		}
	}
	return row, col, values, err == nil, err
}

// arrayCursor walks the positions of array storage: by columns, and only below the diagonal if
// the matrix is symmetric.
type arrayCursor struct {
	*mtxFile
	row, col uint32
}

func (c *arrayCursor) next() (row, col uint32) {
	c.row++
	if c.col == 0 || int64(c.row) > c.rows.top {
		c.col++
		switch {
		case c.skew:
			c.row = c.col + 1
		case c.symmetric:
			c.row = c.col
		default:
			c.row = 1
		}
	}
	return c.row, c.col
}

// droppedZero stands in a row's first cell until its position is known.
const droppedZero = math.MaxUint32

func (m *mtxFile) parsePatternLine(line []byte, b *batch) error {
	row, col, values, ok, err := m.parseEntry(line, b)
	if !ok {
		return err
	}
	zero := m.field != "pattern" && isZero(values[0]) && isZero(values[len(values)-1]) && !m.coloured()
	if zero {
		b.zeros++
	}
	if zero && (m.dense || m.options.DropZeros) {
		b.cells = append(b.cells, droppedZero)
	} else {
		b.addNumber(row)
	}
	b.addNumber(col)
	switch {
	case m.coloured() && len(values) == 0:
		return errors.New("the entry has no value to give its colour")
	case m.coloured():
		b.addLabel(values[0])
	case len(values) > 0:
		b.note(sawWeight)
	}
	return nil
}

// readPattern emits the positions of the entries. A dropped zero keeps its element number and
// becomes a loop: an edge from a vertex to itself, or an entry of an extra row of capacity 0.
func (m *mtxFile) readPattern(emit emitter) error {
	width := len(m.columns)
	syntax := &rowSyntax{width: width, parse: m.parsePatternLine}
	if !m.dense && !m.coloured() && m.field != "complex" {
		syntax.quick = quickIndexes(0, min(m.rows.top, m.cols.top))
	}
	if syntax.quick != nil && m.field != "pattern" {
		syntax.quick.needRest = true
		syntax.quick.rest = func(value []byte) bool { return !isZero(value) && isValue(value) }
	}
	cursor := arrayCursor{mtxFile: m}
	place := func(cells []uint32) error {
		for at := 0; at < len(cells); at += width {
			dropped := cells[at] == droppedZero
			if m.dense {
				cells[at], cells[at+1] = cursor.next()
			}
			if dropped {
				cells[at] = m.loopRow(cells[at+1])
			}
		}
		return emit(cells)
	}
	if !m.dense && !m.options.DropZeros {
		place = emit
	}
	total, err := scanRows(m.text, syntax, m.code, place)
	if err != nil {
		return err
	}
	m.noteWeights(total)
	m.noteZeros(total)
	return m.checkTotals(total)
}

func (m *mtxFile) noteZeros(total tally) {
	if total.zeros > 0 && !m.dense && !m.options.DropZeros {
		m.notef("%d stored zeros count as entries; --drop-zeros leaves them out", total.zeros)
	}
}

func (m *mtxFile) loopRow(col uint32) uint32 {
	if m.problem != Bipartite {
		return col
	}
	if m.zeroRow == 0 {
		m.zeroRow = uint32(m.rows.top + 1)
		m.parts[0].capacities = map[string]int{strconv.Itoa(int(m.zeroRow)): 0}
	}
	return m.zeroRow
}

func (m *mtxFile) checkTotals(total tally) error {
	if total.rows > m.promised && (m.dense || !m.options.IgnoreCount) {
		return m.text.Errorf(m.text.Line, "the file has %d entries, but its header promises only %d (--ignore-count reads all of a coordinate file)", total.rows, m.promised)
	}
	if err := m.checkNumbering(m.text, total); err != nil {
		return err
	}
	return m.checkCount(m.text, total.rows, "entries", m.options)
}
