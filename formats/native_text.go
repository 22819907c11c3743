package formats

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// sealLine ends a .mi file whose header says "sealed".
const sealLine = "# end"

// miFile reads the native text format, which docs/format-mi.md specifies.
type miFile struct {
	*feed
	text            *input.Text
	stored          string // the problem
	sealed, weights bool
	counted         bool
	vectors         map[int]*matrix                // by field of an element's line
	terminals       map[int]func(code uint32) bool // likewise: whether a code is a node
}

// miFields splits a line, less any comment.
func miFields(scratch [][]byte, line []byte) ([][]byte, error) {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quoted && c == '\\':
			i++
		case c == '"' && (quoted || i == 0 || line[i-1] <= ' '):
			quoted = !quoted
		case c == '#' && !quoted && (i == 0 || line[i-1] <= ' '):
			line = line[:i]
		}
	}
	return splitQuotedWords(scratch[:0], line)
}

func openNativeText(t *input.Text, f *feed, problem string) error {
	m := &miFile{feed: f, text: t, vectors: map[int]*matrix{}, terminals: map[int]func(uint32) bool{}}
	var fields [][]byte
	for begun, done := false, false; !done; {
		line, ok := t.Next()
		if !ok {
			return endedEarly(t, `the file ends before its "elements" line`)
		}
		var err error
		fields, err = miFields(fields, line)
		switch {
		case err != nil || len(fields) == 0:
		case len(m.parts) > 0 && m.parts[len(m.parts)-1].network != nil && is(fields[0], "arc"):
			err = m.parts[len(m.parts)-1].network.readArc(fields[1:])
		case begun:
			done, err = m.readStatement(strings.ToLower(string(fields[0])), fields[1:])
		case len(fields) == 2 && is(fields[0], nativeName):
			version, _ := parseCount(fields[1])
			begun, err = true, checkVersion(version)
		case t.Line > 10:
			err = fmt.Errorf("a .mi file starts with %q", fmt.Sprint(nativeName, " ", nativeVersion))
		}
		if err != nil {
			return t.Wrap(t.Line, err)
		}
	}
	m.layOut()
	if err := f.poseNative(m.stored, problem); err != nil {
		return t.Wrap(t.Line, err)
	}
	return nil
}

func (m *miFile) readStatement(keyword string, args [][]byte) (done bool, err error) {
	var p *part
	switch form := keyword + "/" + strconv.Itoa(len(args)); {
	case form == "problem/1":
		m.stored = strings.ToLower(string(args[0]))
	case form == "sealed/0":
		m.sealed = true
	case form == "weights/0":
		m.weights = true
	case form == "graph/0":
		p, err = newPart(kindMatching)
	case form == "matroid/1":
		p, err = newPart(strings.ToLower(string(args[0])))
	case form == "elements/0":
		return true, nil
	case form == "elements/1":
		m.promised, m.counted = parseCount(args[0])
		if !m.counted || m.promised > ids.Limit {
			err = fmt.Errorf("the number of elements must be from 0 to %d, not %s", ids.Limit, shown(args[0]))
		}
		return true, err
	case len(m.parts) == 0:
		err = fmt.Errorf(`expected "graph" or "matroid KIND", not %s`, shown(keyword))
	default:
		err = m.readProperty(m.parts[len(m.parts)-1], keyword, args)
	}
	if p != nil {
		m.parts = append(m.parts, p)
	}
	return false, err
}

func (m *miFile) readProperty(p *part, keyword string, args [][]byte) (err error) {
	label := func(i int) string {
		text, _ := asUTF8(args[i])
		return text
	}
	ok := true
	switch p.kind + " " + keyword + "/" + strconv.Itoa(len(args)) {
	case "partition capacity/1", "uniform rank/1":
		p.capacity, err = parseCapacity(args[0])
	case "partition capacity/2", "laminar capacity/2":
		var capacity int
		capacity, err = parseCapacity(args[1])
		if err == nil {
			err = p.setCapacity(label(0), capacity)
		}
	case "partition classes/1", "graphic vertices/1", "matching vertices/1", "gammoid nodes/1":
		p.columns[0].names.declared, ok = parseCount(args[0])
	case "linear rows/1", "transversal rows/1":
		var rows int64
		rows, ok = parseCount(args[0])
		p.matrix.Rows = int(min(rows, ids.Limit))
	case "linear field/1":
		p.matrix.field = strings.ToLower(label(0))
		_, err = p.matrix.arithmetic()
	case "linear tolerance/1":
		p.matrix.tolerance, ok = parseValue(args[0])
	case "gammoid source/1":
		p.network.source.ids = append(p.network.source.ids, p.columns[0].names.code(args[0]))
	case "gammoid sink/1":
		p.network.sink.ids = []uint32{p.columns[0].names.code(args[0])}
	case "gammoid disjoint/1":
		p.network.disjoint, ok = is(args[0], "nodes"), is(args[0], "nodes", "arcs")
	default:
		return fmt.Errorf(`a %s part has no line %s with %d values; elements follow a line "elements"`, p.kind, shown(keyword), len(args))
	}
	if !ok {
		return fmt.Errorf("%s is not a valid value for %q", shown(args[0]), keyword)
	}
	return err
}

