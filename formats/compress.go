package formats

import (
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Compress returns a writer that compresses as the name's ending asks: .zst, .gz, .xz, or not
// at all. Closing it finishes the compressed data and leaves w open.
func Compress(w io.Writer, name string) (io.WriteCloser, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".zst", ".zstd":
		return zstd.NewWriter(w)
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".xz":
		return xz.NewWriter(w)
	case ".bz2", ".zip", ".tar", ".tgz":
		return nil, errors.New("bzip2 and archives are read but not written; use .zst, .gz or .xz")
	}
	return uncompressed{w}, nil
}

type uncompressed struct{ io.Writer }

func (uncompressed) Close() error { return nil }
