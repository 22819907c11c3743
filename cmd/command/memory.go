package command

import (
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

const streamHint = "--stream solves matching, partition and graphic instances without holding their elements"

// memoryBudget is what the process may use in all: --memory, or what was available at the start.
func (s *session) memoryBudget() int64 {
	s.measureOnce.Do(func() {
		if available := mem.Available(); s.memory == 0 || available < s.memory {
			s.memory = available
		}
	})
	return s.memory
}

// elementsThatFit is the count past which an instance is sure not to fit. Nearer the limit,
// watchMemory decides.
func (s *session) elementsThatFit() int {
	perElement := int64(20)
	if s.solving.Shuffled || !s.solves {
		perElement = 8
	}
	return int(max(1, min(s.memoryBudget()/perElement, ids.Limit)))
}

// collectEarly keeps a reader's garbage from doubling the memory of what it has read.
func collectEarly() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}

// collectLate is for a batch of small files, whose tiny heap would otherwise be collected after every few.
func collectLate(jobs []job) {
	const smallJob, slackPercent = 16 << 20, 400
	if os.Getenv("GOGC") == "" && !slices.ContainsFunc(jobs, func(j job) bool { return j.memory > smallJob }) {
		debug.SetGCPercent(slackPercent)
	}
}

// tightHeapFrom is the number of elements from which memory matters more than a few collections.
const tightHeapFrom = 1 << 18

// keepHeapTight returns the reader's buffers once a large instance is read, and collects early from
// then on. That is cheap, since the heap is a few large arrays without pointers.
func (o *outcome) keepHeapTight() {
	if !o.shared && o.elements > tightHeapFrom {
		debug.FreeOSMemory()
		debug.SetGCPercent(20)
	}
}

// watchMemory ends the process with a message before the system would kill it.
func (s *session) watchMemory() (stop func()) {
	hint := "; " + streamHint
	if s.stream {
		hint = ", even with --stream"
	}
	budget := s.memoryBudget()
	return mem.Watch(budget, func(used int64) {
		s.abort(statusFailed, "not enough memory: %s is in use, of the %s available%s", mem.InWords(float64(used)), mem.InWords(float64(budget)), hint)
	})
}

// memoryEstimate errs high, since a compressed file does not tell its size.
func memoryEstimate(path string) int64 {
	info, err := os.Stat(path)
	if err != nil && path != "-" {
		return 0
	}
	if path == "-" || !info.Mode().IsRegular() {
		return 1 << 30
	}
	const plainFactor, packedFactor = 8, 200
	if file, err := os.Open(path); err == nil {
		defer func() { _ = file.Close() }()
		head, _ := io.ReadAll(io.LimitReader(file, 64))
		if !strings.ContainsFunc(string(head), func(r rune) bool { return r < '\t' }) {
			return plainFactor * info.Size()
		}
	}
	return packedFactor * info.Size()
}
