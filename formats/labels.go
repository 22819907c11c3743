package formats

import (
	"bytes"
	"errors"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// lineLabel returns the label that a line holds, unquoted; ok is false for a blank line or a
// comment. "#ff0000" is a label, and "# red" a comment.
func lineLabel(line []byte) (label []byte, ok bool) {
	label = trim(line)
	if len(label) == 0 || startsComment(label) && (len(label) == 1 || spaceWidth(label[1:]) > 0) {
		return nil, false
	}
	if label[0] == '"' {
		for _, d := range []dialect{spaced, {','}} {
			if fields, err := d.split(nil, label); err == nil && len(fields) == 1 {
				return fields[0], true
			}
		}
	}
	return label, true
}

var labelHeaders = []string{"class", "label", "colour", "color", "group", "category", "path", "terminal", "node"}

// skipLabelHeader consumes lines above the labels: a column's usual name that is no label
// further down, or words above nothing but numbers.
func skipLabelHeader(t *input.Text, f *feed, o *Options) {
	var rows []sampleRow
	for i, line := range takeSample(t).lines {
		if label, ok := lineLabel(line); ok {
			rows = append(rows, sampleRow{[][]byte{label}, i, i + 1})
		}
	}
	if o.Header == "yes" && len(rows) > 0 {
		skipRow(t, rows)
	}
	if o.Header != "" {
		return
	}
	last := -1
	for i := range min(3, len(rows)-1) {
		label, below := rows[i].fields[0], rows[i+1:]
		isTitle := len(words(label)) > 2 && !slices.ContainsFunc(below, func(row sampleRow) bool { return len(words(row.fields[0])) > 1 })
		if !isValue(label) && len(below) > 1 && holdsNumbers(below, 0) && (i == 0 || bytes.Contains(rows[0].fields[0], []byte(" "))) ||
			is(label, labelHeaders...) && !recurs(label, below) || i == 0 && isTitle && rows[1].first > rows[0].end {
			last = i
			break
		}
	}
	if last >= 0 {
		f.notef("%s on line %d was skipped as a heading; --header no keeps it", shown(rows[last].fields[0]), t.Line+int64(rows[last].end))
		t.Skip(rows[last].end)
	}
}

// openLabels opens a file of one label a line. check, if not nil, vets and respells each label;
// numbers from low to high need no check.
func openLabels(path string, into *column, o *Options, low, high uint32, check func([]byte) ([]byte, error)) (*feed, error) {
	return openFeed(path, o, func(file *input.File, f *feed) error {
		t := file.Text()
		skipLabelHeader(t, f, o)
		f.format, f.columns = "labels", []*column{into}
		syntax := &rowSyntax{width: 1, parse: func(line []byte, b *batch) (err error) {
			label, ok := lineLabel(line)
			if ok && bytes.IndexByte(label, 0) >= 0 {
				return errors.New("this is binary data, not a label")
			}
			if ok && check != nil {
				label, err = check(label)
			}
			if ok && err == nil {
				b.addLabel(label)
			}
			return err
		}}
		if low <= high {
			syntax.quick = &quickSyntax{separator: spaceOrTab, low: low, high: min(high, ids.Limit)}
		}
		f.run = func(emit emitter) error {
			total, err := scanRows(t, syntax, f.code, emit)
			if total.rows == 0 {
				f.notef("the file has no labels")
			}
			return err
		}
		return nil
	})
}
