package formats

import (
	"bytes"
	"errors"
	"fmt"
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
			_, err := scanRows(t, syntax, f.code, emit)
			return err
		}
		return nil
	})
}

// splitCapacityLine divides a line at its last separator, since a label may hold any.
func splitCapacityLine(line []byte) (label, number []byte, ok bool) {
	line = bytes.TrimRight(trim(line), ",; \t")
	separators := " \t,;"
	if bytes.IndexByte(line, ';') >= 0 && bytes.LastIndexByte(line, ';') > bytes.LastIndexAny(line, " \t") {
		separators = ";" // a comma is then decimal
	}
	cut := bytes.LastIndexAny(line, separators)
	if cut < 0 {
		return nil, nil, false
	}
	label = trim(line[:cut])
	if n := len(label); n > 0 && (line[cut] == ' ' || line[cut] == '\t') && (label[n-1] == ',' || label[n-1] == ';') {
		label = label[:n-1]
	}
	label, ok = lineLabel(label)
	return label, bytes.Trim(trim(line[cut+1:]), `"`), ok
}

// readCapacities reads lines of a label and a number. respell gives a label's usual form.
func readCapacities(path string, o *Options, respell func(string) string) (capacities map[string]int, notes []string, err error) {
	capacities = map[string]int{}
	f, err := openFeed(path, o, func(file *input.File, f *feed) error {
		t := file.Text()
		for line, more := t.Next(); more; line, more = t.Next() {
			if _, ok := lineLabel(bytes.Trim(line, ",; \t")); !ok {
				continue
			}
			raw, number, ok := splitCapacityLine(line)
			if !ok || !isValue(number) {
				if len(capacities) == 0 && len(f.notes) < 3 {
					f.notef("line %d was skipped as a heading", t.Line)
					continue
				}
				return t.Errorf(t.Line, "expected a label and a capacity, not %s", shown(line))
			}
			if whole, fraction, _ := bytes.Cut(number, []byte(",")); len(fraction) < 3 && isZero(fraction) {
				number = whole
			}
			capacity, err := parseCapacity(number)
			label, _ := asUTF8(raw)
			label = respell(label)
			if before, twice := capacities[label]; err == nil && twice && before != capacity {
				err = fmt.Errorf("%s already has the capacity %d", shown(label), before)
			}
			if err != nil {
				return t.Wrap(t.Line, err)
			}
			capacities[label] = capacity
		}
		if len(capacities) == 0 && (len(f.notes) > 0 || t.Err() != nil) {
			return endedEarly(t, "no line has a label and a capacity")
		}
		return t.Err()
	})
	if err != nil {
		return nil, nil, err
	}
	f.close()
	return capacities, f.notes, nil
}
