// Package conflict is the one table of the options that do not go together. The command and the library refuse
// by it, and a test holds the manual to it.
package conflict

import (
	"errors"
	"slices"
	"strings"
)

// Option is something that a run asks for, or that its problem has. It is worded as in the manual, and starts
// with the flag that sets it, if there is one.
type Option string

// The options that some rule names.
const (
	Online      Option = "--algorithm online"
	Offline     Option = "an offline algorithm"
	Branch      Option = "--branch"
	OnlineF     Option = "--online-f"
	OnlineP     Option = "--online-p"
	Shuffled    Option = "--order shuffled"
	Rounds      Option = "--rounds"
	Gap         Option = "--gap"
	PositiveGap Option = "a gap above 0"
	Exact       Option = "--exact"
	Start       Option = "--start"
	Weights     Option = "weights"
	SizeFirst   Option = "--objective size,weight or size,cost"
	Stream      Option = "--stream"
	Require     Option = "--require"
	Exclude     Option = "--exclude"
	CostLimit   Option = "--cost-limit"
	Objective   Option = "--objective"
	Minimum     Option = "--minimum"
	Minimums    Option = "--minimums"
	Root        Option = "--root"
	Copies      Option = "--copies"
	Blocks      Option = "--blocks"
	CSV         Option = "--csv"
	Mates       Option = "--mates"
	Routes      Option = "--routes"
	MIPStart    Option = "--mip-start"

	ManyMatroids Option = "three or more matroids"
	NoMatching   Option = "a problem that is no matching"
)

// Flag is the flag that sets the option, with its dashes.
func (o Option) Flag() string {
	flag, _, _ := strings.Cut(string(o), " ")
	return flag
}

// Set holds the options of a run.
type Set map[Option]bool

// Rule refuses each of some options where all of some others are given.
type Rule struct {
	With    []Option
	Refused []Option
	// Usage follows the refused flag in the command's message. It is empty if the rule depends on the instance;
	// the command then passes on the library's error.
	Usage string
	// Err is the library's error. It is nil if the library lacks the option, or ignores it.
	Err error
}

// The errors that other packages return too.
var (
	ErrExactIsHard   = errors.New("an exact answer for three or more matroids is NP-hard; ask for a gap instead")
	ErrStreamWeights = errors.New("a stream takes weights only for the heaviest matching of a bipartite graph")
)

var (
	errOnlineIsFinal = errors.New("the online algorithm's choices are final: it takes no start, gap or exact answer")
	errOnlineWeights = errors.New("the online algorithm takes no weights")
	errRoundsWeights = errors.New("marking rounds and the shuffle take no weights")
	errStreamStart   = errors.New("a stream takes neither a start nor the online algorithm")
)

// sizeFirstIsHard is ErrExactIsHard without its advice, since a gap would not help.
type sizeFirstIsHard struct{}

func (sizeFirstIsHard) Error() string {
	return "putting size first needs an exact answer, which for three or more matroids is NP-hard; use the objective size or weight"
}

func (sizeFirstIsHard) Unwrap() error { return ErrExactIsHard }

const (
	needsMemory   = "needs the instance in memory, and does not go with --stream"
	onlineIsFinal = "does not go with --algorithm online, whose one pass is final"
)

func all(options ...Option) []Option { return options }

// Rules are in the order in which they are reported.
var Rules = []Rule{
	{all(Stream), all(Require, Exclude, Copies, Minimum, Minimums, Root), needsMemory, nil},
	{all(Stream), all(CostLimit), needsMemory, ErrStreamWeights},
	{all(CostLimit), all(Objective), "does not go with --cost-limit, which stands in its place", nil},
	{all(Minimum), all(Online, Copies, Blocks), "does not go with --minimum", errOnlineIsFinal},
	{all(Minimums), all(Online, Copies, Blocks), "does not go with --minimums", nil},
	{all(PositiveGap), all(Exact), "is --gap 0; give one of them", nil},
	{all(ManyMatroids), all(SizeFirst), "", sizeFirstIsHard{}},
	{all(ManyMatroids), all(Exact, CostLimit), "", ErrExactIsHard},
	{all(Offline), all(Branch, OnlineF, OnlineP), "needs --algorithm online", nil},
	{all(Online), all(Gap, Exact, Start), onlineIsFinal, errOnlineIsFinal},
	{all(Online), all(Rounds), onlineIsFinal, nil},
	{all(Online), all(Stream), onlineIsFinal, errStreamStart},
	{all(Online), all(Blocks, Copies), onlineIsFinal, errOnlineIsFinal},
	{all(Weights), all(Online), "online takes no weights", errOnlineWeights},
	{all(Weights), all(Rounds), "counts marking rounds, which take no weights", errRoundsWeights},
	{all(Weights), all(Shuffled), "shuffled takes no weights", errRoundsWeights},
	{all(Stream), all(SizeFirst), "must be size or weight with --stream", ErrStreamWeights},
	{all(Stream, NoMatching), all(Weights), "", ErrStreamWeights},
	{all(Stream), all(Start, Mates, Routes, MIPStart, Blocks), needsMemory, errStreamStart},
	{all(Stream, Weights), all(CSV), "with weights " + needsMemory, nil},
	{all(PositiveGap), all(Blocks, Copies), "is always solved exactly, and takes no --gap", nil},
	{all(Copies), all(Mates, Routes, MIPStart, Blocks), "does not go with --copies", nil},
}

// refuses returns the first option of the set that the rule refuses.
func (r Rule) refuses(given Set) (option Option, refused bool) {
	if slices.ContainsFunc(r.With, func(o Option) bool { return !given[o] }) {
		return "", false
	}
	i := slices.IndexFunc(r.Refused, func(o Option) bool { return given[o] })
	if i < 0 {
		return "", false
	}
	return r.Refused[i], true
}

// Usage is the command's message for the first conflict, or empty if there is none.
func (s Set) Usage() string {
	for _, rule := range Rules {
		if option, refused := rule.refuses(s); refused && rule.Usage != "" {
			return option.Flag() + " " + rule.Usage
		}
	}
	return ""
}

// Err is the library's error for the first conflict, or nil if there is none.
func (s Set) Err() error {
	for _, rule := range Rules {
		if _, refused := rule.refuses(s); refused && rule.Err != nil {
			return rule.Err
		}
	}
	return nil
}
