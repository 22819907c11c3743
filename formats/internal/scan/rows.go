// Package scan divides text into lines, words and numbers, and parses rows on all cores.
package scan

import (
	"bytes"
	"errors"
	"runtime"
	"sync"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// Emitter receives whole rows of cells, which are valid until it returns.
type Emitter func(cells []uint32) error

// Syntax describes the data lines of a text format, so that blocks of them can be parsed on
// all cores. Clean lines of numbers take the quick path; parse defines the format.
type Syntax struct {
	Width int // cells in a row
	// Parse appends a record's cells to the batch, or none for a comment. It may run on many
	// goroutines at once.
	Parse func(record []byte, b *Batch) error
	// RecordEnd returns the length of the first record with its newline, or 0 if it is not whole.
	// If nil, records are lines.
	RecordEnd  func(data []byte) int
	Quick      *Quick
	QuickNames *QuickNames // for rows of up to three cells
	// LookUp, if not nil, gives their codes to the labels that have one already. It runs on many
	// goroutines at once, but never beside the resolve or emit of [Rows].
	LookUp func(labels []Label)
	// Weights, if not nil, gets a weight for each row, before the row is emitted.
	Weights *Weights
}

// ParseBlock parses the data of a batch, up to its first error.
func (s *Syntax) ParseBlock(b *Batch) {
	b.weighs = s.Weights != nil
	for at := 0; at < len(b.Data); {
		if s.Quick != nil {
			at = s.Quick.parse(b, at, s.Width)
		}
		if s.QuickNames != nil && !b.weighs {
			at = s.QuickNames.parse(b, at, s.Width)
		}
		if at == len(b.Data) {
			break
		}
		rest := b.Data[at:]
		end := bytes.IndexByte(rest, '\n') + 1
		b.Lines++
		if s.RecordEnd != nil {
			end = s.RecordEnd(rest)
			if end == 0 {
				b.Err = errors.New("a quoted field is never closed")
				return
			}
		}
		b.Err = s.Parse(rest[:end-1], b)
		if b.Err != nil {
			return
		}
		if s.RecordEnd != nil {
			b.Lines += int64(bytes.Count(rest[:end-1], []byte{'\n'}))
		}
		at += end
	}
}

func (s *Syntax) cut(data []byte) int {
	if s.RecordEnd == nil || bytes.IndexByte(data, '"') < 0 {
		return input.CutAtNewline(data)
	}
	for whole := 0; ; {
		length := s.RecordEnd(data[whole:])
		if length == 0 {
			return whole
		}
		whole += length
	}
}

// Tally sums up the batches of a file.
type Tally struct {
	Rows      int64
	Zeros     int
	Missing   int
	FirstLine [eventCount]int64
}

// Rows parses the rest of the text. In file order, it has resolve code each pending label
// and then passes each batch's cells to emit.
func Rows(t *input.Text, s *Syntax, resolve func(column int, text []byte) (uint32, error), emit Emitter) (Tally, error) {
	var total Tally
	accept := func(b *Batch) error {
		if line, err := s.resolveLabels(b, resolve); err != nil {
			return t.Wrap(t.Line+line, err)
		}
		if b.Err != nil {
			return t.Wrap(t.Line+b.Lines, b.Err)
		}
		for e, line := range b.firstLine {
			if line != 0 && total.FirstLine[e] == 0 {
				total.FirstLine[e] = t.Line + line
			}
		}
		if s.Weights != nil {
			s.Weights.Extend(&b.weights)
			if b.weights.Err != nil && s.Weights.Err == nil {
				s.Weights.Err = t.Wrap(t.Line+b.weights.line, b.weights.Err)
			}
		}
		t.Line += b.Lines
		total.Rows += int64(len(b.Cells) / s.Width)
		total.Zeros += b.Zeros
		total.Missing += b.Missing
		return emit(b.Cells)
	}

	// The caller's goroutine reads blocks and accepts the oldest; the others parse.
	var parsing sync.WaitGroup
	defer parsing.Wait()
	var inFlight []*Batch
	for depth, ended := min(3*runtime.GOMAXPROCS(0), 32), false; !ended || len(inFlight) > 0; {
		b := &Batch{}
		if ended || len(inFlight) == depth {
			b, inFlight = inFlight[0], inFlight[1:]
			<-b.done
			if err := accept(b); err != nil {
				return total, err
			}
		}
		if ended {
			continue
		}
		*b = Batch{Data: t.Block(b.Data, s.cut), Cells: b.Cells[:0], labels: b.labels[:0], Text: b.Text[:0], Fields: b.Fields, weights: b.weights, done: make(chan struct{})}
		b.weights.Clear()
		ended = len(b.Data) == 0
		if !ended {
			inFlight = append(inFlight, b)
			parsing.Go(func() {
				s.ParseBlock(b)
				close(b.done)
			})
		}
	}
	return total, t.Err()
}

// Saw reports whether an event was noted.
func (t Tally) Saw(e Event) bool { return t.FirstLine[e] != 0 }
