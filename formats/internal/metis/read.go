// Package metis reads METIS graphs: a header, and then the neighbours of each vertex on a line.
package metis

import (
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Format is the format.
var Format = &feed.Format{Name: "metis", Revises: true, Guess: guess, Open: open}

// header is the first line of a METIS graph: vertices, edges, and what else the lines hold.
type header struct {
	vertices, edges int64
	lead            int // numbers before a vertex's neighbours
	weighted        bool
	mayBeDirected   bool // it is "N M 0", as PACE 2022 writes it
}

func parseHeader(fields [][]byte) (h header, ok bool) {
	counts, ok := scan.AllCounts(fields)
	if !ok || len(counts) < 2 || len(counts) > 4 {
		return h, false
	}
	counts = append(counts, 0, 0)
	flags, constraints := counts[2], max(1, counts[3])
	h = header{vertices: counts[0], edges: counts[1], weighted: flags%10 == 1, mayBeDirected: len(fields) == 3 && flags == 0}
	h.lead = int(flags/100 + flags/10%10*min(constraints, ids.Limit))
	return h, flags <= 111 && flags%10 <= 1 && flags/10%10 <= 1 && (counts[3] == 0 || flags/10%10 == 1)
}

// neighbours calls visit with each neighbour in a vertex's line, and the edge's weight if any.
func (h header) neighbours(fields [][]byte, visit func(neighbour int64, weight []byte)) error {
	step := 1
	if h.weighted {
		step = 2
	}
	if len(fields) < h.lead || (len(fields)-h.lead)%step != 0 {
		return errors.New("the line does not have the weights that the header announces")
	}
	for i, word := range fields {
		if i < h.lead || (i-h.lead)%step != 0 {
			if !scan.IsValue(word) {
				return fmt.Errorf("%s is not a weight", scan.Shown(word))
			}
			continue
		}
		n, ok := scan.ParseCount(word)
		if !ok || n > h.vertices {
			return fmt.Errorf("vertex %s is out of range: the header allows 1 to %d", scan.Shown(word), h.vertices)
		}
		visit(n, fields[i+step-1])
	}
	return nil
}

// file reads each edge once, from the list of its lower end.
type file struct {
	feed.Edges
	header
}

func open(f *feed.Feed, problem string) error {
	m, t := &file{Edges: feed.Edges{Feed: f, Symmetric: !f.Revision.Directed && !fitOf(f.Text).directed}}, f.Text
	if !m.Symmetric {
		f.Detailf("each arc in the list of its tail")
	}
	m.Read = m.readLists
	for {
		line, ok := t.Next()
		if !ok {
			return input.EndedEarly(t, "there is no METIS header")
		}
		fields := scan.Words(line)
		if len(fields) == 0 || scan.StartsComment(line) {
			continue
		}
		if !scan.IsValue(fields[0]) {
			f.Notef("line %d was skipped as a title", t.Line)
			continue
		}
		m.header, ok = parseHeader(fields)
		if !ok || m.vertices >= ids.Limit {
			return t.Errorf(t.Line, "a METIS header has the numbers of vertices (below %d) and edges, and perhaps flags such as 011", ids.Limit)
		}
		f.Promised, m.Declared = m.edges, [2]int64{m.vertices, m.vertices}
		if !m.mayBeDirected {
			f.Input.NeverReopen()
		}
		if err := f.CheckPromise("edges"); err != nil {
			return err
		}
		return m.As(problem)
	}
}

func (m *file) readLists(emit scan.Emitter) error {
	t := m.Text
	if m.Coloured() && !m.weighted {
		return t.Errorf(t.Line, "the edges have no weights to give their colours")
	}
	if m.weighted && !m.Coloured() {
		m.CollectWeights()
	}
	var cells []uint32
	var fields [][]byte
	var vertex, edges, ends int64
	var balance uint64 // sums a hash of each edge, and takes it off again at the other end
	fromZero := false
	for line, ok := t.Next(); ok; line, ok = t.Next() {
		fields = scan.SplitWords(fields[:0], line)
		if len(fields) == 0 && m.lead > 0 || len(fields) > 0 && scan.OpensComment(fields[0]) {
			continue
		}
		vertex++
		if vertex > m.vertices && len(fields) > 0 {
			return t.Errorf(t.Line, "more than the header's %d vertices have a line; a blank line is a vertex without neighbours", m.vertices)
		}
		err := m.neighbours(fields, func(w int64, weight []byte) {
			fromZero = fromZero || w == 0
			ends++
			if m.Symmetric && w < vertex {
				balance -= edgeHash(w, vertex)
				return
			}
			if m.Symmetric && w > vertex {
				balance += edgeHash(vertex, w)
			}
			cells, edges = append(cells, uint32(vertex), uint32(w)), edges+1
			if m.Coloured() {
				cells = append(cells, m.Columns[2].Names.Code(weight))
			}
			m.AddWeight(weight, t.Line)
		})
		if err == nil && fromZero {
			err = errors.New("vertex 0 is out of range: METIS counts from 1")
		}
		if err != nil {
			return t.Wrap(t.Line, err)
		}
		if len(cells) >= 1<<16 {
			if err := emit(cells); err != nil {
				return err
			}
			cells = cells[:0]
		}
	}
	if err := errors.Join(t.Err(), emit(cells)); err != nil {
		return err
	}
	m.NoteWeightsIf(m.weighted && !m.Coloured() || m.lead > 0)
	if balance != 0 && m.mayBeDirected && ends == m.Promised {
		return t.Wrap(t.Line, feed.TakeBack(func(r *feed.Revision) { r.Directed = true }, "the lists are directed, which their start did not show; save them to a file"))
	}
	if 2*edges != m.Promised || !m.Symmetric {
		if err := m.CheckCount(t.Line, edges, "edges"); err != nil {
			return err
		}
	}
	if balance != 0 && !m.Options.IgnoreCount {
		return t.Errorf(t.Line, "some edge stands in the list of only one of its ends; the file may be cut (--ignore-count takes each edge from its lower end)")
	}
	return nil
}
