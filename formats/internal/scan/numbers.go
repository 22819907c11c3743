package scan

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/internal/ids"
)

// ParseCapacity reads a number of units. No solution is larger than ids.Limit, so that is as
// good as infinite.
func ParseCapacity(word []byte) (int, error) {
	if n, ok := ParseCount(word); ok {
		return int(min(n, ids.Limit)), nil
	}
	switch x, ok := ParseValue(word); {
	case ok && x < 0:
		return 0, fmt.Errorf("the capacity %s is negative", word)
	case IsUnlimited(word):
		return ids.Limit, nil
	}
	return 0, fmt.Errorf("the capacity %s is not a whole number, written without separators", Shown(word))
}

// ParseMinimum is ParseCapacity for the fewest edges of a vertex, which has no word for unlimited.
func ParseMinimum(word []byte) (int, error) {
	if n, ok := ParseCount(word); ok {
		return int(min(n, ids.Limit)), nil
	}
	return 0, fmt.Errorf("the minimum %s is not a whole number from 0 on, written without separators", Shown(word))
}

// IsUnlimited is true for the words for a capacity without a limit.
func IsUnlimited(word []byte) bool {
	return Is(word, "inf", "infinity", "infinite", "∞", "unlimited", "unbounded", "no limit")
}

// ParseCount reads a whole number that is not negative. It takes what spreadsheets and
// numpy.savetxt make of one, such as +7, 7.0 and 7e+00. Huge numbers saturate.
func ParseCount(word []byte) (int64, bool) {
	if n, ok := PlainNumber(word); ok {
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
	x, ok := ParseValue(word)
	if !ok || x < 0 || x != math.Trunc(x) || math.IsInf(x, 0) {
		return 0, false
	}
	return int64(min(x, 1<<62)), true
}

// AllCounts is [ParseCount] for each field.
func AllCounts(fields [][]byte) ([]int64, bool) {
	counts := make([]int64, len(fields))
	for i, field := range fields {
		var ok bool
		counts[i], ok = ParseCount(field)
		if !ok {
			return nil, false
		}
	}
	return counts, true
}

// StandardNumber respells a Fortran exponent, a decimal comma and a typographic minus.
var StandardNumber = strings.NewReplacer("D", "e", "d", "e", ",", ".", "−", "-").Replace

// ParseValue reads a real number, NaN and infinity included.
func ParseValue(word []byte) (float64, bool) {
	if n, ok := PlainNumber(word); ok {
		return float64(n), true
	}
	if len(word) == 0 || bytes.IndexByte(word, '_') >= 0 {
		return 0, false
	}
	if first := word[0] | 0x20; first >= 'a' && first <= 'z' && (first != 'i' && first != 'n' || len(word) > len("infinity")) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(word), 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(StandardNumber(string(word)), 64)
	}
	return x, !errors.Is(err, strconv.ErrSyntax)
}

// IsValue reports whether a word is a number.
func IsValue(word []byte) bool {
	_, ok := ParseValue(word)
	return ok
}

// AllValues reports whether every field is a number.
func AllValues(fields [][]byte) bool {
	return !slices.ContainsFunc(fields, func(field []byte) bool { return !IsValue(field) })
}

// IsZero tells a written zero from a number that is only too small for a float64.
func IsZero(word []byte) bool {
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

// FirstText splits the codes that readers produce. A label that is a plain number below it is
// its own code; any other label is FirstText plus its rank of first appearance.
const FirstText = 1 << 31

// PlainNumber parses a label that prints back as itself: digits, with no leading zero.
func PlainNumber[T string | []byte](label T) (uint32, bool) {
	if len(label) == 0 || len(label) > 10 || len(label) > 1 && label[0] == '0' {
		return 0, false
	}
	n := uint64(0)
	for i := range len(label) {
		digit := label[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + uint64(digit)
	}
	return uint32(n), n < FirstText
}

// WholeNumber reads the spellings that pandas, NumPy and R give a whole number that they hold as a
// float: 7.0, 7.000000, 7.000e+00 and 1e+05. It is false for plain digits, and for 1.000, which
// may be a thousand.
func WholeNumber(label []byte) (int64, bool) {
	if digits, isFloat := bytes.CutSuffix(label, []byte(".0")); isFloat {
		if n, ok := PlainNumber(digits); ok {
			return int64(n), true
		}
	}
	if !floatSpelling.Match(label) {
		return 0, false
	}
	n, ok := ParseCount([]byte(StandardNumber(string(label))))
	return n, ok && n < 1<<53
}

var floatSpelling = regexp.MustCompile(`^(0|[1-9]\d*)[.,]0+$|^\d(\.\d+)?[eE]\+\d\d$|^\d\.\d+E\d\d?$`)
