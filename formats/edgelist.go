package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// edgeTable is an edge list, or a CSV or TSV file with an edge in each row.
type edgeTable struct {
	edgeFile
	text    *input.Text
	options *Options
	dialect dialect
	header  [][]byte // nil if there is none
	rows    []sampleRow
	width   int
	picked  []int // the fields that hold the ends and the colour
	weight  int   // a field that holds weights, or -1
	numeric bool  // the ends are all numbers in the sample
	counted bool  // a KONECT or SNAP comment promises a number of edges
}

var (
	endNames = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"}, {"source", "dest"},
		{"origin", "destination"}, {"origin", "dest"}, {"tail", "head"}, {"left", "right"}, {"row", "col"}, {"row", "column"},
		{"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}, {"id1", "id2"}, {"u", "v"}, {"start", "end"},
	}
	colourNames = []string{"colour", "color"}
	idSuffix    = regexp.MustCompile(`(node)?(id)?$`)
	snapCounts  = regexp.MustCompile(`^# Nodes: \d+ Edges: (\d+)$`)
)

// plainName drops case, punctuation and an ending such as "_id" from a column's name.
func plainName(field []byte) string {
	letters := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(field))
	return idSuffix.ReplaceAllString(letters, "")
}

func columnNamed(header [][]byte, names ...string) int {
	return slices.IndexFunc(header, func(field []byte) bool { return slices.Contains(names, plainName(field)) })
}

func namedEnds(header [][]byte) []int {
	for _, names := range endNames {
		if from, to := columnNamed(header, names[0]), columnNamed(header, names[1]); from >= 0 && to >= 0 {
			return []int{from, to}
		}
	}
	return nil
}

// isTitleRow tells words above a table from its header or its first row.
func isTitleRow(row sampleRow, width int) bool {
	return filled(row.fields) < min(2, width) && !isValue(row.fields[0])
}

func openEdgeTable(t *input.Text, f *feed, forced dialect, o *Options) (*edgeTable, error) {
	e := &edgeTable{edgeFile: edgeFile{feed: f}, text: t, options: o, weight: -1}
	e.read = e.readEdges
	var s sample
	e.dialect, e.rows, s = tableStart(t, f, forced, isTitleRow)
	if err := t.Err(); err != nil && len(e.rows) == 0 {
		return nil, err
	}
	e.readComments(s)
	e.width, _ = usualWidth(e.rows)
	e.skipSpacedTitles()
	if len(e.rows) == 0 && !slices.ContainsFunc(s.lines, func(line []byte) bool { return len(trim(line)) > 0 }) {
		return nil, endedEarly(t, "the file is empty")
	}
	if len(e.rows) > 0 && e.hasHeader() {
		e.header = e.rows[0].fields
		skipRow(t, e.rows)
		e.rows = e.rows[1:]
	}
	return e, nil
}

// skipSpacedTitles skips lines of words whose number is not that of the table's fields.
func (e *edgeTable) skipSpacedTitles() {
	for titles := 0; titles < 5 && e.dialect == spaced && len(e.rows) > 1; titles++ {
		first, rest := e.rows[0], e.rows[1:]
		_, even := usualWidth(rest)
		if len(first.fields) == e.width || isValue(first.fields[0]) || even < len(rest)-1 || namedEnds(first.fields) != nil {
			return
		}
		if len(first.fields) > 1 && recurs(first.fields[0], rest) && recurs(first.fields[1], rest) {
			return
		}
		e.notef("line %d was skipped as a title", e.text.Line+int64(first.first)+1)
		skipRow(e.text, e.rows)
		e.rows = rest
	}
}

// readComments takes what KONECT and SNAP say about a file in its first comments.
func (e *edgeTable) readComments(s sample) {
	for i, line := range s.lines {
		if len(trim(line)) > 0 && !startsComment(line) {
			return
		}
		fields := words(bytes.TrimLeft(line, "%"))
		if i == 0 && bytes.HasPrefix(line, []byte("%")) && len(fields) == 2 && is(fields[0], "bip", "sym", "asym") {
			e.twoSides, e.symmetric = is(fields[0], "bip"), is(fields[0], "sym")
			if len(s.lines) > 1 && bytes.HasPrefix(s.lines[1], []byte("%")) {
				if counts, ok := allCounts(words(s.lines[1][1:])); ok && len(counts) == 3 {
					e.promised, e.counted, e.declared = counts[0], true, [2]int64{counts[1], counts[2]}
				}
			}
		}
		if match := snapCounts.FindSubmatch(trim(line)); match != nil {
			e.promised, e.counted = parseCount(match[1])
		}
	}
}

