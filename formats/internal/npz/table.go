package npz

// This file reads an array as a table of weights, in the memory that the array has.

import (
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/mem"
)

const weightSize = 8 // bytes

// readForWeights stores the items by rows, at the end of a list that has room for a weight for each. A weight can
// then take the place of items that have been read.
func (a *array) readForWeights(r io.Reader, size int) error {
	a.weights = mem.Make[int64](size / a.size)
	room := mem.Bytes(a.weights)
	a.data = room[len(room)-size:]
	if !a.fortranOrder {
		_, err := io.ReadFull(r, a.data)
		return err
	}
	a.fortranOrder = false
	const bandSize = 4 << 20
	rows, cols := int(a.shape[0]), int(a.shape[1])
	width := max(1, min(cols, bandSize/(rows*a.size)))
	band := make([]byte, width*rows*a.size)
	for first := 0; first < cols; first += width {
		width = min(width, cols-first)
		if _, err := io.ReadFull(r, band[:width*rows*a.size]); err != nil {
			return err
		}
		for row := range rows {
			for col := range width {
				copy(a.item(row*cols+first+col), band[(col*rows+row)*a.size:])
			}
		}
	}
	return nil
}

// emitTable uses up the array.
func (m *dense) emitTable(e *feed.Edges, emit scan.Emitter) error {
	e.CollectWeights().Whole = m.weights[:0]
	cells, present, values := grid.New(m.cols), bitset.New(m.cols), make([]float64, m.cols)
	zeros := 0
	for row := range m.rows {
		clear(present)
		m.decimals(values, m.itemAt(row, 0), 1)
		for col, value := range values {
			if !isFinite(value) || m.forbidden.ListsNumbers() {
				isPair, err := m.isPair(value)
				if err != nil {
					return e.Input.Wrap(0, entry{row: uint32(row), col: uint32(col)}.wrap(err))
				}
				if !isPair {
					continue
				}
			}
			present.Add(uint32(col))
			switch {
			case m.isWide(value):
				e.AddWeight(m.appendItem(nil, m.itemAt(row, col), value), 0)
			case e.Weights.Decimal != nil && value != 0:
				e.Weights.Decimal = append(e.Weights.Decimal, value)
			case e.Weights.Decimal == nil && m.isWhole():
				e.Weights.Whole = append(e.Weights.Whole, int64(value))
			default:
				e.Weights.AddFloat(value)
			}
			if value == 0 {
				zeros++
			}
		}
		cells.AddRow(present)
	}
	m.warnOfZeros(e, zeros, cells.Len())
	return e.EmitTable(cells, [2][]uint32{mem.Identity(m.rows + 1)[1:], mem.Identity(m.cols + 1)[1:]}, emit)
}
