// Package mem allocates large arrays and tells how much memory is left.
package mem

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

const hugePage = 2 << 20

// Make is make([]T, n) on huge pages where the system has them: they save most page faults
// and TLB misses. T must hold no pointers.
func Make[T any](n int) []T {
	list := make([]T, n)
	var item T
	if size := n * int(unsafe.Sizeof(item)); size >= hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&list[0])), size))
	}
	return list
}

// Append is append for lists that may grow large: it doubles them, on huge pages.
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(Make[T](2*len(list) + 8)[:0], list...)
	}
	return append(list, item)
}

// Filled is Make with every item set to value.
func Filled[T any](n int, value T) []T {
	list := Make[T](n)
	for i := range list {
		list[i] = value
	}
	return list
}

// Identity returns 0, …, n-1.
func Identity(n int) []uint32 {
	list := Make[uint32](n)
	for i := range list {
		list[i] = uint32(i)
	}
	return list
}

// Pick returns the items of a list at some places.
func Pick[T any](list []T, places []uint32) []T {
	picked := Make[T](len(places))
	for i, place := range places {
		picked[i] = list[place]
	}
	return picked
}

// large is the number of elements from which an instance is worth a collection.
const large = 1 << 19

// Release gives the memory of a finished phase back to the system, so that it and the next do not take theirs at the
// same time.
func Release(elements int) {
	if elements > large {
		debug.FreeOSMemory()
	}
}

// Recycle is [Release] where the next phase can use that memory, and so needs no new pages.
func Recycle(elements int) {
	if elements > large {
		runtime.GC()
	}
}

// WarmHeap puts the next allocations on huge pages, also small ones and those of other packages: it frees a list
// from [Make], which the runtime then reuses. It leaves a grown heap alone, where a collection may take long.
func WarmHeap(bytes int) {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	if heap[0].Value.Uint64() < negligible && room() > 8*int64(bytes) {
		Make[byte](bytes)
		runtime.GC()
	}
}

// Word is an item that [Prefetch] can load.
type Word interface {
	uint8 | uint16 | uint32 | uint64
}
