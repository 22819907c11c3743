package mem

import "unsafe"

// Bytes is the memory of a list of numbers.
func Bytes[T int64 | float64 | uint32](list []T) []byte {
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
