package table

import (
	"bytes"
	"regexp"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

var decimalAfterSemicolon = regexp.MustCompile(`[;\t] *-?\d+,\d+$`)

// splitCapacityLine divides a line at its last separator, since a label may hold any.
func splitCapacityLine(line []byte) (label, number []byte, ok bool) {
	line = bytes.TrimRight(scan.Trim(line), ",; \t")
	separators := " \t,;"
	if decimalAfterSemicolon.Match(line) {
		separators = ";\t"
	}
	cut := bytes.LastIndexAny(line, separators)
	if cut < 0 {
		return nil, nil, false
	}
	label = scan.Trim(line[:cut])
	if n := len(label); n > 0 && (line[cut] == ' ' || line[cut] == '\t') && (label[n-1] == ',' || label[n-1] == ';') {
		label = label[:n-1]
	}
	label, ok = lineLabel(label)
	return label, bytes.Trim(scan.Trim(line[cut+1:]), `"`), ok
}

// ReadCapacities reads lines of a label and a number.
func ReadCapacities(path string, into *model.Capacities, o *feed.Options) (notes []string, err error) {
	f, err := feed.OpenText(path, o, func(f *feed.Feed) error {
		t := f.Text
		for line, more := t.Next(); more; line, more = t.Next() {
			if _, ok := lineLabel(bytes.Trim(line, ",; \t")); !ok {
				continue
			}
			raw, number, ok := splitCapacityLine(line)
			if !ok || !scan.IsValue(number) {
				if len(into.ByLabel) == 0 && len(f.Notes) < 3 {
					f.Notef("line %d was skipped as a heading", t.Line)
					continue
				}
				return t.Errorf(t.Line, "expected a label and a capacity, not %s", scan.Shown(line))
			}
			if whole, fraction, _ := bytes.Cut(number, []byte(",")); len(fraction) < 3 && scan.IsZero(fraction) {
				number = whole
			}
			capacity, err := scan.ParseCapacity(number)
			if err == nil {
				label, _ := scan.AsUTF8(raw)
				err = into.Set(label, capacity)
			}
			if err != nil {
				return t.Wrap(t.Line, err)
			}
		}
		if len(into.ByLabel) == 0 && (len(f.Notes) > 0 || t.Err() != nil) {
			return input.EndedEarly(t, "no line has a label and a capacity")
		}
		if len(into.ByLabel) == 0 {
			f.Notef("the file has no capacities")
		}
		return t.Err()
	})
	if err != nil {
		return nil, err
	}
	f.Close()
	return f.Notes, nil
}
