package command

import (
	"cmp"
	"encoding/json"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/internal/escape"
)

func checkNotInput(outputs, inputs []string) error {
	if path := outfile.FindInput(outputs, inputs); path != "" {
		return usagef("%s is an input, and is never overwritten", path)
	}
	return nil
}

// stdoutError is nil for a closed pipe, whose reader has all that it wants.
func stdoutError(err error) error {
	if outfile.IsClosedPipe(err) {
		return nil
	}
	return outfile.Wrap("-", err)
}

// checkOutputs refuses outputs that would replace an input, or each other.
func (s *session) checkOutputs(jobs []job) error {
	var outputs []string
	for _, j := range jobs {
		outputs = append(outputs, cmp.Or(j.output, "-"))
	}
	if s.json && s.output != "" {
		outputs = append(outputs, "-")
	}
	for _, side := range s.sideOutputs() {
		outputs = append(outputs, side.path)
	}
	for i := 0; len(jobs) == 1 && i < len(outputs); i++ {
		if slices.ContainsFunc(outputs[:i], func(other string) bool { return outfile.Collide(other, outputs[i]) }) {
			return usagef("%s is named for two outputs", outputs[i])
		}
	}
	return checkNotInput(outputs, s.inputFiles())
}

func writeJSONLine(w io.Writer, value any) error {
	encoded, err := json.Marshal(value)
	if err == nil {
		_, err = w.Write(append(escape.JSON(encoded), '\n'))
	}
	return err
}