func (n *network) readArc(args [][]byte) (err error) {
	capacity := 1
	if len(args) == 3 {
		capacity, err = parseCapacity(args[2])
	} else if len(args) != 2 {
		return errors.New(`an arc is "arc FROM TO [CAPACITY]"`)
	}
	n.addArc(n.tail.names.code(args[0]), n.head.names.code(args[1]), uint32(capacity))
	return err
}

// recode gives the nodes' names their codes in one order, whatever that of the header's lines.
func (n *network) recode() {
	nodes := n.source.names
	before := *nodes
	nodes.texts, nodes.index = nil, nil
	recode := func(codes []uint32) {
		for i, code := range codes {
			if code >= firstText {
				codes[i] = nodes.code([]byte(before.labelOfCode(code)))
			}
		}
	}
	recode(n.source.ids)
	recode(n.sink.ids)
	for a := range n.capacity {
		recode(n.tail.ids[a : a+1])
		recode(n.head.ids[a : a+1])
	}
}

// layOut gives the feed a column for each field of an element's line.
func (m *miFile) layOut() {
	for _, p := range m.parts {
		if n := p.network; n != nil {
			n.recode()
			m.terminals[len(m.columns)] = n.hasNode()
		}
		m.columns = append(m.columns, p.columns...)
		if p.matrix != nil {
			m.vectors[len(m.columns)] = p.matrix
			m.columns = append(m.columns, newColumn())
		}
		if p.kind == kindUniform && m.counted {
			p.count = int(m.promised)
		}
	}
	if m.weights {
		m.columns = append(m.columns, newColumn())
		m.notef(weightsIgnored)
	}
	if len(m.columns) > 0 {
		m.run = m.readElements
	}
	m.complete = func() error {
		for _, p := range m.parts {
			p.finishMatrix()
		}
		return nil
	}
}

func (m *miFile) parseElement(line []byte, b *batch) error {
	fields, err := miFields(b.fields, line)
	if len(fields) == 0 {
		if is(trim(line), sealLine) {
			b.note(sawSeal)
		}
		return err
	}
	b.fields = fields
	if len(fields) != len(m.columns) {
		return fmt.Errorf("an element needs %d fields, not %d", len(m.columns), len(fields))
	}
	for i, field := range fields {
		switch {
		case m.weights && i == len(fields)-1:
			b.cells = append(b.cells, 0)
			if !isValue(field) {
				return fmt.Errorf("%s is not a weight", shown(field))
			}
		case m.vectors[i] != nil || m.terminals[i] != nil:
			b.addText(field)
		default:
			b.addLabel(field)
		}
	}
	return nil
}

func (m *miFile) readElements(emit emitter) error {
	syntax := &rowSyntax{width: len(m.columns), parse: m.parseElement}
	if len(m.vectors)+len(m.terminals) == 0 {
		syntax.quick = &quickSyntax{separator: spaceOrTab, high: ids.Limit}
	}
	total, err := scanRows(m.text, syntax, func(column int, text []byte) (uint32, error) {
		if vectors := m.vectors[column]; vectors != nil {
			return 0, vectors.addColumn(text)
		}
		code := m.columns[column].names.code(text)
		if check := m.terminals[column]; check != nil && !check(code) {
			return 0, fmt.Errorf("the terminal %s is not in the network", shown(text))
		}
		return code, nil
	}, emit)
	switch {
	case err != nil:
		return err
	case m.counted && total.rows < m.promised, m.sealed && total.firstLine[sawSeal] == 0:
		return m.text.Errorf(m.text.Line, "the file ends after %d of %d elements, or before its %q line; it is probably cut", total.rows, m.promised, sealLine)
	case m.counted && total.rows > m.promised:
		return m.text.Errorf(m.text.Line, "the file has %d elements, but promises %d", total.rows, m.promised)
	}
	return nil
}

// addColumn reads ROW[:VALUE],... with rows from 1, or "-" for a column of zeros.
func (m *matrix) addColumn(text []byte) error {
	col := uint32(m.Cols)
	m.Cols++
	if string(text) == "-" {
		return nil
	}
	for entry := range bytes.SplitSeq(text, []byte(",")) {
		place, word, hasValue := bytes.Cut(entry, []byte(":"))
		row, ok := plainNumber(place)
		if !ok || row == 0 {
			return errors.New("a column is ROW:VALUE,ROW:VALUE,... with rows from 1, not " + shown(text))
		}
		if !hasValue {
			word = []byte("1")
		}
		value, exact, err := m.parseEntry(word)
		if err != nil {
			return err
		}
		if value != 0 || exact != nil {
			m.add(row-1, col, value, exact)
		}
	}
	return nil
}
