package metis

import (
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/random"
)

// guess tells METIS from a table. Both are lines of numbers, so the name's ending breaks a tie.
func guess(f *feed.Feed) (bool, error) {
	if len(f.Options.Columns) > 0 || f.Options.Header != "" || f.Matrix != nil {
		return false, nil
	}
	ending := feed.Ending(f.Text.InnerName)
	named := ending == ".graph" || ending == ".metis" || ending == ".mgraph"
	switch fit := fitOf(f.Text); {
	case named && fit.consistent, !fit.even && (fit.complete || fit.directed || fit.widest > 3 && fit.consistent || named && fit.widest > 0):
		return true, nil
	case fit.even && fit.complete && fit.widest > 0 && fit.lists > mostAmbiguousLists:
		return true, nil
	case fit.even && fit.complete && fit.widest > 0:
		return false, f.Text.Errorf(1, "this reads both as a METIS graph and as an edge list; pass --format metis or --format edgelist")
	}
	return false, nil
}

// mostAmbiguousLists is the length past which an edge list is not a valid METIS graph by chance.
const mostAmbiguousLists = 20

// fit is how well a text reads as a METIS graph.
type fit struct {
	consistent bool // every list is in range, and each edge seen stands in both lists
	complete   bool // and the counts are the header's, or enough edges were seen twice
	directed   bool // the same with each arc in one list, as PACE 2022 has it
	even       bool // all lines have as many fields as the first, as in an edge list
	widest     int
	lists      int64
}

// trial reads lists as METIS would.
type trial struct {
	fit
	header
	headerWidth  int
	titles       int // lines above the header, and comments
	inRange      bool
	owed         map[int64]uint64 // by later vertex: a hash of the neighbours that its list must have
	ends, paired int64
}

// fitOf reads ahead until the text has shown whether it is METIS, however long that takes. The
// first side of a bipartite graph, for one, shows nothing.
func fitOf(text *input.Text) fit {
	const leastLists, enoughPairs = 500, 16
	const longestTitle = 4 << 10 // a longer line is a row of a table
	t := trial{inRange: true, owed: map[int64]uint64{}, fit: fit{consistent: true, even: true}}
	var fields [][]byte
	for _, line := range text.Ahead() {
		fields = scan.SplitWords(fields[:0], line)
		switch {
		case t.headerWidth == 0 && len(line) > longestTitle && !scan.StartsComment(line):
			return fit{}
		case scan.StartsComment(line) || t.headerWidth == 0 && (len(fields) == 0 || !scan.IsValue(fields[0])):
			t.titles++
			if t.headerWidth == 0 && t.titles > leastLists && !scan.StartsComment(line) {
				return fit{}
			}
		case t.headerWidth == 0:
			h, ok := parseHeader(fields)
			if !ok {
				return fit{}
			}
			t.header, t.headerWidth = h, len(fields)
		default:
			t.addList(fields)
		}
		if t.lists >= leastLists && (!t.consistent || t.paired >= enoughPairs) {
			t.complete = t.consistent
			t.directed = t.inRange && !t.consistent && t.mayBeDirected && t.ends <= t.edges
			return t.fit
		}
	}
	t.consistent = t.consistent && t.headerWidth > 0
	t.complete = t.consistent && t.ends == 2*t.edges
	t.directed = t.inRange && !t.complete && t.mayBeDirected && t.ends == t.edges
	return t.fit
}

func (t *trial) addList(fields [][]byte) {
	if len(fields) == 0 && t.lead > 0 {
		return
	}
	t.lists++
	v := t.lists
	balance := t.owed[v]
	delete(t.owed, v)
	if len(fields) > 0 {
		t.even, t.widest = t.even && len(fields) == t.headerWidth, max(t.widest, len(fields))
		err := t.neighbours(fields, func(w int64, _ []byte) {
			t.ends++
			if w > v {
				t.owed[w] += edgeHash(v, w)
			} else {
				balance -= edgeHash(w, v)
				t.paired++
			}
		})
		t.inRange = t.inRange && err == nil && v <= t.vertices
	}
	t.consistent = t.consistent && t.inRange && balance == 0
}

func edgeHash(lower, higher int64) uint64 { return random.Source(lower).At(uint64(higher)) }
