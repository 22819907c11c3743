package formats

import (
	"bytes"
	"errors"
	"io"
	"math/bits"
	"regexp"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// A binary DIMACS graph has a line with the length of a text preamble, that preamble, and then
// for each vertex a bitmap of its neighbours up to itself, high bit first, in whole bytes.
var binaryDimacsStart = regexp.MustCompile(`^(\d{1,7})\n(c\s|p \w+ +\d)`)

func isBinaryDimacs(head []byte) bool {
	match := binaryDimacsStart.FindSubmatch(head)
	return match != nil && (len(head) >= 4096 || bytes.Contains(head, []byte("\np ")))
}

func openBinaryDimacs(file *input.File, f *feed, o *Options) (*edgeFile, error) {
	head, _ := file.Peek(32)
	match := binaryDimacsStart.FindSubmatch(head)
	if match == nil {
		return nil, file.Errorf(1, "a binary DIMACS file starts with the length of its preamble")
	}
	length, _ := strconv.Atoi(string(match[1]))
	preamble := make([]byte, len(match[1])+1+length)
	if _, err := io.ReadFull(file, preamble); err != nil {
		return nil, file.Errorf(1, "the preamble of %d bytes is not all there: %w", length, cutShort(err))
	}
	var counts []int64
	lines := int64(0)
	for line := range bytes.Lines(preamble) {
		lines++
		if isProblemLine(words(line)) {
			counts, _ = allCounts(words(line)[2:])
		}
	}
	if len(counts) != 2 || counts[0] >= ids.Limit {
		return nil, file.Errorf(lines, `the preamble has no line such as "p edge 3 2"`)
	}
	e := &edgeFile{feed: f, declared: [2]int64{counts[0], counts[0]}}
	f.promised = counts[1]
	e.read = func(emit emitter) error {
		if e.coloured() {
			return file.Errorf(lines, "a binary DIMACS graph has no colours")
		}
		edges, err := readBitmap(file, int(counts[0]), emit)
		if err != nil || 2*edges == f.promised {
			return err
		}
		return f.checkCount(&input.Text{File: file, Line: lines}, edges, "edges", o)
	}
	return e, nil
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut")
	}
	return err
}

func readBitmap(file *input.File, vertices int, emit emitter) (edges int64, err error) {
	var row []byte
	var cells []uint32
	for v := range vertices {
		row = slices.Grow(row[:0], v/8+1)[:v/8+1]
		if _, err := io.ReadFull(file, row); err != nil {
			return 0, file.Errorf(0, "in the bitmap of vertex %d of %d: %w", v+1, vertices, cutShort(err))
		}
		cells = cells[:0]
		for i, neighbours := range row {
			for neighbours = bits.Reverse8(neighbours); neighbours != 0; neighbours &= neighbours - 1 {
				if w := 8*i + bits.TrailingZeros8(neighbours); w <= v {
					cells = append(cells, uint32(v+1), uint32(w+1))
				}
			}
		}
		if err := emit(cells); err != nil {
			return 0, err
		}
		edges += int64(len(cells) / 2)
	}
	rest, err := io.ReadAll(io.LimitReader(file, 64))
	if err == nil && len(trim(rest)) > 0 {
		err = errors.New("data follows the last vertex; the file may have been changed as text")
	}
	if err != nil {
		return 0, file.Wrap(0, err)
	}
	return edges, nil
}
