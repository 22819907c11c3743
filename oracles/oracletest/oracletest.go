// Package oracletest checks that an oracles.Matroid really is a matroid.
package oracletest

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/mis-solve/mis-solve/oracles"
)

const (
	// exhaustiveUpTo is the most elements whose subsets are all tried.
	exhaustiveUpTo = 10
	samples        = 8
	// largestSample bounds the elements of one check of ranks.
	largestSample = 2000
)

// Check returns nil, or an error with a counterexample. Up to 10 elements it proves the matroid
// axioms by trying every subset. For more it does so on random minors, and checks on larger
// samples that the order of additions does not change a rank. It also checks that queries leave
// a set unchanged, and that sets do not affect each other. It is deterministic.
func Check(m oracles.Matroid) error {
	if m == nil || m.Len() < 0 {
		return errors.New("the matroid is nil or its length is negative")
	}
	random := rand.New(rand.NewPCG(1, uint64(m.Len())))
	if m.Len() <= exhaustiveUpTo {
		return checkMinor(m, nil, random.Perm(m.Len()), random)
	}
	for range samples {
		sample := random.Perm(m.Len())[:min(m.Len(), largestSample)]
		ground, rest := sample[:exhaustiveUpTo-2], sample[exhaustiveUpTo-2:]
		// Circuits show in a few elements only when nearly a whole basis is contracted.
		contracted := greedy(m, rest)
		contracted = contracted[:max(0, len(contracted)-random.IntN(5))]
		if err := errors.Join(checkMinor(m, contracted, ground, random), checkRanks(m, sample, random)); err != nil {
			return err
		}
	}
	return nil
}

func greedy(m oracles.Matroid, elements []int) (basis []int) {
	set := m.NewSet()
	for _, e := range elements {
		if set.CanAdd(e) {
			set.Add(e)
			basis = append(basis, e)
		}
	}
	return basis
}

func shuffled(elements []int, random *rand.Rand) []int {
	elements = slices.Clone(elements)
	random.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
	return elements
}

func checkRanks(m oracles.Matroid, sample []int, random *rand.Rand) error {
	sample = sample[:1+random.IntN(len(sample))]
	first, second := greedy(m, sample), greedy(m, shuffled(sample, random))
	if len(first) != len(second) {
		return fmt.Errorf("the exchange axiom fails: %v and %v are both maximal in %v", first, second, sample)
	}
	if again := greedy(m, shuffled(first, random)); len(again) != len(first) {
		return fmt.Errorf("%v is independent in one order, but another keeps only %v", first, again)
	}
	return nil
}

// minor is the matroid on ground, with the independent set contracted always present.
type minor struct {
	oracles.Matroid
	contracted, ground []int
}

func (m minor) elements(subset uint) []int {
	elements := slices.Clone(m.contracted)
	for ; subset != 0; subset &= subset - 1 {
		elements = append(elements, m.ground[bits.TrailingZeros(subset)])
	}
	return elements
}

// addable returns the elements that an independent subset can take.
func (m minor) addable(subset uint, random *rand.Rand) (uint, error) {
	set, bystander := m.NewSet(), m.NewSet()
	for _, e := range shuffled(m.elements(subset), random) {
		set.Add(e)
	}
	var answers [2]uint
	for pass := range answers {
		for _, i := range random.Perm(len(m.ground)) {
			if subset>>i&1 == 0 && set.CanAdd(m.ground[i]) {
				answers[pass] |= 1 << i
			}
		}
		if pass == 0 && answers[0] != 0 {
			if e := m.ground[bits.TrailingZeros(answers[0])]; bystander.CanAdd(e) {
				bystander.Add(e)
			}
		}
	}
	if answers[0] != answers[1] {
		return 0, fmt.Errorf("the set %v changed its answers, after queries and an addition to another set", m.elements(subset))
	}
	return answers[0], nil
}

func checkMinor(matroid oracles.Matroid, contracted, ground []int, random *rand.Rand) error {
	m, all := minor{matroid, contracted, ground}, uint(1)<<len(ground)
	independent, addable := make([]bool, all), make([]uint, all)
	independent[0] = true
	for subset := range all {
		if !independent[subset] {
			continue
		}
		for rest := subset; rest != 0; rest &= rest - 1 {
			last := rest & -rest
			if !independent[subset&^last] || addable[subset&^last]&last == 0 {
				return fmt.Errorf("the subset axiom fails: %v is independent, but cannot be built from %v", m.elements(subset), m.elements(subset&^last))
			}
		}
		var err error
		addable[subset], err = m.addable(subset, random)
		if err != nil {
			return err
		}
		for rest := addable[subset]; rest != 0; rest &= rest - 1 {
			independent[subset|rest&-rest] = true
		}
	}
	for small := range all {
		for large := uint(0); independent[small] && large < all; large++ {
			if independent[large] && bits.OnesCount(large) > bits.OnesCount(small) && large&addable[small] == 0 {
				return fmt.Errorf("the exchange axiom fails: %v can take no element of the larger %v", m.elements(small), m.elements(large))
			}
		}
	}
	return nil
}
