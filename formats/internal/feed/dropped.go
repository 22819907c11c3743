package feed

import (
	"bytes"
	"math"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// A row that is dropped, such as a zero of a matrix or a forbidden pair, keeps its element number and becomes a loop:
// an edge from a vertex to itself, or an entry of an extra row of capacity 0.

// Dropped stands in the first cell of a row until [Edges.PlaceDropped] has seen it.
const Dropped = math.MaxUint32

// farRow is the extra row while the number of rows is unknown.
const farRow = scan.FirstText - 1

// PlaceDropped makes a loop of each row that is marked [Dropped]. It must see all rows.
func (e *Edges) PlaceDropped(cells []uint32) error {
	for at := 0; at < len(cells) && !e.renamesRight; at += len(e.Columns) {
		if cells[at] == Dropped {
			cells[at] = e.LoopRow(cells[at+1])
		} else if cells[at] < scan.FirstText {
			e.highestRow = max(e.highestRow, cells[at])
		}
	}
	if e.ZeroRow != 0 && e.highestRow >= e.ZeroRow {
		return e.Input.Errorf(0, "row %d leaves no number for the entries that are left out; remove them from the file", e.highestRow)
	}
	return nil
}

// LoopRow returns the first end that makes a loop with a second end.
func (e *Edges) LoopRow(second uint32) uint32 {
	if e.Problem != model.Bipartite {
		return second
	}
	if e.ZeroRow == 0 {
		e.SetZeroRow(farRow)
		if e.Declared[0] > 0 && e.Declared[0] < farRow && !e.aliased { // an alias may be any number
			e.SetZeroRow(uint32(e.Declared[0] + 1))
		}
	}
	return e.ZeroRow
}

// SetZeroRow makes a row the one that takes nothing.
func (f *Feed) SetZeroRow(row uint32) {
	capacities := model.FieldOf[*model.Capacities](f.Parts[0])
	if capacities.ByLabel == nil {
		capacities.ByLabel = map[string]int{}
	}
	if f.ZeroRow != 0 {
		delete(capacities.ByLabel, strconv.Itoa(int(f.ZeroRow)))
	}
	f.ZeroRow, capacities.ByLabel[strconv.Itoa(int(row))] = row, 0
}

// settleDroppedRow moves the extra row to just after the others, now that all have been read.
func (f *Feed) settleDroppedRow() {
	if f.ZeroRow != farRow || f.Mirrored {
		return
	}
	rows, last := f.Columns[0].IDs, uint32(0)
	for _, row := range rows {
		if row < farRow {
			last = max(last, row)
		}
	}
	f.SetZeroRow(last + 1)
	for e, row := range rows {
		if row == farRow {
			rows[e] = f.ZeroRow
		}
	}
}

// IsDropped reports whether an element of a collected feed may stand for a row that was dropped.
func (f *Feed) IsDropped(e int) bool {
	if len(f.Columns) < 2 {
		return false
	}
	first, second := f.Columns[0], f.Columns[1]
	if first.Names == second.Names {
		return first.IDs[e] == second.IDs[e]
	}
	return f.ZeroRow != 0 && first.Names.CodeOf(first.IDs[e]) == f.ZeroRow
}

// NoteZeros warns of zeros that count, since they were not dropped.
func (f *Feed) NoteZeros(zeros int) {
	if zeros > 0 && !f.Options.DropZeros && (f.Weights == nil || !f.Options.NeedsOwnWeights()) {
		f.Notef("%d stored zeros count as entries; --drop-zeros leaves them out", zeros)
	}
}

// NoteUnpaired keeps the names of a forbidden pair. It may be called from many goroutines.
func (f *Feed) NoteUnpaired(left, right []byte) {
	f.unpairing.Lock()
	defer f.unpairing.Unlock()
	for side, name := range [][]byte{left, right} {
		if number, isWhole := scan.WholeNumber(name); isWhole && bytes.HasSuffix(name, []byte(".0")) {
			name = strconv.AppendInt(nil, number, 10)
		}
		if f.Unpaired[side] == nil {
			f.Unpaired[side] = map[string]bool{}
		}
		f.Unpaired[side][string(name)] = true
	}
}
