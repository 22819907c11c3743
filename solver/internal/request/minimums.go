package request

// Minimums has, for each side of a bipartite problem, the fewest edges that each vertex must take. It goes by the
// caller's numbers, and a vertex past the end of a list needs none.
type Minimums [2][]uint32

// Exist is false for a problem without any.
func (m Minimums) Exist() bool { return m[0] != nil || m[1] != nil }

// Of is the minimum of one vertex.
func (m Minimums) Of(side int, number uint32) uint32 {
	if uint64(number) >= uint64(len(m[side])) {
		return 0
	}
	return m[side][number]
}
