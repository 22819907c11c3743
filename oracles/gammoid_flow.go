package oracles

import (
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// cutOff is the distance of a node that the source cannot reach. While the set only grows,
// such a node stays cut off.
const cutOff = ids.None

// flow is a set of a gammoid. Searches run backwards, from a terminal to the source.
type flow struct {
	*gammoid
	residual []uint32 // by slot: what can still enter the slot's node through it
	// distance from the source guides searches. Only cutOff is relied upon.
	distance []uint32
	current  []uint32 // by node: slots before it lead no nearer to the source
	exact    bool     // the distances are
	wasted   int      // steps of searches since the distances were exact

	path     []uint32 // slots from pathFrom to the source
	pathFrom uint32   // ids.None if there is no such path
	via      []uint32 // by node: the slot through which flood reached it; ids.None outside flood
	queue    []uint32
}

func (g *gammoid) newFlow() *flow {
	f := &flow{gammoid: g, residual: slices.Clone(g.capacity), pathFrom: ids.None}
	f.distance, f.current, f.via = mem.Make[uint32](g.nodes()), mem.Make[uint32](g.nodes()), mem.Filled[uint32](g.nodes(), ids.None)
	f.measure()
	return f
}

// measure makes every distance exact.
func (f *flow) measure() {
	for x := range f.distance {
		f.distance[x] = cutOff
	}
	copy(f.current, f.first)
	f.distance[f.source] = 0
	queue := append(f.queue[:0], f.source)
	for i := 0; i < len(queue); i++ {
		x := queue[i]
		for _, s := range f.slots[f.first[x]:f.first[x+1]] {
			if f.distance[s.other] == cutOff && f.residual[s.twin] > 0 {
				f.distance[s.other] = f.distance[x] + 1
				queue = append(queue, s.other)
			}
		}
	}
	f.queue, f.exact, f.wasted = queue, true, 0
}

func (f *flow) CanAdd(e int) bool {
	x := f.terminals[e]
	return f.distance[x] != cutOff && (f.exact || f.findPath(x))
}

func (f *flow) Add(e int) {
	if !f.findPath(f.terminals[e]) {
		return
	}
	for _, s := range f.path {
		f.residual[s]--
		f.residual[f.slots[s].twin]++
	}
	f.exact, f.pathFrom = false, ids.None
}

// findPath takes turns, with doubling budgets, between a search that is quick when there is a
// path and one that is quick when there is none.
func (f *flow) findPath(x uint32) bool {
	for budget := 256; f.pathFrom != x && f.distance[x] != cutOff; budget *= 2 {
		if f.wasted > len(f.slots) {
			f.measure()
		} else if f.descend(x, budget) || f.flood(x, budget) {
			f.pathFrom = x
		}
	}
	return f.pathFrom == x
}

// descend follows falling distances, and raises the distance of a node where it is stuck.
func (f *flow) descend(from uint32, budget int) bool {
	f.path, f.pathFrom = f.path[:0], ids.None
	for x := from; x != f.source; {
		s, end := f.current[x], f.first[x+1]
		for s < end && (f.residual[s] == 0 || f.distance[f.slots[s].other] >= f.distance[x]) {
			s++
		}
		f.current[x] = s
		if s < end {
			f.path, x = append(f.path, s), f.slots[s].other
			continue
		}
		steps := f.raise(x)
		f.wasted += steps
		budget -= steps
		if budget < 0 || f.distance[from] == cutOff {
			return false
		}
		f.path, x = f.path[:max(0, len(f.path)-1)], from
		if len(f.path) > 0 {
			x = f.slots[f.path[len(f.path)-1]].other
		}
	}
	return true
}

func (f *flow) raise(x uint32) (steps int) {
	nearest := uint32(cutOff)
	for s := f.first[x]; s < f.first[x+1]; s++ {
		if f.residual[s] > 0 {
			nearest = min(nearest, f.distance[f.slots[s].other])
		}
	}
	f.distance[x] = nearest
	if nearest != cutOff {
		f.distance[x] = min(nearest+1, cutOff-1)
	}
	f.current[x] = f.first[x]
	return 1 + int(f.first[x+1]-f.first[x])
}

// flood searches breadth first. If it runs out of nodes, all that it saw are cut off.
func (f *flow) flood(from uint32, budget int) (found bool) {
	queue, done, steps := append(f.queue[:0], from), 0, 0
	f.via[from] = 0
	for ; done < len(queue) && steps <= budget && f.via[f.source] == ids.None; done++ {
		x := queue[done]
		steps += 1 + int(f.first[x+1]-f.first[x])
		for s := f.first[x]; s < f.first[x+1]; s++ {
			if y := f.slots[s].other; f.residual[s] > 0 && f.distance[y] != cutOff && f.via[y] == ids.None {
				f.via[y] = s
				queue = append(queue, y)
			}
		}
	}
	found = f.via[f.source] != ids.None
	if found {
		f.path = f.path[:0]
		for x := f.source; x != from; x = f.slots[f.slots[f.via[x]].twin].other {
			f.path = append(f.path, f.via[x])
		}
	}
	for _, x := range queue {
		f.via[x] = ids.None
		if !found && done == len(queue) {
			f.distance[x] = cutOff
		}
	}
	f.queue, f.wasted = queue, f.wasted+steps
	return found
}

func (f *flow) KeepAddable(elements []uint32) []uint32 {
	if !f.exact && len(elements) > 16 {
		f.measure()
	}
	return slices.DeleteFunc(elements, func(e uint32) bool { return !f.CanAdd(int(e)) })
}

// Crowding counts the live orders at each terminal.
func (f *flow) Crowding(live []uint32, level []uint8) {
	rivals := make([]uint32, f.nodes())
	for _, e := range live {
		rivals[f.terminals[e]]++
	}
	for i, e := range live {
		level[i] = fast.Level(1 + rivals[f.terminals[e]]) // alone at a terminal is no coloop
	}
}

// WalkCircuits finds the members whose unit could be sent on to an element's terminal.
func (f *flow) WalkCircuits(members []uint32) fast.Walk {
	return f.walk(group.Subset(f.nodes(), f.terminals, members), false)
}

// WalkCuts finds the elements to whose terminal a member's unit could be sent on.
func (f *flow) WalkCuts([]uint32) fast.Walk { return f.walk(f.orders(), true) }

func (f *flow) walk(atNode group.Lists, forwards bool) fast.Walk {
	open, seen := bitset.New(len(f.slots)), bitset.New(f.nodes())
	for s, residual := range f.residual {
		if residual > 0 && forwards {
			open.Add(f.slots[s].twin)
		} else if residual > 0 {
			open.Add(uint32(s))
		}
	}
	var pending []uint32
	visit := func(x uint32) {
		if !seen.Has(x) {
			seen.Add(x)
			pending = append(pending, x)
		}
	}
	return func(e uint32, found []uint32) []uint32 {
		for visit(f.terminals[e]); len(pending) > 0; {
			x := pending[len(pending)-1]
			pending, found = pending[:len(pending)-1], append(found, atNode.Of(x)...)
			for s := f.first[x]; s < f.first[x+1]; s++ {
				if open.Has(s) {
					visit(f.slots[s].other)
				}
			}
		}
		return found
	}
}
