package command

import (
	"context"
	"io"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/formats"
)

// writeInstance writes what produce returns to -o, in the format that its name asks for, or as
// .mi to standard output.
func (s *session) writeInstance(produce func(format string) (*formats.Instance, error)) error {
	if s.output == "" {
		in, err := produce("mi")
		if err != nil {
			return err
		}
		return stdoutError(in.Write(s.stdout, "mi"))
	}
	format, err := formats.FormatOf(s.output)
	if err != nil {
		return err
	}
	defer s.onSignals(nil)()
	out, err := outfile.Create(s.output)
	if err != nil {
		return err
	}
	defer out.Discard()
	in, err := produce(format)
	if err == nil {
		err = out.Fill(func(w io.Writer) error { return in.Write(w, format) })
	}
	if err == nil {
		err = out.Commit()
	}
	if err == nil {
		s.console.sayf("wrote %s: %s, %d elements", s.output, in.Problem, in.Len())
	}
	return err
}

func (s *session) convertCommand(context.Context) error {
	if !s.outputNamed {
		return usagef("convert needs -o FILE, whose name picks the format, or -o - for .mi on standard output")
	}
	if err := checkNotInput([]string{s.output}, s.inputFiles()); err != nil {
		return err
	}
	return s.writeInstance(func(string) (*formats.Instance, error) {
		in, _, err := s.readOnly()
		if err == nil && s.output != "" {
			s.console.sayf("read as: %s", in.ReadAs)
		}
		return in, err
	})
}
