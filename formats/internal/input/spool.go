package input

import (
	"fmt"
	"io"
	"os"
)

// Spools keeps copies of pipes in temporary files, so that they can be read more than once.
type Spools struct {
	copies map[string]*io.SectionReader
	files  []*os.File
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

// Close removes the copies.
func (s *Spools) Close() {
	for _, file := range s.files {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}
	s.files = nil
}
