package formats

import (
	"bufio"
	"fmt"
	"io"
	"slices"
)

// numbering gives the labels of one name space the numbers from 1 that DIMACS and Matrix Market need.
type numbering struct {
	*names
	shift int64 // added to a label that is a number, or to the id if any label is text
	top   int64 // the highest number
}

func newNumbering(after int64, columns ...*column) numbering {
	n := numbering{names: columns[0].names, shift: after}
	hasZero := func(c *column) bool { return slices.Contains(c.ids, 0) }
	if len(n.texts) > 0 || n.span > 0 && n.codeOf(0) == 0 && slices.ContainsFunc(columns, hasZero) {
		n.shift++
	}
	n.top = after
	if len(n.texts) == 0 { // text labels are numbered afresh
		n.top += n.declared
	}
	if n.span > 0 {
		n.top = max(n.top, n.of(uint32(n.span-1)))
	}
	return n
}

func (n numbering) of(id uint32) int64 {
	if len(n.texts) > 0 {
		return int64(id) + n.shift
	}
	return int64(n.codeOf(id)) + n.shift
}

// writeAliases writes the comments that restore the labels. out keeps any error.
func (n numbering) writeAliases(out *bufio.Writer, comment string, side int) {
	if len(n.texts) == 0 && n.shift != 0 {
		_, _ = fmt.Fprintf(out, "%s %s %d %d\n", comment, shiftKeyword, side, n.shift)
	}
	for id := uint32(0); len(n.texts) > 0 && int(id) < n.span; id++ {
		_, _ = fmt.Fprintf(out, "%s %s %d %d %s\n", comment, aliasKeyword, side, n.of(id), n.appendLabel(nil, id))
	}
}

// edgeColumns returns the two ends and any colour, or nil if the instance is more than that.
func (in *Instance) edgeColumns() (columns []*column) {
	stored := storedParts(in.Problem, in.parts)
	if !isPlainGraph(in.Problem, stored) && (in.Problem != Rainbow || !isPlainGraph(Bipartite, stored)) {
		return nil
	}
	for _, p := range stored {
		columns = append(columns, p.columns...)
	}
	return columns
}

// numberEdges numbers the edge columns for a format; sequential puts a second side after the first.
func (in *Instance) numberEdges(format string, sequential bool) (columns []*column, numberings []numbering, err error) {
	columns = in.edgeColumns()
	if columns == nil {
		return nil, nil, doesNotFit(format)
	}
	if columns[0].names == columns[1].names {
		both := newNumbering(0, columns[0], columns[1])
		numberings = []numbering{both, both}
	} else {
		first, after := newNumbering(0, columns[0]), int64(0)
		if sequential {
			after = first.top
		}
		numberings = []numbering{first, newNumbering(after, columns[1])}
	}
	for _, c := range columns[2:] {
		numberings = append(numberings, newNumbering(0, c))
	}
	for _, n := range numberings {
		if n.shift != 0 && n.top >= firstText {
			return nil, nil, doesNotFit("a format that numbers its vertices, since its labels are too large")
		}
	}
	return columns, numberings, nil
}

func writeEdges(w io.Writer, prefix, suffix string, columns []*column, numberings []numbering) error {
	return writeLines(w, len(columns[0].ids), func(text []byte, e int) []byte {
		text = append(text, prefix...)
		for i, c := range columns {
			text = append(appendNumber(text, uint32(numberings[i].of(c.ids[e]))), ' ')
		}
		return append(text[:len(text)-1], suffix...)
	})
}

