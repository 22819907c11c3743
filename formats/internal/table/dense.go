package table

import (
	"fmt"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// readDense reads a matrix with a row on each line. A row of names above, and a column of
// names at the left, are skipped.
func readDense(f *feed.Feed) error {
	f.Format = "dense table"
	t, into, o := f.Text, f.Matrix, f.Options
	d, rows, _ := tableStart(t, f, dialect{})
	isEntry := func(word []byte) bool { return scan.IsValue(word) || model.ExactSyntax.Match(word) }
	namesColumns := func(fields [][]byte) bool {
		counts := len(fields[0]) == 0 // as pandas writes them: ",0,1,2"
		for i, field := range fields[1:] {
			counts = counts && string(field) == strconv.Itoa(i)
		}
		return counts || !isEntry(fields[0]) && (len(fields) == 1 || !isEntry(fields[1]))
	}
	indexed := false // the first column names the rows
	for skipped := 0; len(rows) > 0 && (o.Header == "yes" && skipped == 0 || o.Header == "" && skipped < 3 && len(rows) > 1 && namesColumns(rows[0].fields)); skipped++ {
		f.Notef("line %d was skipped as a heading", t.Line+int64(rows[0].first)+1)
		indexed = len(rows[0].fields[0]) == 0
		skipRow(t, rows)
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return input.EndedEarly(t, "the file has no matrix")
	}
	first := 0
	if indexed || len(rows[0].fields) > 1 && !isEntry(rows[0].fields[0]) && !isEntry(rows[len(rows)-1].fields[0]) {
		first = 1
		f.Notef("the first column was skipped as the names of the rows")
	}
	width := max(first, filled(rows[0].fields))
	values := &feed.ValueCells{Matrix: into}
	syntax := d.syntax(2, func(record []byte, b *scan.Batch) error {
		fields, err := d.fields(b.Fields, record)
		if len(fields) == 0 {
			return err
		}
		b.Fields = fields
		if filled(fields) != width {
			return fmt.Errorf("the row has %d entries, but the first has %d", filled(fields)-first, width-first)
		}
		for _, word := range fields[first:width] {
			if err := values.Parse(word, b); err != nil {
				return err
			}
		}
		return nil
	})
	place, columns := int64(0), int64(width-first)
	_, err := scan.Rows(t, syntax, values.Resolve, func(cells []uint32) error {
		for ; len(cells) > 0; cells, place = cells[2:], place+1 {
			if value, exact := values.Decode(cells); value != 0 || exact != nil {
				into.Add(uint32(place/columns), uint32(place%columns), value, exact)
			}
		}
		return nil
	})
	into.Rows, into.Cols = int(place/max(1, columns)), int(columns)
	into.ChooseField(false)
	return err
}
