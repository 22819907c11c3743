package formats

import (
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/random"
)

// metisHeader is the first line of a METIS graph: vertices, edges, and what else the lines hold.
type metisHeader struct {
	vertices, edges int64
	lead            int // numbers before a vertex's neighbours
	weighted        bool
}

func parseMetisHeader(fields [][]byte) (h metisHeader, ok bool) {
	counts, ok := allCounts(fields)
	if !ok || len(counts) < 2 || len(counts) > 4 {
		return h, false
	}
	counts = append(counts, 0, 0)
	flags, constraints := counts[2], max(1, counts[3])
	h = metisHeader{vertices: counts[0], edges: counts[1], weighted: flags%10 == 1}
	h.lead = int(flags/100 + flags/10%10*min(constraints, ids.Limit))
	return h, flags <= 111 && flags%10 <= 1 && flags/10%10 <= 1 && (counts[3] == 0 || flags/10%10 == 1)
}

// neighbours calls visit with each neighbour in a vertex's line, and the edge's weight if any.
func (h metisHeader) neighbours(fields [][]byte, visit func(neighbour int64, weight []byte)) error {
	step := 1
	if h.weighted {
		step = 2
	}
	if len(fields) < h.lead || (len(fields)-h.lead)%step != 0 {
		return errors.New("the line does not have the weights that the header announces")
	}
	for i, word := range fields {
		if i < h.lead || (i-h.lead)%step != 0 {
			if !isValue(word) {
				return fmt.Errorf("%s is not a weight", shown(word))
			}
			continue
		}
		n, ok := parseCount(word)
		if !ok || n > h.vertices {
			return fmt.Errorf("vertex %s is out of range: the header allows 1 to %d", shown(word), h.vertices)
		}
		visit(n, fields[i+step-1])
	}
	return nil
}

// metisFit is how well a sample reads as a METIS graph.
type metisFit struct {
	consistent bool // every list is in range, and each edge within the sample stands in both lists
	complete   bool // and the counts are the header's
	even       bool // all lines have as many fields as the first, as in an edge list
	widest     int
}

func (s sample) fitMetis() (fit metisFit) {
	var h metisHeader
	var lists [][][]byte
	headerWidth := 0
	for _, line := range s.lines {
		fields := words(line)
		switch {
		case startsComment(line) || headerWidth == 0 && (len(fields) == 0 || !isValue(fields[0])):
		case headerWidth == 0:
			var ok bool
			h, ok = parseMetisHeader(fields)
			if !ok {
				return fit
			}
			headerWidth = len(fields)
		default:
			lists = append(lists, fields)
		}
	}
	unpaired, ends := map[[2]int64]int{}, int64(0)
	fit.consistent, fit.even = headerWidth > 0, true
	for i, fields := range lists {
		v := int64(i + 1)
		if len(fields) == 0 {
			continue
		}
		fit.even, fit.widest = fit.even && len(fields) == headerWidth, max(fit.widest, len(fields))
		err := h.neighbours(fields, func(w int64, _ []byte) {
			ends++
			if w > v && w <= int64(len(lists)) {
				unpaired[[2]int64{v, w}]++
			} else if w <= v {
				unpaired[[2]int64{w, v}]--
			}
		})
		fit.consistent = fit.consistent && err == nil && v <= h.vertices
	}
	for _, balance := range unpaired {
		fit.consistent = fit.consistent && balance == 0
	}
	fit.complete = fit.consistent && (ends == 2*h.edges || !s.whole && len(unpaired) > 8)
	return fit
}

// metisFile reads each edge once, from the list of its lower end.
type metisFile struct {
	edgeFile
	metisHeader
	text    *input.Text
	options *Options
}

func openMetis(t *input.Text, f *feed, o *Options) (*metisFile, error) {
	m := &metisFile{edgeFile: edgeFile{feed: f, symmetric: true}, text: t, options: o}
	m.read = m.readLists
	for {
		line, ok := t.Next()
		if !ok {
			return nil, endedEarly(t, "there is no METIS header")
		}
		fields := words(line)
		if len(fields) == 0 || startsComment(line) {
			continue
		}
		if !isValue(fields[0]) {
			f.notef("line %d was skipped as a title", t.Line)
			continue
		}
		m.metisHeader, ok = parseMetisHeader(fields)
		if !ok || m.vertices >= ids.Limit {
			return nil, t.Errorf(t.Line, "a METIS header has the numbers of vertices (below %d) and edges, and perhaps flags such as 011", ids.Limit)
		}
		f.promised, m.declared = m.edges, [2]int64{m.vertices, m.vertices}
		return m, checkPromise(t, m.edges, "edges", o)
	}
}

func (m *metisFile) readLists(emit emitter) error {
	t := m.text
	if m.coloured() && !m.weighted {
		return t.Errorf(t.Line, "the edges have no weights to give their colours")
	}
	var cells []uint32
	var fields [][]byte
	var vertex, edges int64
	var balance uint64 // sums a hash of each edge, and takes it off again at the other end
	fromZero := false
	for line, ok := t.Next(); ok; line, ok = t.Next() {
		fields = splitWords(fields[:0], line)
		if len(fields) == 0 && m.lead > 0 || len(fields) > 0 && isMtxComment(fields[0]) {
			continue
		}
		vertex++
		if vertex > m.vertices && len(fields) > 0 {
			return t.Errorf(t.Line, "more than the header's %d vertices have a line; a blank line is a vertex without neighbours", m.vertices)
		}
		err := m.neighbours(fields, func(w int64, weight []byte) {
			fromZero = fromZero || w == 0
			if w < vertex {
				balance -= random.Source(w).At(uint64(vertex))
				return
			}
			if w > vertex {
				balance += random.Source(vertex).At(uint64(w))
			}
			cells, edges = append(cells, uint32(vertex), uint32(w)), edges+1
			if m.coloured() {
				cells = append(cells, m.columns[2].names.code(weight))
			}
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
	if m.weighted && !m.coloured() || m.lead > 0 {
		m.noteWeights(tally{firstLine: [eventCount]int64{sawWeight: 1}})
	}
	if 2*edges != m.promised {
		if err := m.checkCount(t, edges, "edges", m.options); err != nil {
			return err
		}
	}
	if balance != 0 && !m.options.IgnoreCount {
		return t.Errorf(t.Line, "some edge stands in the list of only one of its ends; the file may be cut (--ignore-count takes each edge from its lower end)")
	}
	return nil
}
