package main

import (
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

const streamHint = "--stream solves matching, partition and graphic instances without holding their elements"

// parseBytes reads a size such as 512M or 4GiB.
func parseBytes(text string) (int64, error) {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	unit := 1.0
	if n := len(number); n > 0 && strings.Contains("KMGT", number[n-1:]) {
		unit, number = float64(int64(1)<<(10+10*strings.Index("KMGT", number[n-1:]))), number[:n-1]
	}
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !(value*unit >= 1<<20 && value*unit < 1<<62) {
		return 0, usagef("--memory takes a size from 1M, such as 512M or 4G, not %q", text)
	}
	return int64(value * unit), nil
}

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

// tightHeapFrom is the number of elements from which memory matters more than a few collections.
const tightHeapFrom = 1 << 18

// keepHeapTight returns the reader's buffers, and collects early from then on. That is cheap,
// since the heap is a few large arrays without pointers.
func keepHeapTight() {
	debug.FreeOSMemory()
	debug.SetGCPercent(20)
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

// watchMemory ends the process with a message before the system would kill it.
func (s *session) watchMemory() (stop func()) {
	budget := s.memoryBudget()
	if budget == mem.Unknown {
		return func() {}
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(budget / 10 * 9)
	}
	reserve := min(max(budget/16, 24<<20), 256<<20, budget/2) // more than can be touched between two looks
	ticker, done := time.NewTicker(10*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			if used := mem.Resident(); used > budget || used > budget/4 && mem.Available() < reserve {
				hint := "; " + streamHint
				if s.stream {
					hint = ", even with --stream"
				}
				s.abort(statusFailed, "not enough memory: %s is in use, of the %s available%s", mem.InWords(float64(used)), mem.InWords(float64(budget)), hint)
			}
		}
	}()
	return func() { ticker.Stop(); close(done) }
}
