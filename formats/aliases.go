package formats

import (
	"bytes"
	"slices"
)

// DIMACS and Matrix Market know only numbers from 1 and one problem each. Write keeps the rest
// in comments that start with these words; a side is 1 or 2 for an end and 3 for the colour.
const (
	aliasKeyword   = "mis-solve-label"   // SIDE NUMBER LABEL
	shiftKeyword   = "mis-solve-shift"   // SIDE K: the label is the number less K
	problemKeyword = "mis-solve-problem" // PROBLEM
)

// aliases restore the labels of one side of a converted file.
type aliases struct {
	labels map[uint32]string
	shift  uint32
}

func (e *edgeFile) noteComment(comment []byte) {
	if !bytes.Contains(comment, []byte(nativeName+"-")) {
		return
	}
	fields, err := splitQuotedWords(nil, comment)
	if err != nil || len(fields) < 3 {
		return
	}
	if problem := string(fields[2]); is(fields[1], problemKeyword) && slices.Contains([]string{Matching, Branching, Rainbow}, problem) {
		e.ownProblem = problem
	}
	side, _ := plainNumber(fields[2])
	if side < 1 || side > 3 || len(fields) < 4 {
		return
	}
	a := &e.aliases[side-1]
	switch number, ok := plainNumber(fields[3]); {
	case ok && is(fields[1], shiftKeyword):
		a.shift, e.aliased = number, true
	case ok && is(fields[1], aliasKeyword) && len(fields) == 5:
		if a.labels == nil {
			a.labels = map[uint32]string{}
		}
		a.labels[number], e.aliased = string(fields[4]), true
	}
}

func (e *edgeFile) readAliased(emit emitter) error {
	if !e.twoSides {
		e.aliases[1] = e.aliases[0]
	}
	return e.read(func(cells []uint32) error {
		for i, number := range cells {
			side := i % len(e.columns)
			if label, ok := e.aliases[side].labels[number]; ok {
				cells[i] = e.columns[side].names.code([]byte(label))
			} else if shift := e.aliases[side].shift; number >= shift && number < firstText {
				cells[i] = number - shift
			}
		}
		return emit(cells)
	})
}
