package scan

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Weights is a list that stays exact as long as all its numbers are whole.
type Weights struct {
	// Whole is used until the first number that needs Decimal.
	Whole   []int64
	Decimal []float64
	// Lacking counts the rows that have no valid weight, and a 0 in its place. Err is about the first.
	Lacking int
	Err     error
	line    int64 // of Err, in a batch
}

// ErrNoWeight is the cause where a row has no weight at all.
var ErrNoWeight = errors.New("the weight is missing")

// Len is the number of weights.
func (w *Weights) Len() int { return len(w.Whole) + len(w.Decimal) }

// Clear empties the list, and keeps its room.
func (w *Weights) Clear() { *w = Weights{Whole: w.Whole[:0]} }

// Truncate keeps so many weights.
func (w *Weights) Truncate(count int) {
	if w.Decimal != nil {
		w.Decimal = w.Decimal[:count]
	} else {
		w.Whole = w.Whole[:count]
	}
}

// AddWhole appends a weight.
func (w *Weights) AddWhole(n int64) {
	if w.Decimal != nil {
		w.Decimal = mem.Append(w.Decimal, float64(n))
	} else {
		w.Whole = mem.Append(w.Whole, n)
	}
}

func (w *Weights) useDecimals() {
	if w.Decimal == nil {
		w.Decimal = mem.Reuse[float64](w.Whole)
		for i, n := range w.Whole {
			w.Decimal[i] = float64(n)
		}
		w.Whole = nil
	}
}

// AddFloat appends a weight.
func (w *Weights) AddFloat(x float64) {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		w.AddLacking(fmt.Errorf("the weight %v is not a finite number", x))
	case x == math.Trunc(x) && math.Abs(x) < 1<<63:
		w.AddWhole(decimal.Whole(x))
	default:
		w.useDecimals()
		w.Decimal = mem.Append(w.Decimal, x)
	}
}

// AddLacking stands for a row without a valid weight.
func (w *Weights) AddLacking(cause error) {
	w.AddWhole(0)
	w.Lacking++
	w.Err = cmp.Or(w.Err, cause)
}

// floatDigits is the most digits that the shortest decimal of a float64 has.
const floatDigits = 17

var maybeThousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// Parse appends the weight that a word spells.
func (w *Weights) Parse(word []byte) {
	digits := word
	if whole, fraction, ok := bytes.Cut(word, []byte(".")); ok && len(bytes.Trim(fraction, "0")) == 0 {
		digits = whole
	}
	if bytes.IndexByte(digits, '.') < 0 {
		n, err := strconv.ParseInt(string(digits), 10, 64)
		if err == nil && n != math.MinInt64 {
			w.AddWhole(n)
			return
		}
		// A huge number that is a float64 written out, such as 1e20, counts as a decimal.
		isFloat := len(digits) < len(word) || len(bytes.Trim(digits, "+-0")) <= floatDigits
		if err == nil || errors.Is(err, strconv.ErrRange) && len(bytes.Trim(digits, "+-0123456789")) == 0 && !isFloat {
			w.AddLacking(fmt.Errorf("the weight %s reaches 2^63, the limit for whole weights", Shown(word)))
			return
		}
	}
	switch x, ok := ParseValue(word); {
	case len(word) == 0:
		w.AddLacking(ErrNoWeight)
	case !ok:
		w.AddLacking(fmt.Errorf("the weight %s is not a number", Shown(word)))
	case math.IsNaN(x) || math.IsInf(x, 0):
		w.AddLacking(fmt.Errorf("the weight %s is not a finite number", Shown(word)))
	default:
		w.AddFloat(x)
	}
}

// MayHaveThousands is true for a number such as 1,500, whose comma has two readings.
func MayHaveThousands(word []byte) bool {
	return bytes.IndexByte(word, ',') > 0 && maybeThousands.Match(word)
}

// AddCopy appends weight i again, or its negative.
func (w *Weights) AddCopy(i int, negated bool) {
	sign := int64(1 - 2*fast.Int(negated))
	if w.Decimal != nil {
		w.AddFloat(float64(sign) * w.Decimal[i])
	} else {
		w.AddWhole(sign * w.Whole[i])
	}
}

// AddFrom appends weight i of another list.
func (w *Weights) AddFrom(other *Weights, i int) {
	if other.Decimal != nil {
		w.AddFloat(other.Decimal[i])
	} else {
		w.AddWhole(other.Whole[i])
	}
}

// Extend appends another list, but for its error.
func (w *Weights) Extend(other *Weights) {
	w.Lacking += other.Lacking
	if other.Decimal == nil && w.Decimal == nil && w.Len()+other.Len() <= cap(w.Whole) {
		w.Whole = append(w.Whole, other.Whole...)
		return
	}
	for _, n := range other.Whole {
		w.AddWhole(n)
	}
	for _, x := range other.Decimal {
		w.AddFloat(x)
	}
}

// Append appends weight i so that Parse reads it back unchanged.
func (w *Weights) Append(text []byte, i int) []byte {
	if w.Decimal == nil {
		return strconv.AppendInt(text, w.Whole[i], 10)
	}
	return strconv.AppendFloat(text, w.Decimal[i], 'g', -1, 64)
}

// AddWeight gives the current row a weight, if weights are wanted. A bad one is no error yet.
func (b *Batch) AddWeight(word []byte) {
	if !b.weighs {
		return
	}
	b.weights.Parse(word)
	b.placeWeightError()
}

// AddBadWeight is AddWeight for a cell that is known to be none.
func (b *Batch) AddBadWeight(cause error) {
	if b.weighs {
		b.weights.AddLacking(cause)
		b.placeWeightError()
	}
}

func (b *Batch) placeWeightError() {
	if b.weights.Err != nil && b.weights.line == 0 {
		b.weights.line = b.Lines
	}
}
