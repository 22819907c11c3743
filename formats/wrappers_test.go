package formats

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/hex"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/mis-solve/mis-solve/internal/must"
)

const smallGraph = "p edge 3 2\ne 1 2\ne 2 3\n"

func compressed(name, content string) string {
	var out bytes.Buffer
	w := must.Get(Compress(&out, name))
	must.Get(io.WriteString(w, content))
	must.Do(w.Close())
	return out.String()
}

func tarOf(files ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for ; len(files) > 0; files = files[2:] {
		must.Do(w.WriteHeader(&tar.Header{Name: files[0], Size: int64(len(files[1]))}))
		must.Get(io.WriteString(w, files[1]))
	}
	must.Do(w.Close())
	return out.String()
}

func zipOf(files ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for ; len(files) > 0; files = files[2:] {
		must.Get(io.WriteString(must.Get(w.Create(files[0])), files[1]))
	}
	must.Do(w.Close())
	return out.String()
}

// longWindow is a zstd frame as --long=31 writes it for a pipe: it declares a window of 2 GiB.
func longWindow(content string) string {
	size := len(content)<<3 | 1 // one raw block, the last
	return "\x28\xb5\x2f\xfd\x00\xa8" + string([]byte{byte(size), byte(size >> 8), 0}) + content
}

func TestWrappers(t *testing.T) {
	skippable := must.Get((&zstd.Header{Skippable: true}).AppendTo(nil))
	files := map[string]string{
		"bzip2":           string(must.Get(hex.DecodeString("425a6839314159265359e30d475700000b598000104000380006804000200031064c40d34d1a688633b68c62ad88a2f177245385090e30d47570"))),
		"long window":     longWindow(smallGraph),
		"skippable frame": string(skippable) + compressed(".zst", smallGraph),
		"tar.gz":          compressed(".gz", tarOf("g/README.txt", "hello", "g/g_coord.mtx", "x", "g/g.dimacs", smallGraph, "g/g_b.mtx", "x")),
		"zip":             zipOf("readme.html", "<html>", "g.gz", compressed(".gz", smallGraph)),
	}
	for _, ending := range []string{".zst", ".gz", ".xz"} {
		files[ending] = compressed(ending, smallGraph[:14]) + compressed(ending, smallGraph[14:])
	}
	for name, content := range files {
		if in, err := readText(content, Options{}); err != nil || listing(in) != "matching: 1~2 2~3" {
			t.Errorf("%s: %v", name, err)
		}
		for _, lost := range []int{1, 5, len(content) / 2} {
			if _, err := readText(content[:len(content)-lost], Options{}); err == nil {
				t.Errorf("%s less %d bytes was read", name, lost)
			}
		}
	}
}

func TestArchiveWithTwoInstances(t *testing.T) {
	for _, archive := range []string{tarOf("a", smallGraph, "b", "1 2\n"), zipOf("a", smallGraph, "b", "1 2\n")} {
		_, err := readText(archive, Options{})
		wantError(t, "two instances", err, `both "a" and "b"; name one with --member`)
		if in := must.Get(readText(archive, Options{Member: "b"})); in.Len() != 1 {
			t.Error(listing(in))
		}
	}
}

func TestArchivesGiveTheInstance(t *testing.T) {
	padding := strings.Repeat("\x00", 700)
	for name, c := range map[string]struct{ archive, member string }{
		"named like a companion": {archive: tarOf("g/g_usa.txt", smallGraph, "g/notes.txt", "a b\n")},
		"KONECT":                 {archive: tarOf("k/meta.k", "x", "k/out.k", smallGraph, "k/README.k", "x")},
		"padded gzip":            {archive: compressed(".gz", tarOf("g", smallGraph)) + padding},
		"padded zstd":            {archive: compressed(".zst", tarOf("g", smallGraph)) + padding},
		"exact member of a tar":  {tarOf("2/g", "7 8\n", "./g", smallGraph, "1/g", "7 8\n"), "g"},
		"exact member of a zip":  {zipOf("2/g", "7 8\n", "g", smallGraph), "g"},
		"member by its base":     {tarOf("a/g", smallGraph, "a/h", "7 8\n"), "g"},
	} {
		if in, err := readText(c.archive, Options{Member: c.member}); err != nil || listing(in) != "matching: 1~2 2~3" {
			t.Errorf("%s: %v", name, err)
		}
	}
	_, err := readText(tarOf("g/g_2020.mtx", smallGraph, "g/sample.csv", "a,b\n"), Options{})
	wantError(t, "a companion of nothing", err, "name one with --member")
}

func TestUnsupportedWrappersAreNamed(t *testing.T) {
	raw := func(header zip.FileHeader) string {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		must.Get(w.CreateRaw(&header))
		must.Do(w.Close())
		return out.String()
	}
	for content, want := range map[string]string{
		raw(zip.FileHeader{Name: "g", Method: 14}): "LZMA, which is not supported",
		raw(zip.FileHeader{Name: "g", Flags: 1}):   "password",
		"\x28\xb5\x2f\xfd\x01\x50\x07\x01\x00\x00": "dictionary",
		"7z\xbc\xaf\x27\x1c\x00":                   "7-Zip",
	} {
		_, err := readText(content, Options{})
		wantError(t, want, err, want)
	}
}
