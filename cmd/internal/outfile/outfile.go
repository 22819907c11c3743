// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/mis-solve/mis-solve/formats"
)

// temporaries are the files to remove if the process has to end at once.
var temporaries sync.Map

// RemoveTemporaries is for a process that has to end at once.
func RemoveTemporaries() {
	temporaries.Range(func(path, _ any) bool {
		_ = os.Remove(path.(string))
		return true
	})
}

// File appears under its name whole, on Commit, or not at all.
type File struct {
	name      string
	file      *os.File
	target    string // where the temporary file goes on Commit; "" if file is written in place
	temporary string
}

// FindInput returns an output that is one of the inputs, by whatever name or link, or "".
func FindInput(outputs, inputs []string) string {
	sources := map[int64][]fs.FileInfo{} // by size, to keep a large batch linear
	for _, path := range inputs {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			sources[info.Size()] = append(sources[info.Size()], info)
		}
	}
	for _, path := range outputs {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		for _, source := range sources[info.Size()] {
			if os.SameFile(info, source) {
				return path
			}
		}
	}
	return ""
}

// Create checks that the file can be written. It leaves nothing on disk until Fill, so a
// process that is killed while it solves leaves nothing either.
func Create(name string) (*File, error) {
	o := &File{name: name, target: name}
	info, err := os.Stat(name)
	if err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(name, "/dev/std") || strings.HasPrefix(name, "/dev/fd/")) {
		o.target = "" // a device or a pipe cannot be replaced
		o.file, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
		return o, Wrap(o.name, err)
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		o.target = resolved
	}
	defer o.Discard()
	return o, Wrap(o.name, o.openTemporary())
}

func (o *File) openTemporary() (err error) {
	o.temporary = filepath.Join(filepath.Dir(o.target), fmt.Sprintf(".mis-solve-%x.tmp", rand.Uint64()))
	temporaries.Store(o.temporary, nil)
	o.file, err = os.OpenFile(o.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old, err := os.Stat(o.target); err == nil {
		_ = o.file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return nil
}

// Wrap says that a file cannot be written, and why. It is nil if err is.
func Wrap(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

// Fill writes the content, compressed if the name says so, and does not yet commit it.
func (o *File) Fill(write func(io.Writer) error) error {
	if o.target != "" {
		if err := o.openTemporary(); err != nil {
			return Wrap(o.name, err)
		}
	}
	w, err := formats.Compress(o.file, o.name)
	if err == nil {
		err = write(w)
		if closeErr := w.Close(); err == nil {
			err = closeErr
		}
	}
	if err == nil {
		err = o.file.Close()
	}
	return Wrap(o.name, err)
}

// Commit gives the file its name.
func (o *File) Commit() error {
	if o.target == "" {
		return nil
	}
	return Wrap(o.name, os.Rename(o.temporary, o.target))
}

// Discard is safe to call at any time.
func (o *File) Discard() {
	_ = o.file.Close()
	if o.temporary != "" {
		_ = os.Remove(o.temporary)
		temporaries.Delete(o.temporary)
	}
}
