package grid_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
)

func TestAGridNumbersItsEntriesByRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "grid"), 0))
		g, rows := grid.New(1+random.IntN(140)), 1+random.IntN(6)
		var cells [][2]int
		for row := range rows + 1 {
			present, density := bitset.New(g.Columns), []float64{1, 1, 1, 0.5, 0}[random.IntN(5)]
			for column := range g.Columns {
				if random.Float64() < density {
					present.Add(uint32(column))
					cells = append(cells, [2]int{row, column})
				}
			}
			g.AddRow(present)
		}
		g.Truncate(rows)
		cells = slices.DeleteFunc(cells, func(cell [2]int) bool { return cell[0] == rows })
		if g.Len() != len(cells) {
			t.Fatalf("%d entries, want %d", g.Len(), len(cells))
		}
		for column := range g.Columns {
			for row, listed := range g.ColumnElements(column, make([]uint32, rows)) {
				want := slices.Index(cells, [2]int{row, column})
				e, exists := g.Element(row, column)
				if exists != (want >= 0) || exists != (listed != ids.None) || exists && (e != want || int(listed) != want) {
					t.Fatalf("cell %d, %d has %d, %v and %d, want %d", row, column, e, exists, listed, want)
				}
			}
		}
		for e, want := range cells {
			if row, column := g.Cell(e); [2]int{row, column} != want {
				t.Fatalf("element %d is at %d, %d, want %v", e, row, column, want)
			}
		}
	})
}