func (in *Instance) writeDimacs(w io.Writer) error {
	if in.Problem == Routing {
		return in.parts[0].writeNetwork(w)
	}
	columns, numberings, err := in.numberEdges("DIMACS", true)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // Flush reports any error
	if in.Problem == Branching || in.Problem == Rainbow {
		_, _ = fmt.Fprintf(out, "c %s %s\n", problemKeyword, in.Problem)
	}
	for side, n := range numberings {
		if side != 1 || in.Problem == Bipartite {
			n.writeAliases(out, "c", side+1)
		}
	}
	prefix, suffix := "e ", "\n"
	if in.Problem == Bipartite {
		prefix, suffix = "a ", " 1\n"
		_, _ = fmt.Fprintf(out, "p asn %d %d\n", numberings[1].top, in.Len())
		for id := range uint32(numberings[0].span) {
			if v := numberings[0].of(id); v > 0 {
				_, _ = fmt.Fprintf(out, "n %d\n", v)
			}
		}
	} else {
		_, _ = fmt.Fprintf(out, "p edge %d %d\n", numberings[0].top, in.Len())
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return writeEdges(w, prefix, suffix, columns, numberings)
}

func (p *part) writeNetwork(w io.Writer) error {
	n := p.network
	nodes := newNumbering(0, p.allColumns()...)
	if nodes.shift != 0 || len(n.sink.ids) == 0 || n.disjoint || slices.Contains(n.head.ids, n.sink.ids[0]) || n.sink.ids[0] == n.source.ids[0] {
		return doesNotFit("DIMACS")
	}
	out := bufio.NewWriter(w) // Flush reports any error
	source, sink := nodes.of(n.source.ids[0]), nodes.of(n.sink.ids[0])
	_, _ = fmt.Fprintf(out, "p max %d %d\nn %d s\nn %d t\n", nodes.top, len(n.capacity)+p.len(), source, sink)
	for a, capacity := range n.capacity {
		_, _ = fmt.Fprintf(out, "a %d %d %d\n", nodes.of(n.tail.ids[a]), nodes.of(n.head.ids[a]), capacity)
	}
	for _, id := range p.columns[0].ids {
		if terminal := nodes.of(id); terminal == sink {
			_, _ = fmt.Fprintf(out, "a %d %d 0\n", source, sink)
		} else {
			_, _ = fmt.Fprintf(out, "a %d %d 1\n", terminal, sink)
		}
	}
	return out.Flush()
}

const mtxBanner = "%%%%MatrixMarket matrix coordinate %s general\n"

func (in *Instance) writeMtx(w io.Writer) error {
	if m := in.parts[0].matrix; m != nil && len(in.parts) == 1 {
		return m.writeMtx(w)
	}
	columns, numberings, err := in.numberEdges("Matrix Market", false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // Flush reports any error
	_, _ = fmt.Fprintf(out, mtxBanner, []string{"pattern", "integer"}[len(columns)-2])
	if in.Problem != Bipartite && in.Problem != Intersection {
		_, _ = fmt.Fprintf(out, "%% %s %s\n", problemKeyword, in.Problem)
	}
	for side, n := range numberings {
		n.writeAliases(out, "%", side+1)
	}
	_, _ = fmt.Fprintf(out, "%d %d %d\n", numberings[0].top, numberings[1].top, in.Len())
	if err := out.Flush(); err != nil {
		return err
	}
	return writeEdges(w, "", "\n", columns, numberings)
}

func (m *matrix) writeMtx(w io.Writer) error {
	field := "integer"
	if m.Value == nil {
		field = "pattern"
	} else if m.fractions || m.field == fieldReal {
		field = "real"
	}
	for _, exact := range m.Exact {
		if !exact.IsInt() {
			return doesNotFit("Matrix Market, which has no fractions")
		}
	}
	if _, err := fmt.Fprintf(w, mtxBanner+"%d %d %d\n", field, m.Rows, m.Cols, len(m.Row)); err != nil {
		return err
	}
	return writeLines(w, len(m.Row), func(text []byte, i int) []byte {
		text = appendNumber(append(appendNumber(text, m.Row[i]+1), ' '), m.Col[i]+1)
		if m.Value != nil {
			text = m.appendValue(append(text, ' '), i)
		}
		return append(text, '\n')
	})
}
