package solution

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// WriteCSV writes a heading and a row for each element: its number, its names, and any weight and copy.
func WriteCSV(w io.Writer, in *model.Instance, s *Solution) error {
	if err := s.check(in); err != nil {
		return err
	}
	places, err := placesOf(in, s)
	if err != nil {
		return err
	}
	if in.Streamed && s.Weight != "" {
		return errors.New("a stream does not keep the weights of its elements")
	}
	columns, titles := in.NamedColumns()
	var after []string
	if in.Weights != nil {
		after = append(after, "weight")
	}
	if s.Copies != nil {
		after = append(after, "copy")
	}
	if _, err := w.Write(csvHeading(titles, after)); err != nil {
		return err
	}
	return render.Lines(w, len(places), func(line []byte, i int) []byte {
		line = render.LongNumber(line, s.Elements[i]+1)
		for _, c := range columns {
			line = appendCSVName(append(line, ','), c.Names, c.At(places[i]))
		}
		if in.Weights != nil {
			line = in.Weights.Append(append(line, ','), places[i])
		}
		if s.Copies != nil {
			line = render.LongNumber(append(line, ','), s.Copies[i]+1)
		}
		return append(line, '\n')
	})
}

func csvHeading(titles, after []string) []byte {
	line := []byte("element")
	for _, title := range append(model.DistinctTitles(titles, append(after, "element")...), after...) {
		line = appendCSVText(append(line, ','), title)
	}
	return append(line, '\n')
}

func appendCSVName(line []byte, names *model.Names, id uint32) []byte {
	code := names.CodeOf(id)
	if code < scan.FirstText {
		return render.Number(line, code)
	}
	return appendCSVText(line, names.LabelOfCode(code))
}

// appendCSVText also quotes what another separator would split, since the rest could then start a formula.
func appendCSVText(line []byte, text string) []byte {
	if isFormula(text) {
		text = "'" + text
	}
	if text != "" && text == strings.TrimSpace(text) && !strings.ContainsAny(text, "\",;\t\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// isFormula is false for a signed number, which a spreadsheet only shows.
func isFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }))
	if first == '-' && strings.Trim(text, "-.0123456789eE") == "" && scan.IsValue([]byte(text)) {
		return false
	}
	return strings.ContainsRune("=+-@＝＋－＠", first) || strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r")
}

// IsCSVHeading is true for the heading of [WriteCSV]. It also takes the heading as a spreadsheet saves it again.
func IsCSVHeading(line []byte) bool {
	first, found := firstField(line)
	return found && string(first) == "element"
}

func firstField(line []byte) (field []byte, hasMore bool) {
	end := bytes.IndexAny(line, ",;\t")
	if end >= 0 {
		line = line[:end]
	}
	return bytes.Trim(line, `" `), end >= 0
}

// csvRows is the state of reading such a table back.
type csvRows struct{ begun, inQuotes bool }

// readCSVRow takes only the first column, since names may be numbers too.
func (r *reader) readCSVRow(line []byte) error {
	continues := r.table.inQuotes
	r.table.inQuotes = continues != (bytes.Count(line, []byte{'"'})%2 == 1)
	if continues || len(bytes.Trim(line, ",;\t ")) == 0 {
		return nil
	}
	first, _ := firstField(line)
	return r.addElement(first)
}
