package model

import (
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Column holds one cell of every element.
type Column struct {
	IDs   []uint32
	Names *Names
}

// NewColumn returns an empty column with names of its own.
func NewColumn() *Column { return &Column{Names: &Names{}} }

// Names is one space of labels: the vertices of a graph, or the classes of a partition.
//
// Settle turns codes into dense ids. The ids depend only on the labels and their order, never
// on a header, which is why every form of an instance gives the same solution.
type Names struct {
	Texts    []string
	index    map[string]uint32 // of texts, in composed form
	Codes    []uint32          // the code of each id; nil if ids are codes
	idOf     map[uint32]uint32 // the inverse of codes; made when first needed
	Span     int               // ids are below it
	Declared int64             // how many labels a header declared, numbered from 1; 0 if none did
	Guessed  bool              // some label was not UTF-8
}

// Code returns a label's code, and adds the label if it is new.
func (n *Names) Code(label []byte) uint32 {
	if number, ok := scan.PlainNumber(label); ok {
		return number
	}
	if code, ok := n.index[string(label)]; ok {
		return code
	}
	text, guessed := scan.AsUTF8(label)
	if guessed {
		n.Guessed = true
		return n.Code([]byte(text))
	}
	if n.index == nil {
		n.index = map[string]uint32{}
	}
	// An accent may be stored apart from its letter. The label is the same, and keeps its first spelling.
	composed := norm.NFC.String(text)
	code, known := n.index[composed]
	if !known {
		code, n.Texts = scan.FirstText+uint32(len(n.Texts)), append(n.Texts, text)
		n.index[composed] = code
	}
	return code
}

// Settle turns the codes in all of this space's columns into ids.
func (n *Names) Settle(columns ...[]uint32) {
	uses := 0
	for _, column := range columns {
		uses += len(column)
	}
	n.Span = ids.Span(columns...)
	if ids.Sparse(n.Span, uses) {
		n.Codes = ids.Compact(columns...)
		n.Span = len(n.Codes)
	}
}

// Find returns the id of a label, after Settle.
func (n *Names) Find(label string) (uint32, bool) {
	code, ok := scan.PlainNumber(label)
	if !ok {
		code, ok = n.index[norm.NFC.String(label)]
		if !ok {
			return 0, false
		}
	}
	if n.Codes == nil {
		return code, int(code) < n.Span
	}
	if n.idOf == nil {
		n.idOf = make(map[uint32]uint32, len(n.Codes))
		for id, code := range n.Codes {
			n.idOf[code] = uint32(id)
		}
	}
	id, ok := n.idOf[code]
	return id, ok
}

// CodeOf returns the code of an id.
func (n *Names) CodeOf(id uint32) uint32 {
	if n.Codes == nil {
		return id
	}
	return n.Codes[id]
}

// Label returns the label of an id.
func (n *Names) Label(id uint32) string { return n.LabelOfCode(n.CodeOf(id)) }

// LabelOfCode returns the label of a code.
func (n *Names) LabelOfCode(code uint32) string {
	if code >= scan.FirstText {
		return n.Texts[code-scan.FirstText]
	}
	return strconv.Itoa(int(code))
}

// AppendLabel appends an id's label as one field of a line.
func (n *Names) AppendLabel(line []byte, id uint32) []byte {
	code := n.CodeOf(id)
	if code >= scan.FirstText {
		return render.Field(line, n.Texts[code-scan.FirstText])
	}
	return render.Number(line, code)
}
