package formats

import (
	"errors"
	"io"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// FormatOf returns the format that a file's name asks for, whatever its compression.
func FormatOf(name string) (string, error) {
	if format := known.ForFile(name); format != nil {
		return format.Name, nil
	}
	var endings []string
	for _, format := range known {
		if format.Write != nil {
			endings = append(endings, format.Endings[0])
		}
	}
	return "", model.Usagef("the name %q does not tell a format; end it with one of %s, and perhaps .zst, .gz or .xz", name, strings.Join(endings, ", "))
}

// Write writes the instance as mi, msgpack, dimacs or mtx, or as an integer program in lp or
// mps. Element numbers and labels are kept. Only mi and msgpack hold every instance; if another
// format cannot, Write returns an error before it writes anything.
func (in *Instance) Write(w io.Writer, format string) error {
	if err := in.check(); err != nil {
		return err
	}
	if w == nil {
		return errors.New("the writer is nil")
	}
	if in.data.Streamed {
		return errStreamed
	}
	if in.data.Root != nil || in.data.Minimums[0] != nil {
		return model.Usagef("no format stores minimums or a root; read the instance without them")
	}
	writer := known.Writer(format)
	if writer == nil {
		return model.Usagef("cannot write the format %q", format)
	}
	return writer.Write(w, in.data)
}
