// Package par spreads independent tasks over the cores.
package par

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do(0), …, do(n-1), concurrently and in no fixed order.
func Each(n int, do func(task int)) {
	EachWith(n, func(task int, _ *struct{}) { do(task) })
}

// EachWith is Each with scratch space that a worker keeps from task to task.
func EachWith[S any](n int, do func(task int, scratch *S)) {
	var next atomic.Int64
	drain := func() {
		var scratch S
		for task := int(next.Add(1)) - 1; task < n; task = int(next.Add(1)) - 1 {
			do(task, &scratch)
		}
	}
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(drain)
	}
	drain()
	workers.Wait()
}

// SpanSize is the length of a span. It is a multiple of 64, so spans share no word of a
// bitset, and it is fixed, so results do not depend on the number of threads.
const SpanSize = 1 << 17

// SpanCount returns how many spans cover n items.
func SpanCount(n int) int { return (n + SpanSize - 1) / SpanSize }

// Spans calls do on consecutive ranges that cover [0, n).
func Spans(n int, do func(span, from, to int)) {
	Each(SpanCount(n), func(span int) { do(span, span*SpanSize, min(n, (span+1)*SpanSize)) })
}

// Filter shortens list in place and keeps its order. keep moves the items that stay to the
// front of one span and returns their number.
func Filter(list []uint32, keep func(span []uint32) int) []uint32 {
	if len(list) <= SpanSize {
		return list[:keep(list)]
	}
	kept := make([]int, SpanCount(len(list)))
	Spans(len(list), func(span, from, to int) { kept[span] = keep(list[from:to]) })
	n := 0
	for span, count := range kept {
		n += copy(list[n:], list[span*SpanSize:][:count])
	}
	return list[:n]
}
