package formats

import (
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// edgeFile is a graph or a matrix whose header has been read, in any format.
type edgeFile struct {
	*feed
	twoSides  bool // the two ends are numbered apart
	separable bool // twoSides, but the numbers also make sense as one set of vertices
	symmetric bool // each edge is stored once and stands for both directions
	// aliases has the labels of a converted file, by side and then by number.
	aliases [2]map[uint32]string
	// read emits both ends of each edge, and its colour if the feed has three columns.
	read func(emit emitter) error
}

// graphicProblem is the reading of a graph that a graphic:FILE spec asks for.
const graphicProblem = "graphic"

// as sets the feed up for one reading of the edges; "" is the file's own.
func (e *edgeFile) as(problem string) error {
	switch {
	case problem == "" && e.twoSides:
		problem = Bipartite
	case problem == "":
		problem = Matching
	case problem != Bipartite && e.twoSides && !e.separable:
		return fmt.Errorf("%s: its two sides are numbered apart, so it is not a %s instance; only a graph or a square matrix is", e.file, problem)
	}
	u, v := newColumn(), newColumn()
	if problem != Bipartite {
		v.names = u.names
	}
	e.problem, e.columns, e.run = problem, []*column{u, v}, e.read
	if e.aliases[0] != nil {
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

func (e *edgeFile) coloured() bool { return len(e.columns) == 3 }

// noteAlias reads the comment "label SIDE NUMBER LABEL", which convert writes.
func (e *edgeFile) noteAlias(comment []byte) {
	fields, err := splitQuotedWords(nil, comment)
	if err != nil || len(fields) != 5 || string(fields[1]) != aliasKeyword {
		return
	}
	side, sideOK := plainNumber(fields[2])
	number, numberOK := plainNumber(fields[3])
	if !sideOK || !numberOK || side < 1 || side > 2 {
		return
	}
	if e.aliases[0] == nil {
		e.aliases = [2]map[uint32]string{{}, {}}
	}
	e.aliases[side-1][number] = string(fields[4])
}

const aliasKeyword = "mis-solve-label"

func (e *edgeFile) readAliased(emit emitter) error {
	if !e.twoSides {
		e.aliases[1] = e.aliases[0]
	}
	return e.read(func(cells []uint32) error {
		for i, number := range cells {
			if side := i % len(e.columns); side < 2 {
				if label, ok := e.aliases[side][number]; ok {
					cells[i] = e.columns[side].names.code([]byte(label))
				}
			}
		}
		return emit(cells)
	})
}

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

func (f *feed) noteWeights(total tally) {
	if total.firstLine[sawWeight] != 0 && f.problem != graphicProblem {
		f.notef("the weights were ignored: every element counts as one")
	}
}
