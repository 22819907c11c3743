package main

// This file runs and measures processes.

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mis-solve/mis-solve/internal/must"
)

// Limits in seconds.
const (
	ownRepeatLimit   = 5  // mis-solve runs once if it takes longer
	rivalRepeatLimit = 2  // and so does a rival
	rivalLimit       = 20 // a rival is stopped
)

// measure is one whole process, and the JSON that it printed.
type measure struct {
	wall        float64
	peakBytes   int64
	stopped     bool
	Size        int     `json:"size"`
	Elements    int     `json:"elements"`
	UpperBound  int     `json:"upper_bound"`
	Weight      int64   `json:"weight"`
	WeightBound int64   `json:"weight_bound"`
	Passes      int     `json:"passes"`
	RivalSolve  float64 `json:"solve"`
	Seconds     struct{ Solve float64 }
}

func (m measure) megabytes() int64 { return m.peakBytes / 1e6 }

// proved is the share of the optimum that the run's own bound shows.
func (m measure) proved() string {
	if m.WeightBound > 0 { // a bound on a cost is the lesser of the two
		return share(min(m.Weight, m.WeightBound), max(m.Weight, m.WeightBound), 4)
	}
	return share(int64(m.Size), int64(m.UpperBound), 4)
}

// shell runs a command in the data folder, where mis-bench names this program. A limit of 0 seconds is none.
func (b *bench) shell(command string, limit int) (m measure, stdout, stderr string) {
	const timedOut = 124 // timeout's exit status
	words := []string{"bash", "-o", "pipefail", "-c", `mis-bench() { "$0" "$@"; }; ` + command, must.Get(os.Executable())}
	if limit > 0 {
		words = append([]string{"timeout", strconv.Itoa(limit)}, words...)
	}
	var out, messages bytes.Buffer
	process := exec.Command(words[0], words[1:]...)
	process.Dir, process.Stdout, process.Stderr = b.folder, &out, &messages
	began := time.Now()
	err := process.Run()
	m.wall, m.stopped = time.Since(began).Seconds(), limit > 0 && process.ProcessState.ExitCode() == timedOut
	if err != nil && !m.stopped {
		log.Fatalf("%s: %v\n%s\ndocs/benchmarks.md lists the packages that the benchmark needs", command, err, &messages)
	}
	m.peakBytes = peakBytes(process.ProcessState)
	return m, out.String(), messages.String()
}

// median measures a command, once in a whole benchmark. It repeats it only if the first run is within repeatLimit.
func (b *bench) median(command string, repeatLimit float64, limit int) measure {
	if m, done := b.measured[command]; done {
		return m
	}
	var runs []measure
	for len(runs) < b.repeats && (len(runs) == 0 || runs[0].wall < repeatLimit) {
		b.shell("rm -f out.sol && sync", 0) // so that no run pays for an earlier one's writes
		m, printed, _ := b.shell(command, limit)
		if !m.stopped && strings.HasPrefix(printed, "{") {
			check(json.Unmarshal([]byte(printed), &m))
		}
		runs = append(runs, m)
	}
	middle := func(by func(measure) float64) measure {
		slices.SortFunc(runs, func(x, y measure) int { return cmp.Compare(by(x), by(y)) })
		return runs[len(runs)/2]
	}
	m := middle(func(m measure) float64 { return m.wall })
	m.Seconds = middle(func(m measure) float64 { return m.Seconds.Solve }).Seconds
	m.RivalSolve = middle(func(m measure) float64 { return m.RivalSolve }).RivalSolve
	b.measured[command] = m
	return m
}

func (b *bench) own(command string) measure { return b.median(command, ownRepeatLimit, 0) }

func (b *bench) other(command string) measure {
	return b.median(command, rivalRepeatLimit, rivalLimit)
}

// solve measures mis-solve with its solution written, and verifies that solution. The problem is the arguments that
// verify needs too.
func (b *bench) solve(problem, flags string) measure {
	command := fmt.Sprintf("exec ./mis-solve %s %s -q --json -o out.sol", problem, flags)
	if m, done := b.measured[command]; done {
		return m
	}
	m := b.own(command)
	b.shell("./mis-solve verify -q --solution out.sol "+problem, 0)
	if optimum, known := b.optima[problem]; known && (m.Size > optimum || m.UpperBound < optimum) {
		log.Fatalf("%s: size %d and bound %d, but the optimum is %d", problem, m.Size, m.UpperBound, optimum)
	}
	if strings.Contains(flags, "--exact") && !strings.Contains(flags, "--time-limit") && !m.optimal(problem) {
		log.Fatalf("%s: size %d and weight %d, but the bounds are %d and %d", problem, m.Size, m.Weight, m.UpperBound, m.WeightBound)
	}
	return m
}

func (m measure) optimal(problem string) bool {
	return m.Weight == m.WeightBound && (m.Size == m.UpperBound || strings.Contains(problem, byWeight))
}
