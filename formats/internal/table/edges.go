package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// edgeTable is an edge list, or a CSV or TSV file with an edge in each row.
type edgeTable struct {
	feed.Edges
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
	return filled(row.fields) < min(2, width) && !scan.IsValue(row.fields[0])
}

func openEdges(f *feed.Feed, forced dialect) (*edgeTable, error) {
	e, t := &edgeTable{Edges: feed.Edges{Feed: f}, weight: -1}, f.Text
	e.Read = e.readEdges
	var s scan.Sample
	e.dialect, e.rows, s = tableStart(t, f, forced)
	if err := t.Err(); err != nil && len(e.rows) == 0 {
		return nil, err
	}
	e.readComments(s)
	e.width, _ = usualWidth(e.rows)
	e.skipSpacedTitles()
	if len(e.rows) == 0 && !slices.ContainsFunc(s.Lines, func(line []byte) bool { return len(scan.Trim(line)) > 0 && !scan.StartsComment(line) }) && !e.counted {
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
		if len(first.fields) == e.width || scan.IsValue(first.fields[0]) || even < len(rest)-1 || namedEnds(first.fields) != nil {
			return
		}
		// Above names, the line may be an edge with other attributes.
		if f := first.fields; !holdsNumbers(rest, 0) && (len(f) < 3 || scan.IsValue(f[2]) || bytes.HasPrefix(f[2], []byte("{")) || recurs(f[0], rest) || recurs(f[1], rest)) {
			return
		}
		e.Notef("line %d was skipped as a title", e.Text.Line+int64(first.first)+1)
		skipRow(e.Text, e.rows)
		e.rows = rest
	}
}

// readComments takes what KONECT and SNAP say about a file in its first comments.
func (e *edgeTable) readComments(s scan.Sample) {
	for i, line := range s.Lines {
		if len(scan.Trim(line)) > 0 && !scan.StartsComment(line) {
			return
		}
		fields := scan.Words(bytes.TrimLeft(line, "%"))
		if i == 0 && bytes.HasPrefix(line, []byte("%")) && len(fields) == 2 && scan.Is(fields[0], "bip", "sym", "asym") {
			e.Symmetric = scan.Is(fields[0], "sym")
			if scan.Is(fields[0], "bip") {
				e.Sides = feed.ApartInGraph
			}
			if len(s.Lines) > 1 && bytes.HasPrefix(s.Lines[1], []byte("%")) {
				if counts, ok := scan.AllCounts(scan.Words(s.Lines[1][1:])); ok && len(counts) == 3 {
					e.Promised, e.counted, e.Declared = counts[0], true, [2]int64{counts[1], counts[2]}
				}
			}
		}
		if match := snapCounts.FindSubmatch(scan.Trim(line)); match != nil {
			e.Promised, e.counted = scan.ParseCount(match[1])
		}
	}
}

// wholeNumber lets 7.0 and 7.000e+00, as pandas and NumPy write a 7, be the same vertex as 7.
var wholeNumber = regexp.MustCompile(`^\d+[.,]0{1,2}$|^\d\.\d+[eE]\+\d\d$`)

func addNumberedEnd(label []byte, b *scan.Batch) {
	if len(bytes.Trim(label, "0123456789")) > 0 {
		if n, ok := scan.ParseCount([]byte(scan.StandardNumber(string(label)))); ok && n < 1<<53 && wholeNumber.Match(label) {
			b.AddNumber(n)
			return
		}
		b.Note(scan.SawWord)
	}
	b.AddLabel(label)
}

// hasStrayWords tells prose, or names with spaces, from two ends and their attributes.
func (e *edgeTable) hasStrayWords(fields [][]byte) bool {
	if len(fields) <= 2 || e.numeric && scan.IsValue(fields[0]) && scan.IsValue(fields[1]) || bytes.HasPrefix(fields[2], []byte("{")) {
		return false
	}
	return !scan.AllValues(fields[3:]) || !scan.IsValue(fields[2]) && e.width == 2
}

