package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func drawValues(t *rapid.T) []float64 {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "values"), 0))
	values, style := make([]float64, random.IntN(600)), random.IntN(5)
	for i := range values {
		values[i] = []float64{random.NormFloat64(), float64(random.IntN(3)), float64(i), float64(i % laneCount), Absent}[style]
		if random.IntN(20) == 0 {
			values[i] = []float64{Absent, 1e300, 0.5}[random.IntN(3)]
		}
	}
	return values
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := drawValues(t)
		wholes := rapid.SliceOfN(rapid.Int64(), len(values), len(values)).Draw(t, "wholes")
		prices, scale := make([]float64, len(values)), rapid.SampledFrom([]float64{1, -1, -1e14, 0.1}).Draw(t, "scale")
		for i := range prices {
			prices[i] = float64(i) / 3
		}
		got, want := make([]float64, len(values)), make([]float64, len(values))
		ReduceWholes(got, wholes, scale, prices)
		reduceWholesPortable(want, wholes, scale, prices)
		if !slices.Equal(got, want) {
			t.Fatalf("wholes: %v, want %v", got, want)
		}
		ReduceDecimals(got, values, scale, prices)
		reduceDecimalsPortable(want, values, scale, prices)
		if !slices.Equal(got, want) {
			t.Fatalf("decimals: %v, want %v", got, want)
		}
		sources, wantedSources := make([]uint64, len(values)), make([]uint64, len(values))
		greatest, wantedGreatest := Raise(got, sources, prices, -50, 7), raisePortable(want, wantedSources, prices, -50, 7)
		if greatest != wantedGreatest || !slices.Equal(got, want) || !slices.Equal(sources, wantedSources) {
			t.Fatalf("raised to %v from %v, want %v from %v", got, sources, want, wantedSources)
		}
		var lanes, wantedLanes [laneCount]float64
		fold(&lanes, values, 2*laneCount)
		foldPortable(&wantedLanes, values, 2*laneCount)
		if lanes != wantedLanes {
			t.Fatalf("lanes: %v, want %v", lanes, wantedLanes)
		}
		for start := range len(values) + 1 {
			if at, wanted := FirstAbove(values, start, 1), start+firstAbovePortable(values[start:], 1); at != wanted {
				t.Fatalf("from %d: %d, want %d", start, at, wanted)
			}
		}
	})
}

func TestBestLeavesOutNothingBetter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values, wanted := drawValues(t), rapid.IntRange(1, 100).Draw(t, "wanted")
		places, rest := new(Selector).Best(values, wanted, rapid.IntRange(0, len(values)).Draw(t, "start"))
		present := 0
		for i, value := range values {
			listed := slices.Contains(places, uint32(i))
			if listed && (value < rest || math.IsInf(value, -1)) || !listed && value > rest {
				t.Fatalf("place %d has %v, beside the rest %v", i, value, rest)
			}
			if value != Absent {
				present++
			}
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(places))))
		if distinct != len(places) || len(places) < min(wanted, present) || len(places) > 2*wanted {
			t.Fatalf("%d places, for %d wanted of %d", len(places), wanted, present)
		}
	})
}
