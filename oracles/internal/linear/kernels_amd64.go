//go:build !noasm

package linear

import "golang.org/x/sys/cpu"

// xorWordsAVX2 needs len(target) >= len(words).
//
//go:noescape
func xorWordsAVX2(target, words []uint64)

func xorWords(target, words []uint64) {
	if cpu.X86.HasAVX2 {
		xorWordsAVX2(target[:len(words)], words)
	} else {
		xorWordsPortable(target, words)
	}
}

// multiplyTileFMA needs at least one step, and tileRows of left for each tileColumns of right.
//
//go:noescape
func multiplyTileFMA(sum *[tileSize]float64, left, right []float64)

func multiplyTile(sum *[tileSize]float64, left, right []float64) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		multiplyTileFMA(sum, left, right)
	} else {
		multiplyTilePortable(sum, left, right)
	}
}
