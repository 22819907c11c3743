package formats

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/internal/group"
)

// declaredKeys name, for each kind, the count of labels that a header once declared.
var declaredKeys = map[string]string{kindMatching: "vertices", kindGraphic: "vertices", kindPartition: "classes", kindGammoid: "nodes"}

func (in *Instance) writeNativeText(w io.Writer) error {
	parts := storedParts(in.Problem, in.parts)
	head := fmt.Appendf(nil, "%s %d\nsealed\nproblem %s\n", nativeName, nativeVersion, in.Problem)
	byColumn, hasFields := make([]group.Lists, len(parts)), false
	for i, p := range parts {
		head = p.appendStatements(head)
		hasFields = hasFields || p.kind != kindUniform
		if p.matrix != nil {
			byColumn[i] = group.Indexes(p.matrix.Cols, p.matrix.Col)
		}
	}
	if _, err := w.Write(fmt.Appendf(head, "elements %d\n", in.Len())); err != nil {
		return err
	}
	if hasFields {
		err := writeLines(w, in.Len(), func(text []byte, e int) []byte {
			for i, p := range parts {
				for _, c := range p.columns {
					text = append(c.names.appendLabel(text, c.ids[e]), ' ')
				}
				if p.matrix != nil {
					text = append(p.matrix.appendColumn(text, byColumn[i].Of(uint32(e))), ' ')
				}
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

func (p *part) appendStatements(text []byte) []byte {
	if p.kind == kindMatching {
		text = append(text, "graph\n"...)
	} else {
		text = fmt.Appendf(text, "matroid %s\n", p.kind)
	}
	if key := declaredKeys[p.kind]; key != "" && p.columns[0].names.declared > 0 {
		text = fmt.Appendf(text, "%s %d\n", key, p.columns[0].names.declared)
	}
	if p.kind == kindUniform {
		text = fmt.Appendf(text, "rank %d\n", p.capacity)
	}
	if p.kind == kindPartition && p.capacity != 1 {
		text = fmt.Appendf(text, "capacity %d\n", p.capacity)
	}
	for _, label := range slices.Sorted(maps.Keys(p.capacities)) {
		text = fmt.Appendf(text, "capacity %s %d\n", appendField(nil, label), p.capacities[label])
	}
	if m := p.matrix; m != nil {
		text = fmt.Appendf(text, "rows %d\n", m.Rows)
		if m.field != "" {
			text = fmt.Appendf(text, "field %s\n", m.field)
		}
		if m.tolerance != 0 {
			text = fmt.Appendf(text, "tolerance %g\n", m.tolerance)
		}
	}
	if n := p.network; n != nil {
		nodes := n.source.names
		text = fmt.Appendf(text, "source %s\n", nodes.appendLabel(nil, n.source.ids[0]))
		for _, sink := range n.sink.ids {
			text = fmt.Appendf(text, "sink %s\n", nodes.appendLabel(nil, sink))
		}
		if n.disjoint {
			text = append(text, "disjoint nodes\n"...)
		}
		for a, capacity := range n.capacity {
			text = append(nodes.appendLabel(append(text, "arc "...), n.tail.ids[a]), ' ')
			text = append(nodes.appendLabel(text, n.head.ids[a]), ' ')
			text = append(appendNumber(text, capacity), '\n')
		}
	}
	return text
}

func (m *matrix) appendColumn(text []byte, entries []uint32) []byte {
	if len(entries) == 0 {
		return append(text, '-')
	}
	for _, i := range entries {
		text = appendNumber(text, m.Row[i]+1)
		if m.Value != nil && (m.Value[i] != 1 || m.Exact[int(i)] != nil) {
			text = m.appendValue(append(text, ':'), int(i))
		}
		text = append(text, ',')
	}
	return text[:len(text)-1]
}
