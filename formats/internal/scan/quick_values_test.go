package scan_test

import (
	"testing"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

func FuzzPlainDecimal(f *testing.F) {
	for _, word := range []string{"0.1", "-12.50", "1.", ".5", ".", "-", "", "123456789012345", "0.1234567890123456789", "1e5", "1e-999", "1e999", "1e", "1e1_0", "9007199254740993", "1.2.3", "--1", "-0"} {
		f.Add(word)
	}
	f.Fuzz(func(t *testing.T, word string) {
		quick, isPlain := scan.ParsePlainDecimal([]byte(word))
		if plain, isNumber := scan.ParseValue([]byte(word)); isPlain && (!isNumber || quick != plain || quick == 0 && !scan.IsZero([]byte(word))) {
			t.Errorf("%q gives %v, want %v", word, quick, plain)
		}
	})
}
