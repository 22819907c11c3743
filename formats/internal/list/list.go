// Package list reads the elements that a user requires, excludes or starts from: by number, as in a solution file,
// or by name. Where a row has both, the names decide.
package list

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
)

// Use is what a list is for. It decides what becomes of names that match no element, or several.
type Use int

// The uses.
const (
	Start Use = iota
	Require
	Exclude
	Verify
)

// Read reads a list from a path, or from standard input for "-". Warnings go to Comments.
func Read(in *model.Instance, path string, use Use, o *feed.Options) (listed *solution.Solution, err error) {
	own := &feed.Options{Stdin: o.Stdin, Encoding: o.Encoding, Formats: o.Formats}
	f, err := feed.OpenText(path, own, func(f *feed.Feed) error {
		r := newResolver(in, f, use)
		switch {
		case isTable(scan.TakeSample(f.Text), r):
			listed, err = r.readTable()
		case use == Verify: // its certificates go by numbers, so its elements must too
			listed, err = solution.ReadText(in, f.Text, nil)
		default:
			listed, err = r.readSolution()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	f.Close()
	listed.Comments = append(listed.Comments, f.Notes...)
	return listed, nil
}

var (
	solutionLine = regexp.MustCompile(`^(?:[sSxX][\s\x{a0}]+\d+(?:[\s\x{a0}]|$)|\{)`)
	bareNumbers  = regexp.MustCompile(`^[-+\d\s\x{a0},;.\[\]"]*$`)
	commentLine  = regexp.MustCompile(`^[cC](?:\s|$)`)
)

// isTable is false for a solution file, and for numbers that have nothing but comments among them.
func isTable(sample scan.Sample, r *resolver) bool {
	hasWords := false
	for _, line := range sample.Lines {
		line = scan.Trim(line)
		if solutionLine.Match(line) {
			return false
		}
		isComment := len(line) > 0 && scan.StartsComment(line) && !r.isName(bytes.FieldsFunc(line, isSeparator)[0]) ||
			commentLine.Match(line) && !r.isName(line[:1])
		hasWords = hasWords || !isComment && !bareNumbers.Match(line)
	}
	if !hasWords && r.use != Verify {
		r.warnOfPairs(sample)
	}
	return hasWords && (len(r.index.Columns) > 0 || slices.ContainsFunc(sample.Lines[:1], solution.IsCSVHeading))
}

func isSeparator(c rune) bool { return bytes.ContainsRune([]byte(" \t,;"), c) }

// warnOfPairs is for lines of two numbers, each of which is also the pair of an element.
func (r *resolver) warnOfPairs(sample scan.Sample) {
	if len(r.index.Columns) < 2 {
		return
	}
	lines, withCommas := 0, false
	for _, line := range sample.Lines {
		line = scan.Trim(line)
		if len(line) == 0 || scan.StartsComment(line) || commentLine.Match(line) {
			continue
		}
		words := bytes.FieldsFunc(line, isSeparator)
		if len(words) != 2 || r.match(r.index, words).elements == nil {
			return
		}
		lines, withCommas = lines+1, withCommas || bytes.ContainsAny(line, ",;\t")
	}
	if lines > 1 || withCommas {
		r.file.Notef("the numbers were read as those of elements; if each line is a pair, put the heading %s,%s above them", r.titles[0], r.titles[1])
	}
}

func (r *resolver) readSolution() (*solution.Solution, error) {
	var mentions []mention
	listed, err := solution.ReadText(r.in, r.file.Text, func(m solution.Misnamed) {
		mentions = append(mentions, mention{line: m.Line, place: m.Place, number: m.Element, names: m.Names, index: r.index})
	})
	if err != nil {
		return nil, err
	}
	return listed, r.resolve(listed, mentions)
}
