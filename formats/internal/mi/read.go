// Package mi reads and writes the native text format, which docs/format-mi.md specifies.
package mi

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Format is the format.
var Format = &feed.Format{Name: "mi", Endings: []string{".mi"}, Marks: marks, Open: open, Write: write}

func marks(line feed.Line, _ *feed.Options) bool {
	return len(line.Words) >= 2 && scan.Is(line.Words[0], feed.NativeName) && scan.IsValue(line.Words[1])
}

// sealLine ends a .mi file whose header says "sealed".
const sealLine = "# end"

// file is the state of the reader.
type file struct {
	*feed.Feed
	stored          string // the problem
	sealed, weights bool
	counted         bool
	fields          []model.Field                  // of the last part
	network         *model.Network                 // likewise, or nil
	vectors         map[int]*model.Matrix          // by field of an element's line
	terminals       map[int]func(code uint32) bool // likewise: whether a code is a node
}

// splitLine splits a line, less any comment.
func splitLine(scratch [][]byte, line []byte) ([][]byte, error) {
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
	return scan.SplitQuotedWords(scratch[:0], line)
}

func open(f *feed.Feed, problem string) error {
	t := f.Text
	m := &file{Feed: f, vectors: map[int]*model.Matrix{}, terminals: map[int]func(uint32) bool{}}
	var fields [][]byte
	for begun, done := false, false; !done; {
		line, ok := t.Next()
		if !ok {
			return input.EndedEarly(t, `the file ends before its "elements" line`)
		}
		var err error
		fields, err = splitLine(fields, line)
		switch {
		case err != nil || len(fields) == 0:
		case m.network != nil && scan.Is(fields[0], "arc"):
			err = readArc(m.network, fields[1:])
		case begun:
			done, err = m.readStatement(strings.ToLower(string(fields[0])), fields[1:])
		case len(fields) == 2 && scan.Is(fields[0], feed.NativeName):
			version, _ := scan.ParseCount(fields[1])
			begun, err = true, feed.CheckVersion(version)
		case t.Line > 10:
			err = fmt.Errorf("a .mi file starts with %q", fmt.Sprint(feed.NativeName, " ", feed.NativeVersion))
		}
		if err != nil {
			return t.Wrap(t.Line, err)
		}
	}
	m.layOut()
	if err := f.PoseNative(m.stored, problem); err != nil {
		return t.Wrap(t.Line, err)
	}
	return nil
}

func (m *file) readStatement(keyword string, args [][]byte) (done bool, err error) {
	var p model.Part
	switch form := keyword + "/" + strconv.Itoa(len(args)); {
	case form == "problem/1":
		m.stored = strings.ToLower(string(args[0]))
	case form == "sealed/0":
		m.sealed = true
	case form == "weights/0":
		m.weights = true
	case form == "graph/0":
		p, err = model.NewPart(model.MatchingKind.Name)
	case form == "matroid/1":
		p, err = model.NewPart(strings.ToLower(string(args[0])))
	case form == "elements/0":
		return true, nil
	case form == "elements/1":
		m.Promised, m.counted = scan.ParseCount(args[0])
		if !m.counted || m.Promised > ids.Limit && !m.Options.Streams {
			err = fmt.Errorf("the number of elements must be from 0 to %d, not %s", ids.Limit, scan.Shown(args[0]))
		}
		return true, err
	case len(m.Parts) == 0:
		err = fmt.Errorf(`expected "graph" or "matroid KIND", not %s`, scan.Shown(keyword))
	default:
		err = m.readField(keyword, args)
	}
	if p != nil {
		m.Parts = append(m.Parts, p)
		m.fields, m.network = p.Fields(), model.FieldOf[*model.Network](p)
	}
	return false, err
}

// readField gives a line to the field of the last part that it spells.
func (m *file) readField(keyword string, args [][]byte) error {
	is := func(key string, values int) bool { return keyword == key && len(args) == values }
	for _, field := range m.fields {
		switch field := field.(type) {
		case *model.Setting:
			if is(field.Key, 1) {
				return field.Parse(args[0])
			}
		case *model.Node:
			if is(field.Key, 1) {
				field.IDs = append(field.IDs, field.Names.Code(args[0]))
				return nil
			}
		case *model.Capacities:
			if is("capacity", 2) {
				return readCapacity(field, args[0], args[1])
			}
		case *model.Matrix:
			if is("rows", 1) {
				return readRows(field, args[0])
			}
		}
	}
	kind := m.Parts[len(m.Parts)-1].Kind().Name
	return fmt.Errorf(`a %s part has no line %s with %d values; elements follow a line "elements"`, kind, scan.Shown(keyword), len(args))
}

func readCapacity(into *model.Capacities, label, number []byte) error {
	capacity, err := scan.ParseCapacity(number)
	if err != nil {
		return err
	}
	text, _ := scan.AsUTF8(label)
	return into.Set(text, capacity)
}

func readRows(m *model.Matrix, number []byte) error {
	rows, ok := scan.ParseCount(number)
	if !ok {
		return fmt.Errorf(`%s is not a valid value for "rows"`, scan.Shown(number))
	}
	m.Rows = int(min(rows, ids.Limit))
	return nil
}

func readArc(n *model.Network, args [][]byte) (err error) {
	capacity := 1
	if len(args) == 3 {
		capacity, err = scan.ParseCapacity(args[2])
	} else if len(args) != 2 {
		return errors.New(`an arc is "arc FROM TO [CAPACITY]"`)
	}
	n.AddArc(n.Tail.Names.Code(args[0]), n.Head.Names.Code(args[1]), uint32(capacity))
	return err
}
