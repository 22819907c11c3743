// Package request is what a run is asked for, once solver.Options have been checked. The drivers and the
// forms pass it on, and never see weights as decimals or as costs.
package request

import "github.com/mis-solve/mis-solve/internal/gains"

// Objective says what a run makes greatest.
type Objective int

const (
	// Size is the number of elements.
	Size Objective = iota
	// Weight is the total gain, at any size.
	Weight
	// SizeFirst is the total gain among the largest sets.
	SizeFirst
)

// Algorithm has the values of solver.Algorithm.
type Algorithm int

// The algorithms.
const (
	Marking Algorithm = iota
	Greedy
	Online
)

// Request has the fields of solver.Options, which says what they mean.
type Request struct {
	Algorithm Algorithm
	Shuffled  bool
	Rounds    int
	Seed      uint64
	Gap       float64 // 0 if Exact is set
	Exact     bool
	Start     []int
	Online    OnlineOptions
	Objective Objective
	// Gains has each element's weight in whole units, and a cost as a negative weight. It is empty for Size.
	Gains gains.List
	// Sparing leaves out the elements that gain nothing.
	Sparing     bool
	Minimums    Minimums
	Certificate bool
	Progress    func(Progress)
}

// OnlineOptions has the fields of solver.OnlineOptions.
type OnlineOptions struct {
	Branch           int
	Fraction, Chance float64
}

// Progress converts to solver.Progress.
type Progress struct {
	Step        string
	Round       int
	Size        int
	UpperBound  int
	OracleCalls int64
}

// HasGap reports whether the run must prove a gap, which for an exact answer is 0. Otherwise it keeps to a budget.
func (r *Request) HasGap() bool { return r.Exact || r.Gap > 0 }

// Report passes on the state after a step, if the caller wants it.
func (r *Request) Report(p Progress) {
	if r.Progress != nil {
		r.Progress(p)
	}
}
