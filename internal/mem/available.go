package mem

import (
	"errors"
	"fmt"
	"math"
)

// Unknown is what Available returns where the system does not tell.
const Unknown = math.MaxInt64

// ErrNotEnough marks a refusal for lack of memory.
var ErrNotEnough = errors.New("not enough memory")

// Check refuses something that needs more bytes than are available.
func Check(what string, need float64) error {
	if need < 16<<20 {
		return nil
	}
	if available := float64(Available()); need > available {
		return fmt.Errorf("%w: %s needs about %s, and %s is available", ErrNotEnough, what, InWords(need), InWords(available))
	}
	return nil
}

// InWords formats a number of bytes.
func InWords(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
