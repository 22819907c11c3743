package mi

import (
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/internal/group"
)

func write(w io.Writer, in *model.Instance) error {
	head := fmt.Appendf(nil, "%s %d\nsealed\nproblem %s\n", feed.NativeName, feed.NativeVersion, in.Problem)
	var cells []cellWriter
	for _, p := range in.StoredParts() {
		head = appendStatements(head, p)
		cells = append(cells, cellWriters(p)...)
	}
	if in.Weights != nil {
		head, cells = append(head, "weights\n"...), append(cells, in.Weights.Append)
	}
	if _, err := w.Write(fmt.Appendf(head, "elements %d\n", in.Len())); err != nil {
		return err
	}
	if len(cells) > 0 {
		err := render.Lines(w, in.Len(), func(text []byte, e int) []byte {
			for _, appendCell := range cells {
				text = append(appendCell(text, e), ' ')
			}
			text[len(text)-1] = '\n'
			return text
		})
		if err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, sealLine+"\n")
	return err
}

// cellWriter appends one field of an element's line.
type cellWriter func(text []byte, e int) []byte

func cellWriters(p model.Part) (cells []cellWriter) {
	for _, c := range p.Columns() {
		cells = append(cells, func(text []byte, e int) []byte { return c.Names.AppendLabel(text, c.At(e)) })
	}
	if m := model.FieldOf[*model.Matrix](p); m != nil {
		m := m.Expand()
		byColumn := group.Indexes(m.Cols, m.Col)
		cells = append(cells, func(text []byte, e int) []byte { return appendColumn(m, text, byColumn.Of(uint32(e))) })
	}
	return cells
}

func appendStatements(text []byte, p model.Part) []byte {
	if p.Kind() == model.MatchingKind {
		text = append(text, "graph\n"...)
	} else {
		text = fmt.Appendf(text, "matroid %s\n", p.Kind().Name)
	}
	for _, field := range p.Fields() {
		text = appendField(text, field)
	}
	return text
}

func appendField(text []byte, field model.Field) []byte {
	switch field := field.(type) {
	case *model.Setting:
		if field.Value != nil && !field.IsDefault {
			text = fmt.Appendf(text, "%s %v\n", field.Key, field.Value)
		}
	case *model.Node:
		for _, id := range field.IDs {
			text = fmt.Appendf(text, "%s %s\n", field.Key, field.Names.AppendLabel(nil, id))
		}
	case *model.Capacities:
		for _, label := range field.Labels() {
			text = fmt.Appendf(text, "capacity %s %d\n", render.Field(nil, label), field.ByLabel[label])
		}
	case *model.Matrix:
		text = fmt.Appendf(text, "rows %d\n", field.Rows)
	case *model.Network:
		nodes := field.Nodes()
		for a, capacity := range field.Capacity {
			text = append(nodes.AppendLabel(append(text, "arc "...), field.Tail.IDs[a]), ' ')
			text = append(nodes.AppendLabel(text, field.Head.IDs[a]), ' ')
			text = append(render.Number(text, capacity), '\n')
		}
	}
	return text
}

func appendColumn(m *model.Matrix, text []byte, entries []uint32) []byte {
	if len(entries) == 0 {
		return append(text, '-')
	}
	for _, i := range entries {
		text = render.Number(text, m.Row[i]+1)
		if m.Value != nil && (m.Value[i] != 1 || m.Exact[int(i)] != nil) {
			text = m.AppendValue(append(text, ':'), int(i))
		}
		text = append(text, ',')
	}
	return text[:len(text)-1]
}
