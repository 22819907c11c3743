package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/mis-solve/mis-solve/internal/mem"
)

const (
	blockSize = 512 << 10
	// MaxLine is the longest line, and the most text before a header.
	MaxLine = 1 << 30
	// Padding is the number of readable bytes after the end of a block.
	Padding = 16
)

// Text reads a file by lines, and then by blocks of whole lines. Every line ends in LF.
type Text struct {
	*File
	Line   int64 // the number of lines consumed
	source io.Reader
	unread []byte
	fields int   // of the last line read, at most
	err    error // from source; io.EOF at a clean end
}

// Text starts reading the rest of the file as text.
func (f *File) Text() *Text { return &Text{File: f, source: f.decoded()} }

// Err returns what ended the input, unless it was a clean end.
func (t *Text) Err() error {
	if t.err == nil || errors.Is(t.err, io.EOF) {
		return nil
	}
	return t.Wrap(t.Line+1, t.err)
}

// extend reads up to size more bytes onto data.
func (t *Text) extend(data []byte, size int) []byte {
	if len(data) > MaxLine {
		t.err = fmt.Errorf("a line is longer than the limit of %d bytes", MaxLine)
		return data
	}
	data, err := mem.Grow("the text read ahead", data, size+1+Padding)
	if err != nil {
		t.err = err
		return data
	}
	start := len(data)
	for end := start + size; len(data) < end && t.err == nil; {
		var n int
		n, t.err = t.source.Read(data[len(data):end])
		data = data[:len(data)+n]
	}
	if errors.Is(t.err, io.EOF) && len(data) > 0 && data[len(data)-1] != '\n' {
		data = append(data, '\n')
	}
	fixLoneReturns(data[max(0, start-2):])
	if err := t.checkWidth(data[start:]); err != nil {
		t.err = err
		return data[:start]
	}
	return data
}

// checkWidth refuses a line that goes on in some new bytes, if memory could not hold it once it is split.
func (t *Text) checkWidth(fresh []byte) error {
	const bytesPerField = 64 // a slice, in a list that grows
	rest, _, ends := bytes.Cut(fresh, []byte{'\n'})
	before := t.fields
	t.fields += countSeparators(rest)
	fields := t.fields
	if ends {
		t.fields = countSeparators(fresh[bytes.LastIndexByte(fresh, '\n'):])
	}
	if fields == before {
		return nil
	}
	return mem.Claim(fmt.Sprintf("a line of %d fields or more", fields), bytesPerField*float64(fields))
}

func countSeparators(text []byte) (count int) {
	for _, separator := range []byte(" \t,;|") {
		count += bytes.Count(text, []byte{separator})
	}
	return count
}

// lineAt returns the line that starts at an offset into unread, and the offset of the next.
func (t *Text) lineAt(from int) (line []byte, next int, ok bool) {
	for searched := from; ; {
		if i := bytes.IndexByte(t.unread[searched:], '\n'); i >= 0 {
			return bytes.TrimRight(t.unread[from:searched+i], "\r"), searched + i + 1, true
		}
		if t.err != nil {
			return nil, from, false
		}
		searched = max(from, len(t.unread)-2)
		t.unread = t.extend(t.unread, min(max(16<<10, len(t.unread)), 16<<20))
	}
}

// Next consumes a line. It returns false at the end, or on an error that Err reports.
func (t *Text) Next() ([]byte, bool) {
	line, next, ok := t.lineAt(0)
	if ok {
		t.unread = t.unread[next:]
		t.Line++
	}
	return line, ok
}

// Skip consumes n lines.
func (t *Text) Skip(n int) {
	for range n {
		t.Next()
	}
}

// SkipWhile consumes the lines that take accepts, up to the first other one.
func (t *Text) SkipWhile(take func(line []byte) bool) {
	for {
		line, next, ok := t.lineAt(0)
		if !ok || !take(line) {
			return
		}
		t.unread = t.unread[next:]
		t.Line++
	}
}

// Ahead yields the coming lines, counted from 0, without consuming them.
func (t *Text) Ahead() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i, from := 0, 0; ; i++ {
			line, next, ok := t.lineAt(from)
			if !ok || !yield(i, line) {
				return
			}
			from = next
		}
	}
}

// Block consumes whole records into buffer, with Padding spare bytes of capacity. cut returns
// the length of the whole records at the start of its argument. The block is empty at the end.
// Line is not advanced.
func (t *Text) Block(buffer []byte, cut func([]byte) int) []byte {
	data := append(slices.Grow(buffer[:0], len(t.unread)+Padding), t.unread...)
	for size := blockSize; ; size *= 2 {
		if t.err == nil {
			data = t.extend(data, size)
		}
		end := cut(data)
		if errors.Is(t.err, io.EOF) {
			end = len(data)
		}
		if end > 0 || t.err != nil {
			t.unread = append(t.unread[:0], data[end:]...)
			return data[:end]
		}
	}
}

// CutAtNewline is the cut for records that are lines.
func CutAtNewline(data []byte) int { return bytes.LastIndexByte(data, '\n') + 1 }
