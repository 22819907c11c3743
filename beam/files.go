package misbeam

import (
	"bufio"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local" // paths without a scheme
	"github.com/google/uuid"
)

// files lets the readers use any of Beam's file systems.
type files struct {
	ctx context.Context
	// failed is set once a file system has failed, which unlike bad input is worth another try.
	failed atomic.Bool
}

func isLocal(path string) bool { return !strings.Contains(path, "://") }

// List implements passes.Files. A pattern does not match across folders, so it asks for each depth.
func (f *files) List(folder string) (found []string, err error) {
	system, err := filesystem.New(f.ctx, folder)
	if err != nil {
		return nil, err
	}
	defer func() { _ = system.Close() }()
	const deepest = 8
	pattern := strings.TrimSuffix(folder, "/")
	if isLocal(folder) {
		pattern = strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(pattern)
	}
	for range deepest {
		pattern += "/*"
		paths, err := system.List(f.ctx, pattern)
		if err != nil {
			return nil, err
		}
		found = append(found, slices.DeleteFunc(paths, isLocalFolder)...)
	}
	slices.Sort(found)
	return slices.Compact(found), nil
}

func isLocalFolder(path string) bool {
	info, err := os.Stat(path)
	return isLocal(path) && err == nil && info.IsDir()
}

// Open implements passes.Files.
func (f *files) Open(path string) (io.ReadCloser, error) {
	system, err := filesystem.New(f.ctx, path)
	if err != nil {
		return nil, err
	}
	reader, err := system.OpenRead(f.ctx, path)
	if err != nil {
		f.note(err)
		return nil, cmp.Or(err, system.Close())
	}
	return &openFile{reader, system, f}, nil
}

func (f *files) note(err error) {
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		f.failed.Store(true)
	}
}

type openFile struct {
	reader io.ReadCloser
	system filesystem.Interface
	files  *files
}

func (o *openFile) Read(p []byte) (int, error) {
	n, err := o.reader.Read(p)
	o.files.note(err)
	return n, err
}

func (o *openFile) Close() error { return cmp.Or(o.reader.Close(), o.system.Close()) }

// withSystem calls do with the file system of a path.
func withSystem(ctx context.Context, path string, do func(filesystem.Interface) error) error {
	system, err := filesystem.New(ctx, path)
	if err != nil {
		return err
	}
	return cmp.Or(do(system), system.Close())
}

// save writes a value under another name first. So a file is whole if it exists, and saving it twice does no harm.
func save(ctx context.Context, path string, value any) error {
	return withSystem(ctx, path, func(system filesystem.Interface) error {
		unfinished := path + ".unfinished-" + uuid.NewString()
		file, err := system.OpenWrite(ctx, unfinished)
		if err != nil {
			return err
		}
		if err := cmp.Or(gob.NewEncoder(file).Encode(value), file.Close()); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return filesystem.Rename(ctx, system, unfinished, path)
	})
}

func load[T any](ctx context.Context, path string) (*T, error) {
	file, err := (&files{ctx: ctx}).Open(path)
	if err != nil {
		return nil, err
	}
	value := new(T)
	if err := cmp.Or(gob.NewDecoder(bufio.NewReader(file)).Decode(value), file.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}

// sizeOf returns -1 if there is no such file.
func sizeOf(ctx context.Context, path string) (size int64) {
	err := withSystem(ctx, path, func(system filesystem.Interface) (err error) {
		size, err = system.Size(ctx, path)
		return err
	})
	if err != nil {
		return -1
	}
	return size
}

// stamp writes what changes when a file does, or one under a folder.
func stamp(ctx context.Context, w io.Writer, path string) error {
	paths, err := (&files{ctx: ctx}).List(path)
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		paths = []string{path}
	}
	return withSystem(ctx, path, func(system filesystem.Interface) error {
		for _, file := range paths { // a file that is missing is left for its reader to report
			size, _ := system.Size(ctx, file)
			_, _ = fmt.Fprintln(w, file, size)
			if dated, ok := system.(filesystem.LastModifiedGetter); ok {
				changed, _ := dated.LastModified(ctx, file)
				_, _ = fmt.Fprintln(w, changed.UnixNano())
			}
		}
		return nil
	})
}

// removeAll removes a folder, but for one file in it, as far as its file system can.
func removeAll(ctx context.Context, folder, except string) {
	if isLocal(folder) && except == "" {
		_ = os.RemoveAll(folder)
		return
	}
	paths, _ := (&files{ctx: ctx}).List(folder)
	_ = withSystem(ctx, folder, func(system filesystem.Interface) error {
		remover, ok := system.(filesystem.Remover)
		for _, path := range paths {
			if ok && path != except {
				_ = remover.Remove(ctx, path)
			}
		}
		return nil
	})
}
