package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

// tree makes a folder of files, each of which says "text of" and its name.
func tree(t *testing.T, files ...string) string {
	root := t.TempDir()
	for _, file := range files {
		must.Do(os.MkdirAll(filepath.Dir(filepath.Join(root, file)), 0o755))
		must.Do(os.WriteFile(filepath.Join(root, file), []byte("text of "+file+"\n"), 0o644))
	}
	return root
}

func packageOf(module, root, folder string) goPackage {
	return goPackage{strings.TrimSuffix(module+"/"+folder, "/"), filepath.Join(root, folder), &goModule{Path: module, Version: "v1.0.0"}}
}

func wantTexts(t *testing.T, packages []goPackage, want ...string) {
	t.Helper()
	var got []string
	for _, match := range regexp.MustCompile(`text of (.*)`).FindAllSubmatch(must.Get(notices(packages)), -1) {
		got = append(got, string(match[1]))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoticesCoverLinkedFoldersAlone(t *testing.T) {
	want := []string{"LICENSE.md", "NOTICE", "PATENTS", "THIRD_PARTY_LICENSES/Sun.txt", "a/COPYING", "a/b/MIT-LICENSE"}
	root := tree(t, append([]string{"README", "license.go", "a/b/testdata/LICENSE", "unlinked/LICENSE"}, want...)...)
	own := goPackage{"own", tree(t), &goModule{Path: "own", Main: true}}
	wantTexts(t, []goPackage{own, packageOf("m/v2", root, "a/b"), packageOf("m/v2", root, "")}, want...)
}

func TestModuleWithoutLicenceIsRefused(t *testing.T) {
	for _, file := range []string{"README", "NOTICE", "license.go", "a/LICENSE"} {
		_, err := notices([]goPackage{packageOf("bare", tree(t, "a/a.go", file), "a")})
		if err == nil || !strings.Contains(err.Error(), "bare v1.0.0 is linked, but has no licence") {
			t.Errorf("with %s alone: %v", file, err)
		}
	}
}

func TestStandardLibraryHasItsOwnNoticesOrItsTwins(t *testing.T) {
	twin := packageOf(standardLibraryTwin, tree(t, "LICENSE.twin"), "")
	vendored := func(root string) goPackage {
		return goPackage{ImportPath: "vendor/x", Dir: filepath.Join(root, "src/vendor/x")}
	}
	whole := vendored(tree(t, "LICENSE", "src/vendor/x/PATENTS", "src/cmd/LICENSE"))
	wantTexts(t, []goPackage{whole, twin}, "LICENSE", "src/vendor/x/PATENTS", "LICENSE.twin")
	wantTexts(t, []goPackage{vendored(tree(t)), twin}, "LICENSE.twin", "LICENSE.twin")
}

// A new dependency without a licence fails here, and not first at a release.
func TestEverySystemHasItsNotices(t *testing.T) {
	t.Chdir("../..")
	for _, system := range []string{"linux", "darwin", "windows"} {
		text := string(must.Get(notices(must.Get(platform{system, "amd64"}.linkedPackages(command)))))
		for _, want := range []string{standardLibrary + "\nLICENSE\n", standardLibraryTwin, "zstd/internal/xxhash/LICENSE.txt"} {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q", system, want)
			}
		}
		for _, unlinked := range []string{"pgregory.net/rapid", "BoringSSL"} {
			if strings.Contains(text, unlinked) {
				t.Errorf("%s has the licence of %s, which is not linked", system, unlinked)
			}
		}
	}
}
