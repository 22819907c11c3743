// Package input turns a file as people have it (compressed, archived, in any common encoding)
// into plain bytes and numbered lines.
package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/ulikunitz/xz"
)

// Config says how to open a file. The zero value suits most.
type Config struct {
	Stdin    io.Reader // what "-" reads; os.Stdin if nil
	Member   string    // the file to take from an archive
	Encoding string
	Spools   *Spools                 // if not nil, a pipe is copied so that it can be opened again
	Progress func(done, total int64) // total is 0 if unknown
}

// File is an open input with every wrapper taken off.
type File struct {
	*bufio.Reader
	Name      string // for messages
	InnerName string // the archive member's name, or Name
	config    Config
	closers   []func()
}

// maxWrappers allows a compressed file in a compressed archive, and ends any deeper nesting.
const maxWrappers = 4

// DisplayName is the name that messages use for a path.
func DisplayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Open opens a path, or standard input for "-".
func Open(path string, config Config) (*File, error) {
	f := &File{Name: DisplayName(path), InnerName: path, config: config}
	raw, seekable, size, err := f.openRaw(path)
	if err != nil {
		f.Close()
		return nil, f.Wrap(0, err)
	}
	if config.Progress != nil {
		raw = &counter{source: raw, total: size, report: config.Progress}
	}
	if err := f.unwrap(raw, seekable, size); err != nil {
		f.Close()
		return nil, f.Wrap(0, err)
	}
	return f, nil
}

// openRaw returns the bytes as stored. seekable is nil, and size 0, for a pipe.
func (f *File) openRaw(path string) (raw io.Reader, seekable io.ReaderAt, size int64, err error) {
	if copied := f.config.Spools.reopen(path); copied != nil {
		return copied, copied, copied.Size(), nil
	}
	raw = f.config.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, nil, 0, err
		}
		f.closers, raw = append(f.closers, func() { _ = file.Close() }), file
		if info, err := file.Stat(); err == nil && (info.Mode().IsRegular() || info.IsDir()) {
			return file, file, info.Size(), nil
		}
	} else if raw == nil {
		raw = os.Stdin
	}
	if f.config.Spools == nil {
		return raw, nil, 0, nil
	}
	if err := f.config.Spools.spool(path, raw); err != nil {
		return nil, nil, 0, err
	}
	return f.openRaw(path)
}

// Close releases the file and its decoders.
func (f *File) Close() {
	for i := len(f.closers) - 1; i >= 0; i-- {
		f.closers[i]()
	}
	f.closers = nil
}

// Errorf returns an error at a line of this file; line 0 means the file as a whole.
func (f *File) Errorf(line int64, format string, args ...any) error {
	return f.Wrap(line, fmt.Errorf(format, args...))
}

// Wrap puts this file's name, and a line if it is not 0, before a cause.
func (f *File) Wrap(line int64, cause error) error {
	if _, ours := errors.AsType[explained](cause); !ours {
		if pathError, ok := errors.AsType[*fs.PathError](cause); ok {
			cause = pathError.Err
		}
	}
	if line == 0 {
		return fmt.Errorf("%s: %w", f.Name, cause)
	}
	return fmt.Errorf("%s:%d: %w", f.Name, line, cause)
}

func (f *File) unwrap(r io.Reader, seekable io.ReaderAt, size int64) error {
	for range maxWrappers + 1 {
		f.Reader = bufio.NewReaderSize(&sticky{source: r}, 64<<10)
		head, err := f.Peek(512)
		if len(head) == 0 && !errors.Is(err, io.EOF) {
			return err
		}
		starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
		var layer string
		switch {
		case starts("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]>>4 == 5 && string(head[1:4]) == "\x2a\x4d\x18":
			layer = "zstd"
			r, err = f.openZstd(size)
		case starts("\x1f\x8b"):
			layer = "gzip"
			r, err = gzip.NewReader(f.Reader)
		case starts("\xfd7zXZ\x00"):
			layer = "xz"
			r, err = xz.NewReader(f.Reader)
		case starts("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || head[4] == 0x17):
			layer, r, err = "bzip2", bzip2.NewReader(f.Reader), nil
		case starts("PK\x03\x04"):
			layer = "zip"
			r, err = f.openZip(seekable, size)
		case len(head) == 512 && string(head[257:262]) == "ustar":
			layer = "tar"
			r, err = f.openTar()
		default:
			return nil
		}
		if err != nil {
			return describe(layer, err)
		}
		r, seekable = &layerReader{r, layer}, nil
	}
	return fmt.Errorf("more than %d layers of compression and archives", maxWrappers)
}

// explained is an error that already tells the user what is wrong.
type explained struct{ error }

func describe(layer string, err error) error {
	if _, ok := errors.AsType[explained](err); ok {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return explained{fmt.Errorf("the %s data ends early: the file is cut", layer)}
	}
	return explained{fmt.Errorf("the %s data is damaged: %w", layer, err)}
}

type layerReader struct {
	source io.Reader
	layer  string
}

func (r *layerReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = describe(r.layer, err)
	}
	return n, err
}

// sticky repeats its first error, which bufio reports only once.
type sticky struct {
	source io.Reader
	err    error
}

func (r *sticky) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.source.Read(p)
	}
	return n, r.err
}

type counter struct {
	source      io.Reader
	done, total int64
	report      func(done, total int64)
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.done += int64(n)
	c.report(c.done, c.total)
	return n, err
}
