package feed

// This file hands over the entries of a table. If it is dense, no edge is ever listed.

import (
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// table is a grid that waits for its lines' codes to become ids.
type table struct {
	*grid.Grid
	degrees [2][]uint32
}

// EmitTable gives an edge to each entry of a grid, whose rows and columns have some codes. The edges must be neither
// symmetric nor coloured.
func (e *Edges) EmitTable(cells *grid.Grid, codes [2][]uint32, emit scan.Emitter) error {
	const fewEntries = 1 << 10 // their edges take no time to list, and then serve every option alike
	staysDense := cells.Len() >= fewEntries && e.Problem == model.Bipartite && !e.Options.Streams && e.Options.Goal() != model.Size && cells.IsDense()
	if staysDense && cells.Len() <= ids.Limit && areDistinct(codes[0]) && areDistinct(codes[1]) {
		e.keepTable(cells, codes)
		return nil
	}
	out := NewBuffer(emit)
	for row := 0; row < cells.Rows && out.err == nil; row++ {
		cells.EachEntry(row, func(column, _ int) { out.Add(codes[0][row], codes[1][column]) })
	}
	return out.Flush()
}

func areDistinct(codes []uint32) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(codes)))) == len(codes)
}

func (f *Feed) keepTable(cells *grid.Grid, codes [2][]uint32) {
	f.table = &table{cells, cells.Degrees()}
	for side, degrees := range f.table.degrees {
		for line, degree := range degrees {
			if degree > 0 {
				f.Columns[side].IDs = append(f.Columns[side].IDs, codes[side][line])
			}
		}
	}
}

// settleTable needs settled names.
func (f *Feed) settleTable() {
	if f.table == nil {
		return
	}
	for side, c := range f.Columns {
		c.Axis = grid.NewAxis(f.table.Grid, side, f.table.degrees[side], c.IDs)
	}
}
