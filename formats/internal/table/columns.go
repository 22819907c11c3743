package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Which columns of a table hold the ends of an edge, its colour and its weight.

func (t *table) listColumns() string {
	fields := t.heading
	if fields == nil && len(t.rows) > 0 {
		fields = t.rows[0].fields
	}
	var list []string
	for i, field := range fields[:min(len(fields), 30)] {
		list = append(list, fmt.Sprintf("%d %s", i+1, scan.Shown(field)))
	}
	return strings.Join(list, ", ")
}

// findColumn returns the field of a name, or of a number from 1.
func (t *table) findColumn(name string) (int, error) {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		matches := func(field []byte) bool {
			text, _ := scan.AsUTF8(field)
			return same(text, name)
		}
		if i := slices.IndexFunc(t.heading, matches); i >= 0 && !scan.IsValue([]byte(name)) {
			if slices.ContainsFunc(t.heading[i+1:], matches) {
				return 0, fmt.Errorf("two columns are named %s; give --columns a number: %s", scan.Shown(name), t.listColumns())
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && (number <= max(t.width, len(t.heading)) || len(t.rows) == 0) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %s; the columns are %s", scan.Shown(name), t.listColumns())
}

func (e *pairTable) pickColumns() (err error) {
	e.weight, err = e.chosenWeight()
	if err != nil {
		return err
	}
	for _, name := range e.Options.Columns {
		field, err := e.findColumn(name)
		if err != nil {
			return err
		}
		e.picked = append(e.picked, field)
	}
	switch {
	case e.picked != nil:
	case e.weight >= 0 && e.tableWidth() == 3:
		e.picked = e.others()
	case e.heading == nil:
		e.picked, err = e.endsByContent()
	default:
		e.picked, err = e.endsByHeading()
	}
	if err != nil {
		return err
	}
	if e.coloured && len(e.picked) == 2 {
		colour := e.findColour()
		if colour < 0 {
			return fmt.Errorf("cannot tell which column holds the colour; choose with --columns A,B,C among %s", e.listColumns())
		}
		e.picked = append(e.picked, colour)
	}
	e.picked = e.picked[:len(e.Columns)]
	if slices.Contains(e.picked, e.weight) {
		return fmt.Errorf("column %s cannot hold both the weights and an end or colour; choose those with --columns", e.nameOf(e.weight))
	}
	if e.weight < 0 {
		e.weight = e.findWeight()
		e.reviewWeight()
	}
	return nil
}

func (t *table) cannotTellEnds() error {
	advice := ""
	if len(t.rows) > 0 && all(t.rows, func(r row) bool { return all(r.fields[1:], isEntry) }) {
		advice = ", or pass --format matrix if it is one"
	}
	return fmt.Errorf("cannot tell which columns hold the ends of an edge; choose with --columns A,B among %s%s", t.listColumns(), advice)
}

// others returns the fields that are neither an index, nor picked, nor the weight.
func (e *pairTable) others() (fields []int) {
	for i := e.index; i < e.tableWidth(); i++ {
		if !slices.Contains(e.picked, i) && i != e.weight {
			fields = append(fields, i)
		}
	}
	return fields
}

func (t *table) tableWidth() int { return max(t.width, record{fields: t.heading}.filled()) }

func (e *pairTable) findColour() int {
	if named := columnNamed(e.heading, colourNames...); named >= 0 {
		return named
	}
	next := max(e.picked[0], e.picked[1]) + 1
	if others := e.others(); len(others) == 1 {
		return others[0]
	}
	if next == e.index+2 && (e.width > next || len(e.rows) == 0) {
		return next
	}
	return -1
}

// findWeight returns the field that has the weights, or -1.
func (e *pairTable) findWeight() int {
	if named := columnNamed(e.heading, weightNames...); named >= 0 && !slices.Contains(e.picked, named) {
		return named
	}
	others := e.others()
	if len(others) == 0 {
		return -1
	}
	positional := e.heading == nil || e.heading[min(e.index, len(e.heading)):].unnamed() || len(others) == 1 && !isAttributeName(record{fields: e.heading}.at(others[0]))
	if positional && others[0] == e.index+2 && e.column(others[0]).allAre(isEntry) {
		return others[0]
	}
	return -1
}

var dateOrTime = regexp.MustCompile(`^\d{4}-\d\d-\d\d|^\d\d?:\d\d|^\d\d?[./]\d\d?[./]\d\d`)

func (e *pairTable) endsByHeading() ([]int, error) {
	e.index = e.indexColumns()
	var open, worded []int // the columns that may be ends, and those of them that have names
	named := namedEnds(e.heading)
	for i := e.index; i < e.tableWidth(); i++ {
		if slices.Contains(named, i) || i == e.weight || isAttributeName(record{fields: e.heading}.at(i)) {
			continue
		}
		open = append(open, i)
		if c := e.column(i); c.words() && !c.allAre(dateOrTime.Match) {
			worded = append(worded, i)
		}
	}
	if named != nil {
		return e.weighNamedEnds(named, worded), nil
	}
	whole := slices.DeleteFunc(slices.Clone(open), func(i int) bool {
		c := e.column(i)
		return c.numbers() && !c.wholeNumbers() || c.allAre(dateOrTime.Match) || c.allAre(func(cell []byte) bool { return isEntry(cell) && !scan.IsValue(cell) })
	})
	first := []int{e.index, e.index + 1}
	switch width := e.tableWidth() - e.index; {
	case width <= 2, width == 3 && e.coloured && len(open) != 2:
		return first, nil
	case len(open) == 2:
		return open, nil
	case len(whole) == 2:
		return whole, nil
	case slices.Equal(worded, first), len(open) < 2 && !isAttributeName(e.heading[e.index]) && width == 3:
		return first, nil
	case e.heading[e.index:].unnamed() && (width == 3 || e.coloured && width == 4):
		return first, nil
	}
	return nil, e.cannotTellEnds()
}

// weighNamedEnds passes over a start and an end that are times, where two other columns have names.
func (e *pairTable) weighNamedEnds(named, worded []int) []int {
	both := slices.Concat(e.column(named[0]), e.column(named[1]))
	if len(worded) < 2 || worded[1] > min(named[0], named[1]) && both.numbers() || !both.numbers() && !both.allAre(dateOrTime.Match) {
		return named
	}
	chosen, other := worded[:2], named
	if both.wholeNumbers() && plainName(e.heading[named[0]]) != "start" {
		chosen, other = other, chosen
	}
	e.Notef("the ends were taken from columns %s and %s; --columns %d,%d takes %s and %s", e.nameOf(chosen[0]), e.nameOf(chosen[1]),
		other[0]+1, other[1]+1, scan.Shown(record{fields: e.heading}.at(other[0])), scan.Shown(record{fields: e.heading}.at(other[1])))
	return chosen
}

// indexColumns counts the columns at the left that only number or name the rows, by the heading.
// It leaves two that can be ends.
func (e *pairTable) indexColumns() (index int) {
	canBeEnd := func(name []byte) bool { return !isAttributeName(name) && len(name) > 0 }
	for ; index < len(e.heading); index++ {
		name, c := e.heading[index], e.column(index)
		isID := letters(name) == "id" && c.distinct() || string(name) == "X" && c.counts() || letters(name) == "row" && c.counts() && namedEnds(e.heading) == nil
		remain := count(e.heading[index+1:], canBeEnd) >= 2 || c.counts() && len(e.heading)-index > 2 && !isID
		if !isIndexName(name) && !isID || !remain {
			break
		}
	}
	return index
}

// endsByContent chooses in a table that has no heading.
func (e *pairTable) endsByContent() ([]int, error) {
	if e.width >= 3 && len(e.rows) > 1 && !e.marks.konect && e.isEven() {
		e.weighCountingColumn()
		if e.index == 0 && e.width == 3 && e.hasRelationColumn() {
			e.Notef("column 2 was read as the kind of relation between columns 1 and 3; --columns 1,2 takes the first two")
			return []int{0, 2}, nil
		}
	}
	named := e.column(e.index).words() && e.column(e.index+1).words()
	attributes := all(e.rows, func(r row) bool {
		return all(r.fields[min(e.index+2, len(r.fields)):], func(field []byte) bool { return named && isEntry(field) || isDictionary(field) })
	})
	if e.width-e.index > 3 && !e.spaced() && !attributes {
		return nil, e.cannotTellEnds()
	}
	return []int{e.index, e.index + 1}, nil
}

func (t *table) isEven() bool {
	return all(t.rows, func(r row) bool { return len(r.fields) == t.width })
}

// weighCountingColumn decides whether a first column that counts 0, 1, 2 is an index or an end.
func (e *pairTable) weighCountingColumn() {
	first, second, third := e.column(0), e.column(1), e.column(2)
	quotedAlone := all(e.rows, func(r row) bool { return r.quoted(0) && (!r.quoted(1) || !isWhole(r.fields[1])) })
	switch {
	case quotedAlone && first.distinct() && first.wholeNumbers() && (first.counts() || second.numbers()):
		e.index = 1
	case first.wholeNumbers() && second.words() && third.words() && third.shares(second) > 0 && (!e.coloured || e.width > 3):
		e.index = 1
		e.Notef("column 1 numbers the rows, and was read as an index; --columns 1,2 takes it as an end")
	case !first.counts() && first.wholeNumbers() && second.words() && third.words() && !e.coloured:
		e.Notef("column 1 has numbers beside two columns of names, and was read as an end; if it is an index, pass --columns 2,3")
	case !first.counts() || e.coloured && e.width == 3 || len(e.rows) < 3 && second.numbers():
	case second.words() && third.words():
		e.index = 1
		e.Notef("column 1 numbers the rows, and was read as an index; --columns 1,2 takes it as an end")
	case !third.wholeNumbers() && !third.words(), second.numbers() && e.isChain():
	default:
		e.Notef("column 1 counts the rows, and was read as an end; if it is an index, pass --columns 2,3")
	}
}

// isChain is true for the edges of a path, a cycle or another permutation.
func (e *pairTable) isChain() bool {
	seconds, ok := scan.AllCounts(e.column(1))
	hasLoop := slices.ContainsFunc(e.rows, func(r row) bool { return bytes.Equal(r.fields[0], r.fields[1]) })
	return ok && !hasLoop && e.column(1).distinct() && slices.Max(seconds) <= int64(len(e.rows))+1
}

// hasRelationColumn is true for rows such as "ann likes bob".
func (e *pairTable) hasRelationColumn() bool {
	first, middle, last := e.column(0), e.column(1), e.column(2)
	kinds := len(middle.set())
	if !middle.words() || kinds >= len(last.set()) || middle.shares(first)+middle.shares(last) > 0 || first.numbers() != last.numbers() {
		return false
	}
	return kinds == 1 && len(e.rows) > 2 || last.shares(first) > 0 && 2*kinds <= len(e.rows)
}
