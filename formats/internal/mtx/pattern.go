package mtx

import (
	"errors"
	"math"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// droppedZero stands in a row's first cell until its position is known.
const droppedZero = math.MaxUint32

func (m *file) parsePatternLine(line []byte, b *scan.Batch) error {
	row, col, values, ok, err := m.parseEntry(line, b)
	if !ok {
		return err
	}
	zero := m.field != "pattern" && scan.IsZero(values[0]) && scan.IsZero(values[len(values)-1]) && !m.Coloured()
	if zero {
		b.Zeros++
	}
	if zero && (m.dense || m.Options.DropZeros) {
		b.Cells = append(b.Cells, droppedZero)
	} else {
		b.AddNumber(row)
	}
	b.AddNumber(col)
	switch {
	case m.Coloured() && len(values) == 0:
		return errors.New("the entry has no value to give its colour")
	case m.Coloured():
		b.AddLabel(values[0])
	case len(values) > 0:
		b.Note(scan.SawWeight)
	}
	return nil
}

// readPattern emits the positions of the entries. A dropped zero keeps its element number and
// becomes a loop: an edge from a vertex to itself, or an entry of an extra row of capacity 0.
func (m *file) readPattern(emit scan.Emitter) error {
	width := len(m.Columns)
	syntax := &scan.Syntax{Width: width, Parse: m.parsePatternLine}
	if !m.dense && !m.Coloured() && m.field != "complex" {
		syntax.Quick = scan.QuickIndexes(0, min(m.rows.Top, m.cols.Top))
	}
	if syntax.Quick != nil && m.field != "pattern" {
		syntax.Quick.NeedRest = true
		syntax.Quick.Rest = func(value []byte) bool { return !scan.IsZero(value) && scan.IsValue(value) }
	}
	cursor := arrayCursor{file: m}
	place := func(cells []uint32) error {
		for at := 0; at < len(cells); at += width {
			dropped := cells[at] == droppedZero
			if m.dense {
				cells[at], cells[at+1] = cursor.next()
			}
			if dropped {
				cells[at] = m.loopRow(cells[at+1])
			}
		}
		return emit(cells)
	}
	if !m.dense && !m.Options.DropZeros {
		place = emit
	}
	total, err := scan.Rows(m.Text, syntax, m.Code, place)
	if err != nil {
		return err
	}
	m.NoteWeightsIf(total.Saw(scan.SawWeight))
	m.noteZeros(total)
	return m.checkTotals(total)
}

func (m *file) noteZeros(total scan.Tally) {
	if total.Zeros > 0 && !m.dense && !m.Options.DropZeros {
		m.Notef("%d stored zeros count as entries; --drop-zeros leaves them out", total.Zeros)
	}
}

func (m *file) loopRow(col uint32) uint32 {
	if m.Problem != model.Bipartite {
		return col
	}
	if m.ZeroRow == 0 {
		m.ZeroRow = uint32(m.rows.Top + 1)
		model.FieldOf[*model.Capacities](m.Parts[0]).ByLabel = map[string]int{strconv.Itoa(int(m.ZeroRow)): 0}
	}
	return m.ZeroRow
}
