package table

import (
	"bytes"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// dialect is how a table's lines divide into fields.
type dialect struct {
	delimiter byte // ' ' for runs of white space
}

var spaced = dialect{' '}

// split appends a record's fields, trimmed and unquoted.
func (d dialect) split(fields [][]byte, record []byte) ([][]byte, error) {
	if d == spaced {
		return scan.SplitQuotedWords(fields, record)
	}
	for more := true; more; {
		var field []byte
		if rest := bytes.TrimLeft(record, " "); len(rest) > 0 && rest[0] == '"' {
			end := closingQuote(rest, 1)
			if end < 0 {
				return nil, errors.New("a quoted field is never closed")
			}
			field = bytes.ReplaceAll(rest[1:end], []byte(`""`), []byte(`"`))
			if bytes.IndexByte(field, '\r') >= 0 {
				field = bytes.ReplaceAll(field, []byte("\r\n"), []byte("\n"))
			}
			var tail []byte
			tail, record, more = bytes.Cut(rest[end+1:], []byte{d.delimiter})
			if len(scan.Trim(tail)) > 0 {
				return nil, errors.New(`text follows a closing quote; a quote within a quoted field is written ""`)
			}
		} else {
			field, record, more = bytes.Cut(record, []byte{d.delimiter})
			field = scan.Trim(field)
		}
		fields = append(fields, field)
	}
	return fields, nil
}

func closingQuote(text []byte, from int) int {
	for {
		i := bytes.IndexByte(text[from:], '"')
		if i < 0 {
			return -1
		}
		from += i + 1
		if from == len(text) || text[from] != '"' {
			return from - 1
		}
		from++
	}
}

// recordEnd is Syntax.RecordEnd: a newline within quotes does not end a record.
func (d dialect) recordEnd(data []byte) int {
	atFieldStart := true
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\n':
			return i + 1
		case c == '"' && atFieldStart && d != spaced:
			i = closingQuote(data, i+1)
			if i < 0 {
				return 0
			}
			atFieldStart = false
		case c != ' ':
			atFieldStart = c == d.delimiter
		}
	}
	return 0
}

func (d dialect) separators() [2]byte {
	if d == spaced {
		return scan.SpaceOrTab
	}
	return [2]byte{d.delimiter, d.delimiter}
}

func (d dialect) syntax(width int, parse func(record []byte, b *scan.Batch) error) *scan.Syntax {
	s := &scan.Syntax{Width: width, Parse: parse}
	if d != spaced {
		s.RecordEnd = d.recordEnd
	}
	return s
}

// fields splits a record; it returns none for a comment or an empty row. With a delimiter, a
// row such as "#golang,#rust" is data.
func (d dialect) fields(scratch [][]byte, record []byte) ([][]byte, error) {
	if line := scan.Trim(record); scan.StartsComment(line) {
		if d == spaced || len(line) == 1 || scan.SpaceWidth(line[1:]) > 0 || line[1] == line[0] || bytes.IndexByte(line, d.delimiter) < 0 {
			return nil, nil
		}
	}
	fields, err := d.split(scratch[:0], record)
	if d == spaced && len(fields) > 1 {
		if comment := slices.IndexFunc(fields[1:], func(f []byte) bool { return string(f) == "#" }); comment >= 0 && bytes.IndexByte(record, '"') < 0 {
			fields = fields[:1+comment]
		}
	}
	if filled(fields) == 0 && (d != spaced || len(fields) == 0) {
		return nil, err
	}
	return fields, err
}

// filled is the number of fields up to the last that is not empty.
func filled(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}

// sampleRow is one of the first records of a table.
type sampleRow struct {
	fields     [][]byte
	first, end int // its lines, counted from 0 at the text's current line
}

// sampleRows splits the sample; records that are malformed in this dialect are left out.
func sampleRows(s scan.Sample, d dialect) (rows []sampleRow) {
	for end := 0; end < len(s.Lines); {
		first, record := end, slices.Concat(s.Lines[end], []byte{'\n'})
		for end++; d.recordEnd(record) == 0 && end < min(len(s.Lines), first+100); end++ {
			record = append(append(record, s.Lines[end]...), '\n')
		}
		if fields, err := d.fields(nil, record[:len(record)-1]); err == nil && len(fields) > 0 {
			rows = append(rows, sampleRow{fields, first, end})
		}
	}
	return rows
}

// usualWidth returns the commonest number of fields, and how many rows have it. A tie goes to
// the later rows, since titles come first.
func usualWidth(rows []sampleRow) (width, count int) {
	counts := map[int]int{}
	for _, row := range rows {
		w := len(row.fields)
		counts[w]++
		if counts[w] >= count {
			width, count = w, counts[w]
		}
	}
	return width, count
}

// chooseDialect picks the delimiter that divides the most rows. Commas come last, since they may be decimal.
func chooseDialect(s scan.Sample) dialect {
	best, most := spaced, 0
	for _, delimiter := range []byte("\t;|,") {
		if !slices.ContainsFunc(s.Lines, func(line []byte) bool { return bytes.IndexByte(line, delimiter) >= 0 }) {
			continue
		}
		rows := sampleRows(s, dialect{delimiter})
		total := len(rows)
		divided := len(slices.DeleteFunc(rows, func(row sampleRow) bool { return !isDivided(row.fields) }))
		if divided > most && (2*divided >= total || divided+2 >= total) {
			best, most = dialect{delimiter}, divided
		}
	}
	if best.delimiter == '\t' && onlyNumbers(s) { // tabs may then be doubled or mixed with spaces
		return spaced
	}
	return best
}

// isDivided is false for "1 2<TAB>3" and "1 2 0,5", which are numbers between spaces.
func isDivided(fields [][]byte) bool {
	spacedNumbers := func(field []byte) bool { return len(scan.Words(field)) > 1 && scan.AllValues(scan.Words(field)) }
	return filled(fields) > 1 && !slices.ContainsFunc(fields[:2], spacedNumbers)
}

func onlyNumbers(s scan.Sample) bool {
	return !slices.ContainsFunc(sampleRows(s, spaced), func(row sampleRow) bool { return !scan.AllValues(row.fields) })
}

// tableStart finds a table's dialect and first rows, and consumes what stands above them.
func tableStart(t *input.Text, f *feed.Feed, forced dialect) (dialect, []sampleRow, scan.Sample) {
	s := scan.TakeSample(t)
	d := forced
	if len(s.Lines) > 0 && len(s.Lines[0]) == 5 && scan.Is(s.Lines[0][:4], "sep=") { // Excel's hint
		d = dialect{s.Lines[0][4]}
		t.Skip(1)
		s = scan.TakeSample(t)
	}
	if d == (dialect{}) {
		d = chooseDialect(s)
	}
	rows := sampleRows(s, d)
	width, _ := usualWidth(rows)
	for titles := 0; titles < 5 && len(rows) > 1 && isTitleRow(rows[0], width); titles++ {
		f.Notef("line %d was skipped as a title", t.Line+int64(rows[0].first)+1)
		skipRow(t, rows)
		rows = rows[1:]
	}
	return d, rows, s
}

// skipRow consumes the first of the rows, and renumbers the lines of the others.
func skipRow(t *input.Text, rows []sampleRow) {
	lines := rows[0].end
	t.Skip(lines)
	for i := range rows {
		rows[i].first, rows[i].end = rows[i].first-lines, rows[i].end-lines
	}
}
