package spec

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// OpenFile opens the instance in one file, with the capacities that the options give its two sides.
func OpenFile(path string, o *feed.Options) (*feed.Feed, error) {
	if o.Root != "" {
		return feed.OpenInstance(path, model.Branching, o)
	}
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
		if err == nil && capacities != nil {
			err = labelInOrder(model.FieldOf[*model.Capacities](p), f.Columns[side].Names, side, capacities.File, "capacities")
		}
		if err != nil {
			f.Close()
			return nil, err
		}
		f.Include(capacities)
	}
	return f, nil
}

func errBareNumbers(file, what string) error {
	return fmt.Errorf("%s: bare numbers are %s only for the rows or columns of a matrix; give each its label", file, what)
}

// labelInOrder gives capacities or minimums that came as bare numbers to the rows, or the columns, of a matrix.
func labelInOrder(c *model.Capacities, names *model.Names, side int, file, what string) error {
	if c.InOrder == nil {
		return nil
	}
	count := max(len(names.Mentioned), int(names.Declared))
	switch {
	case count == 0 || names.Shared:
		return errBareNumbers(file, what)
	case count != len(c.InOrder):
		return fmt.Errorf("%s: there are %d %s, but the matrix has %d %s", file, len(c.InOrder), what, count, [2]string{"rows", "columns"}[side])
	}
	for i, capacity := range c.InOrder {
		code := uint32(i + 1)
		if names.Mentioned != nil {
			code = names.Mentioned[i]
		}
		if err := c.Set(names.LabelOfCode(code), capacity); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	c.InOrder = nil
	return nil
}

// setRoot takes any vertex that the file has, with or without arcs.
func setRoot(in *model.Instance, f *feed.Feed) error {
	ends, name := in.Parts[0].Columns(), f.Options.Root
	names := ends[0].Names
	code, isName := names.Lookup(name)
	id, hasID := names.FindAsWritten([]byte(name))
	switch {
	case hasID && (slices.Contains(ends[0].IDs, id) || slices.Contains(ends[1].IDs, id)):
		code = names.CodeOf(id)
	case isName && (code >= scan.FirstText || code > 0 && int64(code) <= names.Declared || slices.Contains(names.Mentioned, code)):
	default:
		return fmt.Errorf("%s: the root %s is no vertex of this graph", f.File, scan.Shown(name))
	}
	in.Root = &code
	return nil
}
