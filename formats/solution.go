package formats

import (
	"bufio"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/internal/par"
)

// Solution is what a solution file holds.
type Solution struct {
	Comments   []string
	Elements   []int
	UpperBound int // -1 if the file states none
	// Certificate is nil if there is none.
	Certificate *Certificate
}

// Certificate has the fields of solver.Certificate, and converts to and from it.
type Certificate struct {
	Kind string
	Sets [][]int
	Rest int
}

const (
	certificateEdmonds = "edmonds"
	certificateCover   = "vertex-cover"
	certificateBarrier = "tutte-berge"
)

// WriteSolution writes the solution file, with elements in the given order.
func (in *Instance) WriteSolution(w io.Writer, s *Solution) error {
	if err := in.checkRange(s.Elements); err != nil {
		return err
	}
	err := in.writeElements(w, s, func(i int) int { return s.Elements[i] })
	if err != nil || s.Certificate == nil {
		return err
	}
	return in.writeCertificate(w, s.Certificate)
}

// writeElements names the solution's i-th element by what the columns hold at place(i).
func (in *Instance) writeElements(w io.Writer, s *Solution, place func(i int) int) error {
	if err := writeSolutionHead(w, s); err != nil {
		return err
	}
	return writeLines(w, len(s.Elements), func(line []byte, i int) []byte {
		return append(in.appendNames(appendNumber(append(line, 'x', ' '), uint32(s.Elements[i]+1)), place(i)), '\n')
	})
}

func (in *Instance) appendNames(line []byte, e int) []byte {
	for _, p := range storedParts(in.Problem, in.parts) {
		line = p.appendName(line, e)
	}
	return line
}

// Labels returns what element e is in the input's own names, as its solution line has them.
func (in *Instance) Labels(e int) []string {
	fields, _ := splitQuotedWords(nil, in.appendNames(nil, e))
	labels := make([]string, len(fields))
	for i, field := range fields {
		labels[i] = string(field)
	}
	return labels
}

// HasTextLabels reports whether some label is not a plain number below 2^31.
func (in *Instance) HasTextLabels() bool {
	return slices.ContainsFunc(in.parts, func(p *part) bool { return len(p.columns) > 0 && len(p.columns[0].names.texts) > 0 })
}

func (in *Instance) checkRange(elements []int) error {
	for _, e := range elements {
		if e < 0 || e >= in.Len() {
			return fmt.Errorf("element %d is not among the instance's %d elements", e+1, in.Len())
		}
	}
	return nil
}

func writeSolutionHead(w io.Writer, s *Solution) error {
	out := bufio.NewWriter(w)
	for _, comment := range s.Comments {
		for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
			_, _ = fmt.Fprintf(out, "c %s\n", line) // Flush reports any error
		}
	}
	_, _ = fmt.Fprintf(out, "s %d", len(s.Elements))
	if s.UpperBound >= 0 {
		_, _ = fmt.Fprintf(out, " %d", s.UpperBound)
	}
	_ = out.WriteByte('\n')
	return out.Flush()
}

// writeLines formats lines on all cores, while the ones before them are being written.
func writeLines(w io.Writer, count int, appendLine func(text []byte, i int) []byte) error {
	const linesPerBuffer = 1 << 13
	buffers := min(4*runtime.GOMAXPROCS(0), count/linesPerBuffer+1)
	ready, filling := make([][]byte, buffers), make([][]byte, buffers)
	var err error
	for from := 0; err == nil && from < count+buffers*linesPerBuffer; from += buffers * linesPerBuffer {
		par.Each(1+buffers, func(task int) {
			if task == 0 {
				for _, text := range ready {
					if err == nil && len(text) > 0 {
						_, err = w.Write(text)
					}
				}
				return
			}
			text, first := filling[task-1][:0], from+(task-1)*linesPerBuffer
			for i := first; i < min(first+linesPerBuffer, count); i++ {
				text = appendLine(text, i)
			}
			filling[task-1] = text
		})
		ready, filling = filling, ready
	}
	return err
}

// vertexNames returns the name space of each set of a certificate that lists vertices.
func (in *Instance) vertexNames(kind string) ([]*names, error) {
	switch {
	case kind == certificateBarrier && in.Problem == Matching:
		return []*names{in.parts[0].columns[0].names}, nil
	case kind == certificateCover && len(in.parts) == 2 && in.parts[0].kind == kindPartition && in.parts[1].kind == kindPartition:
		return []*names{in.parts[0].columns[0].names, in.parts[1].columns[0].names}, nil
	}
	return nil, fmt.Errorf("a %s certificate does not fit this instance", shown(kind))
}

func (in *Instance) writeCertificate(w io.Writer, c *Certificate) error {
	head, letter := fmt.Sprintf("b %s %d\n", c.Kind, c.Rest+1), byte('a')
	var spaces []*names
	if c.Kind != certificateEdmonds {
		var err error
		spaces, err = in.vertexNames(c.Kind)
		if err != nil {
			return err
		}
		head, letter = fmt.Sprintf("b %s\n", c.Kind), 'v'
	}
	_, err := io.WriteString(w, head)
	for i, set := range c.Sets {
		if err != nil {
			break
		}
		err = writeLines(w, len(set), func(line []byte, at int) []byte {
			line = append(appendNumber(append(line, letter, ' '), uint32(i+1)), ' ')
			if spaces == nil {
				return append(appendNumber(line, uint32(set[at]+1)), '\n')
			}
			return append(spaces[i].appendLabel(line, uint32(set[at])), '\n')
		})
	}
	return err
}
