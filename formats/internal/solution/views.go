package solution

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/oracles"
)

// matchingEnds returns the ends of the edges, or nil if a vertex may have several mates.
func matchingEnds(in *model.Instance) []*model.Column {
	if in.Problem == model.Matching {
		return in.Parts[0].Columns()
	}
	sides, ok := in.TwoPartitions()
	several := func(capacity int) bool { return capacity > 1 }
	if !ok || slices.ContainsFunc(sides[0].CapacityByID(), several) || slices.ContainsFunc(sides[1].CapacityByID(), several) {
		return nil
	}
	return slices.Concat(sides[0].Columns(), sides[1].Columns())
}

// firstNumber is where a file that declares its size counts from: 1, unless it uses 0.
func firstNumber(ends []*model.Column) uint32 {
	if slices.ContainsFunc(ends, (*model.Column).HasZero) {
		return 0
	}
	return 1
}

// MatesWriter returns a writer of mate arrays, or an error if the instance has none.
func MatesWriter(in *model.Instance) (func(io.Writer, []int) error, error) {
	ends := matchingEnds(in)
	if ends == nil {
		return nil, errors.New("only a matching has a mate array")
	}
	from, to := ends[0], ends[1]
	if from.Names.HasText() || to.Names.HasText() {
		return nil, errors.New("a mate array needs vertices that are numbers; the solution file has the names")
	}
	base := uint32(0) // numbers that no header declares are indexes as they are
	if from.Names.Declared > 0 {
		base = firstNumber(ends)
	}
	lines := from.Names.Declared
	if lines == 0 && from.Names.Span > 0 {
		lines = int64(from.Names.CodeOf(uint32(from.Names.Span-1))) + 1
	}
	if lines > ids.Limit {
		return nil, fmt.Errorf("a mate array of %d vertices is past the limit of %d", lines, ids.Limit)
	}
	return func(w io.Writer, elements []int) error {
		mate := make([]uint32, max(1, from.Names.Span)) // by id: the mate's index plus one
		for _, e := range elements {
			mate[from.At(e)] = to.Names.CodeOf(to.At(e)) - base + 1
			if in.Problem == model.Matching {
				mate[to.At(e)] = from.Names.CodeOf(from.At(e)) - base + 1
			}
		}
		return render.Lines(w, int(lines), func(text []byte, index int) []byte {
			id, known := index+int(base), index+int(base) < from.Names.Span
			if from.Names.Codes != nil {
				id, known = slices.BinarySearch(from.Names.Codes, uint32(id))
			}
			if !known || mate[id] == 0 {
				return append(text, "-1\n"...)
			}
			return append(render.Number(text, mate[id]-1), '\n')
		})
	}, nil
}

// RoutesWriter returns a writer of routes, or an error if the instance has no network.
func RoutesWriter(in *model.Instance) (func(io.Writer, []int) error, error) {
	if !slices.ContainsFunc(in.Parts, func(p model.Part) bool { return model.FieldOf[*model.Network](p) != nil }) {
		return nil, errors.New("only a gammoid has routes")
	}
	return func(w io.Writer, elements []int) error { return writeRoutes(in, w, elements) }, nil
}

func writeRoutes(in *model.Instance, w io.Writer, elements []int) error {
	for i, p := range in.Parts {
		n := model.FieldOf[*model.Network](p)
		if n == nil {
			continue
		}
		gammoid, err := p.Matroid()
		if err != nil {
			return err
		}
		routes, err := oracles.Routes(gammoid, elements)
		if err == nil {
			_, err = fmt.Fprintf(w, "c matroid %d: element, then the nodes from the source to its terminal\n", i+1)
		}
		if err != nil {
			return err
		}
		nodes := n.Source.Names
		err = render.Lines(w, len(elements), func(text []byte, at int) []byte {
			text = append(render.Number(append(text, "r "...), uint32(elements[at]+1)), ' ')
			text = nodes.AppendLabel(text, n.Source.IDs[0])
			for _, a := range routes[at] {
				text = nodes.AppendLabel(append(text, ' '), n.Head.IDs[a])
			}
			for _, sink := range n.Sink.IDs {
				text = nodes.AppendLabel(append(text, ' '), sink)
			}
			return append(text, '\n')
		})
		if err != nil {
			return err
		}
	}
	return nil
}
