package gen

import (
	"fmt"
	"slices"
	"strconv"
)

// These matrices are not triangular in any order, so elimination fills them in.

func (b *builder) addCode(n int, field string) {
	const ones = 3
	b.elements, b.Optimum = 2*n, Unknown
	draws := b.Fork(b.Next())
	b.parts = append(b.parts, part{header: fmt.Sprintf("matroid linear\nfield %s\nrows %d\n", field, n), field: func(text []byte, e uint32) []byte {
		var rows [ones]uint64
		for i := range rows {
			rows[i] = 1 + draws.At(ones*uint64(e)+uint64(i))%uint64(n)
		}
		slices.Sort(rows[:])
		for _, row := range slices.Compact(rows[:]) {
			text = append(strconv.AppendUint(text, row, 10), ',')
		}
		return text[:len(text)-1]
	}})
}

func twoCodes(field string) func(*builder, int) {
	return func(b *builder, n int) {
		b.addCode(n, field)
		b.addCode(n, field)
	}
}

func (b *builder) realCodes(n int) {
	b.addCode(n, "real")
	place := b.permutation(2 * n)
	b.addClasses(n, b.column(func(e int) int { return int(place[e] / 2) }))
}

// stencil is diagonally dominant and irreducible, so its rank is full.
func (b *builder) stencil(n int) {
	b.elements, b.Optimum = n*n, n*n
	b.parts = append(b.parts, part{header: fmt.Sprintf("matroid linear\nfield real\nrows %d\n", n*n), field: func(text []byte, e uint32) []byte {
		at := int(e)
		text = fmt.Appendf(text, "%d:4.2", at+1)
		for _, step := range []int{1, n} {
			if at/step%n > 0 {
				text = fmt.Appendf(text, ",%d:-1", at+1-step)
			}
			if at/step%n < n-1 {
				text = fmt.Appendf(text, ",%d:-1.1", at+1+step)
			}
		}
		return text
	}})
}
