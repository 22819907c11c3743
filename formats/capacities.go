package formats

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

var decimalAfterSemicolon = regexp.MustCompile(`[;\t] *-?\d+,\d+$`)

// splitCapacityLine divides a line at its last separator, since a label may hold any.
func splitCapacityLine(line []byte) (label, number []byte, ok bool) {
	line = bytes.TrimRight(trim(line), ",; \t")
	separators := " \t,;"
	if decimalAfterSemicolon.Match(line) {
		separators = ";\t"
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

// readCapacities reads lines of a label and a number.
func (p *part) readCapacities(path string, o *Options) (notes []string, err error) {
	p.capacities = map[string]int{}
	f, err := openFeed(path, o, func(file *input.File, f *feed) error {
		t := file.Text()
		for line, more := t.Next(); more; line, more = t.Next() {
			if _, ok := lineLabel(bytes.Trim(line, ",; \t")); !ok {
				continue
			}
			raw, number, ok := splitCapacityLine(line)
			if !ok || !isValue(number) {
				if len(p.capacities) == 0 && len(f.notes) < 3 {
					f.notef("line %d was skipped as a heading", t.Line)
					continue
				}
				return t.Errorf(t.Line, "expected a label and a capacity, not %s", shown(line))
			}
			if whole, fraction, _ := bytes.Cut(number, []byte(",")); len(fraction) < 3 && isZero(fraction) {
				number = whole
			}
			capacity, err := parseCapacity(number)
			if err == nil {
				label, _ := asUTF8(raw)
				err = p.setCapacity(label, capacity)
			}
			if err != nil {
				return t.Wrap(t.Line, err)
			}
		}
		if len(p.capacities) == 0 && (len(f.notes) > 0 || t.Err() != nil) {
			return endedEarly(t, "no line has a label and a capacity")
		}
		if len(p.capacities) == 0 {
			f.notef("the file has no capacities")
		}
		return t.Err()
	})
	if err != nil {
		return nil, err
	}
	f.close()
	return f.notes, nil
}

// parseCapacity reads a number of units. No solution is larger than ids.Limit, so that is as
// good as infinite.
func parseCapacity(word []byte) (int, error) {
	if n, ok := parseCount(word); ok {
		return int(min(n, ids.Limit)), nil
	}
	switch x, ok := parseValue(word); {
	case ok && x < 0:
		return 0, fmt.Errorf("the capacity %s is negative", word)
	case is(word, "inf", "infinity"):
		return ids.Limit, nil
	}
	return 0, fmt.Errorf("the capacity %s is not a whole number, written without separators", shown(word))
}
