package formats

import (
	"fmt"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// emitter receives whole rows of cells, which are valid until it returns.
type emitter func(cells []uint32) error

// column holds one cell of every element.
type column struct {
	ids   []uint32
	names *names
}

func newColumn() *column { return &column{names: &names{}} }

// feed is an opened file: the parts that it describes, and a way to read their columns. The
// columns can be collected in memory or streamed.
type feed struct {
	file     string
	format   string
	problem  string
	parts    []*part
	columns  []*column // in the order of a row's cells
	promised int64     // rows, by the header; a hint only
	mostRows int       // that fit in memory
	// run reads the rows, once. It is nil if the parts are complete without them.
	run func(emit emitter) error
	// mirrored feeds have, after the rows read, the transpose of each row that isMirrored.
	mirrored bool
	// zeroRow, if not 0, is the first cell of a row that stands for a dropped zero.
	zeroRow uint32
	// complete finishes the parts once the columns are in memory.
	complete func() error
	close    func()
	notes    []string
}

func (f *feed) notef(format string, args ...any) {
	f.notes = append(f.notes, f.file+": "+fmt.Sprintf(format, args...))
}

func (f *feed) code(column int, label []byte) (uint32, error) {
	return f.columns[column].names.code(label), nil
}

// collect reads the columns into memory and closes the file.
func (f *feed) collect() error {
	if f.close != nil {
		defer f.close()
	}
	if f.run != nil {
		if err := f.run(f.appendRows); err != nil {
			return err
		}
	}
	if f.mirrored {
		if err := f.appendMirror(); err != nil {
			return err
		}
	}
	if f.complete != nil {
		return f.complete()
	}
	return nil
}

func (f *feed) appendRows(cells []uint32) error {
	width := len(f.columns)
	if len(cells) == 0 {
		return nil
	}
	rows, have := len(cells)/width, len(f.columns[0].ids)
	if have+rows > ids.Limit {
		return fmt.Errorf("%s: more than %d elements, which is the limit", f.file, ids.Limit)
	}
	if have+rows > f.mostRows {
		return fmt.Errorf("%s: %w: there is room for about %d elements, and the file has more", f.file, ErrMemory, f.mostRows)
	}
	for i, c := range f.columns {
		if have+rows > cap(c.ids) {
			c.ids = append(mem.Make[uint32](min(f.roomFor(have+rows), f.mostRows))[:0], c.ids...)
		}
		c.ids = c.ids[:have+rows]
		added := c.ids[have:]
		for row := range added {
			added[row] = cells[row*width+i]
		}
	}
	return nil
}

// roomFor trusts the header only so far past the rows really seen. Room that is never written
// takes address space but no memory.
func (f *feed) roomFor(rows int) int {
	if int64(rows) <= f.promised {
		return int(min(f.promised, 1024*int64(rows), max(1<<25, 8*int64(rows))))
	}
	return min(3*rows, ids.Limit)
}

// mirror appends the transposes of the rows that have one: all but the diagonal and dropped zeros.
func (f *feed) mirror(transposed, cells []uint32) []uint32 {
	for width := len(f.columns); len(cells) > 0; cells = cells[width:] {
		if cells[0] != cells[1] && (f.zeroRow == 0 || cells[0] != f.zeroRow) {
			transposed = append(append(transposed, cells[1], cells[0]), cells[2:width]...)
		}
	}
	return transposed
}

func (f *feed) appendMirror() error {
	stored := len(f.columns[0].ids)
	f.promised = 2 * int64(stored)
	var cells, transposed []uint32
	for from := 0; from < stored; from += 1 << 14 {
		cells = cells[:0]
		for row := from; row < min(from+1<<14, stored); row++ {
			for _, c := range f.columns {
				cells = append(cells, c.ids[row])
			}
		}
		transposed = f.mirror(transposed[:0], cells)
		if err := f.appendRows(transposed); err != nil {
			return err
		}
	}
	return nil
}
