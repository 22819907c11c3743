package exchange_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/testkit"
	"github.com/mis-solve/mis-solve/solver/internal/exchange"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

func without(list []int, e int) []int {
	return slices.DeleteFunc(slices.Clone(list), func(other int) bool { return other == e })
}

// missingFrom lists those of some elements that another list lacks.
func missingFrom(other, elements []int) (missing []uint32) {
	for _, e := range elements {
		if !slices.Contains(other, e) {
			missing = append(missing, uint32(e))
		}
	}
	return missing
}

// drawIndependent keeps most of an earlier set.
func drawIndependent(n int, earlier []int, independent testkit.Truth, random *rand.Rand) (set []int) {
	set = slices.DeleteFunc(slices.Clone(earlier), func(int) bool { return random.IntN(4) == 0 })
	for _, e := range random.Perm(n)[:random.IntN(n)] {
		if !slices.Contains(set, e) && independent(append(set, e)) {
			set = append(set, e)
		}
	}
	return set
}

func TestCircuitsAndCutsStayRightUnderSwaps(t *testing.T) {
	for _, kind := range testkit.Kinds {
		t.Run(kind, rapid.MakeCheck(func(t *rapid.T) { checkSwaps(t, kind, rapid.Uint64().Draw(t, "instance")) }))
	}
}

// In these instances a column can be added on a pivot far smaller than that of an earlier addition.
func TestALargePivotDoesNotHideASmallOne(t *testing.T) {
	for _, instance := range []uint64{0x78b1, 0x78ee, 0x7930, 0x7a3f} {
		checkSwaps(t, "real", instance)
	}
}

func checkSwaps(t rapid.TB, kind string, instance uint64) {
	const n = 14
	random := rand.New(rand.NewPCG(instance, 0))
	m, independent := testkit.Draw(kind, n, 6, random)
	members := drawIndependent(n, nil, independent, random)
	set := exchange.New(m, missingFrom(nil, members), work.NewMeter(context.Background(), 1))
	for range 4 {
		next := drawIndependent(n, members, independent, random)
		set.Swap(missingFrom(next, members), missingFrom(members, next))
		members = next
		e := random.IntN(n)
		if !slices.Contains(members, e) {
			checkElement(t, set, members, e, independent)
		}
	}
}

func checkElement(t rapid.TB, set fast.Exchanger, members []int, e int, independent testkit.Truth) {
	circuit, addable := set.Circuit(uint32(e), nil)
	if want := independent(append(slices.Clone(members), e)); addable != want || set.CanAdd(e) != want {
		t.Fatalf("%d beside %v: addable is %v", e, members, addable)
	}
	for i := 0; i < len(members) && !addable; i++ {
		member := uint32(members[i])
		replaces := independent(append(without(members, members[i]), e))
		if slices.Contains(circuit, member) != replaces || slices.Contains(set.Cut(member, fast.Scope{}, nil), uint32(e)) != replaces {
			t.Fatalf("%d for %d in %v: want %v, with the circuit %v", e, member, members, replaces, circuit)
		}
	}
}
