//go:build !amd64 || noasm

package linear

func xorWords(target, words []uint64) { xorWordsPortable(target, words) }

func multiplyTile(sum *[tileSize]float64, left, right []float64) {
	multiplyTilePortable(sum, left, right)
}
