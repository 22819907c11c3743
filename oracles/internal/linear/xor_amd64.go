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
