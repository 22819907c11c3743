package linear

import (
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/random"
)

const (
	// roundingNoise is a few units in the last place of a scaled column's largest entry.
	roundingNoise = 0x1p-51
	// tameCoefficient is how far a coefficient may magnify error before the tolerance follows it.
	tameCoefficient = 1000
	// clearRemainder is above the rounding error of any set that the tolerance lets grow.
	clearRemainder = 1e-3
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
		return &approximate{n, tolerance}
	}
	return m
}

// approximate is elimination with threshold pivoting and a running check of the condition.
type approximate struct {
	*numeric[float64]
	tolerance float64
}

func (a *approximate) alwaysRecords() bool { return true }

func (a *approximate) largest(rows []uint32) (largest float64) {
	for _, row := range rows {
		largest = max(largest, math.Abs(a.working[row]))
	}
	return largest
}

// limit is the tolerance, scaled up as the working column's coefficients scale up rounding error.
func (a *approximate) limit(x *Echelon) float64 {
	scale := 1.0
	a.coefficients(x, func(_ uint32, coefficient float64) { scale = max(scale, math.Abs(coefficient)/tameCoefficient) })
	return a.tolerance * scale
}

func (a *approximate) independent(x *Echelon, nonzeros []uint32) bool {
	for _, row := range nonzeros { // nothing was subtracted in a row that no member uses
		if !x.occupied.Has(row) && math.Abs(a.working[row]) > a.tolerance {
			return true
		}
	}
	remainder := a.largest(nonzeros)
	return remainder > a.tolerance && remainder > a.limit(x)
}

func (a *approximate) stablePivots(nonzeros, found []uint32) []uint32 {
	least := pivotThreshold * a.largest(nonzeros)
	for _, row := range nonzeros {
		if !(math.Abs(a.working[row]) < least) { // keeps a row even if an overflow made NaN
			found = append(found, row)
		}
	}
	return found
}

func (a *approximate) support(x *Echelon, found []uint32) []uint32 {
	limit := a.limit(x)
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
