package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/oracles"
)

// View is another way to write a solution, for a planner or for another solver.
type View int

const (
	// Mates is a line for each row, or each vertex of a general graph, with the index from 0 of
	// its mate, or -1. SciPy, BTF and LEMON keep a matching so.
	Mates View = iota
	// Routes is a line "r ELEMENT NODE..." for each chosen order of each gammoid.
	Routes
	// StartCBC is a MIP start for the lp or mps model, as CBC reads it.
	StartCBC
	// StartMST is the same as lines of a name and a value.
	StartMST
)

// Viewer returns a function that writes a view of a feasible solution, or an error if the
// instance has no such view.
func (in *Instance) Viewer(view View) (func(w io.Writer, elements []int) error, error) {
	var write func(io.Writer, []int) error
	var err error
	switch view {
	case Mates:
		write, err = in.matesViewer()
	case Routes:
		write = in.writeRoutes
		if !slices.ContainsFunc(in.parts, func(p *part) bool { return p.network != nil }) {
			err = errors.New("only a gammoid has routes")
		}
	default:
		_, err = in.model()
		write = func(w io.Writer, elements []int) error { return in.writeStart(w, elements, view == StartCBC) }
	}
	if err != nil {
		return nil, err
	}
	return func(w io.Writer, elements []int) error {
		if err := in.checkRange(elements); err != nil {
			return err
		}
		return write(w, elements)
	}, nil
}

func (in *Instance) matesViewer() (func(io.Writer, []int) error, error) {
	parts := in.parts
	twoPartitions := len(parts) == 2 && !slices.ContainsFunc(parts, func(p *part) bool {
		return p.kind != kindPartition || slices.ContainsFunc(p.classCapacities(), func(c int) bool { return c > 1 })
	})
	if in.Problem != Matching && !twoPartitions {
		return nil, errors.New("only a matching has a mate array")
	}
	from, to := parts[0].columns[0], parts[len(parts)-1].columns[2-len(parts)]
	if len(from.names.texts)+len(to.names.texts) > 0 {
		return nil, errors.New("a mate array needs vertices that are numbers; the solution file has the names")
	}
	// A file that declares its size counts from 1, unless it uses 0. Other numbers are indexes as they are.
	base := uint32(0)
	if from.names.declared > 0 && newNumbering(0, from).shift+newNumbering(0, to).shift == 0 {
		base = 1
	}
	lines := from.names.declared
	if lines == 0 && from.names.span > 0 {
		lines = int64(from.names.codeOf(uint32(from.names.span-1))) + 1
	}
	if lines > ids.Limit {
		return nil, fmt.Errorf("a mate array of %d vertices is past the limit of %d", lines, ids.Limit)
	}
	return func(w io.Writer, elements []int) error {
		mate := make([]uint32, max(1, from.names.span)) // by id: the mate's index plus one
		for _, e := range elements {
			mate[from.ids[e]] = to.names.codeOf(to.ids[e]) - base + 1
			if in.Problem == Matching {
				mate[to.ids[e]] = from.names.codeOf(from.ids[e]) - base + 1
			}
		}
		return writeLines(w, int(lines), func(text []byte, index int) []byte {
			id, known := index+int(base), index+int(base) < from.names.span
			if from.names.codes != nil {
				id, known = slices.BinarySearch(from.names.codes, uint32(id))
			}
			if !known || mate[id] == 0 {
				return append(text, "-1\n"...)
			}
			return append(appendNumber(text, mate[id]-1), '\n')
		})
	}, nil
}

func (in *Instance) writeRoutes(w io.Writer, elements []int) error {
	for i, p := range in.parts {
		n := p.network
		if n == nil {
			continue
		}
		gammoid, err := p.matroid()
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
		nodes := n.source.names
		err = writeLines(w, len(elements), func(text []byte, at int) []byte {
			text = append(appendNumber(append(text, "r "...), uint32(elements[at]+1)), ' ')
			text = nodes.appendLabel(text, n.source.ids[0])
			for _, a := range routes[at] {
				text = nodes.appendLabel(append(text, ' '), n.head.ids[a])
			}
			for _, sink := range n.sink.ids {
				text = nodes.appendLabel(append(text, ' '), sink)
			}
			return append(text, '\n')
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) writeStart(w io.Writer, elements []int, forCBC bool) error {
	head := "# Objective value = %d\n"
	if forCBC {
		head = "Stopped on iterations - objective value %d\n"
	}
	if _, err := fmt.Fprintf(w, head, -len(elements)); err != nil {
		return err
	}
	chosen := bitset.New(in.Len())
	for _, e := range elements {
		chosen.Add(uint32(e))
	}
	return writeLines(w, in.Len(), func(text []byte, e int) []byte {
		if forCBC {
			text = append(strconv.AppendInt(text, int64(e), 10), ' ')
		}
		return append(appendNumber(append(text, 'x'), uint32(e+1)), ' ', '0'+byte(chosen.Bit(uint32(e))), '\n')
	})
}
