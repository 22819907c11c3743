package formats

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
)

const formatLP, formatMPS = "lp", "mps"

var formatsByEnding = map[string]string{
	".mi": formatText, ".msgpack": formatMsgpack, ".mtx": formatMtx, ".lp": formatLP, ".mps": formatMPS,
	".dimacs": formatDimacs, ".col": formatDimacs, ".clq": formatDimacs, ".asn": formatDimacs, ".max": formatDimacs,
}

// FormatOf returns the format that a file's name asks for, whatever its compression.
func FormatOf(name string) (string, error) {
	format, ok := formatsByEnding[strings.ToLower(filepath.Ext(withoutCompression(name)))]
	if !ok {
		return "", usagef("the name %q does not tell a format; end it with .mi, .msgpack, .dimacs, .mtx, .lp or .mps, and perhaps .zst, .gz or .xz", name)
	}
	return format, nil
}

// Write writes the instance as mi, msgpack, dimacs or mtx, or as an integer program in lp or
// mps. Element numbers and labels are kept. Only mi and msgpack hold every instance; if another
// format cannot, Write returns an error before it writes anything.
func (in *Instance) Write(w io.Writer, format string) error {
	switch format {
	case formatText:
		return in.writeNativeText(w)
	case formatMsgpack:
		return in.writeMsgpack(w)
	case formatDimacs:
		return in.writeDimacs(w)
	case formatMtx:
		return in.writeMtx(w)
	case formatLP, formatMPS:
		return in.writeModel(w, format)
	}
	return usagef("cannot write the format %q", format)
}

func doesNotFit(format string) error {
	return errors.New("the instance does not fit " + format + "; .mi and .msgpack hold any")
}
