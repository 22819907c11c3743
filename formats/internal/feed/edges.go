package feed

import (
	"cmp"
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// Edges is a graph or a matrix whose header has been read, in any format.
type Edges struct {
	*Feed
	Sides     Sides
	Symmetric bool     // each edge is stored once and stands for both directions
	Declared  [2]int64 // the vertices of each side, by the header
	// Read emits both ends of each edge, and its colour if the feed has three columns.
	Read func(emit scan.Emitter) error

	// What the comments of a converted file say.
	aliases    [3]aliases
	aliased    bool
	ownProblem string

	highestRow   uint32 // that PlaceDropped has seen
	renamesRight bool   // withRightSideApart places dropped rows itself
}

// Sides is how a file numbers the two ends of its edges.
type Sides int

const (
	// OneSet is a graph.
	OneSet Sides = iota
	// InSequence has two sides, the second numbered on from the first.
	InSequence
	// Square has two sides, whose numbers also make sense as one set of vertices.
	Square
	// Apart has two sides that make no graph.
	Apart
	// ApartInGraph has two sides of one graph, each numbered from 1.
	ApartInGraph
)

// GraphicProblem is the reading of a graph that a graphic:FILE spec asks for.
const GraphicProblem = "graphic"

// SetSize says that the edges are the entries of a matrix.
func (e *Edges) SetSize(rows, cols int64) {
	e.Sides, e.Declared = Apart, [2]int64{rows, cols}
	if rows == cols {
		e.Sides = Square
	}
}

// As sets the feed up for one reading of the edges; "" is the file's own.
func (e *Edges) As(problem string) error {
	problem = cmp.Or(problem, e.ownProblem)
	switch {
	case problem == "" && e.Sides == OneSet:
		problem = model.Matching
	case problem == "", problem == model.Bipartite:
		problem = model.Bipartite
	case e.Sides == ApartInGraph:
		e.Read, e.Apart = e.withRightSideApart(e.Read), false
	case e.Sides == Apart:
		return fmt.Errorf("%s: its two sides are numbered apart, so it is not a %s instance; only a graph or a square matrix is", e.File, problem)
	}
	u, v := model.NewColumn(), model.NewColumn()
	u.Names.Declared, v.Names.Declared = e.Declared[0], e.Declared[1]
	if problem != model.Bipartite {
		v.Names = u.Names
	} else {
		u.Names.Shared = e.Sides == InSequence
	}
	e.Problem, e.Columns, e.Run = problem, []*model.Column{u, v}, e.Read
	e.IsOneSet = e.Sides == OneSet && !e.Symmetric
	e.Mirrored = e.Symmetric && (problem == model.Bipartite || problem == model.Branching)
	e.useAliases()
	e.addParts(u, v)
	return nil
}

func (e *Edges) addParts(u, v *model.Column) {
	forest := model.NewGraph(model.GraphicKind, u, v)
	switch e.Problem {
	case model.Matching:
		e.Parts = []model.Part{model.NewGraph(model.MatchingKind, u, v)}
	case model.Bipartite:
		e.Parts = []model.Part{model.NewPartition(u), model.NewPartition(v)}
	case model.Branching:
		e.Parts = []model.Part{forest, model.NewPartition(v)}
	case model.Rainbow:
		colour := model.NewColumn()
		e.Columns = append(e.Columns, colour)
		e.Parts = []model.Part{forest, model.NewPartition(colour)}
	default:
		e.Parts = []model.Part{forest}
	}
}

// withRightSideApart renames the second ends, so that both sides fit one set of vertices.
func (e *Edges) withRightSideApart(read func(scan.Emitter) error) func(scan.Emitter) error {
	return func(emit scan.Emitter) error {
		e.renamesRight = true
		return read(func(cells []uint32) error {
			vertices := e.Columns[1].Names
			for at := 1; at < len(cells); at += len(e.Columns) {
				cells[at] = vertices.Code([]byte("right:" + vertices.LabelOfCode(cells[at])))
				if cells[at-1] == Dropped {
					cells[at-1] = cells[at]
				}
			}
			return emit(cells)
		})
	}
}

// Coloured reports whether each edge needs a colour.
func (e *Edges) Coloured() bool { return len(e.Columns) == 3 }

// NoteWeightsIf warns that the edges have weights, unless the graph is only one matroid of a spec.
func (e *Edges) NoteWeightsIf(weighted bool) {
	if weighted && e.Problem != GraphicProblem {
		e.NoteWeights()
	}
}
