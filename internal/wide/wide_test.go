package wide_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/wide"
)

func TestAgainstBigNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() (wide.Int, *big.Int) {
			n, shift := rapid.Int64().Draw(t, "n"), rapid.UintRange(0, 30).Draw(t, "shift")
			return wide.Of(n).Lsh(shift), new(big.Int).Lsh(big.NewInt(n), shift)
		}
		a, x := draw()
		b, y := draw()
		n := rapid.IntRange(0, 1<<30).Draw(t, "factor")
		for _, c := range []struct {
			got  wide.Int
			want *big.Int
		}{
			{a.Plus(b), new(big.Int).Add(x, y)}, {a.Minus(b), new(big.Int).Sub(x, y)},
			{a.Times(n), new(big.Int).Mul(x, big.NewInt(int64(n)))}, {a.Rsh(uint(n % 64)), new(big.Int).Rsh(x, uint(n%64))},
		} {
			if parsed, ok := wide.Parse([]byte(c.want.String())); c.got.String() != c.want.String() || !ok || parsed != c.got || c.got.Bits() != c.want.BitLen() {
				t.Fatalf("%v, not %v", c.got, c.want)
			}
		}
		if got := wide.DifferingBits(a, b); x.Sign() >= 0 && y.Sign() >= 0 && got != new(big.Int).Xor(x, y).BitLen() {
			t.Fatalf("%v and %v do not differ in %d bits", a, b, got)
		}
		if wide.Compare(a, b) != x.Cmp(y) || a.Less(b) && a.Float() > b.Float() || wide.Round(a.Float()).Minus(a).Bits() > max(0, a.Bits()-52) {
			t.Fatalf("%v and %v are out of order, or badly rounded", a, b)
		}
	})
}
