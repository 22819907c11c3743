package formats

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// valueCells carries values through scanRows: two cells hold a float64. A value that needs
// exact arithmetic travels as text instead, and then its cells are exactMark and an index.
type valueCells struct {
	*matrix
	exact []*big.Rat
}

const exactMark = 0x7ff80001 // the high half of a NaN

func (v *valueCells) parse(word []byte, b *batch) error {
	value, exact, err := v.parseEntry(word)
	if exact != nil {
		b.cells = append(b.cells, exactMark)
		b.addText(word)
	} else {
		b.cells = append(b.cells, uint32(math.Float64bits(value)>>32), uint32(math.Float64bits(value)))
	}
	return err
}

func (v *valueCells) resolve(_ int, word []byte) (uint32, error) {
	_, exact, err := v.parseEntry(word)
	v.exact = append(v.exact, exact)
	return uint32(len(v.exact) - 1), err
}

func (v *valueCells) decode(cells []uint32) (float64, *big.Rat) {
	if cells[0] != exactMark {
		return math.Float64frombits(uint64(cells[0])<<32 | uint64(cells[1])), nil
	}
	value, _ := v.exact[cells[1]].Float64()
	return value, v.exact[cells[1]]
}

// readValues reads a Matrix Market file as columns. A transversal matroid takes only the places.
func (m *mtxFile) readValues(into *matrix, placesOnly bool) error {
	t := m.text
	if m.field == "complex" && !placesOnly {
		return t.Errorf(t.Line, "a linear matroid cannot have complex entries")
	}
	if m.rows.top >= ids.Limit || m.cols.top >= ids.Limit {
		return t.Errorf(t.Line, "%d by %d is past the limit of %d rows and columns", m.rows.top, m.cols.top, ids.Limit-1)
	}
	if !placesOnly {
		into.chooseField(m.field == "real")
	}
	values := &valueCells{matrix: into}
	syntax := &rowSyntax{width: 4, parse: func(line []byte, b *batch) error {
		row, col, words, ok, err := m.parseEntry(line, b)
		if !ok {
			return err
		}
		b.cells = append(b.cells, uint32(row), uint32(col))
		if m.field != "pattern" && !placesOnly {
			return values.parse(words[0], b)
		}
		if m.field != "pattern" && isZero(words[0]) && isZero(words[len(words)-1]) {
			b.zeros++
			if m.dense || m.options.DropZeros {
				return values.parse([]byte("0"), b)
			}
		}
		return values.parse([]byte("1"), b)
	}}
	cursor := arrayCursor{mtxFile: m}
	total, err := scanRows(t, syntax, values.resolve, func(cells []uint32) error {
		for ; len(cells) > 0; cells = cells[4:] {
			if m.dense {
				cells[0], cells[1] = cursor.next()
			}
			value, exact := values.decode(cells[2:])
			if value == 0 && exact == nil {
				continue
			}
			into.add(cells[0], cells[1], value, exact)
			if m.symmetric && cells[0] != cells[1] {
				if m.skew && !placesOnly {
					value = -value
					if exact != nil {
						exact = new(big.Rat).Neg(exact)
					}
				}
				into.add(cells[1], cells[0], value, exact)
			}
		}
		return nil
	})
	if err == nil {
		err = m.checkTotals(total)
	}
	if err != nil {
		return err
	}
	m.noteZeros(total)
	if total.firstLine[sawZeroIndex] == 0 {
		for i := range into.Row {
			into.Row[i]--
			into.Col[i]--
		}
	}
	into.Rows = int(m.rows.top)
	if err := into.checkColumns(m.cols.top); err != nil {
		return t.Wrap(t.Line, err)
	}
	return nil
}

// readDenseTable reads a matrix with a row on each line. A row of names above, and a column of
// names at the left, are skipped.
func readDenseTable(t *input.Text, f *feed, into *matrix, o *Options) error {
	d, rows, _ := tableStart(t, f, dialect{})
	isEntry := func(word []byte) bool { return isValue(word) || exactSyntax.Match(word) }
	namesColumns := func(fields [][]byte) bool {
		counts := len(fields[0]) == 0 // as pandas writes them: ",0,1,2"
		for i, field := range fields[1:] {
			counts = counts && string(field) == strconv.Itoa(i)
		}
		return counts || !isEntry(fields[0]) && (len(fields) == 1 || !isEntry(fields[1]))
	}
	indexed := false // the first column names the rows
	for skipped := 0; len(rows) > 0 && (o.Header == "yes" && skipped == 0 || o.Header == "" && skipped < 3 && len(rows) > 1 && namesColumns(rows[0].fields)); skipped++ {
		f.notef("line %d was skipped as a heading", t.Line+int64(rows[0].first)+1)
		indexed = len(rows[0].fields[0]) == 0
		skipRow(t, rows)
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return endedEarly(t, "the file has no matrix")
	}
	first := 0
	if indexed || len(rows[0].fields) > 1 && !isEntry(rows[0].fields[0]) && !isEntry(rows[len(rows)-1].fields[0]) {
		first = 1
		f.notef("the first column was skipped as the names of the rows")
	}
	width := max(first, filled(rows[0].fields))
	values := &valueCells{matrix: into}
	syntax := d.syntax(2, func(record []byte, b *batch) error {
		fields, err := d.fields(b.fields, record)
		if len(fields) == 0 {
			return err
		}
		b.fields = fields
		if filled(fields) != width {
			return fmt.Errorf("the row has %d entries, but the first has %d", filled(fields)-first, width-first)
		}
		for _, word := range fields[first:width] {
			if err := values.parse(word, b); err != nil {
				return err
			}
		}
		return nil
	})
	place, columns := int64(0), int64(width-first)
	_, err := scanRows(t, syntax, values.resolve, func(cells []uint32) error {
		for ; len(cells) > 0; cells, place = cells[2:], place+1 {
			if value, exact := values.decode(cells); value != 0 || exact != nil {
				into.add(uint32(place/columns), uint32(place%columns), value, exact)
			}
		}
		return nil
	})
	into.Rows, into.Cols = int(place/max(1, columns)), int(columns)
	into.chooseField(false)
	return err
}
