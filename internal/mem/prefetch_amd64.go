//go:build !noasm

package mem

import "unsafe"

// Prefetch starts to load some items of a list into the cache, so that their misses overlap.
func Prefetch[T Word](list []T, places []uint32) {
	prefetch(unsafe.Pointer(unsafe.SliceData(list)), unsafe.Sizeof(list[0]), places)
}

// PrefetchToWrite is [Prefetch] for items that will be written. It also takes them from the caches of other cores.
func PrefetchToWrite[T Word](list []T, places []uint32) {
	prefetchToWrite(unsafe.Pointer(unsafe.SliceData(list)), unsafe.Sizeof(list[0]), places)
}

//go:noescape
func prefetch(first unsafe.Pointer, size uintptr, places []uint32)

//go:noescape
func prefetchToWrite(first unsafe.Pointer, size uintptr, places []uint32)
