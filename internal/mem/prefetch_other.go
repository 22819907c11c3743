//go:build !amd64 || noasm

package mem

// Prefetch loads some items of a list into the cache, so that their misses overlap.
func Prefetch[T Word](list []T, places []uint32) {
	var sum T
	for _, i := range places {
		sum += list[i]
	}
	keep(sum)
}

// PrefetchToWrite is [Prefetch] for items that will be written.
func PrefetchToWrite[T Word](list []T, places []uint32) { Prefetch(list, places) }

// keep stops the compiler from dropping the loads.
//
//go:noinline
func keep[T Word](T) {}
