package formats

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// msgpackFile reads the native binary format, which docs/format-msgpack.md specifies.
type msgpackFile struct {
	*feed
	decoder
	source   *input.File
	keysLeft int
	chunked  bool
	counted  bool
	tables   []*labelTable       // by column
	plain    []list              // by column, unless chunked
	isNode   []func(uint32) bool // by column, for terminals
}

func (m *msgpackFile) wrap(err error) error {
	if err == nil {
		return nil
	}
	return m.source.Errorf(0, "at byte %d: %w", m.in.offset, cutShort(err))
}

func openMsgpack(file *input.File, f *feed, problem string) error {
	m := &msgpackFile{feed: f, decoder: newDecoder(file.Reader), source: file}
	top, err := m.readUpToChunks()
	if err != nil {
		return m.wrap(err)
	}
	stored, err := m.readHeader(&properties{rest: top})
	if err == nil {
		f.run = m.readElements
		err = f.poseNative(stored, problem)
	}
	if err != nil {
		return file.Wrap(0, err)
	}
	return nil
}

func (m *msgpackFile) readUpToChunks() (top object, err error) {
	m.keysLeft, err = m.DecodeMapLen()
	if err != nil {
		return nil, fmt.Errorf("the file is not a msgpack map: %w", cutShort(err))
	}
	for top = (object{}); m.keysLeft > 0; {
		m.keysLeft--
		key, err := m.key(0, top)
		m.chunked = key == "chunks"
		if err != nil || m.chunked {
			return top, err
		}
		top[key], err = m.value(1)
		if err != nil {
			return nil, err
		}
		// At once, since what follows may not be valid in this version.
		if version, ok := top[key].(int64); ok && key == "version" && checkVersion(version) != nil {
			return nil, checkVersion(version)
		}
	}
	return top, nil
}

func (m *msgpackFile) readHeader(keys *properties) (problem string, err error) {
	if keys.text("format") != nativeName {
		return "", fmt.Errorf(`this msgpack map is no instance: its "format" is not %q`, nativeName)
	}
	if err := checkVersion(keys.count("version", 0)); err != nil {
		return "", err
	}
	problem = keys.text("problem")
	m.promised = keys.count("elements", -1)
	if m.promised > ids.Limit {
		return "", fmt.Errorf("the file promises %d elements; the limit is %d", m.promised, ids.Limit)
	}
	if _, ok := keys.take("weights"); ok {
		m.notef(weightsIgnored)
	}
	graph, hasGraph := keys.take("graph")
	matroids, _ := keys.column("matroids")
	err = keys.done()
	if err == nil && hasGraph {
		err = m.addPart(graph, kindMatching)
	}
	for i := 0; err == nil && i < matroids.len(); i++ {
		err = m.addPart(matroids.at(i), "")
	}
	if err != nil {
		return "", err
	}
	return problem, m.checkLengths()
}

func (m *msgpackFile) addPart(value any, kind string) error {
	p, table, plain, err := readPart(value, kind)
	if err != nil {
		return err
	}
	if m.chunked && len(plain) > 0 || !m.chunked && len(plain) != len(p.columns) {
		return fmt.Errorf("the %s part needs its columns %q, either as keys or in the chunks", p.kind, elementKeys[p.kind])
	}
	m.parts, m.columns, m.plain = append(m.parts, p), append(m.columns, p.columns...), append(m.plain, plain...)
	for range p.columns {
		m.tables, m.isNode = append(m.tables, table), append(m.isNode, nil)
		if p.network != nil {
			m.isNode[len(m.isNode)-1] = p.network.hasNode()
		}
	}
	return nil
}

func (m *msgpackFile) checkLengths() error {
	var lengths []int
	for _, column := range m.plain {
		lengths = append(lengths, column.len())
	}
	for _, p := range m.parts {
		if p.matrix != nil {
			lengths = append(lengths, p.len())
		}
	}
	for _, length := range lengths {
		if m.promised < 0 {
			m.promised = int64(length)
		}
		if int64(length) != m.promised {
			return fmt.Errorf("one column has %d elements, but another, or \"elements\", has %d", length, m.promised)
		}
	}
	for _, p := range m.parts {
		p.count = int(m.promised)
	}
	m.counted = m.promised >= 0
	return nil
}