func recurs(label []byte, rows []sampleRow) bool {
	return slices.ContainsFunc(rows, func(row sampleRow) bool {
		return slices.ContainsFunc(row.fields, func(field []byte) bool { return bytes.Equal(field, label) })
	})
}

// holdsNumbers reports whether a field is a number, or empty, in all the rows, and a number in some.
func holdsNumbers(rows []sampleRow, field int) bool {
	some := false
	for _, row := range rows {
		if field < len(row.fields) && len(row.fields[field]) > 0 {
			if some = true; !isValue(row.fields[field]) {
				return false
			}
		}
	}
	return some
}

func (e *edgeTable) hasHeader() bool {
	first, rest := e.rows[0].fields, e.rows[1:]
	if e.options.Header != "" {
		return e.options.Header == "yes"
	}
	if slices.ContainsFunc(e.options.Columns, func(name string) bool { return !isValue([]byte(name)) }) {
		return true
	}
	if ends := namedEnds(first); ends != nil && !recurs(first[ends[0]], rest) && !recurs(first[ends[1]], rest) {
		return true
	}
	if slices.ContainsFunc(first[min(1, len(first)-1):], isValue) || isValue(first[0]) {
		return false
	}
	for i, field := range first {
		if len(field) > 0 && holdsNumbers(rest, i) && !recurs(field, rest) {
			return true
		}
	}
	if e.dialect != spaced && !slices.ContainsFunc(first, func(field []byte) bool { return recurs(field, rest) }) {
		e.notef("line %d was read as an edge; if it names the columns, pass --header yes", e.text.Line+int64(e.rows[0].first)+1)
	}
	return false
}

func (e *edgeTable) listColumns() string {
	fields := e.header
	if fields == nil && len(e.rows) > 0 {
		fields = e.rows[0].fields
	}
	var list []string
	for i, field := range fields[:min(len(fields), 30)] {
		list = append(list, fmt.Sprintf("%d %s", i+1, shown(field)))
	}
	return strings.Join(list, ", ")
}

