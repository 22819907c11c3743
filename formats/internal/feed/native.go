package feed

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Both native formats name themselves with NativeName, and share one sequence of versions.
const (
	NativeName    = "mis-solve"
	NativeVersion = 1
)

// CheckVersion refuses a version of the native formats that this release does not know.
func CheckVersion(version int64) error {
	if version > NativeVersion {
		return fmt.Errorf("the file has format version %d, but this mis-solve reads only up to version %d; upgrade it", version, NativeVersion)
	}
	if version < 1 {
		return errors.New("the format version must be a whole number from 1")
	}
	return nil
}

// PoseNative checks the stored problem against the parts, and then reads them as wanted.
func (f *Feed) PoseNative(stored, wanted string) (err error) {
	for _, p := range f.Parts {
		if err := p.Check(); err != nil {
			return err
		}
	}
	f.Problem, err = f.checkShape(stored)
	if err != nil {
		return err
	}
	if wanted != "" && wanted != f.Problem {
		return f.reread(wanted)
	}
	if f.Problem == model.Branching {
		f.Parts = append(f.Parts, model.NewPartition(f.Parts[0].Columns()[1]))
	}
	return nil
}

// checkShape returns the problem, which a file may leave to its parts.
func (f *Feed) checkShape(problem string) (string, error) {
	var kinds []*model.Kind
	var names []string
	for _, p := range f.Parts {
		kinds, names = append(kinds, p.Kind()), append(names, p.Kind().Name)
	}
	hasGraph := slices.Contains(kinds, model.MatchingKind)
	switch {
	case len(kinds) == 0:
		return "", errors.New("the file has neither a graph nor a matroid")
	case problem == "" && hasGraph:
		problem = model.Matching
	case problem == "":
		problem = model.Intersection
	}
	if problem == model.Intersection && !hasGraph || slices.Equal(model.ProblemShapes[problem], kinds) {
		return problem, nil
	}
	return "", fmt.Errorf("the problem %s cannot be made of %v", scan.Shown(problem), names)
}

// reread takes the edges of a plain graph for another problem.
func (f *Feed) reread(wanted string) error {
	if !model.IsPlainGraph(f.Problem, f.Parts) || wanted == model.Rainbow {
		return fmt.Errorf("the file holds a %s instance, which cannot be read as %s", f.Problem, wanted)
	}
	others := f.Columns[2:]
	e := &Edges{Feed: f, Read: f.Run, Declared: [2]int64{f.Columns[0].Names.Declared, f.Columns[1].Names.Declared}}
	if f.Problem == model.Bipartite {
		e.Sides = Apart
		if e.Declared[0] == e.Declared[1] && e.Declared[0] > 0 {
			e.Sides = Square
		}
	}
	err := e.As(wanted)
	f.Columns = append(f.Columns, others...)
	return err
}
