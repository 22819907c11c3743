package input

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// EndedEarly prefers the reason why the input ended, if it did not end cleanly.
func EndedEarly(t *Text, cause string) error {
	if err := t.Err(); err != nil {
		return err
	}
	return t.Errorf(max(t.Line, 1), "%s", cause)
}

// CutShort names an early end for what it is.
func CutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut")
	}
	return err
}

// WithoutCompression drops an ending such as .gz from a name.
func WithoutCompression(name string) string {
	if ending := filepath.Ext(name); slices.Contains([]string{".zst", ".zstd", ".gz", ".xz", ".bz2"}, strings.ToLower(ending)) {
		return strings.TrimSuffix(name, ending)
	}
	return name
}
