package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// model is an integer program: a binary variable xN for element N, and a row for each vertex,
// class or group that limits something.
type model struct {
	elements int
	limits   []int // by row
	// rowsOf calls visit for each row that holds an element; twice for a loop.
	rowsOf func(e int, visit func(row int))
}

func (in *Instance) model() (*model, error) {
	m := &model{elements: in.Len()}
	var visitors []func(e int, visit func(row int))
	for _, p := range in.parts {
		first := len(m.limits)
		switch p.kind {
		case kindUniform:
			m.limits = append(m.limits, p.capacity)
			visitors = append(visitors, func(_ int, visit func(int)) { visit(first) })
		case kindLaminar:
			n := p.nesting()
			m.limits = append(m.limits, n.capacity...)
			visitors = append(visitors, func(e int, visit func(int)) {
				for g := int(n.home[e]); g >= 0; g = n.parent[g] {
					if n.capacity[g] < ids.Limit {
						visit(first + g)
					}
				}
			})
		case kindMatching, kindPartition:
			capacities := p.classCapacities()
			for id := range p.columns[0].names.span {
				m.limits = append(m.limits, 1)
				if p.kind == kindPartition && capacities != nil {
					m.limits[first+id] = capacities[id]
				}
			}
			visitors = append(visitors, func(e int, visit func(int)) {
				for _, c := range p.columns {
					visit(first + int(c.ids[e]))
				}
			})
		default:
			return nil, fmt.Errorf("a %s matroid has no short integer program; matching, partition, uniform and laminar have", p.kind)
		}
	}
	m.rowsOf = func(e int, visit func(int)) {
		for _, visitor := range visitors {
			visitor(e, visit)
		}
	}
	return m, nil
}

// terms calls visit with each row of an element and its coefficient there.
func (m *model) terms(e int, visit func(row, coefficient int)) {
	last, count := -1, 0
	m.rowsOf(e, func(row int) {
		if row != last && count > 0 {
			visit(last, count)
			count = 0
		}
		last, count = row, count+1
	})
	if count > 0 {
		visit(last, count)
	}
}

func (in *Instance) writeModel(w io.Writer, format string) error {
	m, err := in.model()
	if err != nil {
		return err
	}
	if m.elements == 0 {
		return errors.New("an integer program needs at least one element")
	}
	out := bufio.NewWriterSize(w, 256<<10)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports any error
	if format == formatLP {
		m.printLP(printf)
	} else {
		m.printMPS(printf)
	}
	return out.Flush()
}

// modelSense explains the sign: not every solver reads, or warm-starts, a maximisation alike.
const modelSense = "xN is 1 if element N is chosen; the objective is minus the size"

func (m *model) printLP(printf func(string, ...any)) {
	const termsPerLine = 12
	lineBreak := func(i int) string {
		if i%termsPerLine == termsPerLine-1 {
			return "\n"
		}
		return ""
	}
	printf("\\ %s\nMinimize\n size:", modelSense)
	for e := range m.elements {
		printf(" - x%d%s", e+1, lineBreak(e))
	}
	printf("\nSubject To\n")
	const doubled = 1 << 31
	rows := group.Build(len(m.limits), func(put func(key, item uint32)) {
		for e := range m.elements {
			m.terms(e, func(row, coefficient int) { put(uint32(row), uint32(e)|uint32(coefficient-1)*doubled) })
		}
	})
	for row, limit := range m.limits {
		items := rows.Of(uint32(row))
		if len(items) == 0 {
			continue
		}
		printf(" r%d:", row)
		for i, item := range items {
			printf(" + %sx%d%s", []string{"", "2 "}[item/doubled], item%doubled+1, lineBreak(i))
		}
		printf(" <= %d\n", limit)
	}
	printf("Binaries\n")
	for e := range m.elements {
		printf(" x%d%s", e+1, lineBreak(e))
	}
	printf("\nEnd\n")
}

// printMPS keeps to the columns of fixed MPS while the names are short enough for them.
func (m *model) printMPS(printf func(string, ...any)) {
	used := bitset.New(len(m.limits))
	for e := range m.elements {
		m.rowsOf(e, func(row int) { used.Add(uint32(row)) })
	}
	rows := bitset.Members[int](used)
	printf("* %s\nNAME          MISSOLVE\nROWS\n N  size\n", modelSense)
	for _, row := range rows {
		printf(" L  r%d\n", row)
	}
	printf("COLUMNS\n    MARKER    'MARKER'                 'INTORG'\n")
	for e := range m.elements {
		printf("    x%-7d  size      %12d\n", e+1, -1)
		m.terms(e, func(row, coefficient int) { printf("    x%-7d  r%-7d  %12d\n", e+1, row, coefficient) })
	}
	printf("    MARKER    'MARKER'                 'INTEND'\nRHS\n")
	for _, row := range rows {
		printf("    RHS       r%-7d  %12d\n", row, m.limits[row])
	}
	printf("BOUNDS\n")
	for e := range m.elements {
		printf(" UP BND       x%-7d  %12d\n", e+1, 1)
	}
	printf("ENDATA\n")
}
