package scan

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// Quick is a line of width plain numbers with single separators.
type Quick struct {
	prefix    byte    // a letter that starts the line, if not 0
	Separator [2]byte // either will do
	Low, High uint32  // numbers outside this range are left to parse
	// LastLeft, if not 0, leaves a line to parse unless its first number is at most this, and its second is above.
	LastLeft uint32
	// Rest says whether what follows the numbers is a plain weight, as a whole number above 0 always is.
	// If nil, nothing may follow.
	Rest     func(text []byte) bool
	NeedRest bool
}

// SpaceOrTab is the Separator of words.
var SpaceOrTab = [2]byte{' ', '\t'}

// leadingNumber reads the digits that start data, eight at a time in a word. It may read past
// the line, which the block's padding allows.
func leadingNumber(word uint64) (value uint32, length int) {
	digits := word ^ 0x3030303030303030
	length = bits.TrailingZeros64((digits+0x7676767676767676|digits)&0x8080808080808080) >> 3
	digits <<= uint(64-8*length) & 63
	digits = digits * 2561 >> 8 & 0x00ff00ff00ff00ff
	digits = digits * 6553601 >> 16 & 0x0000ffff0000ffff
	return uint32(digits * 42949672960001 >> 32), length
}

// parse takes clean lines from the offset on, and returns the offset of the first other line.
func (q *Quick) parse(b *Batch, at, width int) int {
	end := len(b.Data)
	data := b.Data[:end+input.Padding]
	before := len(b.Cells)
	cells := b.Cells
	if room := (end-at)/2 + width + 1; cap(cells)-before < room { // a cell takes two bytes or more
		cells = append(make([]uint32, 0, before+room+room/8), cells...) // unlike slices.Grow, this leaves the rest untouched
	}
	cells = cells[:cap(cells)]
	count, low, reach, first, second := before, q.Low, q.High-q.Low, q.Separator[0], q.Separator[1]
	mayEnd := !q.NeedRest && !b.weighs
	if width == 2 && mayEnd && q.LastLeft == 0 {
		var added int
		at, added = q.parsePairs(data, at, cells[count:])
		count += added
	}
lines:
	for at < end {
		next := at
		if q.prefix != 0 {
			if data[at] != q.prefix || data[at+1] != ' ' {
				break
			}
			next += 2
		}
		var after byte
		for cell := count; ; {
			word := binary.LittleEndian.Uint64(data[next:])
			value, length := leadingNumber(word)
			if length == 8 && data[next+8]-'0' <= 9 {
				value, length = value*10+uint32(data[next+8]-'0'), 9
			}
			if length == 0 || value-low > reach || byte(word) == '0' && length > 1 {
				break lines
			}
			cells[cell] = value
			after = data[next+length]
			next += length + 1
			cell++
			if cell == count+width {
				break
			}
			if after != first && after != second {
				break lines
			}
		}
		if q.LastLeft != 0 && (cells[count] > q.LastLeft || cells[count+1] <= q.LastLeft) {
			break
		}
		switch {
		case after == '\n' && mayEnd:
		case after == '\r' && data[next] == '\n' && mayEnd:
			next++
		case (after == first || after == second) && q.Rest != nil:
			weight, length := leadingNumber(binary.LittleEndian.Uint64(data[next:]))
			if length == 0 || weight == 0 || data[next+length] != '\n' {
				length = q.takeRest(b, data[next:], (count-before)/width)
			} else if b.weighs {
				b.weights.AddWhole(int64(weight))
			}
			if length < 0 {
				break lines
			}
			next += length + 1
			b.firstLine[SawWeight] = 1
		default:
			break lines
		}
		at, count = next, count+width
	}
	b.Cells = cells[:count]
	b.Lines += int64((count - before) / width)
	return at
}

// parsePairs is parse for the commonest lines: two numbers from 1 of up to seven digits, and nothing else. It leaves
// the last few lines, so that it needs no checks of bounds within a line.
func (q *Quick) parsePairs(data []byte, at int, cells []uint32) (next, count int) {
	const window = 32
	var prefix, prefixMask uint16
	if q.prefix != 0 {
		prefix, prefixMask = uint16(q.prefix)|' '<<8, 0xffff
	}
	low, reach, separator := q.Low, q.High-q.Low, q.Separator[0]
	for at+window+input.Padding <= len(data) {
		line := (*[window]byte)(data[at:])
		first := int(prefixMask & 2)
		u, uLength := leadingNumber(binary.LittleEndian.Uint64(line[first:]))
		second := first + uLength&7 + 1 // of eight digits, the first is then taken for the separator
		v, vLength := leadingNumber(binary.LittleEndian.Uint64(line[second:]))
		last := second + vLength&7
		if binary.LittleEndian.Uint16(line[:])&prefixMask != prefix || line[second-1] != separator || line[last] != '\n' {
			break
		}
		if line[first]-'1' > 8 || line[second]-'1' > 8 || u-low > reach || v-low > reach {
			break
		}
		cells[count], cells[count+1] = u, v
		count += 2
		at += last + 1
	}
	return at, count
}

// takeRest returns the length of the rest of a line, or -1 if that is left to Parse.
func (q *Quick) takeRest(b *Batch, data []byte, linesDone int) int {
	length := bytes.IndexByte(data, '\n')
	rest := bytes.TrimSuffix(data[:length], []byte{'\r'})
	if !q.Rest(rest) || b.weighs && MayHaveThousands(rest) {
		return -1
	}
	b.Lines += int64(linesDone + 1)
	b.AddWeight(rest)
	b.Lines -= int64(linesDone + 1)
	return length
}
