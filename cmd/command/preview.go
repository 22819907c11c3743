package command

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// previewLines is how much of a solution a terminal shows.
const previewLines = 24

var errPreviewFull = errors.New("the preview is full")

// preview passes on a few lines and then fails, which ends the writing.
type preview struct {
	out       io.Writer
	linesLeft int
}

func (p *preview) Write(text []byte) (int, error) {
	end := 0
	for ; p.linesLeft > 0 && end < len(text); p.linesLeft-- {
		length := bytes.IndexByte(text[end:], '\n') + 1
		if length == 0 {
			end = len(text)
			break
		}
		end += length
	}
	n, err := p.out.Write(text[:end])
	if err == nil && end < len(text) {
		err = errPreviewFull
	}
	return n, err
}

// printSolution writes to standard output, cut short on a terminal.
func (s *session) printSolution(o *outcome) error {
	if !isTerminal(s.stdout) {
		return o.writeSolution(s.stdout)
	}
	err := o.writeSolution(&preview{s.stdout, previewLines})
	if errors.Is(err, errPreviewFull) {
		_, err = fmt.Fprintf(s.stdout, "c ... cut short on a terminal; -o FILE writes all %d elements\n", len(o.result.Elements))
	}
	return err
}
