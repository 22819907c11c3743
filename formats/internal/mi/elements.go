package mi

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// layOut gives the feed a column for each field of an element's line.
func (m *file) layOut() {
	for _, p := range m.Parts {
		if n := model.FieldOf[*model.Network](p); n != nil {
			n.Recode()
			m.terminals[len(m.Columns)] = n.NodeTest()
		}
		m.Columns = append(m.Columns, p.Columns()...)
		if matrix := model.FieldOf[*model.Matrix](p); matrix != nil {
			m.vectors[len(m.Columns)] = matrix
			m.Columns = append(m.Columns, model.NewColumn())
		}
		if uncounted, ok := p.(model.Uncounted); ok && m.counted {
			uncounted.SetLen(int(m.Promised))
		}
	}
	if m.weights {
		m.Columns = append(m.Columns, model.NewColumn())
		m.NoteWeights()
		m.CollectWeights()
	}
	if len(m.Columns) > 0 {
		m.Run, m.Apart = m.readElements, true
	}
}

func (m *file) parseElement(line []byte, b *scan.Batch) error {
	fields, err := splitLine(b.Fields, line)
	if len(fields) == 0 {
		if scan.Is(scan.Trim(line), sealLine) {
			b.Note(scan.SawSeal)
		}
		return err
	}
	b.Fields = fields
	if len(fields) != len(m.Columns) {
		return fmt.Errorf("an element needs %d fields, not %d", len(m.Columns), len(fields))
	}
	for i, field := range fields {
		switch {
		case m.weights && i == len(fields)-1:
			b.Cells = append(b.Cells, 0)
			if !scan.IsValue(field) {
				return fmt.Errorf("%s is not a weight", scan.Shown(field))
			}
			b.AddWeight(field)
		case m.vectors[i] != nil || m.terminals[i] != nil:
			b.AddText(field)
		default:
			b.AddLabel(field)
		}
	}
	return nil
}

func (m *file) readElements(emit scan.Emitter) error {
	syntax := &scan.Syntax{Width: len(m.Columns), Parse: m.parseElement}
	if len(m.vectors)+len(m.terminals) == 0 {
		syntax.Quick = &scan.Quick{Separator: scan.SpaceOrTab, High: ids.Limit}
	}
	total, err := m.RowsWith(syntax, func(column int, text []byte) (uint32, error) {
		if vectors := m.vectors[column]; vectors != nil {
			return 0, addColumn(vectors, text)
		}
		code, err := m.Code(column, text)
		if check := m.terminals[column]; err == nil && check != nil && !check(code) {
			return 0, fmt.Errorf("the terminal %s is not in the network", scan.Shown(text))
		}
		return code, err
	}, emit)
	switch {
	case err != nil:
		return err
	case m.counted && total.Rows < m.Promised, m.sealed && !total.Saw(scan.SawSeal):
		return m.Text.Errorf(m.Text.Line, "the file ends after %d of %d elements, or before its %q line; it is probably cut", total.Rows, m.Promised, sealLine)
	case m.counted && total.Rows > m.Promised:
		return m.Text.Errorf(m.Text.Line, "the file has %d elements, but promises %d", total.Rows, m.Promised)
	}
	return nil
}

// addColumn reads ROW[:VALUE],... with rows from 1, or "-" for a column of zeros.
func addColumn(m *model.Matrix, text []byte) error {
	col := uint32(m.Cols)
	m.Cols++
	if string(text) == "-" {
		return nil
	}
	for entry := range bytes.SplitSeq(text, []byte(",")) {
		place, word, hasValue := bytes.Cut(entry, []byte(":"))
		row, ok := scan.PlainNumber(place)
		if !ok || row == 0 {
			return errors.New("a column is ROW:VALUE,ROW:VALUE,... with rows from 1, not " + scan.Shown(text))
		}
		if !hasValue {
			word = []byte("1")
		}
		value, exact, err := m.ParseEntry(word)
		if err != nil {
			return err
		}
		if value != 0 || exact != nil {
			m.Add(row-1, col, value, exact)
		}
	}
	return nil
}
