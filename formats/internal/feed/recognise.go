package feed

import (
	"bytes"
	"iter"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// HeadSize is the most bytes that Format.Magic is shown.
const HeadSize = 4096

// Line is a line of a text's opening.
type Line struct {
	Text    []byte
	Words   [][]byte // of its start; at least one
	Number  int64
	Comment bool // in any of the formats
	Above   int  // the lines above it that are not comments
}

// Opening yields the lines in which a header may stand: comments, and a few others for a title.
func Opening(t *input.Text) iter.Seq[Line] {
	const mostTitleLines, enoughBytes = 8, 256
	return func(yield func(Line) bool) {
		above := 0
		for i, text := range t.Ahead() {
			words := scan.Words(text[:min(len(text), enoughBytes)])
			if len(words) == 0 {
				continue
			}
			comment := scan.Is(words[0], "c") || scan.StartsComment(text)
			if !yield(Line{text, words, int64(i + 1), comment, above}) {
				return
			}
			if !comment {
				above++
			}
			if above > mostTitleLines {
				return
			}
		}
	}
}

// recogniseBinary returns the format of a file that is not text, or nil.
func (f *Feed) recogniseBinary() *Format {
	if f.Input.Decoded != "" {
		return f.Options.Formats.reader(f.Input.Decoded)
	}
	head, _ := f.Input.Peek(HeadSize)
	return f.Options.Formats.find(func(format *Format) bool { return format.Magic != nil && format.Magic(head) })
}

// recogniseText trusts a header line first, and guesses only without one.
func (f *Feed) recogniseText() (*Format, error) {
	formats := f.Options.Formats
	for line := range Opening(f.Text) {
		if bytes.IndexByte(line.Text, 0) >= 0 {
			return nil, f.Text.Errorf(line.Number, "this is binary data in no format that mis-solve reads")
		}
		marked := formats.find(func(format *Format) bool { return format.Marks != nil && format.Marks(line, f.Options) })
		if marked != nil {
			return marked, nil
		}
		if what := foreignText(line); what != "" {
			return nil, f.Text.Errorf(line.Number, "this is %s", what)
		}
	}
	for _, format := range formats {
		if format.Guess == nil {
			continue
		}
		if fits, err := format.Guess(f); fits || err != nil {
			return format, err
		}
	}
	return nil, f.Text.Errorf(1, "this is in no format that mis-solve reads")
}
