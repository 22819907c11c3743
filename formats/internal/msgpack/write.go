package msgpack

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/internal/fast"
)

const chunkRows = 1 << 16

func write(w io.Writer, in *model.Instance) error {
	parts := in.StoredParts()
	var columns []*model.Column
	headers := make([]any, len(parts))
	for i, p := range parts {
		columns, headers[i] = append(columns, p.Columns()...), partHeader(p)
	}
	partsKey, partsValue := "matroids", any(headers)
	if in.Problem == model.Matching {
		partsKey, partsValue = "graph", headers[0]
	}
	sum := crc32.NewIEEE()
	out := bufio.NewWriterSize(io.MultiWriter(w, sum), 256<<10)
	encoder := msgpack.NewEncoder(out)
	encoder.SetSortMapKeys(true)
	encoder.UseCompactInts(true)
	// Only the writer can fail, and Flush reports that.
	_ = encoder.EncodeMapLen(7 + fast.Int(in.Weights != nil))
	_ = encoder.EncodeMulti("format", feed.NativeName, "version", feed.NativeVersion, "problem", in.Problem, "elements", in.Len(), partsKey, partsValue)
	if in.Weights != nil {
		writeWeights(encoder, in.Weights)
	}
	_ = encoder.EncodeString("chunks")
	rows := in.Len() * min(1, len(columns))
	_ = encoder.EncodeArrayLen((rows + chunkRows - 1) / chunkRows)
	var numbers []uint32
	var data []byte
	for from := 0; from < rows; from += chunkRows {
		to := min(from+chunkRows, rows)
		_ = encoder.EncodeArrayLen(1 + len(columns))
		_ = encoder.EncodeInt(int64(to - from))
		for _, c := range columns {
			numbers = appendStored(c, numbers[:0], from, to)
			data = pack(data[:0], numbers, max(1, (bits.Len32(slices.Max(numbers))+7)/8))
			_ = encoder.EncodeBytes(data)
		}
	}
	_ = encoder.EncodeString("crc32")
	if err := out.Flush(); err != nil {
		return err
	}
	_ = encoder.EncodeUint32(sum.Sum32())
	return out.Flush()
}

// appendStored appends what the file holds for some cells: places in the labels if any label is
// text, and otherwise the labels themselves.
func appendStored(c *model.Column, numbers []uint32, from, to int) []uint32 {
	if c.Names.Codes == nil || c.Names.HasText() {
		return append(numbers, c.All()[from:to]...)
	}
	for _, id := range c.All()[from:to] {
		numbers = append(numbers, c.Names.Codes[id])
	}
	return numbers
}

func pack(data []byte, numbers []uint32, size int) []byte {
	for _, n := range numbers {
		data = binary.LittleEndian.AppendUint32(data, n)
		data = data[:len(data)-4+size]
	}
	return data
}

func packedColumn(numbers []uint32) [][]byte {
	chunks := [][]byte{}
	for chunk := range slices.Chunk(numbers, chunkRows) {
		chunks = append(chunks, pack(nil, chunk, 4))
	}
	return chunks
}

func partHeader(p model.Part) map[string]any {
	h := map[string]any{"kind": p.Kind().Name}
	if columns := p.Columns(); len(columns) > 0 && columns[0].Names.HasText() {
		labels := make([]string, columns[0].Names.Span)
		for id := range labels {
			labels[id] = columns[0].Names.Label(uint32(id))
		}
		h["labels"] = labels
	}
	for _, field := range p.Fields() {
		addField(h, field)
	}
	return h
}

func addField(h map[string]any, field model.Field) {
	stored := func(c *model.Column) []uint32 { return appendStored(c, nil, 0, c.Len()) }
	switch field := field.(type) {
	case *model.Setting:
		if field.Value != nil {
			h[field.Key] = field.Value
		}
	case *model.Node:
		for _, node := range stored(field.Column) {
			h[field.Key] = node
		}
	case *model.Capacities:
		capacities := map[string]any{} // the encoder sorts the keys of this type
		for label, capacity := range field.ByLabel {
			capacities[label] = capacity
		}
		if len(capacities) > 0 {
			h[model.CapacitiesKey] = capacities
		}
	case *model.Matrix:
		addMatrix(h, field.Expand())
	case *model.Network:
		h["tail"], h["head"] = packedColumn(stored(field.Tail)), packedColumn(stored(field.Head))
		h["capacity"] = packedColumn(field.Capacity)
	}
}

func addMatrix(h map[string]any, m *model.Matrix) {
	h["rows"], h["cols"], h["row"], h["col"] = m.Rows, m.Cols, packedColumn(m.Row), packedColumn(m.Col)
	switch {
	case len(m.Exact) > 0:
		texts := make([]string, len(m.Value))
		for i := range texts {
			texts[i] = string(m.AppendValue(nil, i))
		}
		h["value"] = texts
	case slices.ContainsFunc(m.Value, func(value float64) bool { return value != 1 }):
		var chunks [][]byte
		for values := range slices.Chunk(m.Value, chunkRows) {
			data := make([]byte, 0, 8*len(values))
			for _, value := range values {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
			}
			chunks = append(chunks, data)
		}
		h["value"] = chunks
	}
}
