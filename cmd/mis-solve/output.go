package main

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
	"syscall"

	"github.com/mis-solve/mis-solve/formats"
)

// temporaries are the files to remove if the process has to end at once.
var temporaries sync.Map

func removeTemporaries() {
	temporaries.Range(func(path, _ any) bool {
		_ = os.Remove(path.(string))
		return true
	})
}

// outputFile appears under its name whole, on commit, or not at all.
type outputFile struct {
	name      string
	file      *os.File
	target    string // where the temporary file goes on commit; "" if file is written in place
	temporary string
}

// checkNotInput refuses to write over any of the inputs, by whatever name or link.
func checkNotInput(outputs, inputs []string) error {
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
				return usagef("%s is an input, and is never overwritten", path)
			}
		}
	}
	return nil
}

// createOutput checks that the file can be written. It leaves nothing on disk until fill, so a
// process that is killed while it solves leaves nothing either.
func createOutput(name string) (*outputFile, error) {
	o := &outputFile{name: name, target: name}
	info, err := os.Stat(name)
	if err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(name, "/dev/std") || strings.HasPrefix(name, "/dev/fd/")) {
		o.target = "" // a device or a pipe cannot be replaced
		o.file, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
		return o, o.wrap(err)
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		o.target = resolved
	}
	defer o.discard()
	return o, o.wrap(o.openTemporary())
}

func (o *outputFile) openTemporary() (err error) {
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

func (o *outputFile) wrap(err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", o.name, err)
}

// fill writes the content, compressed if the name says so, and does not yet commit it.
func (o *outputFile) fill(write func(io.Writer) error) error {
	if o.target != "" {
		if err := o.openTemporary(); err != nil {
			return o.wrap(err)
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
	return o.wrap(err)
}

func (o *outputFile) commit() error {
	if o.target == "" {
		return nil
	}
	return o.wrap(os.Rename(o.temporary, o.target))
}

// discard is safe to call at any time.
func (o *outputFile) discard() {
	_ = o.file.Close()
	if o.temporary != "" {
		_ = os.Remove(o.temporary)
		temporaries.Delete(o.temporary)
	}
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

func stdoutError(err error) error {
	if err == nil {
		return nil
	}
	return (&outputFile{name: "standard output"}).wrap(err)
}
