package mem

import "unsafe"

// Number is an item whose every pattern of bits is valid.
type Number interface {
	byte | uint32 | int64 | float64
}

// Bytes is the memory of a list of numbers.
func Bytes[T Number](list []T) []byte {
	var item T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(item)))
}

// ToFloats converts a list where it is, and keeps its room. The result is not nil.
func ToFloats(wholes []int64) []float64 {
	if cap(wholes) == 0 {
		return []float64{}
	}
	floats := unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(wholes))), cap(wholes))[:len(wholes)]
	for i, n := range wholes {
		floats[i] = float64(n)
	}
	return floats
}
