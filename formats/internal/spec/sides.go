package spec

import (
	"maps"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// OpenFile opens the instance in one file, with the capacities that the options give its two sides.
func OpenFile(path string, o *feed.Options) (*feed.Feed, error) {
	if !o.HasCapacities() {
		return feed.OpenInstance(path, o.Problem, o)
	}
	f, err := feed.OpenInstance(path, model.Bipartite, o)
	if err != nil {
		return nil, err
	}
	for side, p := range f.Parts {
		s := Spec{kind: model.PartitionKind, file: f.File, keys: map[string]string{"capacity": o.Capacity[side], model.CapacitiesKey: o.Capacities[side]}}
		maps.DeleteFunc(s.keys, func(_, value string) bool { return value == "" })
		capacities, err := s.applyKeys(p, o)
		if err != nil {
			f.Close()
			return nil, err
		}
		f.Include(capacities)
	}
	return f, nil
}
