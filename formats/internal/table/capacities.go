package table

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// capacityFile has a label and a number on each line.
type capacityFile struct {
	*table
	quantity
	into *model.Capacities
	// label and number are fields. They are wholeLine if a line is divided at its last separator.
	label, number int
}

// quantity is what the numbers are.
type quantity struct {
	one, several string
	headings     []string
	parseNumber  func(word []byte) (int, error)
}

// ReadCapacities reads a file of capacities, and returns its closed feed for what that has to say.
func ReadCapacities(path string, into *model.Capacities, o *feed.Options) (*feed.Feed, error) {
	return readQuantities(path, quantity{"capacity", "capacities", capacityNames, scan.ParseCapacity}, into, o)
}

// ReadMinimums is the same for the fewest edges of each vertex.
func ReadMinimums(path string, into *model.Capacities, o *feed.Options) (*feed.Feed, error) {
	return readQuantities(path, quantity{"minimum", "minimums", minimumNames, scan.ParseMinimum}, into, o)
}

func readQuantities(path string, q quantity, into *model.Capacities, o *feed.Options) (*feed.Feed, error) {
	return feed.OpenText(path, o, func(f *feed.Feed) error {
		defer f.Close()
		f.Format = cmp.Or(f.Input.Decoded, q.several)
		t, err := start(f, 0)
		if err != nil {
			return err
		}
		c := &capacityFile{table: t, quantity: q, into: into, label: wholeLine, number: wholeLine}
		if c.isBare() {
			return c.readInOrder()
		}
		if err := c.pickColumns(); err != nil {
			return t.Text.Wrap(t.headingLine(), err)
		}
		return c.read()
	})
}

// isBare is true for nothing but numbers: one on each line, perhaps under a heading, or all on one line.
func (c *capacityFile) isBare() bool {
	isCapacity := func(text []byte) bool { return scan.IsValue(text) || scan.IsUnlimited(text) }
	rows := c.rows
	if len(rows) > 1 && rows[0].filled() == 1 && (!isCapacity(rows[0].fields[0]) || c.Input.HasSchema) {
		rows = rows[1:]
	}
	oneEach := all(rows, func(r row) bool { return r.filled() == 1 })
	return len(rows) > 0 && (oneEach || len(rows) == 1 && rows[0].filled() > 2) && all(rows, func(r row) bool { return all(r.fields[:r.filled()], isCapacity) })
}

func (c *capacityFile) readInOrder() error {
	if first := c.rows[0].fields[0]; !scan.IsValue(first) && !scan.IsUnlimited(first) || c.Input.HasSchema {
		c.skipRow()
	}
	c.commit()
	c.Detailf("one for each row or column, in order")
	for line, more := c.Text.Next(); more; line, more = c.Text.Next() {
		r, err := c.parse(nil, line)
		for i := r.indent(); err == nil && i < r.filled(); i++ {
			var capacity int
			capacity, err = c.parseNumber(r.fields[i])
			c.into.InOrder = append(c.into.InOrder, capacity)
		}
		if err != nil {
			return c.Text.Wrap(c.Text.Line, err)
		}
	}
	return c.Text.Err()
}

// noteSkipped remembers a heading that may be a label with a misspelt capacity, to be checked against the instance.
func (c *capacityFile) noteSkipped(label, number []byte) {
	if len(label) > 0 && !slices.Contains(c.headings, letters(number)) {
		c.into.Skipped = [2]string{string(label), string(number)}
	}
}

// pickColumns leaves two columns, or a label with separators in it, to splitAtLast.
func (c *capacityFile) pickColumns() error {
	if len(c.rows) == 0 {
		c.commit()
		return nil
	}
	isTitle := func(r row) bool { return r.filled() == 1 && len(scan.Words(r.fields[0])) > 1 }
	if !c.spaced() && isTitle(c.rows[0]) && slices.ContainsFunc(c.rows[1:], c.isHeading) {
		c.skipTitles()
	}
	if first := c.rows[0]; c.Input.HasSchema || c.hasShortHeading() || c.isEven() && c.width > 1 && c.isHeading(first) {
		c.takeHeading(c.hasShortHeading())
		c.noteSkipped(first.at(0), first.at(max(0, first.filled()-1)))
	}
	c.commit()
	c.describe(c.Format)
	width, first := c.tableWidth(), 0
	if width > 2 && (c.heading != nil && isIndexName(c.heading[0]) && c.column(0).wholeNumbers() || c.heading == nil && c.isEven() && c.column(0).counts() && !c.column(1).numbers()) {
		first = 1
	}
	named := columnNamed(c.heading, c.headings...)
	switch {
	case named >= first && width-first >= 2:
		c.label, c.number = c.labelBeside(named, first), named
	case first == 1 && width == 3, (c.Input.Decoded != "" || c.margin > 0) && width == 2:
		c.label, c.number = first, first+1
	case width > 2 && c.heading != nil:
		return fmt.Errorf(`cannot tell which column holds the %s among %s; name it %[1]q`, c.one, c.listColumns())
	case width > 2 && !c.spaced() && c.isEven() && c.column(width-2).numbers():
		return fmt.Errorf(`cannot tell which of the numbers is the %s; add a heading that names it %[1]q`, c.one)
	}
	if least := columnNamed(c.heading, minimumNames...); least >= 0 && least != c.number && !c.Options.HasMinimums() {
		c.Notef("column %s was not read, and sets no minimum; --minimums reads it", c.nameOf(least))
	}
	if c.number != wholeLine {
		c.Detailf("from columns %s and %s", c.nameOf(c.label), c.nameOf(c.number))
	}
	return nil
}

