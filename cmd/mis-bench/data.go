package main

// This file fills the data folder with programs and instances, and keeps them for later runs.

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/internal/must"
)

//go:embed baselines
var baselines embed.FS

// Endings of files.
const dimacs, plainDimacs, mtx, native = "dimacs.zst", "dimacs", "mtx", "mi"

// instance is a family and its N, as gen or baselines/costs.py takes them.
type instance struct {
	family string
	n      int
}

func (i instance) String() string { return fmt.Sprintf("%s %d", i.family, i.n) }

// build compiles mis-solve afresh, and unpacks the rivals' sources.
func (b *bench) build() {
	folder, err := filepath.Abs(b.folder)
	check(cmp.Or(err, os.MkdirAll(filepath.Join(folder, "made"), 0o777), os.RemoveAll(filepath.Join(folder, "baselines"))))
	check(os.CopyFS(folder, baselines))
	build := exec.Command("go", "build", "-o", folder, "github.com/mis-solve/mis-solve/cmd/mis-solve")
	build.Stderr = os.Stderr
	check(build.Run())
}

// remember calls write unless an earlier call with this key finished, in any run. It returns what write returned.
func (b *bench) remember(key string, write func() string) string {
	record := filepath.Join(b.folder, "made", fmt.Sprintf("%x", sha256.Sum256([]byte(key))))
	if result, err := os.ReadFile(record); err == nil {
		return string(result)
	}
	result := write()
	check(os.WriteFile(record, []byte(result), 0o666))
	return result
}

// makeFiles runs a command that writes files, unless they are there, and returns what it printed. A command that
// uses the baselines runs again once they change.
func (b *bench) makeFiles(command string) string {
	key := command
	if strings.Contains(command, "baselines/") {
		check(fs.WalkDir(baselines, ".", func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				key += string(must.Get(baselines.ReadFile(path)))
			}
			return err
		}))
	}
	return b.remember(key, func() string {
		_, stdout, stderr := b.shell(command, 0)
		return stdout + stderr
	})
}

// compile builds a C++ rival, and returns the command that runs it.
func (b *bench) compile(source, flags string) string {
	program := "./" + filepath.Base(source)
	b.makeFiles(fmt.Sprintf("g++ -O3 -march=native baselines/%s.cpp -o %s %s", source, program, flags))
	return program
}

func (b *bench) peers() string         { return b.compile("peers", "-lcxsparse -llemon") }
func (b *bench) lemonWeighted() string { return b.compile("weighted/lemon-weighted", "-llemon") }

// side shrinks the side of a table or a grid.
func (b *bench) side(n int) int { return max(4, int(float64(n)/math.Sqrt(float64(b.shrink)))) }

// size is an instance's N after -shrink.
func (b *bench) size(i instance) int {
	if slices.Contains([]string{"thickz", "mesh", "rail", "streets", "holes", "stencil", "pivots"}, i.family) {
		return b.side(i.n)
	}
	return max(4, i.n/b.shrink)
}

// file returns the name of an instance of gen.
func (b *bench) file(i instance, ending string) string {
	name := fmt.Sprintf("%s-%d.%s", i.family, b.size(i), ending)
	plain := strings.TrimSuffix(name, ".zst")
	command := fmt.Sprintf("./mis-solve gen %s %d -o %s", i.family, b.size(i), plain)
	if name != plain { // as users compress
		command += " && zstd -qf " + plain
	}
	if _, number, known := strings.Cut(b.makeFiles(command), "the optimum is "); known {
		b.optima[name] = must.Get(strconv.Atoi(strings.TrimSpace(number)))
	}
	return name
}

// costFile returns the name of an instance of baselines/costs.py: a table for the ending npy, or else a graph.
func (b *bench) costFile(i instance, ending string) string {
	n := b.size(i)
	if ending == "npy" {
		n = b.side(i.n)
	}
	name := fmt.Sprintf("costs-%s-%d.%s", i.family, n, ending)
	b.makeFiles(fmt.Sprintf("%s baselines/costs.py %s %d %s", b.python, i.family, n, name))
	return name
}