func (e *edgeTable) parseRecord(record []byte, b *scan.Batch) error {
	fields, err := e.dialect.fields(b.Fields, record)
	if len(fields) == 0 {
		return err
	}
	b.Fields = fields
	if e.dialect != spaced && filled(fields) > max(e.width, len(e.header)) && (e.header != nil || e.width > 3) {
		return fmt.Errorf("the row has %d fields, but the table has %d; a field that holds %q must be quoted", len(fields), max(e.width, len(e.header)), e.dialect.delimiter)
	}
	if e.dialect == spaced && e.header == nil && len(e.Options.Columns) == 0 && e.hasStrayWords(fields) {
		return fmt.Errorf("cannot tell which of these %d words are the ends of an edge; quote a name that has a space, or choose with --columns A,B", len(fields))
	}
	if e.header != nil && e.numeric && slices.EqualFunc(fields, e.header, bytes.Equal) { // files joined end to end
		return nil
	}
	for i, field := range e.picked {
		switch {
		case field >= len(fields) && len(fields) == 1:
			return fmt.Errorf("%s is not an edge: it needs two ends; the line may be cut", scan.Shown(scan.Trim(record)))
		case field >= len(fields):
			return fmt.Errorf("the row has no column %d; it may be cut", field+1)
		case len(fields[field]) == 0 && i < 2 && e.dialect != spaced:
			return fmt.Errorf("column %d, an end of the edge, is empty", field+1)
		}
		if i < 2 && e.numeric {
			addNumberedEnd(fields[field], b)
		} else {
			b.AddLabel(fields[field])
		}
	}
	if e.weight >= 0 {
		b.Note(scan.SawWeight)
	}
	return nil
}

func (e *edgeTable) readEdges(emit scan.Emitter) error {
	if err := e.pickColumns(); err != nil {
		return e.Text.Wrap(max(1, e.Text.Line), err)
	}
	syntax := e.dialect.syntax(len(e.picked), e.parseRecord)
	if slices.Equal(e.picked, []int{0, 1, 2}[:len(e.picked)]) {
		syntax.Quick = &scan.Quick{Separator: e.dialect.separators(), High: ids.Limit}
		if e.weight == 2 && e.width == 3 {
			syntax.Quick.Rest = func(value []byte) bool { return bytes.IndexByte(value, e.dialect.delimiter) < 0 && scan.IsValue(value) }
		}
	}
	firstLine, largest := e.Text.Line+1, uint32(0)
	var counts []int64
	if e.header == nil && e.Options.Header == "" && e.numeric && e.dialect == spaced && !e.counted && len(e.rows) > 2 {
		counts, _ = scan.AllCounts(e.rows[0].fields)
		firstLine += int64(e.rows[0].first)
	}
	skip := len(e.picked) // the first row's own cells
	total, err := scan.Rows(e.Text, syntax, e.Code, func(cells []uint32) error {
		for i := skip; counts != nil && i < len(cells); i += len(e.picked) {
			largest = max(largest, cells[i], cells[i+1])
		}
		skip = max(0, skip-len(cells))
		return emit(cells)
	})
	if err != nil {
		return err
	}
	if len(counts) >= 2 && len(counts) <= 3 && counts[len(counts)-1] == total.Rows-1 && slices.Max(counts[:len(counts)-1]) >= int64(largest) {
		return e.Text.Wrap(firstLine, errors.New("this line may be an edge, or the numbers of vertices and edges; pass --header yes to skip it or --header no to keep it"))
	}
	if line := total.FirstLine[scan.SawWord]; line != 0 {
		e.Notef("most ends are whole numbers, but one on line %d is not; it was read as a name", line)
	}
	e.NoteWeightsIf(total.Saw(scan.SawWeight))
	if !e.counted || total.Rows >= e.Promised || 2*total.Rows == e.Promised {
		return nil
	}
	return e.CheckCount(e.Text.Line, total.Rows, "edges")
}
