package feed

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Goal is the objective that the options ask for, or imply.
func (o *Options) Goal() string {
	if o.Objective == "" && (o.Weights != "" || o.WeightColumn != "") {
		return model.Weight
	}
	return cmp.Or(o.Objective, model.Size)
}

// NeedsOwnWeights reports whether the instance's own files must have weights.
func (o *Options) NeedsOwnWeights() bool { return o.Goal() != model.Size && o.Weights == "" }

// CollectWeights starts the feed's list of weights, and returns it, if the options want the file's own.
func (f *Feed) CollectWeights() *scan.Weights {
	if o := f.Options; f.Weights == nil && (o.NeedsOwnWeights() || o.KeepWeights && o.Goal() == model.Size) {
		f.Weights = &scan.Weights{}
	}
	return f.Weights
}

// NoteWeights warns that the file has weights, unless they are used or replaced.
func (f *Feed) NoteWeights() {
	if o := f.Options; o.Goal() == model.Size && o.Objective == "" && !o.KeepWeights {
		f.Notef("the weights were ignored: every element counts as one; --objective weight uses them")
	}
}

// ownWeights returns the weights of the first feed that has any, or nil if none has and none are needed.
func ownWeights(feeds []*Feed, in *model.Instance, o *Options) (*scan.Weights, error) {
	hasWeights := func(f *Feed) bool { return f.Weights != nil && f.Weights.Len() > f.Weights.Lacking }
	hasBadWeights := func(f *Feed) bool {
		return f.Weights != nil && f.Weights.Err != nil && !errors.Is(f.Weights.Err, scan.ErrNoWeight)
	}
	weighted := slices.DeleteFunc(slices.Clone(feeds), func(f *Feed) bool { return !hasWeights(f) && !hasBadWeights(f) })
	switch {
	case len(weighted) == 0 && !o.NeedsOwnWeights():
		return nil, nil
	case len(weighted) == 0 && in.Len() == 0:
		return &scan.Weights{}, nil
	case len(weighted) == 0:
		cause := fmt.Errorf("%s: there are no weights", feeds[0].File)
		if w := feeds[0].Weights; w != nil && w.Err != nil {
			cause = w.Err
		}
		return nil, fmt.Errorf("%w; --weights FILE or --weight-column C gives weights", cause)
	}
	first := weighted[0]
	first.Weights.Err = cmp.Or(first.Weights.Err, first.checkWeightCount(in.Len()))
	switch err := first.Weights.Err; {
	case err != nil && o.NeedsOwnWeights():
		return nil, err
	case err != nil:
		in.Notes = append(in.Notes, fmt.Sprintf("%v, so the weights were left out", err))
		return nil, nil
	case len(weighted) > 1:
		in.Notes = append(in.Notes, fmt.Sprintf("%s: its weights were ignored for those of %s", weighted[1].File, first.File))
	}
	allOnes := first.Weights.Decimal == nil && !slices.ContainsFunc(first.Weights.Whole, func(n int64) bool { return n != 1 })
	if allOnes && !o.NeedsOwnWeights() {
		return nil, nil
	}
	return first.Weights, nil
}

// Weigh gives an instance its objective and weights: those of a feed that has only weights, if that is not
// nil, and otherwise its own.
func Weigh(in *model.Instance, feeds []*Feed, side *Feed, o *Options) (err error) {
	in.Objective = o.Goal()
	if side == nil {
		in.Weights, err = ownWeights(feeds, in, o)
		return err
	}
	in.Weights, in.Notes = side.Weights, append(in.Notes, side.Notes...)
	in.ReadAs += fmt.Sprintf("; the weights from %s as %s", side.File, side.ReadAs())
	return cmp.Or(side.Weights.Err, side.checkWeightCount(in.Len()))
}

func (f *Feed) checkWeightCount(elements int) error {
	if f.Weights.Len() == elements {
		return nil
	}
	return f.Input.Errorf(f.LastLine, "there are %d weights, but the instance has %d elements", f.Weights.Len(), elements)
}

// AddWeight is for a reader that does not use [Feed.Rows]. The line is 0 in a binary file.
func (f *Feed) AddWeight(word []byte, line int64) {
	if w := f.Weights; w != nil {
		first := w.Err == nil
		w.Parse(word)
		if first && w.Err != nil && line == 0 {
			w.Err = fmt.Errorf("element %d: %w", w.Len(), w.Err)
		}
		if first && w.Err != nil {
			w.Err = f.Input.Wrap(line, w.Err)
		}
	}
}
