package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/passes"
)

func init() { passes.Open = openStream }

// streamed is an instance that is read anew for each pass. Its parts have names but no elements.
type streamed struct {
	Instance
	options  Options
	reopen   []func() (*feed, error) // by file
	feeds    []*feed                 // from the first pass
	columns  []*column               // of all the feeds
	census   map[*names]*census
	elements int
}

var errEnough = errors.New("the pass was ended")

// openStream reads the files once, to check them and to number their vertices.
func openStream(ctx context.Context, path string, specs []string, options any) (_ passes.Stream, err error) {
	s := &streamed{options: options.(Options), census: map[*names]*census{}}
	s.options.spools = &input.Spools{}
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	if err := s.plan(path, specs); err != nil {
		return nil, err
	}
	s.Problem = Intersection
	for _, open := range s.reopen {
		f, err := open()
		if err != nil {
			return nil, err
		}
		if len(specs) == 0 {
			s.Problem = f.problem
		}
		s.feeds, s.parts, s.columns = append(s.feeds, f), append(s.parts, f.parts...), append(s.columns, f.columns...)
		for _, p := range f.parts {
			if !slices.Contains([]string{kindMatching, kindPartition, kindGraphic}, p.kind) {
				return nil, usagef("%s: --stream takes matching, partition and graphic instances, not %s", f.file, p.kind)
			}
		}
	}
	for i := range s.feeds {
		if err := s.count(ctx, i); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *streamed) plan(path string, specs []string) error {
	o := &s.options
	if len(specs) == 0 {
		s.reopen = append(s.reopen, func() (*feed, error) { return openInstance(path, o.Problem, o) })
		return o.Check()
	}
	parsed, err := parseSpecs(specs, o)
	for _, spec := range parsed {
		s.reopen = append(s.reopen, func() (*feed, error) { return spec.open(o) })
	}
	return err
}

// readFeed emits all rows of file i, mirrored ones included. f is the file, open, or nil.
func (s *streamed) readFeed(i int, f *feed, emit emitter) error {
	run := func(emit emitter) (err error) {
		if f == nil {
			f, err = s.reopen[i]()
			if err != nil {
				return err
			}
		}
		defer func() { f.close(); f = nil }()
		if len(f.columns) != len(s.feeds[i].columns) || f.run == nil {
			return s.changed(i)
		}
		for c, column := range f.columns { // labels keep the codes that they got first
			column.names = s.feeds[i].columns[c].names
		}
		return f.run(emit)
	}
	if err := run(emit); err != nil || !s.feeds[i].mirrored {
		return err
	}
	var transposed []uint32
	return run(func(cells []uint32) error {
		transposed = s.feeds[i].mirror(transposed[:0], cells)
		return emit(transposed)
	})
}

func (s *streamed) changed(i int) error {
	return fmt.Errorf("%s: the file changed between passes", s.feeds[i].file)
}

func (s *streamed) count(ctx context.Context, i int) error {
	f, rows := s.feeds[i], 0
	for _, c := range f.columns {
		s.census[c.names] = cmp.Or(s.census[c.names], &census{})
	}
	err := s.readFeed(i, f, func(cells []uint32) error {
		for at, c := range f.columns {
			s.census[c.names].add(cells[min(at, len(cells)):], len(f.columns))
		}
		rows += len(cells) / len(f.columns)
		if rows > ids.Limit {
			return fmt.Errorf("%s: more than %d elements, which is the limit", f.file, ids.Limit)
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	if i > 0 && rows != s.elements {
		return countsDiffer(s.feeds[0].file, s.elements, f.file, rows)
	}
	for _, c := range f.columns {
		s.census[c.names].settle(c.names)
	}
	s.elements, s.Notes = rows, append(s.Notes, f.notes...)
	return nil
}

func (s *streamed) Describe() (problem string, elements int, notes []string) {
	return s.Problem, s.elements, s.Notes
}

func (s *streamed) Source() passes.Source {
	source := passes.Source{Width: len(s.columns), Pass: s.pass}
	for _, p := range s.parts {
		c := passes.Constraint{Vertices: p.columns[0].names.span}
		c.Kind = map[string]passes.Kind{kindMatching: passes.Matching, kindPartition: passes.Partition, kindGraphic: passes.Graphic}[p.kind]
		if p.kind == kindPartition {
			c.Capacity = p.classCapacities()
		}
		for _, column := range p.columns {
			c.Cells = append(c.Cells, slices.Index(s.columns, column))
		}
		source.Constraints = append(source.Constraints, c)
	}
	return source
}

// blocks yields the rows of file i, as ids.
func (s *streamed) blocks(i int) iter.Seq2[[]uint32, error] {
	return func(yield func([]uint32, error) bool) {
		columns, rows := s.feeds[i].columns, 0
		err := s.readFeed(i, nil, func(cells []uint32) error {
			for at, c := range columns {
				if !s.census[c.names].renumber(cells[min(at, len(cells)):], len(columns)) {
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
			rows = min(rows, len(pending[i])/len(f.columns))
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
					joined, pending[i] = append(joined, pending[i][:len(f.columns)]...), pending[i][len(f.columns):]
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
		c.ids = make([]uint32, len(cells)/len(s.columns))
		for row := range c.ids {
			c.ids[row] = cells[row*len(s.columns)+at]
		}
	}
}

func (s *streamed) WriteSolution(w io.Writer, comments []string, elements []int, bound int) error {
	return s.writeElements(w, &Solution{Comments: comments, Elements: elements, UpperBound: bound}, func(i int) int { return i })
}

func (s *streamed) Close() {
	for _, f := range s.feeds {
		if f.close != nil {
			f.close()
		}
	}
	s.options.spools.Close()
}
