package formats

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/vmihailenco/msgpack/v5"
)

const chunkRows = 1 << 16

func (in *Instance) writeMsgpack(w io.Writer) error {
	parts := storedParts(in.Problem, in.parts)
	var columns []*column
	headers := make([]any, len(parts))
	for i, p := range parts {
		columns, headers[i] = append(columns, p.columns...), p.msgpackHeader()
	}
	partsKey, partsValue := "matroids", any(headers)
	if in.Problem == Matching {
		partsKey, partsValue = "graph", headers[0]
	}
	sum := crc32.NewIEEE()
	out := bufio.NewWriterSize(io.MultiWriter(w, sum), 256<<10)
	encoder := msgpack.NewEncoder(out)
	encoder.SetSortMapKeys(true)
	encoder.UseCompactInts(true)
	// Only the writer can fail, and Flush reports that.
	_ = encoder.EncodeMapLen(7)
	_ = encoder.EncodeMulti("format", nativeName, "version", nativeVersion, "problem", in.Problem, "elements", in.Len(), partsKey, partsValue, "chunks")
	rows := in.Len() * min(1, len(columns))
	_ = encoder.EncodeArrayLen((rows + chunkRows - 1) / chunkRows)
	var numbers []uint32
	var data []byte
	for from := 0; from < rows; from += chunkRows {
		to := min(from+chunkRows, rows)
		_ = encoder.EncodeArrayLen(1 + len(columns))
		_ = encoder.EncodeInt(int64(to - from))
		for _, c := range columns {
			numbers = c.appendStored(numbers[:0], from, to)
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
func (c *column) appendStored(numbers []uint32, from, to int) []uint32 {
	if c.names.codes == nil || len(c.names.texts) > 0 {
		return append(numbers, c.ids[from:to]...)
	}
	for _, id := range c.ids[from:to] {
		numbers = append(numbers, c.names.codes[id])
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

func (p *part) msgpackHeader() map[string]any {
	h := map[string]any{"kind": p.kind}
	if len(p.columns) > 0 {
		space := p.columns[0].names
		if space.declared > 0 && declaredKeys[p.kind] != "" {
			h[declaredKeys[p.kind]] = space.declared
		}
		if len(space.texts) > 0 {
			labels := make([]string, space.span)
			for id := range labels {
				labels[id] = space.label(uint32(id))
			}
			h["labels"] = labels
		}
	}
	if len(p.capacities) > 0 {
		capacities := make(map[string]any, len(p.capacities)) // the encoder sorts the keys of this type
		for label, capacity := range p.capacities {
			capacities[label] = capacity
		}
		h["capacities"] = capacities
	}
	switch p.kind {
	case kindUniform:
		h["rank"] = p.capacity
	case kindPartition:
		h["capacity"] = p.capacity
	case kindLinear, kindTransversal:
		p.matrix.addToHeader(h)
	case kindGammoid:
		n := p.network
		stored := func(c *column) []uint32 { return c.appendStored(nil, 0, len(c.ids)) }
		h["source"], h["tail"], h["head"], h["capacity"] = stored(n.source)[0], packedColumn(stored(n.tail)), packedColumn(stored(n.head)), packedColumn(n.capacity)
		for _, sink := range stored(n.sink) {
			h["sink"] = sink
		}
		if n.disjoint {
			h["disjoint"] = "nodes"
		}
	}
	return h
}

func (m *matrix) addToHeader(h map[string]any) {
	h["rows"], h["cols"], h["row"], h["col"] = m.Rows, m.Cols, packedColumn(m.Row), packedColumn(m.Col)
	if m.field != "" {
		h["field"] = m.field
	}
	if m.tolerance != 0 {
		h["tolerance"] = m.tolerance
	}
	switch {
	case len(m.Exact) > 0:
		texts := make([]string, len(m.Value))
		for i := range texts {
			texts[i] = string(m.appendValue(nil, i))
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
