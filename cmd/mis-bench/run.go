package main

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed baselines
var baselines embed.FS

type bench struct {
	folder, python  string
	repeats, shrink int
	cache           map[string]measure // by command
	made            map[string]bool    // files
	outside         string             // a command for exact bipartite matching, or ""
	optima          map[string]int     // by file
}

// measure is one whole process, and the JSON that it printed.
type measure struct {
	wall        float64
	peakBytes   int64
	Size        int     `json:"size"`
	Elements    int     `json:"elements"`
	UpperBound  int     `json:"upper_bound"`
	OracleCalls int64   `json:"oracle_calls"`
	Weight      int64   `json:"weight"`
	WeightBound int64   `json:"weight_bound"`
	Passes      int     `json:"passes"`
	PeerSolve   float64 `json:"solve"`
	Seconds     struct{ Solve float64 }
}

func (m measure) bytesEach() int64 { return m.peakBytes / int64(m.Elements) }
func (m measure) proved() string {
	if m.WeightBound > 0 {
		return share(m.Weight, m.WeightBound)
	}
	return share(int64(m.Size), int64(m.UpperBound))
}

// share rounds down.
func share(part, whole int64) string {
	return fmt.Sprintf("%.4f", math.Floor(1e4*float64(part)/float64(whole))/1e4)
}

func (m measure) megabytes() int64 { return m.peakBytes / 1e6 }
func (m measure) callsEach() string {
	return fmt.Sprintf("%.1f", float64(m.OracleCalls)/float64(m.Elements))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) build() {
	folder, err := filepath.Abs(b.folder)
	check(cmp.Or(err, os.MkdirAll(folder, 0o777), os.RemoveAll(filepath.Join(folder, "baselines"))))
	check(os.CopyFS(folder, baselines))
	build := exec.Command("go", "build", "-o", folder, "github.com/mis-solve/mis-solve/cmd/mis-solve")
	build.Stderr = os.Stderr
	check(build.Run())
	b.once("g++ -O3 -march=native baselines/peers.cpp -o peers -lbtf -lcxsparse -llemon")
}

// buildLemon compiles a program of baselines/weighted.
func (b *bench) buildLemon(name string) {
	b.once(fmt.Sprintf("g++ -O3 -march=native baselines/weighted/%s.cpp -o %[1]s -llemon", name))
}

// once runs a shell command in the data folder.
func (b *bench) once(command string) (m measure, stderr string) {
	var out, messages bytes.Buffer
	process := exec.Command("bash", "-o", "pipefail", "-c", command)
	process.Dir, process.Stdout, process.Stderr = b.folder, &out, &messages
	began := time.Now()
	if err := process.Run(); err != nil {
		log.Fatalf("%s: %v\n%s\ndocs/benchmarks.md lists the packages that the benchmark needs", command, err, &messages)
	}
	m.wall, m.peakBytes = time.Since(began).Seconds(), peakBytes(process.ProcessState)
	if bytes.HasPrefix(out.Bytes(), []byte("{")) {
		check(json.Unmarshal(out.Bytes(), &m))
	}
	return m, messages.String()
}

// median measures a command, once in a whole benchmark.
func (b *bench) median(format string, args ...any) measure {
	return b.medianUnder(5, fmt.Sprintf(format, args...))
}

// rival is median for a section with many slow baselines.
func (b *bench) rival(command string) measure { return b.medianUnder(2, command) }

// medianUnder repeats a command only if its first run takes less than so many seconds.
func (b *bench) medianUnder(seconds float64, command string) measure {
	if _, done := b.cache[command]; !done {
		var runs []measure
		for len(runs) < b.repeats && (len(runs) == 0 || runs[0].wall < seconds) {
			b.once("rm -f out.sol && sync") // so that no run pays for an earlier one's writes
			m, _ := b.once(command)
			runs = append(runs, m)
		}
		slices.SortFunc(runs, func(x, y measure) int { return cmp.Compare(x.wall, y.wall) })
		b.cache[command] = runs[len(runs)/2]
	}
	return b.cache[command]
}

// instance is a family and its N, as gen takes them.
type instance struct {
	family string
	n      int
}

func (i instance) String() string { return fmt.Sprintf("%s %d", i.family, i.n) }

// file generates an instance, the first time that it is asked for.
func (b *bench) file(i instance, ending string) string {
	n := i.n / b.shrink
	if slices.Contains([]string{"thickz", "mesh", "rail", "streets", "holes", "stencil"}, i.family) {
		n = int(float64(i.n) / math.Sqrt(float64(b.shrink)))
	}
	plain := fmt.Sprintf("%s-%d.%s", i.family, max(1, n), strings.TrimSuffix(ending, ".zst"))
	name := fmt.Sprintf("%s-%d.%s", i.family, max(1, n), ending)
	if !b.made[name] {
		_, said := b.once(fmt.Sprintf("./mis-solve gen %s %d -o %s", i.family, max(1, n), plain))
		if name != plain { // as users compress
			b.once("zstd -qf " + plain)
		}
		b.made[name] = true
		if _, number, known := strings.Cut(said, "the optimum is "); known {
			optimum, err := strconv.Atoi(strings.TrimSpace(number))
			check(err)
			b.optima[name] = optimum
		}
	}
	return name
}

// solve measures mis-solve with its solution written, and verifies that solution.
func (b *bench) solve(file, flags string) measure {
	cached := len(b.cache)
	m := b.median("exec ./mis-solve %s %s -q --json -o out.sol", file, flags)
	if len(b.cache) > cached {
		b.once("./mis-solve verify -q --solution out.sol " + file)
	}
	if optimum, known := b.optima[file]; known && (m.Size > optimum || m.UpperBound < optimum) {
		log.Fatalf("%s: size %d and bound %d, but the optimum is %d", file, m.Size, m.UpperBound, optimum)
	}
	return m
}

func (b *bench) peer(file, name string) measure {
	return b.median("%s", peerCommand(file, name))
}

func peerCommand(file, name string) string {
	return fmt.Sprintf("zstd -dc %s | ./peers %s", file, name)
}

func (b *bench) ratio(m measure, file string) string {
	return fmt.Sprintf("%.6f", float64(int64(m.Size)*1e6/int64(b.optima[file]))/1e6)
}
