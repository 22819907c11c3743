//go:build !noasm

package vector

import "golang.org/x/sys/cpu"

// The kernels take whole blocks of so many values, and leave the rest to their twins.
const (
	reduceBlock = 4
	searchBlock = 16
)

//go:noescape
func reduceWholesAVX2(into []float64, wholes []int64, scale float64, prices []float64)

//go:noescape
func reduceDecimalsAVX2(into, decimals []float64, scale float64, prices []float64)

//go:noescape
func foldAVX2(lanes *[laneCount]float64, values []float64, stride int)

//go:noescape
func firstAboveAVX2(values []float64, floor float64) int

//go:noescape
func raiseAVX2(best []float64, sources []uint64, values []float64, offset float64, source uint64) (greatest float64)

// inBlocks is how many of some values a kernel takes.
func inBlocks(values, block int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return values - values%block
}

func reduceWholes(into []float64, wholes []int64, scale float64, prices []float64) {
	n := inBlocks(len(into), reduceBlock)
	if n > 0 {
		reduceWholesAVX2(into[:n], wholes, scale, prices)
	}
	reduceWholesPortable(into[n:], wholes[n:], scale, prices[n:])
}

func reduceDecimals(into, decimals []float64, scale float64, prices []float64) {
	n := inBlocks(len(into), reduceBlock)
	if n > 0 {
		reduceDecimalsAVX2(into[:n], decimals, scale, prices)
	}
	reduceDecimalsPortable(into[n:], decimals[n:], scale, prices[n:])
}

func raise(best []float64, sources []uint64, values []float64, offset float64, source uint64) (greatest float64) {
	n := inBlocks(len(best), reduceBlock)
	greatest = raisePortable(best[n:], sources[n:], values[n:], offset, source)
	if n > 0 {
		greatest = max(greatest, raiseAVX2(best[:n], sources, values, offset, source))
	}
	return greatest
}

func fold(lanes *[laneCount]float64, values []float64, stride int) {
	if cpu.X86.HasAVX2 {
		foldAVX2(lanes, values, stride)
	} else {
		foldPortable(lanes, values, stride)
	}
}

func firstAbove(values []float64, floor float64) int {
	n := inBlocks(len(values), searchBlock)
	if n > 0 {
		if found := firstAboveAVX2(values[:n], floor); found < n {
			return found
		}
	}
	return n + firstAbovePortable(values[n:], floor)
}