// labelBeside returns the column of labels: by its name, or else the first that is no attribute.
func (c *capacityFile) labelBeside(number, first int) int {
	if named := columnNamed(c.heading, labelNames...); named >= 0 {
		return named
	}
	if first == number {
		first++
	}
	for i := first; isAttributeName(record{fields: c.heading}.at(first)) && i < c.tableWidth(); i++ {
		if c.column(i).words() {
			return i
		}
	}
	return first
}

// isHeading is true for words above numbers, and for the corner and the 0 of a pandas Series.
func (c *capacityFile) isHeading(first row) bool {
	last := first.at(max(0, first.filled()-1))
	words := all(first.fields, func(field []byte) bool { return len(field) == 0 || !isEntry(field) && !scan.IsUnlimited(field) })
	return len(c.rows) > 1 && first.filled() > 1 && (words && len(last) > 0 || len(first.fields[0]) == 0 && len(last) > 0 || string(last) == "0" && isColumnName(first.fields[0]))
}

func (c *capacityFile) read() error {
	t, titles := c.Text, 0
	for line, more := t.Next(); more; line, more = t.Next() {
		label, number, isRow, err := c.parseLine(line)
		isTitle := len(c.into.ByLabel) == 0 && c.heading == nil && titles < mostTitles && (label == nil || !isEntry(number) && !scan.IsUnlimited(number))
		switch {
		case err != nil || !isRow:
		case isTitle && !bytes.HasSuffix(scan.Trim(line), []byte{c.delimiter}) || isTitle && titles == 0 && len(scan.Words(line)) > 2:
			titles++
			c.noteSkipped(label, number)
			c.Notef("%s was skipped as a heading", c.Input.Where(t.Line))
		case label == nil || !scan.IsValue(number) && !scan.IsUnlimited(number) || cell.IsNA(number):
			err = fmt.Errorf("expected a label and a %s, not %s", c.one, scan.Shown(line))
		default:
			err = c.add(label, number)
		}
		if err != nil {
			return t.Wrap(t.Line, err)
		}
	}
	if len(c.into.ByLabel) == 0 && (titles > 0 || t.Err() != nil) {
		return input.EndedEarly(t, "no line has a label and a "+c.one)
	}
	if len(c.into.ByLabel) == 0 {
		c.Notef("the file has no %s", c.several)
	}
	return t.Err()
}

// parseLine returns a nil label for a row that has no two fields.
func (c *capacityFile) parseLine(line []byte) (label, number []byte, isRow bool, err error) {
	r, err := c.parse(nil, line)
	r = r.from(min(c.margin, r.indent()))
	if _, ok := lineLabel(bytes.Trim(line, ",; \t")); !ok || isRule(line) || c.written != nil && c.repeatsHeading(r) {
		return nil, nil, false, nil
	}
	if c.number == wholeLine {
		label, number = splitAtLast(line)
		return label, number, true, nil
	}
	return r.at(c.label), r.at(c.number), true, err
}

func (c *capacityFile) add(label, number []byte) error {
	if whole, fraction, _ := bytes.Cut(number, []byte(",")); len(fraction) < 3 && scan.IsZero(fraction) {
		number = whole
	}
	capacity, err := c.parseNumber(number)
	if err != nil {
		return err
	}
	text, _ := scan.AsUTF8(label)
	return c.into.Set(text, capacity)
}

var decimalAfterSemicolon = regexp.MustCompile(`[;\t] *-?\d+,\d+$`)

// splitAtLast divides a line at its last separator, since a label may hold any.
func splitAtLast(line []byte) (label, number []byte) {
	if inner, wrapped := unwrap(line); wrapped {
		r, _ := dialect{delimiter: ',', wrapped: true}.splitDelimited(nil, inner) // a bad row has no second field
		return r.at(0), r.at(1)
	}
	line = bytes.TrimRight(scan.Trim(line), ",; \t")
	separators := " \t,;|"
	if decimalAfterSemicolon.Match(line) {
		separators = ";\t"
	}
	cut := bytes.LastIndexAny(line, separators)
	if cut < 0 {
		return nil, nil
	}
	label = scan.Trim(line[:cut])
	if n := len(label); n > 0 && (line[cut] == ' ' || line[cut] == '\t') && (label[n-1] == ',' || label[n-1] == ';') {
		label = label[:n-1]
	}
	label, _ = lineLabel(label)
	return label, bytes.Trim(scan.Trim(line[cut+1:]), `"`)
}
