package solver

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/solver/internal/form"
	"github.com/mis-solve/mis-solve/solver/internal/request"
)

// Algorithm says how Solve finds its set.
type Algorithm int

const (
	// Marking is offline Marking-Greedy: a maximal start, then marking rounds.
	Marking Algorithm = iota
	// Greedy is the maximal start alone.
	Greedy
	// Online is the paper's one irrevocable pass, over the shuffle.
	Online
)

// Choices lists the names of the values of the option "algorithm", "branch" or "objective", by value. It is nil
// for any other.
func Choices(option string) []string {
	switch option {
	case "algorithm":
		return []string{Marking: "marking", Greedy: "greedy", Online: "online"}
	case "objective":
		return []string{Size: "size", Weight: "weight", SizeThenWeight: "size,weight", SizeThenCost: "size,cost", Cost: "cost"}
	case "branch":
		return []string{"coin", "greedy", "marking"}
	}
	return nil
}

// NoRounds is the value of Options.Rounds that allows no marking round.
const NoRounds = -1

// Options tune Solve. The zero value is the default.
type Options struct {
	Algorithm Algorithm
	// Shuffled starts from plain greedy on the shuffle, with no use of structure.
	Shuffled bool
	// Rounds, if not 0, is the most marking rounds to run. By default they run while they pay,
	// and the search for a bound takes the augmenting paths that it meets, all within 40 oracle
	// calls an element.
	Rounds int
	// Seed fixes every random choice. The number of threads has no effect on the result.
	Seed uint64
	// Gap, if above 0, goes on until the size is at least (1 − Gap) times the upper bound.
	// With three or more matroids that may be out of reach.
	Gap float64
	// Exact goes on until the size is the upper bound. It is refused for three or more matroids.
	Exact bool
	// Start is a feasible set to go on from. The result is never smaller.
	Start []int
	// Online tunes the algorithm of that name.
	Online OnlineOptions
	// Objective is Size unless it is set, whether or not there are Weights. Any other objective needs them, and
	// Gap, Exact, Start and the guarantee then speak of it.
	Objective Objective
	// Weights alone have no effect: set Objective too. Under Size they are ignored, Result.Weighing is nil, and
	// Result.Optimal says only that no set is larger.
	Weights *Weights
	// Certificate asks for Result.Certificate, and with weights for Result.WeightCertificate too.
	Certificate bool
	// Progress, if not nil, is called after each step, on the goroutine that called Solve.
	Progress func(Progress)
}

// Progress is the state after a step.
type Progress struct {
	Step        string // "start", "round" or "search"; the last stands for any of Result.Steps after those
	Round       int    // marking rounds so far
	Size        int
	UpperBound  int
	OracleCalls int64
}

// ErrExactIsHard is the error for Options.Exact with three or more matroids. The error for an objective that puts
// size first wraps it.
var ErrExactIsHard = conflict.ErrExactIsHard

func (o *Options) check(f form.Form) error {
	switch {
	case o.Algorithm < Marking || o.Algorithm > Online:
		return fmt.Errorf("unknown algorithm %d", o.Algorithm)
	case o.Objective < Size || o.Objective > Cost:
		return fmt.Errorf("unknown objective %d", o.Objective)
	}
	if err := cmp.Or(o.checkGap(), o.conflicts(f.Traits())); err != nil {
		return err
	}
	if o.Objective == Size {
		return o.Online.check()
	}
	return cmp.Or(o.Weights.check(o.Objective, f.Len()), o.Online.check())
}

func (o *Options) checkGap() error {
	if !(o.Gap >= 0 && o.Gap <= 1) {
		return fmt.Errorf("the gap must be between 0 and 1, not %v", o.Gap)
	}
	return nil
}

// conflicts refuses options that do not go together, or not with a problem's traits.
func (o *Options) conflicts(traits conflict.Set) error {
	given := conflict.Set{
		conflict.Online:    o.Algorithm == Online,
		conflict.Shuffled:  o.Shuffled,
		conflict.Rounds:    o.Rounds != 0,
		conflict.Gap:       o.Gap > 0,
		conflict.Exact:     o.Exact,
		conflict.Start:     len(o.Start) > 0,
		conflict.Weights:   o.Objective != Size,
		conflict.CostLimit: o.Objective == Cost,
		conflict.SizeFirst: o.Objective.inRequest() == request.SizeFirst,
	}
	maps.Copy(given, traits)
	return given.Err()
}

// request has all but the gains, which a stream has in its rows.
func (o *Options) request() request.Request {
	req := request.Request{
		Algorithm:   request.Algorithm(o.Algorithm),
		Shuffled:    o.Shuffled,
		Rounds:      o.Rounds,
		Seed:        o.Seed,
		Gap:         o.Gap,
		Exact:       o.Exact || o.Objective == Cost,
		Sparing:     o.Objective == Cost,
		Start:       o.Start,
		Online:      request.OnlineOptions{Branch: int(o.Online.Branch), Fraction: o.Online.Fraction, Chance: o.Online.Chance},
		Objective:   o.Objective.inRequest(),
		Certificate: o.Certificate,
	}
	if req.Exact {
		req.Gap = 0
	}
	if o.Progress != nil {
		req.Progress = func(p request.Progress) { o.Progress(Progress(p)) }
	}
	return req
}
