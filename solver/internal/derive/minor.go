// Package derive makes matroids from others: minors and direct sums. Where it can, the result has the tuned paths
// of what it was made from.
package derive

import (
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/oracles"
)

// Minor is as in [fast.Reducible], for any matroid.
func Minor(m oracles.Matroid, kept, contracted []uint32) (oracles.Matroid, error) {
	if reducible, ok := m.(fast.Reducible[oracles.Matroid]); ok {
		return reducible.Minor(kept, contracted)
	}
	return plainMinor{base: m, kept: kept, contracted: contracted}, nil
}

// plainMinor begins each set with the contracted elements.
type plainMinor struct {
	base             oracles.Matroid
	kept, contracted []uint32
	calls            *int64 // for those beginnings, which no engine sees; nil if they are not counted
}

// Counting returns a minor that adds to calls what it asks of its base unseen.
func Counting(m oracles.Matroid, calls *int64) oracles.Matroid {
	if minor, ok := m.(plainMinor); ok {
		minor.calls = calls
		return minor
	}
	return m
}

func (m plainMinor) Len() int { return len(m.kept) }

func (m plainMinor) NewSet() oracles.Set {
	set := m.base.NewSet()
	for _, e := range m.contracted {
		set.Add(int(e))
	}
	if m.calls != nil {
		*m.calls += int64(len(m.contracted))
	}
	return renumbered{set, m.kept}
}

type renumbered struct {
	set  oracles.Set
	kept []uint32
}

func (s renumbered) CanAdd(e int) bool { return s.set.CanAdd(int(s.kept[e])) }
func (s renumbered) Add(e int)         { s.set.Add(int(s.kept[e])) }
