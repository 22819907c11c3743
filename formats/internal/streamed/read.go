package streamed

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/streams"
)

// Shards implements streams.Source. The transposes of a symmetric matrix are shards of their own, after the others.
func (s *Instance) Shards() int {
	if len(s.feeds) == 1 && s.feeds[0].Mirrored && s.partCount() > 1 {
		return 2 * s.partCount()
	}
	return s.partCount()
}

// Read implements streams.Source.
func (s *Instance) Read(_ context.Context, shard int, visit func(streams.Block) error) (err error) {
	switch {
	case s.partCount() > 1:
		err = s.readShard(shard, visit)
	case len(s.feeds) == 1:
		err = s.readWhole(0, visit)
	default:
		err = s.readSideBySide(visit)
	}
	for i, f := range s.feeds {
		if (err != nil || shard == s.Shards()-1) && f.Input.Stamp() != s.stamps[i] {
			return s.changed(i)
		}
	}
	return err
}

func (s *Instance) changed(i int) error {
	return fmt.Errorf("%s: %w", s.feeds[i].File, passes.ErrChanged)
}

// reopen returns a feed whose labels keep the codes that they got first.
func (s *Instance) reopen(i int, o *feed.Options) (*feed.Feed, error) {
	f, err := s.openers[i](o)
	if err != nil {
		return nil, err
	}
	if len(f.Columns) != len(s.feeds[i].Columns) || f.Run == nil || f.PartCount() != s.feeds[i].PartCount() {
		f.Close()
		return nil, s.changed(i)
	}
	for c, column := range f.Columns {
		column.Names = s.feeds[i].Columns[c].Names
	}
	return f, nil
}

// readShard visits the rows of one part of a folder, or their transposes.
func (s *Instance) readShard(shard int, visit func(streams.Block) error) (err error) {
	f := s.readers.take(shard == s.Shards()-1)
	if f == nil {
		f, err = s.reopen(0, s.options.Copy())
		if err != nil {
			return err
		}
	}
	parts := s.partCount()
	if _, err := f.ReadPart(shard%parts, s.numberer(0, f, shard >= parts, visit)); err != nil {
		f.Close()
		return err
	}
	s.readers.giveBack(f)
	return nil
}

func (s *Instance) readWhole(i int, visit func(streams.Block) error) error {
	if err := s.readFeed(i, false, visit); err != nil || !s.feeds[i].Mirrored {
		return err
	}
	return s.readFeed(i, true, visit)
}

// readFeed visits the rows of one file, or their transposes.
func (s *Instance) readFeed(i int, transposes bool, visit func(streams.Block) error) error {
	f, err := s.reopen(i, &s.options)
	if err != nil {
		return err
	}
	defer f.Close()
	return f.ReadRows(s.numberer(i, f, transposes, visit))
}

// numberer hands on a feed's rows, or their transposes, with the ids that the survey gave their labels.
func (s *Instance) numberer(i int, f *feed.Feed, transposes bool, visit func(streams.Block) error) scan.Emitter {
	f.Frozen = true
	weights, width, used := weightQueue{feed: f}, len(f.Columns), usedColumns(f)
	return func(cells []uint32) (err error) {
		block := streams.Block{Cells: cells}
		if i == s.weighted {
			block.Weights, err = weights.takeUnits(cells, s.scale)
		}
		if err != nil {
			return err
		}
		if transposes {
			block = transposed(s.feeds[i], block, f.Skew)
		}
		block.Cells = narrowed(block.Cells, width, used)
		for at, c := range f.Columns[:used] {
			if !s.census[c.Names].Renumber(block.Cells[min(at, len(block.Cells)):], used) {
				return s.changed(i)
			}
		}
		return visit(block)
	}
}

// transposed works in place.
func transposed(f *feed.Feed, b streams.Block, skew bool) streams.Block {
	weights := b.Weights[:0]
	for row, weight := range b.Weights {
		if cells := b.Cells[row*len(f.Columns):]; f.HasMirror(cells[0], cells[1]) {
			weights = append(weights, weight*int64(1-2*fast.Int(skew)))
		}
	}
	return streams.Block{Cells: f.Mirror(b.Cells[:0], b.Cells), Weights: weights}
}

// narrowed keeps the first cells of each row, in place.
func narrowed(cells []uint32, width, kept int) []uint32 {
	if kept == width {
		return cells
	}
	result := cells[:0]
	for row := range slices.Chunk(cells, width) {
		result = append(result, row[:kept]...)
	}
	return result
}

var errEnough = errors.New("the pass was ended")

// readSideBySide joins the rows of several files.
func (s *Instance) readSideBySide(visit func(streams.Block) error) error {
	pulls, pending := make([]func() (streams.Block, error, bool), len(s.feeds)), make([]streams.Block, len(s.feeds))
	widths := make([]int, len(s.feeds))
	for i, f := range s.feeds {
		var stop func()
		pulls[i], stop = iter.Pull2(s.blocks(i))
		defer stop()
		widths[i] = usedColumns(f)
	}
	rowsIn := func(i int) int { return max(len(pending[i].Weights), len(pending[i].Cells)/max(1, widths[i])) }
	for joined := (streams.Block{}); ; joined.Cells = joined.Cells[:0] {
		rows := math.MaxInt
		for i := range s.feeds {
			if rowsIn(i) == 0 {
				var err error
				pending[i], err, _ = pulls[i]()
				if err != nil {
					return err
				}
			}
			rows = min(rows, rowsIn(i))
		}
		if rows == 0 {
			return nil
		}
		for range rows {
			for i, width := range widths {
				joined.Cells, pending[i].Cells = append(joined.Cells, pending[i].Cells[:width]...), pending[i].Cells[width:]
			}
		}
		if i := s.weighted; i >= 0 {
			joined.Weights, pending[i].Weights = pending[i].Weights[:rows], pending[i].Weights[rows:]
		}
		if err := visit(joined); err != nil {
			return err
		}
	}
}

// blocks yields those of one file that are not empty.
func (s *Instance) blocks(i int) iter.Seq2[streams.Block, error] {
	return func(yield func(streams.Block, error) bool) {
		err := s.readWhole(i, func(b streams.Block) error {
			if len(b.Cells)+len(b.Weights) > 0 && !yield(b, nil) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(streams.Block{}, err)
		}
	}
}
