package dimacs

import (
	"bytes"
	"errors"
	"io"
	"math/bits"
	"regexp"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// A binary DIMACS graph has a line with the length of a text preamble, that preamble, and then
// for each vertex a bitmap of its neighbours up to itself, high bit first, in whole bytes.
var binaryStart = regexp.MustCompile(`^(\d{1,7})\n(c\s|p \w+ +\d)`)

func isBinary(head []byte) bool {
	match := binaryStart.FindSubmatch(head)
	return match != nil && (len(head) >= feed.HeadSize || bytes.Contains(head, []byte("\np ")))
}

func openBinary(f *feed.Feed, problem string) error {
	file := f.Input
	head, _ := file.Peek(32)
	match := binaryStart.FindSubmatch(head)
	if match == nil {
		return file.Errorf(1, "a binary DIMACS file starts with the length of its preamble")
	}
	length, _ := strconv.Atoi(string(match[1]))
	preamble := make([]byte, len(match[1])+1+length)
	if _, err := io.ReadFull(file, preamble); err != nil {
		return file.Errorf(1, "the preamble of %d bytes is not all there: %w", length, input.CutShort(err))
	}
	var counts []int64
	lines := int64(0)
	for line := range bytes.Lines(preamble) {
		lines++
		if isProblemLine(scan.Words(line)) {
			counts, _ = scan.AllCounts(scan.Words(line)[2:])
		}
	}
	if len(counts) != 2 || counts[0] >= ids.Limit {
		return file.Errorf(lines, `the preamble has no line such as "p edge 3 2"`)
	}
	e := &feed.Edges{Feed: f, Declared: [2]int64{counts[0], counts[0]}}
	f.Promised = counts[1]
	e.Read = func(emit scan.Emitter) error {
		if e.Coloured() {
			return file.Errorf(lines, "a binary DIMACS graph has no colours")
		}
		edges, err := readBitmap(file, int(counts[0]), emit)
		if err != nil || 2*edges == f.Promised {
			return err
		}
		return f.CheckCount(lines, edges, "edges")
	}
	return e.As(problem)
}

func readBitmap(file *input.File, vertices int, emit scan.Emitter) (edges int64, err error) {
	var row []byte
	var cells []uint32
	for v := range vertices {
		row = slices.Grow(row[:0], v/8+1)[:v/8+1]
		if _, err := io.ReadFull(file, row); err != nil {
			return 0, file.Errorf(0, "in the bitmap of vertex %d of %d: %w", v+1, vertices, input.CutShort(err))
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
	if err == nil && len(scan.Trim(rest)) > 0 {
		err = errors.New("data follows the last vertex; the file may have been changed as text")
	}
	if err != nil {
		return 0, file.Wrap(0, err)
	}
	return edges, nil
}
