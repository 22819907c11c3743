package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mis-solve/mis-solve/internal/par"
)

// estimate is a mean with the half-width of its 95% confidence interval.
type estimate struct{ mean, margin float64 }

func (e estimate) String() string { return fmt.Sprintf("%.4f ± %.4f", e.mean, e.margin) }
func (e estimate) low() float64   { return e.mean - e.margin }
func (e estimate) high() float64  { return e.mean + e.margin }

func measure(trials int, trial func(seed uint64) float64) estimate {
	values := make([]float64, trials)
	par.Each(trials, func(i int) { values[i] = trial(uint64(i + 1)) })
	mean, deviation := stat.MeanStdDev(values, nil)
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(trials - 1)}.Quantile(0.975)
	return estimate{mean, quantile * deviation / math.Sqrt(float64(trials))}
}

// claim is a row of the table. It says that the true mean lies from least to most.
type claim struct {
	name, instance, paper string
	least, most           float64
	measured              estimate
}

const holds, tight, contradicted = "holds", "tight", "**contradicted**"

func (c claim) verdict() string {
	switch {
	case c.measured.high() < c.least || c.measured.low() > c.most:
		return contradicted
	case c.measured.low() < c.least || c.measured.high() > c.most:
		return tight
	}
	return holds
}

func atLeast(name, instance string, least float64, measured estimate) claim {
	return claim{name, instance, fmt.Sprintf("≥ %.4f", least), least, math.Inf(1), measured}
}
