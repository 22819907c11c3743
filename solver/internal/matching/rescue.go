// Short augmenting paths for the structured start.
//
// A vertex is stranded when guesses have taken all its neighbours. While many vertices are free, a small
// breadth-first search finds an alternating path to one of them. Flipping it gains an edge and takes only that one
// vertex from the rest of the graph, so it never loses. The search ignores blossoms, and may miss a path.
//
// All searches together take O(E) time.

package matching

import "github.com/mis-solve/mis-solve/internal/bitset"

const (
	// edgesPerLook sets the credit of all searches together.
	edgesPerLook = 8
	// A search may spend one in searchesPerCredit of the looks that are left, or else leastLooks. So searches are
	// long where few are needed.
	searchesPerCredit = 256
	leastLooks        = 64
)

// rescuer is the state of the searches.
type rescuer struct {
	*Engine
	credit int        // the looks that are left
	tree   []treeNode // the even vertices, in the order of the search
	inTree bitset.Set // with their mates; empty between searches
}

// treeNode is an even vertex, and the place in the tree of the one that reached its mate.
type treeNode struct{ vertex, parent uint32 }

func (m *Engine) newRescuer() *rescuer {
	return &rescuer{Engine: m, credit: len(m.U) / edgesPerLook, inTree: bitset.New(m.Vertices)}
}

// rescue matches a stranded vertex if it can. It returns the other vertex that is then matched, or none.
func (r *rescuer) rescue(root uint32) uint32 {
	if r.mate[root] != none { // it was the end of another path
		return none
	}
	last, end := r.search(root)
	for _, n := range r.tree[1:] {
		r.inTree.Remove(n.vertex)
		r.inTree.Remove(r.mate[n.vertex])
	}
	r.inTree.Remove(root)
	if end == none {
		return none
	}
	for w := end; w != none; last = r.tree[last.parent] {
		v := last.vertex
		next := r.mate[v]
		r.mate[v], r.mate[w] = w, v
		w = next
	}
	r.size++
	return end
}

// search grows the tree until an even vertex has a free neighbour, and returns both. The neighbour is none if
// there is no path within its looks.
func (r *rescuer) search(root uint32) (last treeNode, end uint32) {
	r.tree = append(r.tree[:0], treeNode{vertex: root})
	r.inTree.Add(root)
	floor := max(0, r.credit-max(leastLooks, r.credit/searchesPerCredit))
	for i := 0; i < len(r.tree); i++ {
		neighbours := r.lists.Of(r.tree[i].vertex)
		if r.credit-len(neighbours) < floor {
			continue
		}
		r.credit -= len(neighbours)
		r.meter.Charge(len(neighbours))
		for _, w := range neighbours {
			if r.inTree.Has(w) {
				continue
			}
			if r.mate[w] == none {
				return r.tree[i], w
			}
			r.inTree.Add(w)
			r.inTree.Add(r.mate[w])
			r.tree = append(r.tree, treeNode{r.mate[w], uint32(i)})
		}
	}
	return treeNode{}, none
}
