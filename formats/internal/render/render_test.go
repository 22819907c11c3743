package render

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

func TestNumberEqualsStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Uint32().Draw(t, "n") >> rapid.IntRange(0, 31).Draw(t, "shift")
		if got := string(Number([]byte("x"), n)); got != fmt.Sprint("x", n) {
			t.Fatal(got)
		}
	})
}
