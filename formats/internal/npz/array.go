package npz

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/internal/mem"
)

// array is the content of a .npy file. Its items count from 0, as they are stored.
type array struct {
	kind      byte // b, i, u, f or c for numbers; S or U for text
	size      int  // of an item, in bytes
	bigEndian bool
	shape     []int64
	data      []byte
	// weights is nil, or the memory that data is the end of.
	weights []int64
	// fortranOrder is true if the first index runs fastest.
	fortranOrder bool
}

// toRowOrder stores the items with the last index running fastest.
func (a *array) toRowOrder() error {
	if !a.fortranOrder {
		return nil
	}
	if err := mem.Claim("the array", float64(len(a.data))); err != nil {
		return err
	}
	data := make([]byte, 0, len(a.data))
	index := make([]int64, len(a.shape))
	for range a.len() {
		at := int64(0)
		for axis, i := range slices.Backward(index) {
			at = at*a.shape[axis] + i
		}
		data = append(data, a.item(int(at))...)
		for axis := len(index) - 1; axis >= 0; axis-- {
			index[axis] = (index[axis] + 1) % a.shape[axis]
			if index[axis] > 0 {
				break
			}
		}
	}
	a.data, a.fortranOrder = data, false
	return nil
}

func (a *array) len() int { return len(a.data) / max(1, a.size) }

func (a *array) item(i int) []byte { return a.data[i*a.size : (i+1)*a.size] }

func (a *array) isWhole() bool { return a.kind == 'b' || a.kind == 'i' || a.kind == 'u' }

func (a *array) isText() bool { return a.kind == 'S' || a.kind == 'U' }

func (a *array) text() string { return strings.ReplaceAll(string(a.data), "\x00", "") }

func (a *array) bits(item []byte) (value uint64) {
	switch len(item) {
	case 1:
		return uint64(item[0])
	case 2:
		value = uint64(binary.LittleEndian.Uint16(item))
	case 4:
		value = uint64(binary.LittleEndian.Uint32(item))
	default:
		value = binary.LittleEndian.Uint64(item)
	}
	if a.bigEndian {
		return bits.ReverseBytes64(value) >> (64 - 8*len(item))
	}
	return value
}

// setBits stores the low bytes of a value as item i.
func (a *array) setBits(i int, value uint64) {
	item := a.item(i)
	for at := range item {
		item[at] = byte(value >> (8 * at))
	}
	if a.bigEndian {
		slices.Reverse(item)
	}
}

// integer takes an array of whole numbers. One past 2^63 comes out negative.
func (a *array) integer(i int) int64 {
	value := int64(a.bits(a.item(i)))
	if spare := 64 - 8*a.size; a.kind == 'i' {
		return value << spare >> spare
	}
	return value
}

// float returns an item; of a complex number, its magnitude.
func (a *array) float(i int) float64 {
	item := a.item(i)
	switch a.kind {
	case 'f':
		return a.real(item)
	case 'c':
		return math.Hypot(a.real(item[:a.size/2]), a.real(item[a.size/2:]))
	case 'u':
		return float64(a.bits(item))
	}
	return float64(a.integer(i))
}

func (a *array) real(item []byte) float64 {
	switch stored := a.bits(item); len(item) {
	case 2:
		return halfValue(uint16(stored))
	case 4:
		return float64(math.Float32frombits(uint32(stored)))
	default:
		return math.Float64frombits(stored)
	}
}

// decimal is float, but takes a narrow float for its shortest decimal: 0.1, and not 0.100000001490116.
func (a *array) decimal(i int) float64 {
	x := a.float(i)
	switch {
	case a.kind != 'f' || a.size == 8:
		return x
	case a.size == 4:
		return singleDecimal(x)
	}
	return halfDecimal(x)
}

// decimals is decimal for evenly spaced items. NumPy's usual types have loops of their own, for speed.
func (a *array) decimals(into []float64, first, step int) {
	data, stride := a.data[first*a.size:], step*a.size
	switch {
	case a.size == 1 && a.kind != 'i':
		for i := range into {
			into[i] = float64(data[i*stride])
		}
	case a.size == 8 && a.kind == 'f' && !a.bigEndian:
		for i := range into {
			into[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[i*stride:]))
		}
	case a.size == 8 && a.kind == 'i' && !a.bigEndian:
		for i := range into {
			into[i] = float64(int64(binary.LittleEndian.Uint64(data[i*stride:])))
		}
	case a.size == 4 && a.kind == 'f' && !a.bigEndian:
		for i := range into {
			into[i] = singleDecimal(float64(math.Float32frombits(binary.LittleEndian.Uint32(data[i*stride:]))))
		}
	default:
		for i := range into {
			into[i] = a.decimal(first + i*step)
		}
	}
}

// isWide is true if the float of an item may be a rounded integer.
func (a *array) isWide(x float64) bool { return math.Abs(x) >= 1<<53 && a.isWhole() }

// appendItem spells item i without loss. x is its float or its decimal.
func (a *array) appendItem(text []byte, i int, x float64) []byte {
	switch a.kind {
	case 'u':
		return strconv.AppendUint(text, a.bits(a.item(i)), 10)
	case 'b', 'i':
		return strconv.AppendInt(text, a.integer(i), 10)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}
