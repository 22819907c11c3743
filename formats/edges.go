package formats

import (
	"cmp"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// edgeFile is a graph or a matrix whose header has been read, in any format.
type edgeFile struct {
	*feed
	twoSides  bool     // the two ends are numbered apart
	separable bool     // twoSides, but the numbers also make sense as one set of vertices
	symmetric bool     // each edge is stored once and stands for both directions
	declared  [2]int64 // the vertices of each side, by the header
	// What the comments of a converted file say.
	aliases    [3]aliases
	aliased    bool
	ownProblem string
	// read emits both ends of each edge, and its colour if the feed has three columns.
	read func(emit emitter) error
}

// graphicProblem is the reading of a graph that a graphic:FILE spec asks for.
const graphicProblem = "graphic"

// as sets the feed up for one reading of the edges; "" is the file's own.
func (e *edgeFile) as(problem string) error {
	problem = cmp.Or(problem, e.ownProblem)
	switch {
	case problem == "" && e.twoSides:
		problem = Bipartite
	case problem == "":
		problem = Matching
	case problem != Bipartite && e.twoSides && !e.separable && e.format == formatEdgeList:
		e.read = e.withRightSideApart(e.read)
	case problem != Bipartite && e.twoSides && !e.separable:
		return fmt.Errorf("%s: its two sides are numbered apart, so it is not a %s instance; only a graph or a square matrix is", e.file, problem)
	}
	u, v := newColumn(), newColumn()
	u.names.declared, v.names.declared = e.declared[0], e.declared[1]
	if problem != Bipartite {
		v.names = u.names
	}
	e.problem, e.columns, e.run = problem, []*column{u, v}, e.read
	// Two sides that were numbered in sequence have labels that would clash in one graph.
	if e.aliased && (problem == Bipartite || !e.twoSides || e.format == formatMtx) {
		if e.twoSides && e.format == formatDimacs {
			u.names.declared = int64(e.aliases[1].shift)
			v.names.declared = max(0, v.names.declared-u.names.declared)
		}
		e.run = e.readAliased
	}
	e.mirrored = e.symmetric && (problem == Bipartite || problem == Branching)
	switch problem {
	case Matching:
		e.parts = []*part{{kind: kindMatching, columns: e.columns}}
	case Bipartite:
		e.parts = []*part{newPartition(u), newPartition(v)}
	default:
		e.parts = []*part{{kind: kindGraphic, columns: []*column{u, v}}}
	}
	switch problem {
	case Branching:
		e.parts = append(e.parts, newPartition(v))
	case Rainbow:
		e.columns = append(e.columns, newColumn())
		e.parts = append(e.parts, newPartition(e.columns[2]))
	}
	return nil
}

// withRightSideApart renames the second ends, so that both sides fit one set of vertices.
func (e *edgeFile) withRightSideApart(read func(emitter) error) func(emitter) error {
	return func(emit emitter) error {
		return read(func(cells []uint32) error {
			vertices := e.columns[1].names
			for at := 1; at < len(cells); at += len(e.columns) {
				cells[at] = vertices.code([]byte("right:" + vertices.labelOfCode(cells[at])))
			}
			return emit(cells)
		})
	}
}

func (e *edgeFile) coloured() bool { return len(e.columns) == 3 }

// indexRange checks numbers that should run from 1 to top. It lets 0 pass too, and notes both
// extremes, so that checkNumbering can tell which base the file uses.
type indexRange struct {
	what string
	top  int64
}

func (r indexRange) parse(word []byte, b *batch) (int64, error) {
	n, ok := parseCount(word)
	switch {
	case !ok && !isValue(word):
		return 0, fmt.Errorf("%s is not a %s number", shown(word), r.what)
	case !ok || n > r.top || r.top == 0:
		return 0, fmt.Errorf("%s %s is out of range: the header allows 1 to %d", r.what, word[:min(len(word), 30)], r.top)
	case n == 0:
		b.note(sawZeroIndex)
	case n == r.top:
		b.note(sawTopIndex)
	}
	return n, nil
}

// quickIndexes is the quick path for numbers that are neither extreme; nil if there are none.
func quickIndexes(prefix byte, top int64) *quickSyntax {
	if top < 2 {
		return nil
	}
	return &quickSyntax{prefix: prefix, separator: spaceOrTab, low: 1, high: uint32(min(top-1, ids.Limit))}
}

func (f *feed) checkNumbering(t *input.Text, total tally) error {
	zero, top := total.firstLine[sawZeroIndex], total.firstLine[sawTopIndex]
	if zero != 0 && top != 0 {
		return t.Errorf(zero, "index 0 is out of range: this format counts from 1, and line %d has the last index, so the file does not count from 0", top)
	}
	if zero != 0 {
		f.notef("line %d has index 0, though this format counts from 1; read as counting from 0", zero)
	}
	return nil
}

// checkPromise refuses a header that no file within the limits could keep.
func checkPromise(t *input.Text, promised int64, what string, o *Options) error {
	if promised > 2*ids.Limit && !o.IgnoreCount {
		return t.Errorf(t.Line, "the header promises %d %s; the limit is %d", promised, what, ids.Limit)
	}
	return nil
}

// checkCount compares the rows read with the header's promise.
func (f *feed) checkCount(t *input.Text, rows int64, what string, o *Options) error {
	switch {
	case rows == f.promised:
	case rows < f.promised && !o.IgnoreCount:
		return t.Errorf(t.Line, "the file ends after %d of the %d %s that its header promises; it is probably cut (--ignore-count reads it anyway)", rows, f.promised, what)
	default:
		f.notef("the header promises %d %s, but the file has %d; all were read", f.promised, what, rows)
	}
	return nil
}

const weightsIgnored = "the weights were ignored: every element counts as one"

func (f *feed) noteWeights(total tally) {
	if total.firstLine[sawWeight] != 0 && f.problem != graphicProblem {
		f.notef(weightsIgnored)
	}
}
