package table

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// chosenWeight returns the field that the options name for the weights, or -1.
func (e *pairTable) chosenWeight() (int, error) {
	if e.Options.WeightColumn == "" || !e.Options.NeedsOwnWeights() {
		return -1, nil
	}
	return e.findColumn(e.Options.WeightColumn)
}

// reviewWeight takes the only column of numbers if weights are needed, and warns where there is a choice.
func (e *pairTable) reviewWeight() {
	if !e.Options.NeedsOwnWeights() || e.marks.konect {
		return
	}
	numbers := slices.DeleteFunc(e.others(), func(i int) bool { return !e.column(i).numbers() })
	switch {
	case e.weight < 0 && len(numbers) == 1:
		e.weight = numbers[0]
	case e.weight >= 0 && len(numbers) > 0 && letters(record{fields: e.heading}.at(e.weight)) != "weight":
		e.Notef("the weights were taken from column %s; --weight-column %d takes %s", e.nameOf(e.weight), numbers[0]+1, e.nameOf(numbers[0]))
	}
}

// plainWeight takes out commas that separate thousands.
func (t *table) plainWeight(cell []byte, b *scan.Batch) []byte {
	if bytes.IndexByte(cell, ',') < 0 || !thousands.Match(cell) {
		return cell
	}
	ambiguous := scan.MayHaveThousands(cell)
	if ambiguous && t.delimiter != ';' {
		b.Note(scan.SawThousands)
	}
	if ambiguous && t.delimiter != ',' {
		return cell
	}
	return bytes.ReplaceAll(cell, []byte(","), nil)
}

func (t *table) warnOfCommas(total scan.Tally) {
	line, meaning := total.FirstLine[scan.SawThousands], "a decimal comma"
	if t.delimiter == ',' {
		meaning = "separating thousands"
	}
	if line != 0 {
		t.Notef("a comma before three digits, as on %s, was read as %s; write numbers without it to be sure", t.Input.Where(line), meaning)
	}
}

// ReadWeights reads a file of one number a line, or one column of a table.
func ReadWeights(path string, o *feed.Options) (*feed.Feed, error) {
	return o.Collect(func() (*feed.Feed, error) { return OpenWeights(path, o) })
}

// OpenWeights opens such a file. Its feed emits no cells.
func OpenWeights(path string, o *feed.Options) (*feed.Feed, error) {
	own := *o
	own.Header, own.Member, own.Progress = "", "", nil
	return feed.OpenText(path, &own, func(f *feed.Feed) error {
		f.Format, f.Weights = cmp.Or(f.Input.Decoded, "numbers"), &scan.Weights{}
		l, err := openWeights(f)
		if err != nil {
			return err
		}
		f.Run = l.readWeights
		return nil
	})
}

func openWeights(f *feed.Feed) (*labelFile, error) {
	if f.Options.WeightColumn == "" {
		return openColumn(f, weightNames)
	}
	t, err := start(f, 0)
	if err != nil {
		return nil, err
	}
	t.settleHeading()
	if t.heading == nil && len(t.rows) > 0 && !scan.IsValue([]byte(f.Options.WeightColumn)) {
		t.takeHeading(false)
	}
	t.describe(f.Format)
	field, err := t.findColumn(f.Options.WeightColumn)
	if err != nil {
		return nil, t.Text.Wrap(1, err)
	}
	t.Detailf("from column %s", t.nameOf(field))
	return &labelFile{table: t, field: field}, nil
}

func (l *labelFile) readWeights(emit scan.Emitter) error {
	syntax := l.lineSyntax(1, func(line []byte, b *scan.Batch) error {
		cell, ok, err := l.cellOf(line, b)
		if ok {
			b.AddWeight(l.plainWeight(cell, b))
		}
		return err
	})
	total, err := l.Rows(syntax, emit)
	l.warnOfCommas(total)
	l.LastLine = l.Text.Line
	return err
}
