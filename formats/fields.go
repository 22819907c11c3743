package formats

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// spaceWidth returns the length of the white space that starts text, or 0. Word processors and
// old editors add the no-break space and Ctrl-Z.
func spaceWidth(text []byte) int {
	switch c := text[0]; {
	case c == ' ' || c >= '\t' && c <= '\r' || c == 0x1a:
		return 1
	case c == 0xc2 && len(text) > 1 && text[1] == 0xa0:
		return 2
	}
	return 0
}

func trim(text []byte) []byte { return bytes.Trim(bytes.TrimSpace(text), "\x1a") }

// splitWords appends the words of a line to fields.
func splitWords(fields [][]byte, line []byte) [][]byte {
	start := 0
	for i := 0; i < len(line); {
		if c := line[i]; c > ' ' && c < 0xc2 {
			i++
			continue
		}
		width := spaceWidth(line[i:])
		if width == 0 {
			i++
			continue
		}
		if i > start {
			fields = append(fields, line[start:i])
		}
		i += width
		start = i
	}
	if start < len(line) {
		fields = append(fields, line[start:])
	}
	return fields
}

func words(line []byte) [][]byte { return splitWords(nil, line) }

// splitQuotedWords is splitWords where a word may be a JSON string.
func splitQuotedWords(fields [][]byte, line []byte) ([][]byte, error) {
	if bytes.IndexByte(line, '"') < 0 {
		return splitWords(fields, line), nil
	}
	for len(line) > 0 {
		if width := spaceWidth(line); width > 0 {
			line = line[width:]
			continue
		}
		end := 1
		if line[0] != '"' {
			for end < len(line) && spaceWidth(line[end:]) == 0 {
				end++
			}
			fields, line = append(fields, line[:end]), line[end:]
			continue
		}
		for ; end < len(line) && line[end] != '"'; end++ {
			if line[end] == '\\' {
				end++
			}
		}
		end = min(end+1, len(line))
		literal, _ := asUTF8(line[:end])
		var text string
		if err := json.Unmarshal([]byte(literal), &text); err != nil {
			return nil, fmt.Errorf("%s is not a closed, valid quoted label", shown(line[:end]))
		}
		fields, line = append(fields, []byte(text)), line[end:]
	}
	return fields, nil
}

// appendField appends a label bare if that is safe, and otherwise as a JSON string.
func appendField(line []byte, label string) []byte {
	unsafe := func(r rune) bool {
		return r == '"' || r == '\\' || r == '#' || unicode.IsSpace(r) || !unicode.IsPrint(r)
	}
	if label != "" && !strings.ContainsFunc(label, unsafe) {
		return append(line, label...)
	}
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(label) // a string always encodes
	return append(line, bytes.TrimSpace(quoted.Bytes())...)
}

// appendNumber is strconv.AppendUint, with eight digits worked out at once in a word.
func appendNumber(line []byte, n uint32) []byte {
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

// shown quotes input for a message, and keeps it short.
func shown[T string | []byte](text T) string {
	const most = 40
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

func is(word []byte, keywords ...string) bool {
	return slices.ContainsFunc(keywords, func(k string) bool { return strings.EqualFold(string(word), k) })
}

// parseCount reads a whole number that is not negative. It takes what spreadsheets and
// numpy.savetxt make of one, such as +7, 7.0 and 7e+00. Huge numbers saturate.
func parseCount(word []byte) (int64, bool) {
	if n, ok := plainNumber(word); ok {
		return int64(n), true
	}
	n, err := strconv.ParseInt(string(word), 10, 64)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return n, n >= 0
	}
	// 1.000 may be a thousand.
	if point := bytes.IndexByte(word, '.'); point > 0 && len(word)-point == 4 || bytes.IndexByte(word, ',') >= 0 {
		return 0, false
	}
	x, ok := parseValue(word)
	if !ok || x < 0 || x != math.Trunc(x) || math.IsInf(x, 0) {
		return 0, false
	}
	return int64(min(x, 1<<62)), true
}

func allCounts(fields [][]byte) ([]int64, bool) {
	counts := make([]int64, len(fields))
	for i, field := range fields {
		var ok bool
		counts[i], ok = parseCount(field)
		if !ok {
			return nil, false
		}
	}
	return counts, true
}

// standardNumber respells a Fortran exponent, a decimal comma and a typographic minus.
var standardNumber = strings.NewReplacer("D", "e", "d", "e", ",", ".", "−", "-").Replace

// parseValue reads a real number, NaN and infinity included.
func parseValue(word []byte) (float64, bool) {
	if n, ok := plainNumber(word); ok {
		return float64(n), true
	}
	if len(word) == 0 || bytes.IndexByte(word, '_') >= 0 {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(word), 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(standardNumber(string(word)), 64)
	}
	return x, !errors.Is(err, strconv.ErrSyntax)
}

func isValue(word []byte) bool {
	_, ok := parseValue(word)
	return ok
}

func allValues(fields [][]byte) bool {
	return !slices.ContainsFunc(fields, func(field []byte) bool { return !isValue(field) })
}

// isZero tells a written zero from a number that is only too small for a float64.
func isZero(word []byte) bool {
	for _, c := range word {
		if c|0x20 == 'e' || c|0x20 == 'd' {
			break
		}
		if c >= '1' && c <= '9' || c|0x20 == 'n' {
			return false
		}
	}
	return true
}
