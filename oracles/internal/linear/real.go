package linear

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/random"
)

const (
	// roundingNoise is a few units in the last place of a scaled column's largest entry.
	roundingNoise = 0x1p-51
	// tameCoefficient is how far a coefficient may magnify error before the tolerance follows it.
	tameCoefficient = 1000
	// clearRemainder is above the rounding error of any set that the tolerance lets grow.
	clearRemainder = 1e-3
	// tameGrowth is how far elimination may magnify a row before pivots are chosen against that.
	tameGrowth = 100
	// pivotThreshold bounds the entries of stored vectors by its inverse.
	pivotThreshold = 0.5
	// A probe of a remainder r is about as large as r. With this many, each held to a hundredth
	// of the tolerance, a column even at the tolerance passes for dependent once in 10^8 times.
	realProbes, probeMargin = 4, 0.01
)

// Real returns the matrix over the reals, with each column scaled to a largest entry of 1.
func Real(e Entries, tolerance float64) *Matrix {
	m, values := newMatrix(e, e.hash(), e.Value, func(a, b float64) float64 {
		return max(-math.MaxFloat64, min(a+b, math.MaxFloat64))
	})
	for col := range m.Len() {
		column := values[m.columns.Start[col]:m.columns.Start[col+1]]
		largest := floats.Norm(column, math.Inf(1))
		for i := range column {
			column[i] /= largest // the inverse of a tiny one would overflow
		}
	}
	m.caveat = fast.Numerical
	m.newArithmetic = func() arithmetic {
		n := newNumeric[float64](m, &floating{}, values, realProbes)
		n.noise, n.vanish, n.prove = roundingNoise, probeMargin*tolerance, max(clearRemainder, tolerance*float64(m.rows))
		witness := make([]float64, m.rows)
		for row := range witness {
			witness[row] = n.field.Draw(&n.source)
		}
		return &approximate{n, tolerance, witness}
	}
	return m
}

// approximate is elimination with threshold pivoting and a running check of the condition.
type approximate struct {
	*numeric[float64]
	tolerance float64
	// witness is a random column with every stored vector subtracted. It shows how much
	// elimination magnifies each row, which threshold pivoting alone does not bound.
	witness []float64
}

func (a *approximate) alwaysRecords() bool { return true }

func (a *approximate) largest(rows []uint32) (largest float64) {
	for _, row := range rows {
		largest = max(largest, math.Abs(a.working[row]))
	}
	return largest
}

// limit is the tolerance, scaled up as the working column's coefficients scale up rounding error.
// It also returns the member with the largest coefficient, if that raised the limit.
func (a *approximate) limit(x *Echelon) (limit float64, member uint32) {
	largest, member := float64(tameCoefficient), uint32(ids.None)
	a.coefficients(x, func(j uint32, coefficient float64) {
		if size := math.Abs(coefficient); size > largest {
			largest, member = size, x.vectors[j].element
		}
	})
	return a.tolerance * largest / tameCoefficient, member
}

func (a *approximate) independent(x *Echelon, nonzeros []uint32) bool {
	for _, row := range nonzeros { // nothing was subtracted in a row that no member uses
		if !x.occupied.Has(row) && math.Abs(a.working[row]) > a.tolerance {
			return true
		}
	}
	remainder := a.largest(nonzeros)
	if remainder <= a.tolerance {
		return false
	}
	limit, member := a.limit(x)
	x.blamed = member
	return remainder > limit
}

func (a *approximate) stablePivots(nonzeros, found []uint32) []uint32 {
	least := pivotThreshold * a.largest(nonzeros)
	for _, row := range nonzeros {
		if !(math.Abs(a.working[row]) < least) { // keeps a row even if an overflow made NaN
			found = append(found, row)
		}
	}
	// Once the witness has grown, sparsity gives way: take the pivot that leaves it smallest.
	var along, length, grown float64
	for _, row := range nonzeros {
		along, length = along+a.witness[row]*a.working[row], length+a.working[row]*a.working[row]
		grown = max(grown, math.Abs(a.witness[row]))
	}
	if grown <= tameGrowth {
		return found
	}
	miss := func(row uint32) float64 { return math.Abs(a.witness[row]/a.working[row] - along/length) }
	return append(found[:0], slices.MinFunc(found, func(p, q uint32) int { return cmp.Compare(miss(p), miss(q)) }))
}

func (a *approximate) store(v *vector, nonzeros []uint32, record bool) int {
	factor := a.witness[v.pivot] / a.working[v.pivot]
	for _, row := range nonzeros {
		a.witness[row] -= factor * a.working[row]
	}
	return a.numeric.store(v, nonzeros, record)
}

func (a *approximate) support(x *Echelon, found []uint32) []uint32 {
	limit, _ := a.limit(x)
	a.coefficients(x, func(j uint32, coefficient float64) {
		if math.Abs(coefficient) > limit {
			found = append(found, j)
		}
	})
	return found
}

// floating does dense work through gonum's vector kernels.
type floating struct{ a, b mat.VecDense }

func (f *floating) view(a, b []float64) {
	f.a.SetRawVector(blas64.Vector{N: len(a), Inc: 1, Data: a})
	f.b.SetRawVector(blas64.Vector{N: len(b), Inc: 1, Data: b})
}

func (f *floating) Subtract(target, values []float64, factor float64) {
	f.view(target, values)
	f.a.AddScaledVec(&f.a, -factor, &f.b)
}

func (f *floating) Dot(other, values []float64) float64 {
	f.view(other, values)
	return mat.Dot(&f.a, &f.b)
}

func (*floating) SubtractAt(target []float64, at []uint32, values []float64, factor float64) {
	values = values[:len(at)]
	for i, place := range at {
		target[place] -= factor * values[i]
	}
}

func (*floating) DotAt(other []float64, at []uint32, values []float64) (sum float64) {
	for i, place := range at {
		sum += other[place] * values[i]
	}
	return sum
}

func (*floating) Scale(values []float64, factor float64) { floats.Scale(factor, values) }
func (*floating) Product(a, b float64) float64           { return a * b }
func (*floating) Inverse(a float64) float64              { return 1 / a }
func (*floating) Negative(a float64) float64             { return -a }
func (*floating) Draw(source *random.Source) float64     { return 2*source.Float() - 1 }
