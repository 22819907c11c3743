package feed

import (
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// The checks of a text against its own header.

// CheckNumbering tells from the extremes that [scan.IndexRange] noted which base the file uses.
func (f *Feed) CheckNumbering(total scan.Tally) error {
	zero, top := total.FirstLine[scan.SawZeroIndex], total.FirstLine[scan.SawTopIndex]
	if zero != 0 && top != 0 {
		return f.Text.Errorf(zero, "index 0 is out of range: this format counts from 1, and line %d has the last index, so the file does not count from 0", top)
	}
	if zero != 0 {
		f.Notef("line %d has index 0, though this format counts from 1; read as counting from 0", zero)
	}
	return nil
}

// CheckPromise refuses a header that no file within the limits could keep.
func (f *Feed) CheckPromise(what string) error {
	if f.Promised > 2*ids.Limit && !f.Options.IgnoreCount && !f.Options.Streams {
		return f.Text.Errorf(f.Text.Line, "the header promises %d %s; without --stream the limit is %d", f.Promised, what, ids.Limit)
	}
	return nil
}

// CheckCount compares the rows read, up to a line, with the header's promise.
func (f *Feed) CheckCount(line, rows int64, what string) error {
	switch {
	case rows == f.Promised:
	case rows < f.Promised && !f.Options.IgnoreCount:
		return f.Input.Errorf(line, "the file ends after %d of the %d %s that its header promises; it is probably cut (--ignore-count reads it anyway)", rows, f.Promised, what)
	default:
		f.Notef("the header promises %d %s, but the file has %d; all were read", f.Promised, what, rows)
	}
	return nil
}
