package oracles_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/oracles"
	"github.com/mis-solve/mis-solve/oracles/oracletest"
)

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

func TestEveryKindAgreesWithItsTruth(t *testing.T) {
	for _, kind := range testkit.Kinds {
		t.Run(kind, rapid.MakeCheck(func(t *rapid.T) {
			random := drawRandom(t)
			m, truth := testkit.Draw(kind, random.IntN(40), random.IntN(20), random)
			set, members := m.NewSet(), []int{}
			for _, e := range random.Perm(m.Len()) {
				want := truth(append(members, e))
				if set.CanAdd(e) != want {
					t.Fatalf("CanAdd(%d) to %v is not %v", e, members, want)
				}
				if want && random.IntN(4) > 0 {
					set.Add(e)
					members = append(members, e)
				}
			}
		}))
	}
}

func TestEveryKindConforms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range testkit.Kinds {
		for _, n := range []int{0, 1, 7, 10, 120} {
			m, _ := testkit.Draw(kind, n, n/2, random)
			if err := oracletest.Check(m); err != nil {
				t.Errorf("%s on %d elements: %v", kind, n, err)
			}
		}
	}
}

type sharedState struct{ count *int }

func (s sharedState) Len() int            { return 4 }
func (s sharedState) NewSet() oracles.Set { *s.count = 0; return s }
func (s sharedState) CanAdd(int) bool     { return *s.count < 1 }
func (s sharedState) Add(int)             { *s.count++ }

func TestConformanceCatchesFakes(t *testing.T) {
	pathMatching := func(elements []int) bool {
		return !slices.ContainsFunc(elements, func(e int) bool { return slices.Contains(elements, e+1) })
	}
	notHereditary := func(elements []int) bool { return !slices.Contains(elements, 1) || slices.Contains(elements, 0) }
	for _, c := range []struct {
		m    oracles.Matroid
		want string
	}{
		{oracles.FromFunc(3, pathMatching), "exchange axiom"},
		{oracles.FromFunc(200, pathMatching), "exchange axiom"},
		{oracles.FromFunc(3, notHereditary), "subset axiom"},
		{sharedState{new(int)}, "changed its answers"},
	} {
		if err := oracletest.Check(c.m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestRoutesAreDisjointPaths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := drawRandom(t)
		network, terminals := testkit.DrawNetwork(40, 1+random.IntN(25), random.IntN(2) == 0, random)
		m := must.Get(oracles.Gammoid(network, terminals))
		chosen := basis(m)
		load, visits := map[int]int{}, map[uint32]int{}
		for i, route := range must.Get(oracles.Routes(m, chosen)) {
			at := network.Source
			for _, a := range route {
				load[a]++
				visits[network.Head[a]]++
				if network.Tail[a] != at || load[a] > network.Capacity[a] || network.DisjointNodes && visits[network.Head[a]] > 1 {
					t.Fatalf("route %v breaks at arc %d", route, a)
				}
				at = network.Head[a]
			}
			if at != terminals[chosen[i]] {
				t.Fatalf("route %v ends at %d", route, at)
			}
		}
	})
}

func TestConstructorsRefuseBadData(t *testing.T) {
	one := []uint32{0}
	for name, err := range map[string]error{
		"class without capacity": second(oracles.Partition([]uint32{1}, []int{1})),
		"negative capacity":      second(oracles.Partition(one, []int{-1})),
		"negative rank":          second(oracles.Uniform(3, -1)),
		"uneven ends":            second(oracles.Graphic(one, nil)),
		"cyclic groups":          second(oracles.Laminar(one, []int{0}, []int{1})),
		"negative arc":           second(oracles.Gammoid(oracles.Network{Tail: one, Head: one, Capacity: []int{-2}}, one)),
		"entry outside":          second(oracles.Transversal(&oracles.Sparse{Row: one, Col: one})),
		"nil matrix":             second(oracles.Linear(nil, oracles.Rational())),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func basis(m oracles.Matroid) (members []int) {
	set := m.NewSet()
	for e := range m.Len() {
		if set.CanAdd(e) {
			set.Add(e)
			members = append(members, e)
		}
	}
	return members
}

func TestAFailedGammoidIsNil(t *testing.T) {
	if m, err := oracles.Gammoid(oracles.Network{Tail: []uint32{1}}, nil); m != nil || err == nil {
		t.Errorf("got %#v, %v", m, err)
	}
}
