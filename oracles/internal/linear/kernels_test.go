package linear

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestXorWordsEqualsItsTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 70).Draw(t, "length")
		words := rapid.SliceOfN(rapid.Uint64(), n, n).Draw(t, "words")
		got := rapid.SliceOfN(rapid.Uint64(), n+9, n+9).Draw(t, "target")
		want := slices.Clone(got)
		xorWords(got[1:], words)
		xorWordsPortable(want[1:], words)
		if !slices.Equal(got, want) {
			t.Fatalf("got %x, want %x", got, want)
		}
	})
}

func BenchmarkXorWords(b *testing.B) {
	target, words := make([]uint64, 128), make([]uint64, 128)
	for name, xor := range map[string]func(_, _ []uint64){"chosen": xorWords, "portable": xorWordsPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				xor(target, words)
			}
		})
	}
}

// Whole numbers make both sums exact, in any order.
func TestMultiplyTileEqualsItsTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		steps := rapid.IntRange(1, 9).Draw(t, "steps")
		draw := func(n int) []float64 {
			return rapid.SliceOfN(rapid.Map(rapid.Int16(), func(x int16) float64 { return float64(x) }), n, n).Draw(t, "values")
		}
		left, right, got := draw(steps*tileRows), draw(steps*tileColumns), [tileSize]float64(draw(tileSize))
		want := got
		multiplyTile(&got, left, right)
		multiplyTilePortable(&want, left, right)
		if got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
