package formats

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/streams"
)

// countingFiles is a file system in memory that counts its use.
type countingFiles struct {
	content              map[string]string
	lists, opens, closes int
	readInOrder          int // bytes
}

func (c *countingFiles) List(folder string) (paths []string, _ error) {
	c.lists++
	for path := range c.content {
		if strings.HasPrefix(path, folder+"/") {
			paths = append(paths, path)
		}
	}
	return paths, nil
}

func (c *countingFiles) Open(path string) (io.ReadCloser, error) {
	c.opens++
	return countedFile{strings.NewReader(c.content[path]), c}, nil
}

type countedFile struct {
	*strings.Reader
	files *countingFiles
}

func (f countedFile) Read(p []byte) (int, error) {
	n, err := f.Reader.Read(p)
	f.files.readInOrder += n
	return n, err
}

func (f countedFile) Close() error {
	f.files.closes++
	return nil
}

// streamPieces surveys an input, and returns the rows of one pass.
func streamPieces(t *testing.T, path string, o Options, files passes.Files) (all streams.Block) {
	pieces := must.Get(OpenPieces(path, nil, o, files))
	catalog := must.Get(pieces.Survey(t.Context(), 0, must.Get(pieces.Count())))
	stream := must.Get(pieces.Open(catalog))
	defer stream.Close()
	for shard := range stream.Rows.Source.Shards() {
		must.Do(stream.Rows.Source.Read(t.Context(), shard, func(b streams.Block) error {
			all.Cells = append(all.Cells, b.Cells...)
			all.Weights = append(all.Weights, b.Weights...)
			return nil
		}))
	}
	return all
}

func TestAPassOpensEachPartAFewTimes(t *testing.T) {
	const parts = 200
	for _, format := range []struct{ header, row string }{
		{"from,to,weight\n", "a%d,b%d,%d\n"},
		{"p edge 999 200\n", "e %d %d %d\n"},
		{"%%MatrixMarket matrix coordinate integer symmetric\n999 999 200\n", "%d %d %d\n"},
	} {
		files := &countingFiles{content: map[string]string{"parts/000": format.header}}
		whole := format.header
		for part := range parts {
			row := fmt.Sprintf(format.row, part+2, part+1, part%7+1)
			files.content[fmt.Sprintf("parts/%03d", part)] += row
			whole += row
		}
		o := Options{Objective: "weight", Problem: Bipartite}
		got := streamPieces(t, "parts", o, files)
		want := streamPieces(t, "whole", o, &countingFiles{content: map[string]string{"whole": whole}})
		if !slices.Equal(got.Cells, want.Cells) || !slices.Equal(got.Weights, want.Weights) || len(got.Weights) < parts {
			t.Errorf("%q: the parts give %v, and one file %v", format.header, got, want)
		}
		if files.lists > 10 || files.opens > 10*parts || files.closes != files.opens {
			t.Errorf("%q: %d listings, and %d files opened, of which %d closed", format.header, files.lists, files.opens, files.closes)
		}
	}
}

func TestParquetOfAnotherFileSystemIsReadInPlace(t *testing.T) {
	type edge struct{ Source, Target int64 }
	edges := make([]edge, 100_000)
	for i := range edges {
		edges[i] = edge{int64(i), int64(i + 1)}
	}
	var data bytes.Buffer
	must.Do(parquet.Write(&data, edges))
	files := &countingFiles{content: map[string]string{"edges": data.String()}}
	if rows := len(streamPieces(t, "edges", Options{}, files).Cells) / 2; rows != len(edges) || files.readInOrder >= data.Len() {
		t.Errorf("%d rows, and %d bytes copied of %d", rows, files.readInOrder, data.Len())
	}
}

func TestFoldersAreListedWholeOrRefused(t *testing.T) {
	inFolder(t, nil)
	write := func(path string) {
		must.Do(os.MkdirAll(filepath.Dir(path), 0o700))
		must.Do(os.WriteFile(path, []byte("1 2\n"), 0o600))
	}
	link := func(target, path string) {
		must.Do(os.MkdirAll(filepath.Dir(path), 0o700))
		if err := os.Symlink(target, path); err != nil {
			t.Skip(err)
		}
	}
	write("deep/part")
	write("deep/" + strings.Repeat("k=1/", 40) + "part")
	link("../deep", "twice/k=1")
	link("../deep", "twice/k=2")
	link(".", "twice/_hidden")
	for folder, want := range map[string]int{"deep": 2, "twice": 4} {
		if in, err := Read(folder, Options{}); err != nil || in.Len() != want {
			t.Errorf("%s: %v, or not %d elements", folder, err, want)
		}
	}

	link(".", "loop/k=1")
	link(".", "loop/k=2")
	link("../..", "far/k=1/k=2/k=3")
	for level := range 30 {
		link(fmt.Sprint("../level", level+1), fmt.Sprint("level", level, "/k=1"))
		link(fmt.Sprint("../level", level+1), fmt.Sprint("level", level, "/k=2"))
	}
	write("level30/part")
	link("deep/k=1", "shortcut")
	for folder, want := range map[string]string{"loop": `k=1" links back`, "far": `k=3" links back`, "level0": "in more than 16 ways"} {
		_, err := Read(folder, Options{})
		wantError(t, folder, err, want)
		_, err = OpenStream(t.Context(), folder, nil, Options{})
		wantError(t, folder, err, want)
	}

	t.Chdir("shortcut")
	if _, err := Read("../k=1", Options{}); err != nil {
		t.Error(err)
	}
}
