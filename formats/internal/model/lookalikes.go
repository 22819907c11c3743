package model

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Lookalikes finds two labels that are probably one, typed in two ways: they differ only in case, in the width of
// their letters, or by a final full stop.
func (n *Names) Lookalikes() (first, second string, found bool) {
	byPlainForm := make(map[string]string, n.texts.len())
	for i := range uint32(n.texts.len()) {
		label := n.texts.text(i)
		plain := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(label)), ".")
		if earlier, known := byPlainForm[plain]; known {
			return earlier, label, true
		}
		byPlainForm[plain] = label
	}
	return "", "", false
}
