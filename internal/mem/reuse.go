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

// Reuse returns a list's memory as items of another type, so that it can be converted where it is. The two types must
// have one size, and hold no pointers. The result is not nil.
func Reuse[To, From any](list []From) []To {
	var to To
	var from From
	if unsafe.Sizeof(to) != unsafe.Sizeof(from) {
		panic("mem: Reuse needs items of one size")
	}
	if cap(list) == 0 {
		return []To{}
	}
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(list))), cap(list))[:len(list)]
}
