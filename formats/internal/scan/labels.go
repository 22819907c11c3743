package scan

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/par"
)

// Label is the text of a cell, and its place in a row.
type Label struct {
	Column int
	Text   []byte
	Code   uint32 // 0 until it is known; no text has that code
}

// LabelsAtOnce is the most labels that Syntax.LookUp is shown.
const LabelsAtOnce = 128

// pendingLabel is a cell whose code may depend on all earlier blocks.
type pendingLabel struct {
	cell, start, end int // start and end in Batch.Text
	line             int64
}

// lookUp reuses the space of labels.
func (s *Syntax) lookUp(b *Batch, pending []pendingLabel, labels []Label) []Label {
	labels = labels[:0]
	for _, p := range pending {
		labels = append(labels, Label{Column: int(uint32(p.cell) % uint32(s.Width)), Text: b.Text[p.start:p.end]})
	}
	if s.LookUp != nil {
		s.LookUp(labels)
	}
	return labels
}

// lookUpLabels fills in, on all cores, the cells whose labels are known, which in a large file is
// most. Only the others have to be taken in order.
func (s *Syntax) lookUpLabels(b *Batch) {
	const labelsPerTask = 16 * LabelsAtOnce
	par.EachWith((len(b.labels)+labelsPerTask-1)/labelsPerTask, func(task int, labels *[]Label) {
		span := b.labels[task*labelsPerTask:]
		for pending := range slices.Chunk(span[:min(len(span), labelsPerTask)], LabelsAtOnce) {
			*labels = s.lookUp(b, pending, *labels)
			for i, p := range pending {
				b.Cells[p.cell] = (*labels)[i].Code
			}
		}
	})
	b.labels = slices.DeleteFunc(b.labels, func(p pendingLabel) bool { return b.Cells[p.cell] != 0 })
}

// resolveLabels fills in the pending cells. With an error, it returns the line in the batch.
func (s *Syntax) resolveLabels(b *Batch, resolve func(column int, text []byte) (uint32, error)) (line int64, err error) {
	if s.LookUp != nil && len(b.labels) > 0 {
		s.lookUpLabels(b)
	}
	var labels []Label
	for pending := range slices.Chunk(b.labels, LabelsAtOnce) {
		labels = s.lookUp(b, pending, labels) // which also brings into the cache what resolve will read
		for i, p := range pending {
			b.Cells[p.cell] = labels[i].Code
			if labels[i].Code == 0 {
				b.Cells[p.cell], err = resolve(labels[i].Column, labels[i].Text)
			}
			if err != nil {
				return p.line, err
			}
		}
	}
	return 0, nil
}
