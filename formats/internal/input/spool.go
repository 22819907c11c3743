package input

import (
	"fmt"
	"io"
	"os"

	"github.com/klauspost/compress/zstd"
)

// Spools is what files need to be read more than once: copies of pipes, and idle decoders.
type Spools struct {
	copies   map[string]*io.SectionReader
	files    []*os.File
	decoders []*zstd.Decoder // a new one for each pass would clear a window of up to 4 GiB
}

// spool copies a pipe. The copy loses its name at once where the system allows, so that nothing
// stays behind however the process ends.
func (s *Spools) spool(path string, pipe io.Reader) error {
	file, err := os.CreateTemp("", "mis-solve-spool-*")
	var size int64
	if err == nil {
		s.files = append(s.files, file)
		_ = os.Remove(file.Name()) // Close tries again
		size, err = io.Copy(file, pipe)
	}
	if err != nil {
		return explained{fmt.Errorf("cannot spool to a temporary file: %w", err)}
	}
	if s.copies == nil {
		s.copies = map[string]*io.SectionReader{}
	}
	s.copies[path] = io.NewSectionReader(file, 0, size)
	return nil
}

// reopen returns a new reader of a path's copy, or nil if it has none.
func (s *Spools) reopen(path string) *io.SectionReader {
	if s == nil || s.copies[path] == nil {
		return nil
	}
	return io.NewSectionReader(s.copies[path].Outer())
}

func (s *Spools) takeDecoder() (decoder *zstd.Decoder) {
	if s != nil && len(s.decoders) > 0 {
		decoder, s.decoders = s.decoders[0], s.decoders[1:]
	}
	return decoder
}

func (s *Spools) returnDecoder(decoder *zstd.Decoder) {
	if s == nil || decoder.Reset(nil) != nil {
		decoder.Close()
		return
	}
	s.decoders = append(s.decoders, decoder)
}

// Close removes the copies and releases the decoders.
func (s *Spools) Close() {
	for _, decoder := range s.decoders {
		decoder.Close()
	}
	for _, file := range s.files {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}
	s.files, s.decoders = nil, nil
}
