package feed

import "github.com/mis-solve/mis-solve/formats/internal/scan"

// Buffer gathers rows for an emitter, and keeps its first error.
type Buffer struct {
	emit  scan.Emitter
	cells []uint32
	err   error
}

// NewBuffer returns an empty buffer.
func NewBuffer(emit scan.Emitter) *Buffer { return &Buffer{emit: emit} }

// Add appends a row.
func (b *Buffer) Add(row ...uint32) {
	b.cells = append(b.cells, row...)
	if len(b.cells) >= 1<<16 {
		b.err = b.Flush()
	}
}

// Flush emits what is left, and returns the first error.
func (b *Buffer) Flush() error {
	if b.err == nil {
		b.err = b.emit(b.cells)
	}
	b.cells = b.cells[:0]
	return b.err
}
