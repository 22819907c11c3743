// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/mis-solve/mis-solve/formats"
)

// temporaries are the files to remove if the process has to end at once.
var temporaries = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// Abandon removes the temporary files of a process that is about to end, and lets no new one be made.
func Abandon() {
	temporaries.Lock()
	for path := range temporaries.paths {
		_ = os.Remove(path)
	}
}

// File appears under its name whole, on Commit, or not at all. A descriptor, a device or a pipe
// cannot be replaced, and is written in place.
type File struct {
	name      string
	file      *os.File
	inherited bool   // file is a descriptor that the process was given, and stays open
	target    string // where the temporary file goes on Commit; "" if file is written in place
	temporary string
}

// Create checks that the file can be written. It leaves nothing on disk until Fill, so a
// process that is killed while it solves leaves nothing either.
func Create(name string) (*File, error) {
	o := &File{name: name}
	return o, Wrap(name, o.prepare())
}

func (o *File) prepare() (err error) {
	if file := descriptor(o.name); file != nil {
		o.file, o.inherited = file, true
		_, err = file.Stat()
		return err
	}
	info, err := os.Stat(o.name)
	if err == nil && !info.Mode().IsRegular() {
		o.file, err = os.OpenFile(o.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if err == nil && isProtected(o.name, info) {
		return errors.New("the file is write-protected")
	}
	o.target, err = resolve(o.name)
	if err != nil {
		return err
	}
	defer o.Discard()
	return o.openTemporary()
}

// isProtected goes by the mode too, since the superuser may open any file.
func isProtected(name string, info fs.FileInfo) bool {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close()
	}
	return info.Mode().Perm()&0o222 == 0 || errors.Is(err, fs.ErrPermission)
}

func (o *File) openTemporary() (err error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	o.temporary = filepath.Join(filepath.Dir(o.target), fmt.Sprintf(".mis-solve-%x.tmp", rand.Uint64()))
	temporaries.paths[o.temporary] = true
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
	if name == "-" {
		name = "standard output"
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

// IsClosedPipe reports whether a write failed only because its reader wanted no more.
func IsClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// Fill writes the content, compressed if the name says so, and does not yet commit it. A closed
// pipe is no error, so that the other outputs are still written.
func (o *File) Fill(write func(io.Writer) error) error {
	if o.target != "" {
		if err := o.openTemporary(); err != nil {
			return Wrap(o.name, err)
		}
	}
	w, err := formats.Compress(o.file, o.name)
	if err == nil {
		err = write(w)
		err = cmp.Or(err, w.Close())
	}
	if err == nil && !o.inherited {
		err = o.file.Close()
	}
	if IsClosedPipe(err) {
		return nil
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
	if !o.inherited {
		_ = o.file.Close()
	}
	if o.temporary != "" {
		temporaries.Lock()
		defer temporaries.Unlock()
		_ = os.Remove(o.temporary)
		delete(temporaries.paths, o.temporary)
	}
}
