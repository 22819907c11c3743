package scan

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
)

// ParseWholeValues is the quick path for a row of a matrix. It fills each pair of cells with the high and the low
// half of a float64, and reports whether the line is just so many whole numbers of up to eight digits, with single
// separators. The line must lie in a block, whose padding lets it read past the end.
func ParseWholeValues(line []byte, separator byte, cells []uint32) bool {
	end := len(line)
	if end > 0 && line[end-1] == '\r' {
		end--
	}
	if cap(line)-len(line) < 9 {
		return false
	}
	data, at := line[:len(line)+9], 0
	for ; len(cells) >= 2 && at < end; cells = cells[2:] {
		value, length := leadingNumber(binary.LittleEndian.Uint64(data[at:]))
		at += length + 1
		if length == 0 || data[at-1] != separator && at <= end {
			return false
		}
		bits := math.Float64bits(float64(value))
		cells[0], cells[1] = uint32(bits>>32), uint32(bits)
	}
	return len(cells) == 0 && at == end+1
}

// ParsePlainDecimal is the quick path for a cell of digits with at most a sign, a point and an exponent. It refuses
// any other, and one too large or too small for a float64 to say all about it.
func ParsePlainDecimal(word []byte) (float64, bool) {
	const exactDigits = 15
	digits, point, number := 0, -1, uint64(0)
	unsigned := bytes.TrimPrefix(word, []byte("-"))
	for i, c := range unsigned {
		switch {
		case c-'0' <= 9:
			digits, number = digits+1, 10*number+uint64(c-'0')
		case c == '.' && point < 0:
			point = i
		case c|0x20 == 'e' && digits > 0:
			return parseLongDecimal(word)
		default:
			return 0, false
		}
	}
	if digits == 0 || digits > exactDigits {
		return parseLongDecimal(word)
	}
	x := float64(number)
	if point >= 0 { // both numbers are exact, so their quotient is rounded once
		x /= math.Pow10(len(unsigned) - 1 - point)
	}
	if len(unsigned) < len(word) {
		x = -x
	}
	return x, true
}

func parseLongDecimal(word []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(word), 64)
	return x, err == nil && math.Abs(x) < 1<<53 && (x != 0 || IsZero(word)) && bytes.IndexByte(word, '_') < 0
}
