//go:build !amd64 || noasm

package linear

func xorWords(target, words []uint64) { xorWordsPortable(target, words) }