func (m *msgpackFile) readElements(emit emitter) error {
	checked := func(cells []uint32) error {
		for column, isNode := range m.isNode {
			for at := column; isNode != nil && at < len(cells); at += len(m.columns) {
				if !isNode(cells[at]) {
					return m.source.Errorf(0, "the terminal %s is not in the network", shown(m.columns[column].names.labelOfCode(cells[at])))
				}
			}
		}
		return emit(cells)
	}
	read := m.readPlain
	if m.chunked {
		read = m.readChunks
	}
	if err := read(checked); err != nil {
		return err
	}
	if _, err := m.in.ReadByte(); !errors.Is(err, io.EOF) {
		return m.wrap(cmp.Or(err, errors.New("data follows the instance")))
	}
	return nil
}

func (m *msgpackFile) readPlain(emit emitter) error {
	var cells []uint32
	for row := 0; len(m.plain) > 0 && row < int(m.promised); row++ {
		for i, column := range m.plain {
			code, err := m.tables[i].codeIn(m.columns[i].names, column, row)
			if err != nil {
				return m.source.Errorf(0, "element %d: %w", row+1, err)
			}
			cells = append(cells, code)
		}
		if len(cells) >= 1<<16 || row == int(m.promised)-1 {
			if err := emit(cells); err != nil {
				return err
			}
			cells = cells[:0]
		}
	}
	return nil
}

// chunk is scratch space for one chunk.
type chunk struct {
	data  []byte
	cells []uint32
}

func (m *msgpackFile) readChunks(emit emitter) error {
	chunks, err := m.DecodeArrayLen()
	var c chunk
	rows := int64(0)
	for i := 0; err == nil && i < chunks; i++ {
		err = m.readChunk(&c)
		if err != nil {
			break
		}
		if err := emit(c.cells); err != nil {
			return err
		}
		rows += int64(len(c.cells) / len(m.columns))
	}
	if err == nil {
		err = m.readChecksum()
	}
	if err == nil && m.counted && len(m.columns) > 0 && rows != m.promised {
		err = fmt.Errorf("the chunks have %d elements, but the file promises %d", rows, m.promised)
	}
	return m.wrap(err)
}

func (m *msgpackFile) readChunk(c *chunk) error {
	width := len(m.columns)
	length, err := m.DecodeArrayLen()
	if err != nil || length != 1+width || width == 0 {
		return cmp.Or(err, fmt.Errorf("a chunk must have a count and %d columns; the file is damaged", width))
	}
	rows, err := m.DecodeInt64()
	for column := 0; err == nil && column < width; column++ {
		c.data, err = m.bytes(c.data)
		if err != nil {
			break
		}
		if rows < 1 || int64(len(c.data))%rows != 0 || len(c.data) == 0 || int64(len(c.data))/rows > 4 {
			return fmt.Errorf("%d bytes are not %d numbers of 1 to 4 bytes; the file is damaged", len(c.data), rows)
		}
		if size := int(rows) * width; size > cap(c.cells) {
			c.cells = make([]uint32, size)
		} else {
			c.cells = c.cells[:size]
		}
		err = unpack(c.cells[column:], width, c.data, len(c.data)/int(rows))
	}
	if err != nil {
		return err
	}
	return m.applyTables(c.cells)
}

// unpack spreads little-endian numbers of size bytes over every stride-th cell. data must have
// three bytes of spare capacity.
func unpack(cells []uint32, stride int, data []byte, size int) error {
	mask, all := uint32(1<<(8*size)-1), uint32(0)
	padded := data[:len(data)+3]
	for at, cell := 0, 0; at < len(data); at, cell = at+size, cell+stride {
		cells[cell] = binary.LittleEndian.Uint32(padded[at:at+4]) & mask
		all |= cells[cell]
	}
	if all >= firstText {
		return errPackedRange
	}
	return nil
}

// applyTables goes row by row, which is the order in which labels get their codes.
func (m *msgpackFile) applyTables(cells []uint32) (err error) {
	if cmp.Or(m.tables...) == nil {
		return nil
	}
	for at := 0; at < len(cells) && err == nil; at++ {
		if column := at % len(m.tables); m.tables[column] != nil {
			cells[at], err = m.tables[column].codeAt(m.columns[column].names, cells[at])
		}
	}
	return err
}

func (m *msgpackFile) readChecksum() error {
	key, err := m.key(0, nil)
	if err != nil || key != "crc32" || m.keysLeft != 1 {
		return cmp.Or(err, errors.New(`"chunks" must be followed by "crc32" and nothing else; the file is damaged`))
	}
	want := m.in.checksum()
	stored, err := m.value(1)
	if err == nil && stored != int64(want) {
		return errors.New("the checksum is wrong: the file is damaged")
	}
	return err
}
