package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"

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
	numeric bool  // the ends are numbers in most of the sample
	counted bool  // a KONECT or SNAP comment promises a number of edges
}

// isTitleRow tells words above a table from its header or its first row.
func isTitleRow(row sampleRow, width int) bool {
	return filled(row.fields) < min(2, width) && !isValue(row.fields[0])
}

func openEdgeTable(t *input.Text, f *feed, forced dialect, o *Options) (*edgeTable, error) {
	e := &edgeTable{edgeFile: edgeFile{feed: f}, text: t, options: o, weight: -1}
	e.read = e.readEdges
	var s sample
	e.dialect, e.rows, s = tableStart(t, f, forced)
	if err := t.Err(); err != nil && len(e.rows) == 0 {
		return nil, err
	}
	e.readComments(s)
	e.width, _ = usualWidth(e.rows)
	e.skipSpacedTitles()
	if len(e.rows) == 0 && !slices.ContainsFunc(s.lines, func(line []byte) bool { return len(trim(line)) > 0 && !startsComment(line) }) && !e.counted {
		return nil, t.Errorf(1, "the file is empty, or has only comments")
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
		// Above names, the line may be an edge with other attributes.
		if f := first.fields; !holdsNumbers(rest, 0) && (len(f) < 3 || isValue(f[2]) || bytes.HasPrefix(f[2], []byte("{")) || recurs(f[0], rest) || recurs(f[1], rest)) {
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

// wholeNumber lets 7.0 and 7.000e+00, as pandas and NumPy write a 7, be the same vertex as 7.
var wholeNumber = regexp.MustCompile(`^\d+[.,]0{1,2}$|^\d\.\d+[eE]\+\d\d$`)

func addNumberedEnd(label []byte, b *batch) {
	if len(bytes.Trim(label, "0123456789")) > 0 {
		if n, ok := parseCount([]byte(standardNumber(string(label)))); ok && n < 1<<53 && wholeNumber.Match(label) {
			b.addNumber(n)
			return
		}
		b.note(sawWord)
	}
	b.addLabel(label)
}

// hasStrayWords tells prose, or names with spaces, from two ends and their attributes.
func (e *edgeTable) hasStrayWords(fields [][]byte) bool {
	if len(fields) <= 2 || e.numeric && isValue(fields[0]) && isValue(fields[1]) || bytes.HasPrefix(fields[2], []byte("{")) {
		return false
	}
	return !allValues(fields[3:]) || !isValue(fields[2]) && e.width == 2
}

func (e *edgeTable) parseRecord(record []byte, b *batch) error {
	fields, err := e.dialect.fields(b.fields, record)
	if len(fields) == 0 {
		return err
	}
	b.fields = fields
	if e.dialect != spaced && filled(fields) > max(e.width, len(e.header)) && (e.header != nil || e.width > 3) {
		return fmt.Errorf("the row has %d fields, but the table has %d; a field that holds %q must be quoted", len(fields), max(e.width, len(e.header)), e.dialect.delimiter)
	}
	if e.dialect == spaced && e.header == nil && len(e.options.Columns) == 0 && e.hasStrayWords(fields) {
		return fmt.Errorf("cannot tell which of these %d words are the ends of an edge; quote a name that has a space, or choose with --columns A,B", len(fields))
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
		if i < 2 && e.numeric {
			addNumberedEnd(fields[field], b)
		} else {
			b.addLabel(fields[field])
		}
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
	if line := total.firstLine[sawWord]; line != 0 {
		e.notef("most ends are whole numbers, but one on line %d is not; it was read as a name", line)
	}
	e.noteWeights(total)
	if !e.counted || total.rows >= e.promised || 2*total.rows == e.promised {
		return nil
	}
	return e.checkCount(e.text, total.rows, "edges", e.options)
}
