package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const preamble = `The program mis-solve contains code from the Go modules below, and from Go's
standard library and runtime. These are their licences and notices, as they
publish them. Each applies to that code, and none to the rest of mis-solve.
`

const (
	standardLibrary = "Go's standard library and runtime"
	// Some distributors of Go move its LICENSE and PATENTS out of GOROOT. This module has the same two texts.
	standardLibraryTwin = "golang.org/x/sys"
	// The LICENSE in this folder is that of BoringSSL, which only a build with cgo can link.
	boringSSL = "crypto/internal/boring"
)

var (
	// These match LICENSE.md, COPYING, MIT-LICENSE and the folder THIRD_PARTY_LICENSES, among others.
	licenceName = regexp.MustCompile(`(?i)(^|[-_.])((un)?licen[cs]es?|copying)($|[-_.])`)
	noticeName  = regexp.MustCompile(`(?i)(^|[-_.])(notices?|patents|copyright)($|[-_.])`)
	sourceName  = regexp.MustCompile(`\.(go|s|c|h|sh|py|json|ya?ml|toml)$`)
)

// A source is a module, or the standard library.
type source struct {
	title   string
	root    string
	folders map[string]bool // those of its linked packages and all above them, as slashed paths from root
}

// notices returns the licences and notices that cover some packages, those of the main module aside.
func notices(packages []goPackage) ([]byte, error) {
	sources := sourcesOf(packages)
	text := bytes.NewBufferString(preamble)
	rule := strings.Repeat("=", 79)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		from := sources[name]
		if name == standardLibrary && !from.licensed() && sources[standardLibraryTwin] != nil {
			from = &source{from.title, sources[standardLibraryTwin].root, map[string]bool{".": true}}
		}
		if !from.licensed() {
			return nil, fmt.Errorf("%s is linked, but has no licence file in %s", from.title, from.root)
		}
		files, err := from.files()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", from.title, err)
		}
		for _, file := range files {
			content, err := os.ReadFile(filepath.Join(from.root, file))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(text, "\n%s\n%s\n%s\n%s\n\n%s\n", rule, from.title, file, rule, bytes.TrimRight(content, "\r\n"))
		}
	}
	return text.Bytes(), nil
}

// sourcesOf groups packages by their module's path, or under standardLibrary.
func sourcesOf(packages []goPackage) map[string]*source {
	sources := map[string]*source{}
	for _, pkg := range packages {
		if strings.HasPrefix(pkg.ImportPath, boringSSL) {
			continue
		}
		name, title, folder := standardLibrary, standardLibrary, "src/"+pkg.ImportPath
		if module := pkg.Module; module != nil {
			if module.Main {
				continue
			}
			name, title = module.Path, module.Path+" "+module.Version
			folder = path.Clean("." + strings.TrimPrefix(pkg.ImportPath, module.Path))
		}
		if sources[name] == nil {
			sources[name] = &source{title: title, folders: map[string]bool{".": true}}
		}
		root := pkg.Dir
		for ; folder != "."; folder, root = path.Dir(folder), filepath.Dir(root) {
			sources[name].folders[folder] = true
		}
		sources[name].root = root
	}
	return sources
}

// licensed tells whether the root has a licence. A NOTICE alone is none, and nor is the licence of one subfolder.
func (s *source) licensed() bool {
	entries, _ := os.ReadDir(s.root) // a root that cannot be read has none
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		return licenceName.MatchString(entry.Name()) && !sourceName.MatchString(entry.Name())
	})
}

// files lists the licences and notices in the source's folders, with all that a folder of licences there holds.
func (s *source) files() (files []string, err error) {
	err = fs.WalkDir(os.DirFS(s.root), ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := entry.Name()
		wanted := licenceName.MatchString(name) || noticeName.MatchString(name) || !s.folders[path.Dir(file)]
		switch {
		case entry.IsDir() && !wanted && !s.folders[file]:
			return fs.SkipDir
		case !entry.IsDir() && wanted && !sourceName.MatchString(name):
			files = append(files, file)
		}
		return nil
	})
	slices.SortStableFunc(files, func(a, b string) int { return strings.Count(a, "/") - strings.Count(b, "/") })
	return files, err
}
