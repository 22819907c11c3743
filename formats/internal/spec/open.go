package spec

import (
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/dimacs"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/table"
)

// Read reads the instance of some specs.
func Read(texts []string, o *feed.Options) (*model.Instance, error) {
	specs, err := ParseAll(texts, o)
	if err != nil {
		return nil, err
	}
	feeds := make([]*feed.Feed, len(specs))
	for i, s := range specs {
		feeds[i], err = o.Collect(func() (*feed.Feed, error) { return s.Open(o) })
		if err != nil {
			return nil, err
		}
	}
	return assemble(model.Intersection, feeds, o)
}

// ReadFile reads the instance in one file.
func ReadFile(path string, o *feed.Options) (*model.Instance, error) {
	f, err := o.Collect(func() (*feed.Feed, error) { return OpenFile(path, o) })
	if err != nil {
		return nil, err
	}
	in, err := assemble(f.Problem, []*feed.Feed{f}, o)
	switch {
	case err != nil:
		return nil, err
	case o.HasMinimums():
		err = setMinimums(in, f)
	case o.Root != "":
		err = setRoot(in, f)
	}
	return in, err
}

func assemble(problem string, feeds []*feed.Feed, o *feed.Options) (*model.Instance, error) {
	in, err := feed.Assemble(problem, feeds)
	var weights *feed.Feed
	if err == nil && o.Weights != "" && o.Goal() != model.Size {
		weights, err = table.ReadWeights(o.Weights, o, in, feeds[0].IsDropped)
	}
	if err != nil {
		return nil, err
	}
	return in, feed.Weigh(in, feeds, weights, o)
}

// Open reads all of a spec's files but the rows of its elements.
func (s Spec) Open(o *feed.Options) (*feed.Feed, error) {
	p := s.kind.New(s.kind)
	capacities, err := s.applyKeys(p, o)
	if err != nil {
		return nil, err
	}
	if own := model.FieldOf[*model.Capacities](p); own != nil && own.InOrder != nil {
		return nil, errBareNumbers(capacities.File, "capacities")
	}
	f, err := s.openFile(p, o)
	if err != nil {
		return nil, err
	}
	f.Include(capacities)
	return f, nil
}

// applyKeys sets the fields that the spec has a key for. It returns the feed of any capacities.
func (s Spec) applyKeys(p model.Part, o *feed.Options) (capacities *feed.Feed, err error) {
	for _, field := range p.Fields() {
		switch field := field.(type) {
		case *model.Setting:
			if text, given := s.keys[field.Key]; given {
				err = s.wrap(field.Parse([]byte(text)))
			}
		case *model.Capacities:
			if path, given := s.keys[model.CapacitiesKey]; given {
				capacities, err = table.ReadCapacities(path, field, o)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return capacities, nil
}

func (s Spec) wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.file, err)
}

func (s Spec) openFile(p model.Part, o *feed.Options) (*feed.Feed, error) {
	switch s.kind.Spec.File {
	case model.GraphFile:
		return feed.OpenInstance(s.file, feed.GraphicProblem, o)
	case model.LabelFile:
		return table.OpenLabels(s.file, p, o.ForElements(), nil)
	case model.MatrixFile:
		if err := p.Check(); err != nil {
			return nil, s.wrap(err)
		}
		return feed.OpenMatrix(s.file, p, o)
	case model.NetworkFile:
		return s.openNetwork(p, o)
	}
	f := &feed.Feed{File: s.kind.Name + ":" + s.file, Parts: []model.Part{p}}
	if err := model.FieldOf[*model.Setting](p).Parse([]byte(s.file)); err != nil {
		return nil, fmt.Errorf("%s: %w", f.File, err)
	}
	return f, nil
}

// openNetwork takes the elements from a file of terminals, or else from the arcs into the sink.
func (s Spec) openNetwork(p model.Part, o *feed.Options) (*feed.Feed, error) {
	terminalsPath := s.keys[s.kind.Spec.ElementsKey]
	network, err := dimacs.OpenNetwork(s.file, p, terminalsPath == "", o.ForElements())
	if err != nil || terminalsPath == "" {
		return network, err
	}
	network.Close()
	terminals, err := table.OpenLabels(terminalsPath, p, o, dimacs.NodeRange(model.FieldOf[*model.Network](p)))
	if err != nil {
		return nil, err
	}
	terminals.Notes = append(network.Notes, terminals.Notes...)
	return terminals, nil
}
