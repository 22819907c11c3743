package feed

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Revision is what earlier readings of a file have learnt beyond its start, from which readers guess.
type Revision struct {
	// Witnesses are lines that contradicted a guess. They count as part of the sample.
	Witnesses [][]byte
	// Header stands in for Options.Header.
	Header string
	// HashNames is set if names start with #, so that such a line is no comment.
	HashNames bool
	// Directed is set if lists of neighbours have each edge at one end only.
	Directed bool
}

// TakenBack is the error of a guess that the rest of the file contradicts. Its text is for when
// the file cannot be read again.
type TakenBack struct {
	error
	revise func(*Revision)
}

// TakeBack returns an error that has [Retry] read the file again, after revise.
func TakeBack(revise func(*Revision), format string, args ...any) error {
	return &TakenBack{fmt.Errorf(format, args...), revise}
}

// mostRevisions bounds the readings of a file. Each revision rules out a guess, and there are few.
const mostRevisions = 8

// Retry calls read until no guess is taken back.
func (o *Options) Retry(read func() error) error {
	o.revisions, o.replays = map[string]*Revision{}, &input.Replays{}
	defer o.replays.Close()
	for revisions := 0; ; revisions++ {
		err := read()
		again, ok := errors.AsType[readAgain](err)
		if !ok || revisions == mostRevisions {
			return err
		}
		again.revise()
	}
}

// readAgain is a [TakenBack] of a file that can be opened again.
type readAgain struct {
	error
	revise func()
}

// ReadRows calls Run, and lets [Options.Retry] know of a guess that was taken back.
func (f *Feed) ReadRows(emit scan.Emitter) error {
	err := f.Run(emit)
	if folder := f.Input.Folder; folder != nil && folder.Unterminated != "" {
		f.Notef("%s ends without a line break, and was read as if it had one; join parts that were cut by size with cat", filepath.Base(folder.Unterminated))
	}
	return f.offerRetry(err)
}

func (f *Feed) offerRetry(err error) error {
	if taken, ok := errors.AsType[*TakenBack](err); ok && f.Input.CanReopen() {
		return readAgain{err, func() { taken.revise(f.Revision) }}
	}
	return err
}

func (o *Options) revisionOf(path string) *Revision {
	if o.revisions == nil {
		return &Revision{}
	}
	o.revisions[path] = cmp.Or(o.revisions[path], &Revision{})
	return o.revisions[path]
}
