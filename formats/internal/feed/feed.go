// Package feed is what the formats share: the description of a [Format], its recognition, and the
// [Feed] through which a reader hands over parts and rows.
package feed

import (
	"fmt"
	"strings"
	"sync"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Feed is an opened file: the parts that it describes, and a way to read their columns. The
// columns can be collected in memory or streamed.
type Feed struct {
	File     string // for messages
	Format   string
	Options  *Options
	Input    *input.File // nil if the feed stands for no file
	Text     *input.Text // nil for a binary format
	Revision *Revision
	// Details say how the content was understood, each in a phrase.
	Details []string
	// Matrix is where the content goes if it is wanted as a matrix, and not as edges.
	Matrix *model.Matrix

	Problem  string
	Parts    []model.Part
	Columns  []*model.Column // in the order of a row's cells
	Promised int64           // rows, by the header; a hint only
	mostRows int             // that fit in memory
	// Run reads the rows, once. It is nil if the parts are complete without them.
	Run func(emit scan.Emitter) error
	// Mirrored feeds have, after the rows read, the transposes that Mirror gives.
	Mirrored bool
	Skew     bool // a transpose has the negative weight
	// Weights is nil unless they are collected. It has those of all rows that have been emitted.
	Weights *scan.Weights
	// Apart is true if each line of a folder's parts can be read without those before it.
	Apart bool
	// Frozen is true if no label may be added to the names.
	Frozen bool
	// rows, if not nil, stands in for reading the rest of the text.
	rows func(parse func(t *input.Text) (scan.Tally, error)) (scan.Tally, error)
	// LastLine is that of a file of weights.
	LastLine int64
	// ZeroRow, if not 0, is the first cell of a row that stands for a dropped zero.
	ZeroRow uint32
	// IsOneSet is true if the two sides are the first and the second ends of one graph's edges.
	IsOneSet bool
	// Unpaired has, by side, the names in a table's forbidden pairs. They are kept only for minimums.
	Unpaired  [2]map[string]bool
	unpairing sync.Mutex
	table     *table // nil unless the elements are those of a dense table
	Notes     []string
}

// Notef adds a warning about the file.
func (f *Feed) Notef(format string, args ...any) {
	f.Notes = append(f.Notes, f.File+": "+fmt.Sprintf(format, args...))
}

// LookUp is for [scan.Syntax].
func (f *Feed) LookUp(labels []scan.Label) { model.LookUp(f.Columns, labels) }

// Detailf adds a phrase to what ReadAs says.
func (f *Feed) Detailf(format string, args ...any) {
	f.Details = append(f.Details, fmt.Sprintf(format, args...))
}

// Include passes on what the feed of a side file, if not nil, has to say.
func (f *Feed) Include(side *Feed) {
	if side != nil {
		f.Notes = append(f.Notes, side.Notes...)
		f.Detailf("with %s as %s", side.File, side.ReadAs())
	}
}

// ReadAs says in a sentence how the file was understood.
func (f *Feed) ReadAs() string {
	source := f.Format
	if f.Input != nil && f.Input.Folder != nil {
		source += fmt.Sprintf(" in %d parts", len(f.Input.Folder.Parts))
	}
	if f.Input != nil && f.Input.Sheet != "" {
		source += fmt.Sprintf(" sheet %q", f.Input.Sheet)
	}
	if f.Input != nil && f.Input.Member != "" {
		source += fmt.Sprintf(" from the archive's %q", f.Input.Member)
	}
	return strings.Join(append([]string{source}, f.Details...), ", ")
}

// Close releases the file. It may be called again.
func (f *Feed) Close() {
	if f.Input != nil {
		f.Input.Close()
	}
}

// collect reads the columns into memory and closes the file.
func (f *Feed) collect() error {
	defer f.Close()
	if f.Run != nil {
		if err := f.ReadRows(f.appendRows); err != nil {
			return err
		}
	}
	f.settleDroppedRow()
	if f.Mirrored {
		if err := f.appendMirror(); err != nil {
			return err
		}
	}
	for _, p := range f.Parts {
		p.Finish()
		if f.mostRows > 0 && p.Len() > f.mostRows { // a header alone can give a matrix its columns, or a uniform matroid its elements
			return f.errNoRoom()
		}
	}
	f.Text = nil // its buffers are large
	return nil
}

// MostRows is the number of elements that fit in memory.
func (f *Feed) MostRows() int { return f.mostRows }

func (f *Feed) errNoRoom() error {
	return fmt.Errorf("%s: %w: there is room for about %d elements, and the file has more", f.File, mem.ErrNotEnough, f.mostRows)
}

func (f *Feed) appendRows(cells []uint32) error {
	width := len(f.Columns)
	if len(cells) == 0 {
		return nil
	}
	rows, have := len(cells)/width, len(f.Columns[0].IDs)
	if have+rows > ids.Limit {
		return fmt.Errorf("%s: more than %d elements, which is the limit", f.File, ids.Limit)
	}
	if have+rows > f.mostRows {
		return f.errNoRoom()
	}
	if w := f.Weights; w != nil && w.Decimal == nil && w.Len() > w.Lacking && cap(w.Whole) < f.roomFor(have+rows) && have == 0 {
		w.Whole = append(mem.Make[int64](min(f.roomFor(rows), f.mostRows) + w.Len())[:0], w.Whole...)
	}
	for i, c := range f.Columns {
		if have+rows > cap(c.IDs) {
			c.IDs = append(mem.Make[uint32](min(f.roomFor(have+rows), f.mostRows))[:0], c.IDs...)
		}
		c.IDs = c.IDs[:have+rows]
		added := c.IDs[have:]
		for row := range added {
			added[row] = cells[row*width+i]
		}
	}
	return nil
}

// roomFor trusts the header only so far past the rows really seen. Room that is never written
// takes address space but no memory.
func (f *Feed) roomFor(rows int) int {
	const trustedCells = 1 << 26
	if int64(rows) <= f.Promised {
		return int(min(f.Promised, 1024*int64(rows), max(trustedCells/int64(max(2, len(f.Columns))), 8*int64(rows))))
	}
	return min(3*rows, ids.Limit)
}

// Mirror appends the transposes of the rows that have one: all but the diagonal and dropped zeros.
func (f *Feed) Mirror(transposed, cells []uint32) []uint32 {
	for width := len(f.Columns); len(cells) > 0; cells = cells[width:] {
		if f.HasMirror(cells[0], cells[1]) {
			transposed = append(append(transposed, cells[1], cells[0]), cells[2:width]...)
		}
	}
	return transposed
}

// HasMirror reports whether an entry has a transpose.
func (f *Feed) HasMirror(row, column uint32) bool {
	return row != column && (f.ZeroRow == 0 || row != f.ZeroRow)
}

func (f *Feed) appendMirror() error {
	stored := len(f.Columns[0].IDs)
	f.Promised = 2 * int64(stored)
	var cells, transposed []uint32
	for from := 0; from < stored; from += 1 << 14 {
		cells = cells[:0]
		for row := from; row < min(from+1<<14, stored); row++ {
			for _, c := range f.Columns {
				cells = append(cells, c.IDs[row])
			}
			if f.Weights != nil && f.Weights.Len() > f.Weights.Lacking && f.HasMirror(f.Columns[0].IDs[row], f.Columns[1].IDs[row]) {
				f.Weights.AddCopy(row, f.Skew)
			}
		}
		transposed = f.Mirror(transposed[:0], cells)
		if err := f.appendRows(transposed); err != nil {
			return err
		}
	}
	return nil
}