func (e *edgeTable) findColumn(name string) (int, error) {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		matches := func(field []byte) bool {
			text, _ := asUTF8(field)
			return same(text, name)
		}
		if i := slices.IndexFunc(e.header, matches); i >= 0 && !isValue([]byte(name)) {
			if slices.ContainsFunc(e.header[i+1:], matches) {
				return 0, fmt.Errorf("two columns are named %s; give --columns a number: %s", shown(name), e.listColumns())
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && (number <= max(e.width, len(e.header)) || len(e.rows) == 0) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %s; the columns are %s", shown(name), e.listColumns())
}

func (e *edgeTable) pickColumns() error {
	for _, name := range e.options.Columns {
		field, err := e.findColumn(name)
		if err != nil {
			return err
		}
		e.picked = append(e.picked, field)
	}
	if e.picked == nil {
		e.picked = namedEnds(e.header)
	}
	switch {
	case e.picked != nil:
	case e.header != nil && allValues(e.header): // counts, skipped on request
		e.header, e.picked = nil, []int{0, 1}
	case e.header != nil && filled(e.header) <= len(e.columns), e.header == nil && (e.width <= 3 || e.dialect == spaced):
		e.picked = []int{0, 1}
	default:
		return fmt.Errorf("cannot tell which columns hold the ends of an edge; choose with --columns A,B among %s", e.listColumns())
	}
	if e.coloured() && len(e.picked) == 2 {
		colour := columnNamed(e.header, colourNames...)
		if colour < 0 && max(e.picked[0], e.picked[1]) == 1 && (e.width > 2 || len(e.rows) == 0) {
			colour = 2
		}
		if colour < 0 {
			return fmt.Errorf("cannot tell which column holds the colour; choose with --columns A,B,C among %s", e.listColumns())
		}
		e.picked = append(e.picked, colour)
	}
	e.picked = e.picked[:len(e.columns)]
	if e.weight = columnNamed(e.header, "weight", "weights", "cost", "value", "w"); e.header == nil && holdsNumbers(e.rows, 2) {
		e.weight = 2
	}
	if slices.Contains(e.picked, e.weight) {
		e.weight = -1
	}
	e.numeric = holdsNumbers(e.rows, e.picked[0]) && holdsNumbers(e.rows, e.picked[1])
	return nil
}

// wholeNumber lets 7.0 and 7.000e+00, as pandas and NumPy write a 7, be the same vertex as 7.
var wholeNumber = regexp.MustCompile(`^\d+[.,]0{1,2}$|^\d\.\d+[eE]\+\d\d$`)

func (e *edgeTable) parseRecord(record []byte, b *batch) error {
	fields, err := e.dialect.fields(b.fields, record)
	if len(fields) == 0 {
		return err
	}
	b.fields = fields
	if e.dialect != spaced && filled(fields) > max(e.width, len(e.header)) && (e.header != nil || e.width > 3) {
		return fmt.Errorf("the row has %d fields, but the table has %d; a field that holds %q must be quoted", len(fields), max(e.width, len(e.header)), e.dialect.delimiter)
	}
	if e.header != nil && e.numeric && slices.EqualFunc(fields, e.header, bytes.Equal) { // files joined end to end
		return nil
	}
	for i, field := range e.picked {
		switch {
		case field >= len(fields) && len(fields) == 1:
			return fmt.Errorf("%s is not an edge: it needs two ends; the line may be cut", shown(trim(record)))
		case field >= len(fields):
			return fmt.Errorf("the row has no column %d; it may be cut", field+1)
		case len(fields[field]) == 0 && i < 2 && e.dialect != spaced:
			return fmt.Errorf("column %d, an end of the edge, is empty", field+1)
		}
		if _, plain := plainNumber(fields[field]); !plain && e.numeric && i < 2 && wholeNumber.Match(fields[field]) {
			if n, ok := parseCount([]byte(standardNumber(string(fields[field])))); ok && n < 1<<53 {
				b.addNumber(n)
				continue
			}
		}
		b.addLabel(fields[field])
	}
	if e.weight >= 0 {
		b.note(sawWeight)
	}
	return nil
}

func (e *edgeTable) readEdges(emit emitter) error {
	if err := e.pickColumns(); err != nil {
		return e.text.Wrap(max(1, e.text.Line), err)
	}
	syntax := e.dialect.syntax(len(e.picked), e.parseRecord)
	if slices.Equal(e.picked, []int{0, 1, 2}[:len(e.picked)]) {
		syntax.quick = &quickSyntax{separator: e.dialect.separators(), high: ids.Limit}
		if e.weight == 2 && e.width == 3 {
			syntax.quick.rest = func(value []byte) bool { return bytes.IndexByte(value, e.dialect.delimiter) < 0 && isValue(value) }
		}
	}
	firstLine, largest := e.text.Line+1, uint32(0)
	var counts []int64
	if e.header == nil && e.options.Header == "" && e.numeric && e.dialect == spaced && !e.counted && len(e.rows) > 2 {
		counts, _ = allCounts(e.rows[0].fields)
		firstLine += int64(e.rows[0].first)
	}
	skip := len(e.picked) // the first row's own cells
	total, err := scanRows(e.text, syntax, e.code, func(cells []uint32) error {
		for i := skip; counts != nil && i < len(cells); i += len(e.picked) {
			largest = max(largest, cells[i], cells[i+1])
		}
		skip = max(0, skip-len(cells))
		return emit(cells)
	})
	if err != nil {
		return err
	}
	if len(counts) >= 2 && len(counts) <= 3 && counts[len(counts)-1] == total.rows-1 && slices.Max(counts[:len(counts)-1]) >= int64(largest) {
		return e.text.Wrap(firstLine, errors.New("this line may be an edge, or the numbers of vertices and edges; pass --header yes to skip it or --header no to keep it"))
	}
	e.noteWeights(total)
	if !e.counted || total.rows >= e.promised || 2*total.rows == e.promised {
		return nil
	}
	return e.checkCount(e.text, total.rows, "edges", e.options)
}
