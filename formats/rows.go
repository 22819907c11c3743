package formats

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// rowSyntax describes the data lines of a text format, so that blocks of them can be parsed on
// all cores. Clean lines of numbers take the quick path; parse defines the format.
type rowSyntax struct {
	width int // cells in a row
	// parse appends a record's cells to the batch, or none for a comment. It may run on many
	// goroutines at once.
	parse func(record []byte, b *batch) error
	// recordEnd returns the length of the first record with its newline, or 0 if it is not whole.
	// If nil, records are lines.
	recordEnd func(data []byte) int
	quick     *quickSyntax
}

// quickSyntax is a line of width plain numbers with single separators.
type quickSyntax struct {
	prefix    byte    // a letter that starts the line, if not 0
	separator [2]byte // either will do
	low, high uint32  // numbers outside this range are left to parse
	// rest says whether what follows the numbers is fine to ignore. If nil, nothing may follow.
	rest     func(text []byte) bool
	needRest bool
}

var spaceOrTab = [2]byte{' ', '\t'}

// batch is one block of input and what was parsed from it. Lines count from 1 in the block.
type batch struct {
	data   []byte
	cells  []uint32 // row by row
	labels []pendingLabel
	text   []byte // of the labels
	lines  int64
	// firstLine has the first line of each event, or 0.
	firstLine [eventCount]int64
	zeros     int
	fields    [][]byte // scratch
	err       error
	done      chan struct{}
}

// pendingLabel is a cell whose code depends on all earlier blocks.
type pendingLabel struct {
	cell, end int // end in batch.text
	line      int64
}

type event int

const (
	sawZeroIndex event = iota
	sawTopIndex
	sawWeight
	sawSeal
	sawWord
	eventCount
)

func (b *batch) note(e event) {
	if b.firstLine[e] == 0 {
		b.firstLine[e] = b.lines
	}
}

func (b *batch) addLabel(label []byte) {
	if n, ok := plainNumber(label); ok {
		b.cells = append(b.cells, n)
		return
	}
	b.addText(label)
}

func (b *batch) addText(text []byte) {
	b.text = append(b.text, text...)
	b.labels = append(b.labels, pendingLabel{len(b.cells), len(b.text), b.lines})
	b.cells = append(b.cells, 0)
}

func (b *batch) addNumber(n int64) {
	if n < firstText {
		b.cells = append(b.cells, uint32(n))
	} else {
		b.addText(strconv.AppendInt(nil, n, 10))
	}
}

func (b *batch) words(line []byte) [][]byte {
	b.fields = splitWords(b.fields[:0], line)
	return b.fields
}

func (s *rowSyntax) parseBlock(b *batch) {
	for at := 0; at < len(b.data); {
		if s.quick != nil {
			at = s.quick.parse(b, at, s.width)
			if at == len(b.data) {
				break
			}
		}
		rest := b.data[at:]
		end := bytes.IndexByte(rest, '\n') + 1
		b.lines++
		if s.recordEnd != nil {
			end = s.recordEnd(rest)
			if end == 0 {
				b.err = errors.New("a quoted field is never closed")
				return
			}
		}
		b.err = s.parse(rest[:end-1], b)
		if b.err != nil {
			return
		}
		if s.recordEnd != nil {
			b.lines += int64(bytes.Count(rest[:end-1], []byte{'\n'}))
		}
		at += end
	}
}

// leadingNumber reads the digits that start data, eight at a time in a word. It may read past
// the line, which the block's padding allows.
func leadingNumber(word uint64) (value uint32, length int) {
	digits := word ^ 0x3030303030303030
	length = bits.TrailingZeros64((digits+0x7676767676767676|digits)&0x8080808080808080) >> 3
	digits <<= uint(64-8*length) & 63
	digits = digits * 2561 >> 8 & 0x00ff00ff00ff00ff
	digits = digits * 6553601 >> 16 & 0x0000ffff0000ffff
	return uint32(digits * 42949672960001 >> 32), length
}

