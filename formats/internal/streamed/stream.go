// Package streamed reads an instance anew for each pass, and keeps only its names.
package streamed

import (
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/formats/internal/spec"
	"github.com/mis-solve/mis-solve/formats/internal/table"
	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/streams"
)

// Instance has parts with names but no elements.
type Instance struct {
	model.Instance
	options   feed.Options
	fromSpecs bool
	// These are by file. A file of weights comes last.
	openers []func(o *feed.Options) (*feed.Feed, error)
	feeds   []*feed.Feed // as first opened
	stamps  []string

	readers partReaders

	columns []*model.Column // of all the feeds, but for those of no part
	spaces  []*model.Names
	census  map[*model.Names]*model.Census
	// weighted is the feed that has the weights, or -1.
	weighted int
	scale    decimal.Scale
}

// Open only checks the options.
func Open(path string, specs []string, o *feed.Options) (*Instance, error) {
	if o.HasMinimums() || o.Root != "" {
		return nil, model.Usagef("minimums and a root need the instance in memory, and do not go with a stream")
	}
	s := &Instance{options: *o, fromSpecs: len(specs) > 0}
	s.options.Spools, s.options.Streams = &input.Spools{}, true
	if err := s.plan(path, specs); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Instance) plan(path string, specs []string) (err error) {
	if s.fromSpecs {
		var parsed []spec.Spec
		parsed, err = spec.ParseAll(specs, &s.options)
		for _, one := range parsed {
			s.openers = append(s.openers, one.Open)
		}
	} else {
		s.openers = append(s.openers, func(o *feed.Options) (*feed.Feed, error) { return spec.OpenFile(path, o) })
		err = s.options.Check()
	}
	s.weighted = -1
	if s.options.NeedsOwnWeights() {
		s.weighted = 0
	} else if s.options.Goal() != model.Size {
		s.weighted = len(s.openers)
		s.openers = append(s.openers, func(o *feed.Options) (*feed.Feed, error) { return table.OpenWeights(o.Weights, o) })
	}
	return err
}

func (s *Instance) openFeeds() error {
	s.closeFeeds()
	s.Instance = model.Instance{Problem: model.Intersection, Objective: s.options.Goal(), Streamed: true}
	s.feeds, s.stamps, s.columns, s.spaces, s.census, s.scale = nil, nil, nil, nil, map[*model.Names]*model.Census{}, decimal.Scale{}
	if s.weighted >= 0 {
		s.Weights = &scan.Weights{}
	}
	for _, open := range s.openers {
		f, err := open(&s.options)
		if err != nil {
			return err
		}
		s.feeds, s.Parts = append(s.feeds, f), append(s.Parts, f.Parts...)
		for _, p := range f.Parts {
			if _, ok := p.(model.Streamable); !ok {
				return model.Usagef("%s: --stream takes matching, partition and graphic instances, not %s", f.File, p.Kind().Name)
			}
		}
		s.stamps = append(s.stamps, f.Input.Stamp())
		for _, c := range f.Columns[:usedColumns(f)] {
			s.columns = append(s.columns, c)
			if s.census[c.Names] == nil {
				s.spaces, s.census[c.Names] = append(s.spaces, c.Names), &model.Census{}
			}
		}
	}
	if !s.fromSpecs {
		s.Problem = s.feeds[0].Problem
	}
	return nil
}

// usedColumns leaves out a last column that only holds the place of the weights.
func usedColumns(f *feed.Feed) (count int) {
	for _, p := range f.Parts {
		for _, c := range p.Columns() {
			count = max(count, 1+slices.Index(f.Columns, c))
		}
	}
	return count
}

// Rows describes the instance for the solver, once it has been surveyed.
func (s *Instance) Rows() *streams.Stream {
	rows := &streams.Stream{Source: s, Width: len(s.columns), Elements: s.Len()}
	rows.Decimals, rows.Rounded = s.scale.PlacesForGains()
	for _, p := range s.Parts {
		c := p.(model.Streamable).Constraint()
		for _, column := range p.Columns() {
			c.Cells = append(c.Cells, slices.Index(s.columns, column))
		}
		rows.Constraints = append(rows.Constraints, c)
	}
	return rows
}

// Keep fills the columns with a solution's rows, so that they can be named.
func (s *Instance) Keep(cells []uint32) {
	for at, c := range s.columns {
		c.IDs = make([]uint32, len(cells)/len(s.columns))
		for row := range c.IDs {
			c.IDs[row] = cells[row*len(s.columns)+at]
		}
	}
}

func (s *Instance) closeFeeds() {
	for _, f := range s.feeds {
		f.Close()
	}
}

// Close releases the files, and removes the copy of a pipe.
func (s *Instance) Close() {
	s.closeFeeds()
	s.readers.close()
	s.options.Spools.Close()
}
