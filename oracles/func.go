package oracles

// FromFunc returns the matroid on n elements whose independent sets are those that the function
// accepts. The function gets distinct elements in any order, and must not keep or change the
// slice. Every query passes it a whole set, so for large instances implement [Set] instead.
// For a nil function it returns nil, which the solver refuses.
func FromFunc(n int, independent func(elements []int) bool) Matroid {
	if independent == nil {
		return nil
	}
	return &funcMatroid{n, independent}
}

type funcMatroid struct {
	n           int
	independent func([]int) bool
}

func (m *funcMatroid) Len() int    { return m.n }
func (m *funcMatroid) NewSet() Set { return &funcSet{independent: m.independent} }

type funcSet struct {
	independent func([]int) bool
	members     []int
}

func (s *funcSet) CanAdd(e int) bool {
	trial := append(s.members, e)
	s.members = trial[:len(s.members)]
	return s.independent(trial)
}

func (s *funcSet) Add(e int) { s.members = append(s.members, e) }
