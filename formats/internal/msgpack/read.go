// Package msgpack reads and writes the native binary format, which docs/format-msgpack.md specifies.
package msgpack

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Format is the format.
var Format = &feed.Format{Name: "msgpack", Endings: []string{".msgpack"}, Magic: isMsgpack, Open: open, Write: write}

func isMsgpack(head []byte) bool {
	var key []byte
	switch {
	case len(head) == 0:
		return false
	case msgpcode.IsFixedMap(head[0]) && len(head) < 3:
		return true
	case msgpcode.IsFixedMap(head[0]):
		key = head[1:]
	case bytes.HasPrefix(head, []byte{msgpcode.Map16, 0}):
		key = head[min(3, len(head)):]
	case bytes.HasPrefix(head, []byte{msgpcode.Map32, 0, 0, 0}):
		key = head[min(5, len(head)):]
	}
	startsWithWord := len(key) > 1 && msgpcode.IsFixedString(key[0]) && key[1] >= 'a' && key[1] <= 'z'
	damagedStart := bytes.Contains(head[:min(len(head), 32)], []byte("\xa9"+feed.NativeName+"\xa7version"))
	return startsWithWord || damagedStart
}

// file is the state of the reader.
type file struct {
	*feed.Feed
	decoder
	keysLeft int
	chunked  bool
	counted  bool
	tables   []*labelTable       // by column
	plain    []list              // by column, unless chunked
	isNode   []func(uint32) bool // by column, for terminals
}

func (m *file) wrap(err error) error {
	if err == nil {
		return nil
	}
	return m.Input.Errorf(0, "at byte %d: %w", m.in.offset, input.CutShort(err))
}

func open(f *feed.Feed, problem string) error {
	m := &file{Feed: f, decoder: newDecoder(f.Input.Reader)}
	top, err := m.readUpToChunks()
	if err != nil {
		return m.wrap(err)
	}
	stored, err := m.readHeader(&properties{rest: top})
	if err == nil {
		f.Run = m.readElements
		err = f.PoseNative(stored, problem)
	}
	if err != nil {
		return f.Input.Wrap(0, err)
	}
	return nil
}

func (m *file) readUpToChunks() (top object, err error) {
	m.keysLeft, err = m.DecodeMapLen()
	if err != nil {
		return nil, fmt.Errorf("the file is not a msgpack map: %w", input.CutShort(err))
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
		if version, ok := top[key].(int64); ok && key == "version" && feed.CheckVersion(version) != nil {
			return nil, feed.CheckVersion(version)
		}
	}
	return top, nil
}

func (m *file) readHeader(keys *properties) (problem string, err error) {
	if keys.text("format") != feed.NativeName {
		return "", fmt.Errorf(`this msgpack map is no instance: its "format" is not %q`, feed.NativeName)
	}
	if err := feed.CheckVersion(keys.count("version", 0)); err != nil {
		return "", err
	}
	problem = keys.text("problem")
	m.Promised = keys.count("elements", -1)
	if m.Promised > ids.Limit && !m.Options.Streams {
		return "", fmt.Errorf("the file promises %d elements; the limit is %d", m.Promised, ids.Limit)
	}
	if weights, ok := keys.take("weights"); ok {
		m.NoteWeights()
		m.readWeights(weights)
	}
	graph, hasGraph := keys.take("graph")
	matroids, _ := keys.column("matroids")
	err = keys.done()
	if err == nil && hasGraph {
		err = m.addPart(graph, model.MatchingKind.Name)
	}
	for i := 0; err == nil && i < matroids.len(); i++ {
		err = m.addPart(matroids.at(i), "")
	}
	if err != nil {
		return "", err
	}
	return problem, m.checkLengths()
}

func (m *file) addPart(value any, kind string) error {
	p, table, plain, err := readPart(value, kind)
	if err != nil {
		return err
	}
	if m.chunked && len(plain) > 0 || !m.chunked && len(plain) != len(p.Columns()) {
		return fmt.Errorf("the %s part needs its columns %q, either as keys or in the chunks", p.Kind().Name, p.Kind().ColumnKeys)
	}
	m.Parts, m.Columns, m.plain = append(m.Parts, p), append(m.Columns, p.Columns()...), append(m.plain, plain...)
	for range p.Columns() {
		m.tables, m.isNode = append(m.tables, table), append(m.isNode, nil)
		if n := model.FieldOf[*model.Network](p); n != nil {
			m.isNode[len(m.isNode)-1] = n.NodeTest()
		}
	}
	return nil
}

func (m *file) checkLengths() error {
	var lengths []int
	for _, column := range m.plain {
		lengths = append(lengths, column.len())
	}
	for _, p := range m.Parts {
		if model.FieldOf[*model.Matrix](p) != nil {
			lengths = append(lengths, p.Len())
		}
	}
	for _, length := range lengths {
		if m.Promised < 0 {
			m.Promised = int64(length)
		}
		if int64(length) != m.Promised {
			return fmt.Errorf("one column has %d elements, but another, or \"elements\", has %d", length, m.Promised)
		}
	}
	for _, p := range m.Parts {
		if uncounted, ok := p.(model.Uncounted); ok {
			uncounted.SetLen(int(m.Promised))
		}
	}
	m.counted = m.Promised >= 0
	return nil
}

func (m *file) readElements(emit scan.Emitter) error {
	checked := func(cells []uint32) error {
		for column, isNode := range m.isNode {
			for at := column; isNode != nil && at < len(cells); at += len(m.Columns) {
				if !isNode(cells[at]) {
					return m.Input.Errorf(0, "the terminal %s is not in the network", scan.Shown(m.Columns[column].Names.LabelOfCode(cells[at])))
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

func (m *file) readPlain(emit scan.Emitter) error {
	var cells []uint32
	for row := 0; len(m.plain) > 0 && row < int(m.Promised); row++ {
		for i, column := range m.plain {
			code, err := m.tables[i].codeIn(m.Columns[i].Names, column, row)
			if err != nil {
				return m.Input.Errorf(0, "element %d: %w", row+1, err)
			}
			cells = append(cells, code)
		}
		if len(cells) >= 1<<16 || row == int(m.Promised)-1 {
			if err := emit(cells); err != nil {
				return err
			}
			cells = cells[:0]
		}
	}
	return nil
}
