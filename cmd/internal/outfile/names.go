package outfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

var descriptorPath = regexp.MustCompile(`^/(?:dev|proc/self)/fd/(\d{1,9})$`)

// descriptors keeps each file, which would otherwise close its descriptor when it is collected.
var descriptors = struct {
	sync.Mutex
	files map[string]*os.File
}{files: map[string]*os.File{}}

// descriptor returns the open file that a name stands for, or nil. Opening such a name anew would
// write from another position, or fail on a socket.
func descriptor(name string) *os.File {
	number := map[string]string{"-": "1", "/dev/stdout": "1", "/dev/stderr": "2"}[name]
	if match := descriptorPath.FindStringSubmatch(name); match != nil {
		number = match[1]
	}
	switch number {
	case "":
		return nil
	case "1":
		return os.Stdout
	case "2":
		return os.Stderr
	}
	descriptors.Lock()
	defer descriptors.Unlock()
	if descriptors.files[number] == nil {
		fd, _ := strconv.Atoi(number) // the pattern allows only digits
		descriptors.files[number] = os.NewFile(uintptr(fd), name)
	}
	return descriptors.files[number]
}

// resolve follows links to the place where a file is, or would be made.
func resolve(name string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		folder, base := filepath.Split(name)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return "", err
		}
		name = filepath.Join(folder, base)
		target, notLink := os.Readlink(name)
		if notLink != nil {
			return filepath.Abs(name)
		}
		name = target
		if !filepath.IsAbs(target) {
			name = folder + string(filepath.Separator) + target
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

func stat(name string) (fs.FileInfo, error) {
	if file := descriptor(name); file != nil {
		return file.Stat()
	}
	return os.Stat(name)
}

// Collide reports whether one of two outputs would replace the other. Streams only follow each other.
func Collide(a, b string) bool {
	first, firstErr := stat(a)
	second, secondErr := stat(b)
	if firstErr == nil && secondErr == nil {
		return os.SameFile(first, second) && first.Mode().IsRegular() && (descriptor(a) == nil || descriptor(a) != descriptor(b))
	}
	a, firstErr = resolve(a)
	b, secondErr = resolve(b)
	return firstErr == nil && secondErr == nil && a == b
}

// FindInput returns an output that is one of the inputs, by whatever name or link, or "". The files
// in a folder are inputs too.
func FindInput(outputs, inputs []string) string {
	sources := map[int64][]fs.FileInfo{} // by size, to keep a large batch linear
	add := func(info fs.FileInfo, err error) {
		if err == nil && info.Mode().IsRegular() {
			sources[info.Size()] = append(sources[info.Size()], info)
		}
	}
	for _, path := range inputs {
		if path == "-" {
			add(os.Stdin.Stat())
			continue
		}
		add(os.Stat(path))
		parts, _ := os.ReadDir(path) // a file has none
		for _, part := range parts {
			if !strings.HasPrefix(part.Name(), "_") && !strings.HasPrefix(part.Name(), ".") {
				add(os.Stat(filepath.Join(path, part.Name())))
			}
		}
	}
	for _, path := range outputs {
		info, err := stat(path)
		if err == nil && slices.ContainsFunc(sources[info.Size()], func(source fs.FileInfo) bool { return os.SameFile(info, source) }) {
			return path
		}
	}
	return ""
}
