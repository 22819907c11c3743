// Package streamed reads an instance anew for each pass, and keeps only its names.
package streamed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
	"github.com/mis-solve/mis-solve/formats/internal/spec"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/passes"
)

// streamed is an instance that is read anew for each pass. Its parts have names but no elements.
type streamed struct {
	model.Instance
	options  feed.Options
	reopen   []func() (*feed.Feed, error) // by file
	feeds    []*feed.Feed                 // from the first pass
	columns  []*model.Column              // of all the feeds
	census   map[*model.Names]*model.Census
	elements int
}

var errEnough = errors.New("the pass was ended")

// Open reads the files once, to check them and to number their vertices.
func Open(ctx context.Context, path string, specs []string, o *feed.Options) (passes.Stream, error) {
	s := &streamed{options: *o}
	s.options.Spools = &input.Spools{}
	err := s.plan(path, specs)
	if err == nil {
		err = s.options.Retry(func() error { return s.survey(ctx, len(specs) > 0) })
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// survey is the first pass.
func (s *streamed) survey(ctx context.Context, fromSpecs bool) error {
	s.closeFeeds()
	s.Instance = model.Instance{Problem: model.Intersection}
	s.feeds, s.columns, s.census = nil, nil, map[*model.Names]*model.Census{}
	for _, open := range s.reopen {
		f, err := open()
		if err != nil {
			return err
		}
		if !fromSpecs {
			s.Problem = f.Problem
		}
		s.feeds, s.Parts, s.columns = append(s.feeds, f), append(s.Parts, f.Parts...), append(s.columns, f.Columns...)
		for _, p := range f.Parts {
			if _, ok := p.(model.Streamable); !ok {
				return model.Usagef("%s: --stream takes matching, partition and graphic instances, not %s", f.File, p.Kind().Name)
			}
		}
	}
	for i := range s.feeds {
		if err := s.count(ctx, i); err != nil {
			return err
		}
	}
	return nil
}

func (s *streamed) plan(path string, specs []string) error {
	o := &s.options
	if len(specs) == 0 {
		s.reopen = append(s.reopen, func() (*feed.Feed, error) { return spec.OpenFile(path, o) })
		return o.Check()
	}
	parsed, err := spec.ParseAll(specs, o)
	for _, one := range parsed {
		s.reopen = append(s.reopen, func() (*feed.Feed, error) { return one.Open(o) })
	}
	return err
}

// readFeed emits all rows of file i, mirrored ones included. f is the file, open, or nil.
func (s *streamed) readFeed(i int, f *feed.Feed, emit scan.Emitter) error {
	run := func(emit scan.Emitter) (err error) {
		if f == nil {
			f, err = s.reopen[i]()
			if err != nil {
				return err
			}
		}
		defer func() { f.Close(); f = nil }()
		if len(f.Columns) != len(s.feeds[i].Columns) || f.Run == nil {
			return s.changed(i)
		}
		for c, column := range f.Columns { // labels keep the codes that they got first
			column.Names = s.feeds[i].Columns[c].Names
		}
		return f.ReadRows(emit)
	}
	if err := run(emit); err != nil || !s.feeds[i].Mirrored {
		return err
	}
	var transposed []uint32
	return run(func(cells []uint32) error {
		transposed = s.feeds[i].Mirror(transposed[:0], cells)
		return emit(transposed)
	})
}

func (s *streamed) changed(i int) error {
	return fmt.Errorf("%s: the file changed between passes", s.feeds[i].File)
}

func (s *streamed) count(ctx context.Context, i int) error {
	f, rows := s.feeds[i], 0
	for _, c := range f.Columns {
		s.census[c.Names] = cmp.Or(s.census[c.Names], &model.Census{})
	}
	err := s.readFeed(i, f, func(cells []uint32) error {
		for at, c := range f.Columns {
			s.census[c.Names].Add(cells[min(at, len(cells)):], len(f.Columns))
		}
		rows += len(cells) / len(f.Columns)
		if rows > ids.Limit {
			return fmt.Errorf("%s: more than %d elements, which is the limit", f.File, ids.Limit)
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	if i > 0 && rows != s.elements {
		return feed.CountsDiffer(s.feeds[0].File, s.elements, f.File, rows)
	}
	for _, c := range f.Columns {
		s.census[c.Names].Settle(c.Names)
	}
	s.elements, s.Notes = rows, append(s.Notes, f.Notes...)
	return nil
}

func (s *streamed) Describe() (problem string, elements int, notes []string) {
	return s.Problem, s.elements, s.Notes
}

func (s *streamed) Source() passes.Source {
	source := passes.Source{Width: len(s.columns), Pass: s.pass}
	for _, p := range s.Parts {
		c := p.(model.Streamable).Constraint()
		for _, column := range p.Columns() {
			c.Cells = append(c.Cells, slices.Index(s.columns, column))
		}
		source.Constraints = append(source.Constraints, c)
	}
	return source
}

// blocks yields the rows of file i, as ids.
func (s *streamed) blocks(i int) iter.Seq2[[]uint32, error] {
	return func(yield func([]uint32, error) bool) {
		columns, rows := s.feeds[i].Columns, 0
		err := s.readFeed(i, nil, func(cells []uint32) error {
			for at, c := range columns {
				if !s.census[c.Names].Renumber(cells[min(at, len(cells)):], len(columns)) {
					return s.changed(i)
				}
			}
			rows += len(cells) / len(columns)
			if len(cells) > 0 && !yield(cells, nil) {
				return errEnough
			}
			return nil
		})
		if err == nil && rows != s.elements {
			err = s.changed(i)
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}

// pass reads the files side by side.
func (s *streamed) pass(visit func(cells []uint32) bool) error {
	pulls, pending := make([]func() ([]uint32, error, bool), len(s.feeds)), make([][]uint32, len(s.feeds))
	for i := range s.feeds {
		var stop func()
		pulls[i], stop = iter.Pull2(s.blocks(i))
		defer stop()
	}
	var joined []uint32
	for {
		rows := ids.Limit
		for i, f := range s.feeds {
			if len(pending[i]) == 0 {
				var err error
				pending[i], err, _ = pulls[i]()
				if err != nil {
					return err
				}
			}
			rows = min(rows, len(pending[i])/len(f.Columns))
		}
		if rows == 0 {
			return nil
		}
		if len(s.feeds) == 1 {
			joined, pending[0] = pending[0], nil
		} else {
			joined = joined[:0]
			for range rows {
				for i, f := range s.feeds {
					joined, pending[i] = append(joined, pending[i][:len(f.Columns)]...), pending[i][len(f.Columns):]
				}
			}
		}
		if !visit(joined) {
			return nil
		}
	}
}

// Keep makes the chosen rows the instance's only elements, so that they can be named.
func (s *streamed) Keep(cells []uint32) {
	for at, c := range s.columns {
		c.IDs = make([]uint32, len(cells)/len(s.columns))
		for row := range c.IDs {
			c.IDs[row] = cells[row*len(s.columns)+at]
		}
	}
}

func (s *streamed) WriteSolution(w io.Writer, comments []string, elements []int, bound int) error {
	places := make([]int, len(elements))
	for i := range places {
		places[i] = i
	}
	return solution.WriteElements(w, &s.Instance, &solution.Solution{Comments: comments, Elements: elements, UpperBound: bound}, places)
}

func (s *streamed) ReadAs() string { return feed.ReadAs(s.feeds) }

func (s *streamed) closeFeeds() {
	for _, f := range s.feeds {
		f.Close()
	}
}

func (s *streamed) Close() {
	s.closeFeeds()
	s.options.Spools.Close()
}
