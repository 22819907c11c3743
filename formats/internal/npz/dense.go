package npz

import (
	"errors"
	"iter"
	"math"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// dense is an array of two axes. It reads as the same numbers do in a table.
type dense struct {
	*array
	rows, cols       int
	rowStep, colStep int // in items
	forbidden        feed.Forbidden
	// keepsZeros is true for a matrix of weights, where a zero is a pair like any other.
	keepsZeros bool
}

func (a *array) checkReal() error {
	switch {
	case a.isText():
		return errText
	case a.kind == 'c':
		return errors.New("the array holds complex numbers; save their real parts, or their absolute values")
	}
	return nil
}

func newDense(f *feed.Feed, a *array) (matrix, error) {
	if err := a.checkReal(); err != nil {
		return nil, err
	}
	if len(a.shape) != 2 {
		return nil, a.errAxes()
	}
	if err := checkSize(a.shape[0], a.shape[1]); err != nil {
		return nil, err
	}
	m := &dense{array: a, rows: int(a.shape[0]), cols: int(a.shape[1]), forbidden: f.Options.ForbiddenValues()}
	m.rowStep, m.colStep = m.cols, 1
	if a.fortranOrder {
		m.rowStep, m.colStep = 1, m.rows
	}
	f.Detailf("a %d by %d array", m.rows, m.cols)
	return m, nil
}

func (m *dense) itemAt(row, col int) int { return row*m.rowStep + col*m.colStep }

// entries goes by rows.
func (m *dense) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		var buffer [1024]float64
		for row := 0; row < m.rows && m.cols > 0; row++ {
			for from := 0; from < m.cols; from += len(buffer) {
				values := buffer[:min(len(buffer), m.cols-from)]
				m.decimals(values, m.itemAt(row, from), m.colStep)
				for i, value := range values {
					if !yield(entry{uint32(row), uint32(from + i), m.itemAt(row, from+i), value}) {
						return
					}
				}
			}
		}
	}
}

// isPair reports whether a value stands for an element.
func (m *dense) isPair(value float64) (bool, error) {
	if value == 0 && !m.keepsZeros {
		return false, nil
	}
	if isFinite(value) && !m.forbidden.ListsNumbers() {
		return true, nil
	}
	forbidden, err := m.forbidden.Has(value)
	return !forbidden && err == nil, err
}

// setUp sets rows against columns. Only where a graph is asked for is a symmetric array one of undirected edges.
func (m *dense) setUp(e *feed.Edges, problem string) {
	areWeights := e.Options.NeedsOwnWeights() && m.kind != 'b' && problem != feed.GraphicProblem && problem != model.Rainbow
	m.keepsZeros = areWeights && !e.Options.DropZeros
	e.SetSize(int64(m.rows), int64(m.cols))
	if problem != "" && problem != model.Bipartite && m.isSymmetric() {
		e.Symmetric = true
		e.Detailf("symmetric")
	}
	e.Promised = int64(m.len())
	e.Read = func(emit scan.Emitter) error {
		if m.weights != nil && m.keepsZeros && !e.Symmetric {
			return m.emitTable(e, emit)
		}
		return m.emitEdges(e, emit)
	}
}

// isSymmetric compares the elements, since there are several ways to say that there is none.
func (m *dense) isSymmetric() bool {
	if m.rows != m.cols {
		return false
	}
	for x := range m.entries() {
		mirror := m.itemAt(int(x.col), int(x.row))
		if x.col <= x.row || m.bits(m.item(x.item)) == m.bits(m.item(mirror)) {
			continue
		}
		value := m.decimal(mirror)
		above, _ := m.isPair(x.value) // emitEdges reports any error
		below, _ := m.isPair(value)
		if (above || below) && (x.value != value || m.isWide(value)) {
			return false
		}
	}
	return true
}

// emitEdges takes the upper triangle of a symmetric array.
func (m *dense) emitEdges(e *feed.Edges, emit scan.Emitter) error {
	if !e.Coloured() {
		e.CollectWeights()
	}
	if e.Weights != nil && m.keepsZeros && !e.Options.Streams {
		if err := mem.Claim("the weights", 8*float64(m.len())); err != nil {
			return e.Input.Wrap(0, err)
		}
		e.Weights.Whole = mem.Make[int64](m.len())[:0]
	}
	out := feed.NewBuffer(emit)
	pairs, zeros, weighted := 0, 0, false
	for x := range m.entries() {
		isPair, err := m.isPair(x.value)
		if err != nil {
			return e.Input.Wrap(0, x.wrap(err))
		}
		if !isPair {
			continue
		}
		pairs++
		if x.value == 0 {
			zeros++
		}
		weighted = weighted || x.value != 1
		if !e.Symmetric || x.col >= x.row {
			x.emit(e, m.array, out)
		}
	}
	m.warnOfZeros(e, zeros, pairs)
	e.NoteWeightsIf(weighted && !e.Coloured())
	return out.Flush()
}

func (m *dense) warnOfZeros(e *feed.Edges, zeros, pairs int) {
	if 4*zeros > pairs && pairs == m.len() && e.Options.Goal() != model.Weight {
		e.Notef("each zero was read as a pair that may be chosen; if it stands for no pair, pass --drop-zeros")
	}
}

func (m *dense) fill(f *feed.Feed) (err error) {
	into := f.Matrix
	if m.len() == 0 {
		into.Rows = m.rows
		return into.CheckColumns(int64(m.cols))
	}
	if into.PlacesOnly || m.hasWideItem() {
		err = m.fillEntries(into)
	} else {
		err = m.fillRows(into)
	}
	into.Rows, into.Cols = m.rows, m.cols
	return err
}

func (m *dense) hasWideItem() bool {
	for item := 0; m.isWhole() && m.size == 8 && item < m.len(); item++ {
		if m.isWide(m.float(item)) {
			return true
		}
	}
	return false
}

// fillEntries lists the entries. For a transversal matroid they are the pairs.
func (m *dense) fillEntries(into *model.Matrix) error {
	const bytesPerEntry = 16
	isEntry := func(x entry) bool {
		if !into.PlacesOnly {
			return x.value != 0
		}
		isPair, _ := m.isPair(x.value) // these are no weights, so neither infinity is an error
		return isPair
	}
	count := 0
	for x := range m.entries() {
		if isEntry(x) {
			count++
		}
	}
	if err := mem.Claim("the matrix", bytesPerEntry*float64(count)); err != nil {
		return err
	}
	for x := range m.entries() {
		if !isEntry(x) {
			continue
		}
		if err := x.addTo(into, m.array); err != nil {
			return err
		}
	}
	return nil
}

// fillRows keeps the matrix dense.
func (m *dense) fillRows(into *model.Matrix) error {
	const bytesPerRow = 64
	bytesPerItem := 8.0
	if m.size == 1 && m.kind != 'i' {
		bytesPerItem = 1
	}
	if err := mem.Claim("the matrix", bytesPerItem*float64(m.len())+bytesPerRow*float64(m.rows)+8*float64(m.cols)); err != nil {
		return err
	}
	values, sawFraction := make([]float64, m.cols), false
	for x := range m.entries() {
		isFraction := x.value != math.Trunc(x.value)
		if !isFinite(x.value) || isFraction && !sawFraction { // the field may refuse it
			if _, _, err := into.ParseEntry(m.appendItem(nil, x.item, x.value)); err != nil {
				return x.wrap(err)
			}
			sawFraction = true
		}
		values[x.col] = x.value
		if int(x.col) == m.cols-1 {
			into.AddRow(values)
		}
	}
	return nil
}
