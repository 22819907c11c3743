// Package stream is the driver for an instance that need not fit in memory.
//
// It is column generation. A core of a few rows for each vertex is solved in memory, and the next pass samples the
// rows that the core's certificate does not cover. Each pass also widens that certificate to cover them, which
// gives a bound for the whole stream. docs/streams.md has the details.
package stream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/gaps"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/core"
	"github.com/mis-solve/mis-solve/solver/internal/marking"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/streams"
)

const (
	// defaultGap ends the default run.
	defaultGap = 0.01
	// defaultPasses ends it too, once its guarantee is proved.
	defaultPasses = 7
	// denseStream is how many times the core a stream must be for its second pass to take the least crowded
	// rows, whatever the certificate says. That finds the diagonal of a triangle, where a certificate shows
	// only one bottleneck at a time.
	denseStream = 8
	// stubbornPasses is how many passes in a row may gain nothing before the core is doubled.
	stubbornPasses = 8
	// slowGain is the share of the value below which a pass's gain calls for solving the core thoroughly.
	slowGain = 1e-3
)

// Outcome is an answer, with the rows of its elements.
type Outcome struct {
	*answer.Answer
	Cells  []uint32
	Passes int
}

// run is the state of one solve. Its answer has the bounds, and gets its set from the core at the end.
type run struct {
	*streams.Stream
	request request.Request
	answer  *answer.Answer
	core    *core.Core
	passes  int
	tallies map[int]passes.Tally // of the latest pass
	// thorough is set once quick solves of the core gain little.
	thorough bool
	// boundMarks prove the bound on the size, if a certificate is wanted.
	boundMarks []passes.Marks
}

// Traits are the facts about a valid stream that rule out options.
func Traits(s *streams.Stream) conflict.Set {
	return conflict.Set{
		conflict.Stream:       true,
		conflict.ManyMatroids: len(s.Constraints) > 2,
		conflict.NoMatching:   !isGeneralGraph(s) && !isBipartite(s),
	}
}

func isGeneralGraph(s *streams.Stream) bool { return s.Constraints[0].Kind == streams.Matching }

func isBipartite(s *streams.Stream) bool {
	return len(s.Constraints) == 2 && s.Constraints[0].Kind == streams.Partition && s.Constraints[1].Kind == streams.Partition
}

// Solve takes a valid stream, and a request that its traits allow. The gains come with the rows.
func Solve(ctx context.Context, s *streams.Stream, req request.Request) (*Outcome, error) {
	r := &run{Stream: s, request: req, answer: &answer.Answer{}, core: core.New(s, req.Objective == request.Weight)}
	r.boundWithoutAPass()
	if err := r.makePasses(ctx); err != nil && (ctx.Err() == nil || !errors.Is(err, ctx.Err())) {
		return nil, err
	}
	r.answer.SetStopped(ctx.Err() != nil && !r.reachedGoal())
	r.answer.AddStep("passes")
	r.answer.SetGuarantee(min(r.ratio(), r.promised()))
	if req.HasGap() && r.reachedGoal() {
		r.answer.RaiseGuarantee(1 - r.goal())
	}
	if req.Certificate {
		r.answer.BoundSize(answer.SizeBound{Value: r.answer.SizeBound().Value, Proof: r.sizeCertificate()})
	}
	cells := r.chooseElements()
	return &Outcome{r.answer, cells, r.passes}, nil
}

func (r *run) weighs() bool { return r.request.Objective == request.Weight }

func (r *run) isHard() bool { return len(r.Constraints) > 2 }

func (r *run) hasForest() bool {
	return slices.ContainsFunc(r.Constraints, func(c streams.Constraint) bool { return c.Kind == streams.Graphic })
}

// goal is the gap to prove.
func (r *run) goal() float64 {
	if r.request.Exact {
		return 0
	}
	return cmp.Or(r.request.Gap, defaultGap)
}

// standing returns the objective's value so far, and its bound.
func (r *run) standing() (value, bound wide.Int) {
	if r.weighs() {
		return r.answer.WeightBound().Gain, r.answer.WeightBound().Value
	}
	return wide.Of(int64(len(r.core.Chosen))), wide.Of(int64(r.answer.SizeBound().Value))
}

func (r *run) ratio() float64 { return gaps.Ratio(r.standing()) }

func (r *run) reachedGoal() bool {
	value, bound := r.standing()
	return gaps.RatioProves(value, bound, r.goal())
}

// promised is the guarantee of a run in memory. Passes go on until the bound proves it.
func (r *run) promised() float64 {
	switch {
	case r.weighs():
		return 0.5
	case isGeneralGraph(r.Stream):
		return marking.GeneralRatio
	case len(r.Constraints) == 2:
		return marking.TwoMatroidRatio
	}
	return 1 / float64(len(r.Constraints))
}