// parse takes clean lines from the offset on, and returns the offset of the first other line.
func (q *quickSyntax) parse(b *batch, at, width int) int {
	end := len(b.data)
	data := b.data[:end+input.Padding]
	before := len(b.cells)
	cells := b.cells
	if cap(cells)-before <= (end-at)/2+width { // a cell takes two bytes or more
		cells = slices.Grow(cells, (end-at)/2+width+1)
	}
	cells = cells[:cap(cells)]
	count, low, reach, first, second := before, q.low, q.high-q.low, q.separator[0], q.separator[1]
lines:
	for at < end {
		next := at
		if q.prefix != 0 {
			if data[at] != q.prefix || data[at+1] != ' ' {
				break
			}
			next += 2
		}
		var after byte
		for cell := count; ; {
			word := binary.LittleEndian.Uint64(data[next:])
			value, length := leadingNumber(word)
			if length == 8 && data[next+8]-'0' <= 9 {
				value, length = value*10+uint32(data[next+8]-'0'), 9
			}
			if length == 0 || value-low > reach || byte(word) == '0' && length > 1 {
				break lines
			}
			cells[cell] = value
			after = data[next+length]
			next += length + 1
			cell++
			if cell == count+width {
				break
			}
			if after != first && after != second {
				break lines
			}
		}
		switch {
		case after == '\n' && !q.needRest:
		case after == '\r' && data[next] == '\n' && !q.needRest:
			next++
		case (after == first || after == second) && q.rest != nil:
			length := bytes.IndexByte(data[next:], '\n')
			if !q.rest(bytes.TrimSuffix(data[next:next+length], []byte{'\r'})) {
				break lines
			}
			next += length + 1
			b.firstLine[sawWeight] = 1
		default:
			break lines
		}
		at, count = next, count+width
	}
	b.cells = cells[:count]
	b.lines += int64((count - before) / width)
	return at
}

func (s *rowSyntax) cut(data []byte) int {
	if s.recordEnd == nil || bytes.IndexByte(data, '"') < 0 {
		return input.CutAtNewline(data)
	}
	for whole := 0; ; {
		length := s.recordEnd(data[whole:])
		if length == 0 {
			return whole
		}
		whole += length
	}
}

// tally sums up the batches of a file.
type tally struct {
	rows      int64
	zeros     int
	firstLine [eventCount]int64
}

// scanRows parses the rest of the text. In file order, it has resolve code each pending label
// and then passes each batch's cells to emit.
func scanRows(t *input.Text, s *rowSyntax, resolve func(column int, text []byte) (uint32, error), emit emitter) (tally, error) {
	var total tally
	accept := func(b *batch) error {
		start := 0
		for _, label := range b.labels {
			code, err := resolve(label.cell%s.width, b.text[start:label.end])
			if err != nil {
				return t.Wrap(t.Line+label.line, err)
			}
			b.cells[label.cell], start = code, label.end
		}
		if b.err != nil {
			return t.Wrap(t.Line+b.lines, b.err)
		}
		for e, line := range b.firstLine {
			if line != 0 && total.firstLine[e] == 0 {
				total.firstLine[e] = t.Line + line
			}
		}
		t.Line += b.lines
		total.rows += int64(len(b.cells) / s.width)
		total.zeros += b.zeros
		return emit(b.cells)
	}

	// The caller's goroutine reads blocks and accepts the oldest; the others parse.
	var parsing sync.WaitGroup
	defer parsing.Wait()
	var inFlight []*batch
	for depth, ended := min(2*runtime.GOMAXPROCS(0), 32), false; !ended || len(inFlight) > 0; {
		b := &batch{}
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
		*b = batch{data: t.Block(b.data, s.cut), cells: b.cells[:0], labels: b.labels[:0], text: b.text[:0], done: make(chan struct{})}
		ended = len(b.data) == 0
		if !ended {
			inFlight = append(inFlight, b)
			parsing.Go(func() {
				s.parseBlock(b)
				close(b.done)
			})
		}
	}
	return total, t.Err()
}
