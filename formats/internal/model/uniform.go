package model

import (
	"errors"
	"fmt"

	"github.com/mis-solve/mis-solve/oracles"
)

// UniformKind allows any set up to a size.
var UniformKind = &Kind{
	Name: "uniform",
	Spec: Spec{Syntax: "uniform:K", File: NoFile},
	New:  func(kind *Kind) Part { return &uniform{base: newBase(kind), rank: unset, elements: unset} },
}

const unset = -1

type uniform struct {
	base
	rank, elements int
}

func (u *uniform) Len() int            { return u.elements }
func (u *uniform) SetLen(elements int) { u.elements = elements }
func (u *uniform) Fields() []Field     { return []Field{capacitySetting("rank", &u.rank, unset)} }
func (u *uniform) Describe() string    { return fmt.Sprintf("at most %d elements", u.rank) }

func (u *uniform) Check() error {
	if u.rank == unset {
		return errors.New("a uniform matroid needs a rank")
	}
	return nil
}

func (u *uniform) Matroid() (oracles.Matroid, error) { return oracles.Uniform(u.elements, u.rank) }

func (u *uniform) Limits() ([]int, func(e int, visit func(row int))) {
	return []int{u.rank}, func(_ int, visit func(row int)) { visit(0) }
}
