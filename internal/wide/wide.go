// Package wide has whole numbers of 128 bits. They hold any sum or price of 64-bit weights exactly.
package wide

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Int is in two's complement. Its zero value is 0.
type Int struct {
	high int64
	low  uint64
}

// Of widens a number.
func Of(n int64) Int { return Int{n >> 63, uint64(n)} }

// Plus is a + b.
func (a Int) Plus(b Int) Int {
	low, carry := bits.Add64(a.low, b.low, 0)
	return Int{a.high + b.high + int64(carry), low}
}

// Minus is a − b.
func (a Int) Minus(b Int) Int {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return Int{a.high - b.high - int64(borrow), low}
}

// Negated is −a.
func (a Int) Negated() Int { return Int{}.Minus(a) }

// Times is a × n, for n ≥ 0.
func (a Int) Times(n int) Int {
	high, low := bits.Mul64(a.low, uint64(n))
	return Int{a.high*int64(n) + int64(high), low}
}

// Lsh is a × 2^n.
func (a Int) Lsh(n uint) Int {
	if n >= 64 {
		return Int{int64(a.low << (n - 64)), 0}
	}
	return Int{a.high<<n | int64(a.low>>(64-n)), a.low << n}
}

// Rsh is a / 2^n, rounded down, for n below 64.
func (a Int) Rsh(n uint) Int { return Int{a.high >> n, a.low>>n | uint64(a.high)<<(64-n)} }

// Less is a < b.
func (a Int) Less(b Int) bool { return a.Minus(b).high < 0 }

// Positive is a > 0.
func (a Int) Positive() bool { return Int{}.Less(a) }

// Compare is -1, 0 or 1, as cmp.Compare is.
func Compare(a, b Int) int {
	switch {
	case a == b:
		return 0
	case a.Less(b):
		return -1
	}
	return 1
}

// Max is the larger.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Min is the smaller.
func Min(a, b Int) Int {
	if a.Less(b) {
		return a
	}
	return b
}

// Int64 narrows a number, if it fits.
func (a Int) Int64() (n int64, fits bool) { return int64(a.low), a.high == int64(a.low)>>63 }

// Bits is the length of the magnitude.
func (a Int) Bits() int {
	a = Max(a, a.Negated())
	if a.high != 0 {
		return 64 + bits.Len64(uint64(a.high))
	}
	return bits.Len64(a.low)
}

// DifferingBits is the number of low bits that must be cut off to make a and b equal.
func DifferingBits(a, b Int) int {
	if a.high != b.high {
		return 64 + bits.Len64(uint64(a.high^b.high))
	}
	return bits.Len64(a.low ^ b.low)
}

// Float converts to float64. It is monotone: a ≤ b implies a.Float() ≤ b.Float().
func (a Int) Float() float64 {
	if n, fits := a.Int64(); fits {
		return float64(n)
	}
	shift := uint(min(a.Bits()-62, 63))
	return math.Ldexp(a.Rsh(shift).Float(), int(shift))
}

// Round returns the number nearest to x.
func Round(x float64) Int {
	if math.Abs(x) < 1<<62 {
		return Of(int64(math.Round(x)))
	}
	fraction, exponent := math.Frexp(x)
	return Of(int64(fraction * (1 << 60))).Lsh(uint(exponent - 60))
}

// Big stores a in into, and returns into.
func (a Int) Big(into *big.Int) *big.Int {
	if n, fits := a.Int64(); fits {
		return into.SetInt64(n)
	}
	return into.Add(into.Lsh(into.SetInt64(a.high), 64), new(big.Int).SetUint64(a.low))
}

// FromBig narrows a number, if it has at most 126 bits.
func FromBig(n *big.Int) (a Int, fits bool) {
	high := new(big.Int).Rsh(n, 64)
	low := new(big.Int).Sub(n, new(big.Int).Lsh(high, 64))
	return Int{high.Int64(), low.Uint64()}, n.BitLen() <= 126
}

// Append appends the decimal digits.
func (a Int) Append(text []byte) []byte {
	if n, fits := a.Int64(); fits {
		return strconv.AppendInt(text, n, 10)
	}
	return a.Big(new(big.Int)).Append(text, 10)
}

func (a Int) String() string { return string(a.Append(nil)) }

// Parse reads what Append writes.
func Parse(text []byte) (a Int, ok bool) {
	if n, err := strconv.ParseInt(string(text), 10, 64); err == nil {
		return Of(n), true
	}
	n, ok := new(big.Int).SetString(string(text[:min(len(text), 50)]), 10)
	if !ok || len(text) > 50 {
		return Int{}, false
	}
	return FromBig(n)
}
