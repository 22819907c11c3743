package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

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
			some = true
			if !scan.IsValue(row.fields[field]) {
				return false
			}
		}
	}
	return some
}

func (e *edgeTable) hasHeader() bool {
	first, rest := e.rows[0].fields, e.rows[1:]
	if e.Options.Header != "" {
		return e.Options.Header == "yes"
	}
	if slices.ContainsFunc(e.Options.Columns, func(name string) bool { return !scan.IsValue([]byte(name)) }) {
		return true
	}
	if ends := namedEnds(first); ends != nil && !recurs(first[ends[0]], rest) && !recurs(first[ends[1]], rest) {
		return true
	}
	if slices.ContainsFunc(first[min(1, len(first)-1):], scan.IsValue) || scan.IsValue(first[0]) {
		return false
	}
	for i, field := range first {
		if len(field) > 0 && holdsNumbers(rest, i) && !recurs(field, rest) {
			return true
		}
	}
	if e.dialect != spaced && !slices.ContainsFunc(first, func(field []byte) bool { return recurs(field, rest) }) {
		e.Notef("line %d was read as an edge; if it names the columns, pass --header yes", e.Text.Line+int64(e.rows[0].first)+1)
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
		list = append(list, fmt.Sprintf("%d %s", i+1, scan.Shown(field)))
	}
	return strings.Join(list, ", ")
}

func (e *edgeTable) findColumn(name string) (int, error) {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		matches := func(field []byte) bool {
			text, _ := scan.AsUTF8(field)
			return same(text, name)
		}
		if i := slices.IndexFunc(e.header, matches); i >= 0 && !scan.IsValue([]byte(name)) {
			if slices.ContainsFunc(e.header[i+1:], matches) {
				return 0, fmt.Errorf("two columns are named %s; give --columns a number: %s", scan.Shown(name), e.listColumns())
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && (number <= max(e.width, len(e.header)) || len(e.rows) == 0) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %s; the columns are %s", scan.Shown(name), e.listColumns())
}

func (e *edgeTable) pickColumns() error {
	for _, name := range e.Options.Columns {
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
	case e.header != nil && scan.AllValues(e.header): // counts, skipped on request
		e.header, e.picked = nil, []int{0, 1}
	case e.header != nil && filled(e.header) <= len(e.Columns), e.header == nil && (e.width <= 3 || e.dialect == spaced):
		e.picked = []int{0, 1}
	default:
		return fmt.Errorf("cannot tell which columns hold the ends of an edge; choose with --columns A,B among %s", e.listColumns())
	}
	if e.Coloured() && len(e.picked) == 2 {
		colour := columnNamed(e.header, colourNames...)
		if colour < 0 && max(e.picked[0], e.picked[1]) == 1 && (e.width > 2 || len(e.rows) == 0) {
			colour = 2
		}
		if colour < 0 {
			return fmt.Errorf("cannot tell which column holds the colour; choose with --columns A,B,C among %s", e.listColumns())
		}
		e.picked = append(e.picked, colour)
	}
	e.picked = e.picked[:len(e.Columns)]
	e.weight = columnNamed(e.header, "weight", "weights", "cost", "value", "w")
	if e.header == nil && holdsNumbers(e.rows, 2) {
		e.weight = 2
	}
	if slices.Contains(e.picked, e.weight) {
		e.weight = -1
	}
	numbered := 0
	for i := range e.rows {
		if holdsNumbers(e.rows[i:i+1], e.picked[0]) && holdsNumbers(e.rows[i:i+1], e.picked[1]) {
			numbered++
		}
	}
	e.numeric = numbered > 0 && 2*numbered >= len(e.rows)
	return nil
}