// makePasses alternates between a pass and a solve of the core.
func (r *run) makePasses(ctx context.Context) error {
	limited := !r.request.HasGap() || r.isHard()
	done := func() bool { return r.reachedGoal() && (r.tallies != nil || r.Elements == 0) }
	for fruitless := 0; !done() && ctx.Err() == nil; fruitless++ {
		valueBefore, boundBefore := r.standing()
		sample, err := r.pass(ctx)
		if err != nil {
			return err
		}
		r.updateBounds(sample)
		mem.Release(r.Elements)
		r.report()
		if done() {
			return nil
		}
		// The first sample ignores crowding, and a forest among such rows is slow to solve. So it only counts.
		if r.passes == 1 && r.hasForest() && !r.core.Plan.Everything {
			r.core.RecordCrowding(sample)
			mem.Release(r.Elements)
			continue
		}
		if r.core.Absorb(sample) == 0 {
			if r.isHard() && r.ratio() >= r.promised() {
				return nil
			}
			r.thorough = true
		}
		r.core.RecordCrowding(sample)
		mem.Release(r.Elements)
		if err := r.solveCore(ctx); err != nil {
			return err
		}
		r.report()
		r.core.Plan.Sharp = r.passes == 1 && r.Elements > denseStream*r.core.MaxRows && r.core.IsUneven()
		if r.core.Plan.Sharp {
			r.core.ClearCertificate()
		}
		if r.core.Plan.Everything || limited && r.passes >= defaultPasses && r.ratio() >= r.promised() {
			return nil
		}
		value, bound := r.standing()
		r.thorough = r.thorough || value.Minus(valueBefore).Float() < slowGain*valueBefore.Float()
		if value != valueBefore || bound != boundBefore {
			fruitless = 0
		}
		if fruitless == stubbornPasses { // a last resort, which makes sure that the run ends
			fruitless, r.core.MaxRows = 0, min(2*r.core.MaxRows, r.Elements, ids.Limit)
		}
		mem.Release(r.Elements)
	}
	return nil
}

func (r *run) report() {
	r.request.Report(request.Progress{Step: "search", Size: len(r.core.Chosen), UpperBound: r.answer.SizeBound().Value, OracleCalls: r.answer.Calls()})
}

// pass reads the stream once, under the core's plan, and checks that it has not changed.
func (r *run) pass(ctx context.Context) (*passes.Sampler, error) {
	r.core.Plan.Salt = random.Source(r.request.Seed).At(uint64(r.passes))
	r.passes++
	sampler, err := sample(ctx, r.Source, r.core.Plan)
	if err != nil {
		return nil, err
	}
	rows := 0
	for _, tally := range sampler.Tallies {
		rows += tally.Rows
	}
	if rows != r.Elements {
		return nil, fmt.Errorf("%w: it has %d elements, not %d", passes.ErrChanged, rows, r.Elements)
	}
	same := func(a, b passes.Tally) bool { return a.Rows == b.Rows && a.Checksum == b.Checksum }
	if r.tallies != nil && !maps.EqualFunc(r.tallies, sampler.Tallies, same) {
		return nil, passes.ErrChanged
	}
	r.tallies = sampler.Tallies
	callsPerRow := len(r.Constraints)
	if isGeneralGraph(r.Stream) {
		callsPerRow = 2
	}
	r.answer.AddCalls(int64(rows) * int64(callsPerRow))
	return sampler, nil
}

func sample(ctx context.Context, source streams.Source, plan *passes.Plan) (*passes.Sampler, error) {
	if remote, ok := source.(passes.Remote); ok {
		merged, err := remote.Pass(ctx, plan)
		if err != nil {
			return nil, err
		}
		return passes.NewSampler(plan, merged), nil
	}
	sampler := passes.NewSampler(plan, nil)
	return sampler, sampler.Read(ctx, source, 0, source.Shards())
}

// chooseElements gives the answer the core's solution, in the stream's numbers. It returns the cells of those rows.
func (r *run) chooseElements() (cells []uint32) {
	c := r.core
	firsts := make([]int, r.Source.Shards()+1)
	for shard := range r.Source.Shards() {
		firsts[shard+1] = firsts[shard] + r.tallies[shard].Rows
	}
	type numbered struct{ element, row int }
	chosen := make([]numbered, len(c.Chosen))
	for i, row := range c.Chosen {
		shard, place := passes.Place(c.IDs[row])
		chosen[i] = numbered{firsts[shard] + place, row}
	}
	slices.SortFunc(chosen, func(a, b numbered) int { return a.element - b.element })
	elements := c.Chosen // the core needs it no more
	cells = make([]uint32, 0, len(chosen)*r.Width)
	for i, one := range chosen {
		elements[i], cells = one.element, c.Cells(cells, one.row)
	}
	r.answer.Choose(elements)
	return cells
}
