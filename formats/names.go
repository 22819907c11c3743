package formats

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/mis-solve/mis-solve/internal/ids"
)

// firstText splits the codes that readers produce. A label that is a plain number below it is
// its own code; any other label is firstText plus its rank of first appearance.
const firstText = 1 << 31

// names is one space of labels: the vertices of a graph, or the classes of a partition.
//
// settle turns codes into dense ids. The ids depend only on the labels and their order, never
// on a header, which is why every form of an instance gives the same solution.
type names struct {
	texts    []string
	index    map[string]uint32 // of texts, in composed form
	codes    []uint32          // the code of each id; nil if ids are codes
	idOf     map[uint32]uint32 // the inverse of codes; made when first needed
	span     int               // ids are below it
	declared int64             // how many labels a header declared, numbered from 1; 0 if none did
	guessed  bool              // some label was not UTF-8
}

// plainNumber parses a label that prints back as itself: digits, with no leading zero.
func plainNumber[T string | []byte](label T) (uint32, bool) {
	if len(label) == 0 || len(label) > 10 || len(label) > 1 && label[0] == '0' {
		return 0, false
	}
	n := uint64(0)
	for i := range len(label) {
		digit := label[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + uint64(digit)
	}
	return uint32(n), n < firstText
}

// asUTF8 reads a label that is not UTF-8 as Windows-1252, the usual legacy code page.
func asUTF8(label []byte) (text string, guessed bool) {
	if utf8.Valid(label) {
		return string(label), false
	}
	var decoded strings.Builder
	for _, c := range label {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError { // an unassigned byte must stay distinct from the others
			r = rune(c)
		}
		decoded.WriteRune(r)
	}
	return decoded.String(), true
}

// code returns a label's code, and adds the label if it is new.
func (n *names) code(label []byte) uint32 {
	if number, ok := plainNumber(label); ok {
		return number
	}
	if code, ok := n.index[string(label)]; ok {
		return code
	}
	text, guessed := asUTF8(label)
	if guessed {
		n.guessed = true
		return n.code([]byte(text))
	}
	if n.index == nil {
		n.index = map[string]uint32{}
	}
	// An accent may be stored apart from its letter. The label is the same, and keeps its first spelling.
	composed := norm.NFC.String(text)
	code, known := n.index[composed]
	if !known {
		code, n.texts = firstText+uint32(len(n.texts)), append(n.texts, text)
		n.index[composed] = code
	}
	return code
}

// settle turns the codes in all of this space's columns into ids.
func (n *names) settle(columns ...[]uint32) {
	uses := 0
	for _, column := range columns {
		uses += len(column)
	}
	n.span = ids.Span(columns...)
	if ids.Sparse(n.span, uses) {
		n.codes = ids.Compact(columns...)
		n.span = len(n.codes)
	}
}

// find returns the id of a label, after settle.
func (n *names) find(label string) (uint32, bool) {
	code, ok := plainNumber(label)
	if !ok {
		code, ok = n.index[norm.NFC.String(label)]
		if !ok {
			return 0, false
		}
	}
	if n.codes == nil {
		return code, int(code) < n.span
	}
	if n.idOf == nil {
		n.idOf = make(map[uint32]uint32, len(n.codes))
		for id, code := range n.codes {
			n.idOf[code] = uint32(id)
		}
	}
	id, ok := n.idOf[code]
	return id, ok
}

func (n *names) codeOf(id uint32) uint32 {
	if n.codes == nil {
		return id
	}
	return n.codes[id]
}

func (n *names) label(id uint32) string { return n.labelOfCode(n.codeOf(id)) }

func (n *names) labelOfCode(code uint32) string {
	if code >= firstText {
		return n.texts[code-firstText]
	}
	return strconv.Itoa(int(code))
}

// appendLabel appends an id's label as one field of a line.
func (n *names) appendLabel(line []byte, id uint32) []byte {
	code := n.codeOf(id)
	if code >= firstText {
		return appendField(line, n.texts[code-firstText])
	}
	return appendNumber(line, code)
}
