// Package render writes labels, numbers and lines quickly.
package render

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"runtime"
	"strconv"
	"unicode"

	"github.com/mis-solve/mis-solve/internal/escape"
	"github.com/mis-solve/mis-solve/internal/par"
)

// Field appends a label bare if that is safe, and otherwise as a JSON string.
func Field(line []byte, label string) []byte {
	if label == "" {
		return append(line, `""`...)
	}
	for _, r := range label {
		if r <= ' ' || r == '"' || r == '\\' || r == '#' || r > '~' && !unicode.IsPrint(r) {
			return escape.AppendJSON(line, label)
		}
	}
	return append(line, label...)
}

// Number is strconv.AppendUint, with eight digits worked out at once in a word.
func Number(line []byte, n uint32) []byte {
	if n >= 1e8 {
		return strconv.AppendUint(line, uint64(n), 10)
	}
	fours := uint64(n/1e4) | uint64(n%1e4)<<32
	hundreds := fours * 10486 >> 20 & 0x7f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	digits := tens | (twos-10*tens)<<8
	zeros := bits.TrailingZeros64(digits|1<<56) / 8
	line = binary.LittleEndian.AppendUint64(line, (digits|0x3030303030303030)>>(8*zeros))
	return line[:len(line)-zeros]
}

// Lines formats lines on all cores, while the ones before them are being written.
func Lines(w io.Writer, count int, appendLine func(text []byte, i int) []byte) error {
	const linesPerBuffer = 1 << 13
	buffers := min(4*runtime.GOMAXPROCS(0), count/linesPerBuffer+1)
	ready, filling := make([][]byte, buffers), make([][]byte, buffers)
	var err error
	for from := 0; err == nil && from < count+buffers*linesPerBuffer; from += buffers * linesPerBuffer {
		par.Each(1+buffers, func(task int) {
			if task == 0 {
				for _, text := range ready {
					if err == nil && len(text) > 0 {
						_, err = w.Write(text)
					}
				}
				return
			}
			text, first := filling[task-1][:0], from+(task-1)*linesPerBuffer
			for i := first; i < min(first+linesPerBuffer, count); i++ {
				text = appendLine(text, i)
			}
			filling[task-1] = text
		})
		ready, filling = filling, ready
	}
	return err
}

// LongNumber is Number for any that is not negative.
func LongNumber(line []byte, n int) []byte {
	if n > math.MaxInt32 {
		return strconv.AppendInt(line, int64(n), 10)
	}
	return Number(line, uint32(n))
}
