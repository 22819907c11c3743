package feed

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// DIMACS and Matrix Market know only numbers from 1 and one problem each. Write keeps the rest
// in comments that start with these words; a side is 1 or 2 for an end and 3 for the colour.
const (
	aliasKeyword   = "mis-solve-label"   // SIDE NUMBER LABEL
	shiftKeyword   = "mis-solve-shift"   // SIDE K: the label is the number less K
	ProblemKeyword = "mis-solve-problem" // PROBLEM
)

// aliases restore the labels of one side of a converted file.
type aliases struct {
	labels map[uint32]string
	shift  uint32
}

// NoteComment takes what a comment of a converted file says.
func (e *Edges) NoteComment(comment []byte) {
	if !bytes.Contains(comment, []byte(NativeName+"-")) {
		return
	}
	fields, err := scan.SplitQuotedWords(nil, comment)
	if err != nil || len(fields) < 3 {
		return
	}
	if problem := string(fields[2]); scan.Is(fields[1], ProblemKeyword) && slices.Contains([]string{model.Matching, model.Branching, model.Rainbow}, problem) {
		e.ownProblem = problem
	}
	side, _ := scan.PlainNumber(fields[2])
	if side < 1 || side > 3 || len(fields) < 4 {
		return
	}
	a := &e.aliases[side-1]
	switch number, ok := scan.PlainNumber(fields[3]); {
	case ok && scan.Is(fields[1], shiftKeyword):
		a.shift, e.aliased = number, true
	case ok && scan.Is(fields[1], aliasKeyword) && len(fields) == 5:
		if a.labels == nil {
			a.labels = map[uint32]string{}
		}
		a.labels[number], e.aliased = string(fields[4]), true
	}
}

// useAliases has the rows read with their labels restored, if the comments gave any.
func (e *Edges) useAliases() {
	// Two sides that were numbered in sequence have labels that would clash in one graph.
	if !e.aliased || e.Sides == InSequence && e.Problem != model.Bipartite {
		return
	}
	if e.Sides == InSequence {
		left, right := e.Columns[0].Names, e.Columns[1].Names
		left.Declared = int64(e.aliases[1].shift)
		right.Declared = max(0, right.Declared-left.Declared)
	}
	e.Run, e.Apart = e.readAliased, false
}

func (e *Edges) readAliased(emit scan.Emitter) error {
	if e.Sides == OneSet {
		e.aliases[1] = e.aliases[0]
	}
	return e.Read(func(cells []uint32) error {
		for i, number := range cells {
			side := i % len(e.Columns)
			if side == 0 && e.ZeroRow != 0 && number == e.ZeroRow {
				continue
			}
			if label, ok := e.aliases[side].labels[number]; ok {
				cells[i] = e.Columns[side].Names.Code([]byte(label))
			} else if shift := e.aliases[side].shift; number >= shift && number < scan.FirstText {
				cells[i] = number - shift
			}
		}
		return emit(cells)
	})
}

// WriteAliases writes the comments that restore the labels. out keeps any error.
func WriteAliases(n model.Numbering, out *bufio.Writer, comment string, side int) {
	if !n.HasText() && n.Shift != 0 {
		_, _ = fmt.Fprintf(out, "%s %s %d %d\n", comment, shiftKeyword, side, n.Shift)
	}
	for id := uint32(0); n.HasText() && int(id) < n.Span; id++ {
		_, _ = fmt.Fprintf(out, "%s %s %d %d %s\n", comment, aliasKeyword, side, n.Of(id), n.AppendLabel(nil, id))
	}
}

// WriteEdges writes a line of numbers for each edge. Any weight takes the place of the suffix.
func WriteEdges(w io.Writer, prefix, suffix string, columns []*model.Column, numberings []model.Numbering, weights *scan.Weights) error {
	return render.Lines(w, columns[0].Len(), func(text []byte, e int) []byte {
		text = append(text, prefix...)
		for i, c := range columns {
			text = append(render.Number(text, uint32(numberings[i].Of(c.At(e)))), ' ')
		}
		if weights != nil {
			return append(weights.Append(text, e), '\n')
		}
		return append(text[:len(text)-1], suffix...)
	})
}
