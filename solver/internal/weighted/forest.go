package weighted

import (
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// forest is the exchanger of a graphic matroid: trees of parent pointers.
type forest struct {
	u, v     []uint32
	incident group.Lists
	members  bitset.Set
	meter    *work.Meter
	hooks    []hook
	clock    uint32
	sides    [2]shore
}

type hook struct {
	edge, parent uint32 // none at a root
	mark         uint32 // the clock of the last walk that came by
}

// shore is a search through the tree on one side of a member.
type shore struct {
	vertices, leaving []uint32
	done, work        int
}

func newForest(graph fast.Edges, members bitset.Set, meter *work.Meter) *forest {
	u, v, vertices := graph.Ends()
	f := &forest{u: u, v: v, members: members, meter: meter, hooks: mem.Filled(vertices, hook{none, none, 0})}
	f.incident = group.Build(vertices, func(put func(key, item uint32)) {
		for e := range uint32(len(u)) {
			put(u[e], e)
			put(v[e], e)
		}
	})
	meter.Charge(len(u))
	f.clock++
	var tree []uint32
	for root := range uint32(vertices) {
		if f.hooks[root].mark == f.clock {
			continue
		}
		tree = append(tree[:0], root)
		for i := 0; i < len(tree); i++ {
			x := tree[i]
			f.hooks[x].mark = f.clock
			for _, e := range f.incident.Of(x) {
				if members.Has(e) && e != f.hooks[x].edge {
					f.hooks[u[e]^v[e]^x], tree = hook{edge: e, parent: x}, append(tree, u[e]^v[e]^x)
				}
			}
		}
	}
	return f
}

// circuit climbs from both ends in turn until one meets the other's trail.
func (f *forest) circuit(e uint32, found []uint32) ([]uint32, bool) {
	f.clock++
	f.meter.Calls++
	a, b := f.u[e], f.v[e]
	for ; a == none || f.hooks[a].mark != f.clock; a, b = b, a {
		if a != none {
			f.hooks[a].mark, a = f.clock, f.hooks[a].parent
		} else if b == none {
			return found, true
		}
	}
	for _, x := range [2]uint32{f.u[e], f.v[e]} {
		for ; x != a; x = f.hooks[x].parent {
			found = append(found, f.hooks[x].edge)
		}
	}
	f.meter.Charge(len(found))
	return found, false
}

// cut searches both sides of the member, until the smaller is done.
func (f *forest) cut(member uint32, found []uint32) []uint32 {
	f.clock += 2
	for i, x := range [2]uint32{f.u[member], f.v[member]} {
		f.sides[i] = shore{vertices: append(f.sides[i].vertices[:0], x), leaving: f.sides[i].leaving[:0], work: len(f.incident.Of(x))}
		f.hooks[x].mark = f.clock - uint32(i)
	}
	for {
		i := fast.Int(f.sides[1].work < f.sides[0].work)
		s, mark := &f.sides[i], f.clock-uint32(i)
		x := s.vertices[s.done]
		f.meter.Charge(len(f.incident.Of(x)))
		for _, e := range f.incident.Of(x) {
			if !f.members.Has(e) {
				s.leaving = append(s.leaving, e)
			} else if next := f.u[e] ^ f.v[e] ^ x; e != member && f.hooks[next].mark != mark {
				f.hooks[next].mark = mark
				s.vertices, s.work = append(s.vertices, next), s.work+len(f.incident.Of(next))
			}
		}
		s.done++
		if s.done == len(s.vertices) {
			for _, e := range s.leaving {
				if f.hooks[f.u[e]].mark != f.hooks[f.v[e]].mark {
					found = append(found, e)
				}
			}
			return found
		}
	}
}

func (f *forest) swap(out, in []uint32) {
	for _, e := range out {
		lower := f.u[e]
		if f.hooks[lower].edge != e {
			lower = f.v[e]
		}
		f.hooks[lower] = hook{edge: none, parent: none}
	}
	for _, e := range in {
		f.link(e)
	}
}

// link turns over the path from the end that is nearer to its root, and hangs that end on the other.
func (f *forest) link(e uint32) {
	near, far := f.u[e], f.v[e]
	for a, b := near, far; f.hooks[a].parent != none; a, b = b, f.hooks[a].parent {
		near, far = far, near
	}
	for x, next := near, (hook{edge: e, parent: far}); x != none; {
		old := f.hooks[x]
		f.hooks[x] = next
		x, next = old.parent, hook{edge: old.edge, parent: x}
	}
}
