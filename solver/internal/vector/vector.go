// Package vector has the loops over a row of a dense table: its values at some prices, and the best few of them.
//
// Each kernel has a pure-Go twin that gives the same bits, so an answer does not depend on the processor. No value
// may be NaN.
package vector

import "github.com/mis-solve/mis-solve/internal/decimal"

// laneCount is how many maxima a kernel keeps in its registers.
const laneCount = 32

// limit is the greatest magnitude of a scaled decimal.
const limit = float64(decimal.Limit)

func reduceWholesPortable(into []float64, wholes []int64, scale float64, prices []float64) {
	for i := range into {
		into[i] = float64(float64(wholes[i])*scale) - prices[i] // the conversion forbids a fused multiply-add
	}
}

func reduceDecimalsPortable(into, decimals []float64, scale float64, prices []float64) {
	for i := range into {
		into[i] = max(-limit, min(decimals[i]*scale, limit)) - prices[i]
	}
}

func foldPortable(lanes *[laneCount]float64, values []float64, stride int) {
	for at := 0; at+laneCount <= len(values); at += stride {
		for lane, value := range values[at:][:laneCount] {
			if value > lanes[lane] {
				lanes[lane] = value
			}
		}
	}
}

func firstAbovePortable(values []float64, floor float64) int {
	for i, value := range values {
		if value > floor {
			return i
		}
	}
	return len(values)
}

func raisePortable(best []float64, sources []uint64, values []float64, offset float64, source uint64) (greatest float64) {
	greatest = Absent
	for i := range best {
		if value := values[i] + offset; value > best[i] {
			best[i], sources[i] = value, source
		}
		greatest = max(greatest, best[i])
	}
	return greatest
}

// Raise is a step of a search. Wherever values[i] + offset is above best[i], it replaces that, and notes the source.
// It returns the greatest of best.
func Raise(best []float64, sources []uint64, values []float64, offset float64, source uint64) (greatest float64) {
	return raise(best, sources[:len(best)], values[:len(best)], offset, source)
}

// ReduceWholes sets into[i] to wholes[i] × scale − prices[i]. into may be prices.
func ReduceWholes(into []float64, wholes []int64, scale float64, prices []float64) {
	reduceWholes(into, wholes[:len(into)], scale, prices[:len(into)])
}

// ReduceDecimals is ReduceWholes for decimals. It clamps each product as package decimal clamps its units.
func ReduceDecimals(into, decimals []float64, scale float64, prices []float64) {
	reduceDecimals(into, decimals[:len(into)], scale, prices[:len(into)])
}

// FirstAbove returns the first place, from a start on, whose value is above a floor. If none is, that is len(values).
func FirstAbove(values []float64, start int, floor float64) int {
	return start + firstAbove(values[start:], floor)
}
