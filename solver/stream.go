package solver

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/stream"
	"github.com/mis-solve/mis-solve/streams"
)

// Stream is an instance that need not fit in memory. formats.OpenStream makes one from files. To make your own, set:
//
//	Source      Source
//	Constraints []Constraint
//	Width       int   // cells in a row
//	Elements    int   // rows in all
//	Decimals    int   // optional: weights count in units of 10^-Decimals
//	Rounded     bool  // optional: each weight may be off by one unit
//	Memory      int64 // optional: the bytes that a run may take
type Stream = streams.Stream

// Source is rows that can be read again and again. It has the methods:
//
//	Shards() int
//	Read(ctx context.Context, shard int, visit func(Block) error) error
//
// Read gives the same rows each time, and is called for different shards at once.
type Source = streams.Source

// Block is some rows, one after another:
//
//	Cells   []uint32
//	Weights []int64 // one for each row, if the objective needs them
type Block = streams.Block

// Constraint is a matroid, or the rule of a matching, over some cells of each row:
//
//	Kind     streams.Kind // MatchingConstraint, PartitionConstraint or GraphicConstraint
//	Cells    []int        // the places in a row of the class, or of an edge's two ends
//	Vertices int          // those cells are below it
//	Capacity []int        // by class; nil if all are 1
type Constraint = streams.Constraint

// The kinds of [Constraint]. A matching is the only one of its stream.
const (
	MatchingConstraint  = streams.Matching
	PartitionConstraint = streams.Partition
	GraphicConstraint   = streams.Graphic
)

// StreamResult is a [Result] with the rows of its elements.
type StreamResult struct {
	Result
	Cells  []uint32
	Passes int
}

// SolveStream is [Solve] in a few passes. Of the options it takes Seed, Gap, Exact, Certificate, Progress, and
// the objective Weight for a bipartite graph. By default it ends at a proved 0.99, or after seven passes.
// The result does not depend on the number of threads.
func SolveStream(ctx context.Context, s *Stream, o Options) (*StreamResult, error) {
	o.Shuffled, o.Rounds = false, 0 // passes have neither
	if err := checkStream(ctx, s, &o); err != nil {
		return nil, err
	}
	outcome, err := stream.Solve(ctx, s, o.request())
	if err != nil {
		return nil, publicError(err)
	}
	scale := scaleOfStream(s, 0, outcome.Answer)
	if err := scale.checkTotal(outcome.Answer); err != nil {
		return nil, err
	}
	return &StreamResult{*newResult(outcome.Answer, o.Objective, scale, nil), outcome.Cells, outcome.Passes}, nil
}

// VerifyStream checks in one pass that the claim's Elements are feasible, from the stream alone. It returns what
// the claim's certificates prove: UpperBound, which is -1 without one, and for the objective Weight a Weighing.
// If the set is infeasible, the error is a *[Fault].
func VerifyStream(ctx context.Context, s *Stream, objective Objective, claim *Result) (*Result, error) {
	if err := checkStream(ctx, s, &Options{Objective: objective}); err != nil {
		return nil, err
	}
	if claim == nil {
		return nil, errors.New("the claim is nil")
	}
	claimed := stream.Claim{Elements: claim.Elements, Size: (*duals.SizeCertificate)(claim.Certificate)}
	var err error
	if objective == Weight {
		if c := claim.WeightCertificate; c != nil && c.Decimals < s.Decimals && c.Decimals > -decimal.MostPlaces {
			claimed.DroppedPlaces = s.Decimals - c.Decimals
		}
		claimed.Weight, err = scale{decimals: s.Decimals - claimed.DroppedPlaces}.proofFor(objective, claim.WeightCertificate)
		if err != nil {
			return nil, err
		}
	}
	proved, err := stream.Verify(ctx, s, claimed)
	if err != nil {
		return nil, publicError(err)
	}
	return newResult(proved, objective, scaleOfStream(s, claimed.DroppedPlaces, proved), nil), nil
}

func checkStream(ctx context.Context, s *Stream, o *Options) error {
	if ctx == nil {
		return errNilContext
	}
	if err := s.Check(); err != nil {
		return err
	}
	return cmp.Or(o.checkGap(), o.conflicts(stream.Traits(s)))
}

// scaleOfStream describes a stream's weights, less some places, as an answer has them.
func scaleOfStream(s *Stream, droppedPlaces int, a *answer.Answer) scale {
	if !s.Rounded && droppedPlaces == 0 {
		return scale{decimals: s.Decimals, isWhole: s.Decimals == 0}
	}
	return scale{decimals: s.Decimals - droppedPlaces, tolerance: s.Elements, magnitude: math.Abs(a.WeightBound().Gain.Float())}
}
