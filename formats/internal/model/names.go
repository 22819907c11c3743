package model

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// Names is one space of labels: the vertices of a graph, or the classes of a partition.
//
// Settle turns codes into dense ids. The ids depend only on the labels and their order, never
// on a header, which is why every form of an instance gives the same solution.
type Names struct {
	texts   dictionary        // each label that is no plain number, in its first spelling
	respelt map[string]uint32 // codes by standard spelling, where that is not the first
	// FoldSpaces makes a no-break space the same as a space, as it looks in a spreadsheet.
	FoldSpaces bool
	// FreeText is true of answers that people type, where [Names.Lookalikes] deserve a warning.
	FreeText  bool
	Codes     []uint32 // the code of each id, ascending; nil if ids are codes
	Span      int      // ids are below it
	Declared  int64    // how many labels a header declared, numbered from 1; 0 if none did
	Shared    bool     // the declared labels are those of both sides, the first side's first
	Mentioned []uint32 // codes that the input has, even if no element does
	Guessed   bool     // some label was not UTF-8
}

// TextCount is the number of labels that are no plain numbers.
func (n *Names) TextCount() int { return n.texts.len() }

// HasText reports whether some label is no plain number.
func (n *Names) HasText() bool { return n.texts.len() > 0 }

// Code returns a label's code, and adds the label if it is new.
func (n *Names) Code(label []byte) uint32 {
	if number, ok := scan.PlainNumber(label); ok {
		return number
	}
	if i, known := n.texts.find(label); known {
		return scan.FirstText + i
	}
	if n.respelt == nil && isASCII(label) {
		return scan.FirstText + n.texts.add(label)
	}
	text, guessed := scan.AsUTF8(label)
	n.Guessed = n.Guessed || guessed
	code, known := n.Lookup(text)
	if known {
		return code
	}
	code = scan.FirstText + n.texts.add([]byte(text))
	if standard := n.standard(text); standard != text {
		if n.respelt == nil {
			n.respelt = map[string]uint32{}
		}
		n.respelt[standard] = code
	}
	return code
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
}

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2007", " ", "\u200b", "", "\ufeff", "")

// standard is the spelling by which labels are compared. An accent may be stored apart from its letter.
func (n *Names) standard(label string) string {
	if n.FoldSpaces {
		label = plainSpaces.Replace(label)
	}
	return norm.NFC.String(label)
}

// Lookup returns the code of a label, if it is a plain number or has been met.
func (n *Names) Lookup(label string) (code uint32, known bool) {
	standard := n.standard(label)
	if number, ok := scan.PlainNumber(standard); ok {
		return number, true
	}
	if i, known := n.texts.find([]byte(standard)); known {
		return scan.FirstText + i, true
	}
	code, known = n.respelt[standard]
	return code, known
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
	code, known := n.Lookup(label)
	if !known {
		return 0, false
	}
	return n.IDOf(code)
}

// FindAsWritten is Find for a name in another file. That may have it in another encoding, behind the apostrophe that
// keeps it text in a spreadsheet, or as the float 7.0.
func (n *Names) FindAsWritten(name []byte) (uint32, bool) {
	label, _ := scan.AsUTF8(name)
	if id, known := n.Find(label); known {
		return id, true
	}
	if number, isWhole := scan.WholeNumber(name); isWhole && strings.HasSuffix(label, ".0") {
		return n.Find(strconv.FormatInt(number, 10))
	}
	if text, isMarked := strings.CutPrefix(label, "'"); isMarked {
		return n.Find(text)
	}
	return 0, false
}

// IDOf returns the id of a code, after Settle.
func (n *Names) IDOf(code uint32) (uint32, bool) {
	if n.Codes == nil {
		return code, int(code) < n.Span
	}
	id, ok := slices.BinarySearch(n.Codes, code)
	return uint32(id), ok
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
		return n.texts.text(code - scan.FirstText)
	}
	return strconv.Itoa(int(code))
}

// AppendLabel appends an id's label as one field of a line.
func (n *Names) AppendLabel(line []byte, id uint32) []byte { return n.AppendCode(line, n.CodeOf(id)) }

// AppendCode is AppendLabel for a code.
func (n *Names) AppendCode(line []byte, code uint32) []byte {
	if code >= scan.FirstText {
		return render.Field(line, n.texts.text(code-scan.FirstText))
	}
	return render.Number(line, code)
}
