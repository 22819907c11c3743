package scan

import "github.com/mis-solve/mis-solve/formats/internal/input"

// Sample is the start of a text, read ahead.
type Sample struct {
	Lines [][]byte
	Whole bool
}

// TakeSample consumes nothing.
func TakeSample(t *input.Text) Sample {
	const enoughLines, enoughBytes = 500, 256 << 10
	s, dataLines, size := Sample{Whole: true}, 0, 0
	for _, line := range t.Ahead() {
		if dataLines >= enoughLines || size > enoughBytes && dataLines >= 3 || len(s.Lines) > 1<<20 {
			s.Whole = false
			break
		}
		s.Lines = append(s.Lines, line)
		if len(Trim(line)) > 0 && !StartsComment(line) {
			dataLines, size = dataLines+1, size+len(line)
		}
	}
	return s
}
